// --arch dfa: coded states, a sum of products for each bit, and a register.
#pragma once

#include "automata/dfa.hpp"
#include "automata/machine.hpp"
#include "base/limits.hpp"
#include "circuit/circuit.hpp"

namespace regate {

// Both give the core interface, from a minimal automaton.
Circuit build_dfa_circuit(const Dfa& dfa, const CircuitOptions& options, const Limits& limits);
Circuit build_dfa_circuit(const Machine& machine, const CircuitOptions& options,
                          const Limits& limits);

}  // namespace regate
