// Picks the builder that the options ask for, and under --arch auto the cheapest mix of them.
#pragma once

#include "automata/dfa.hpp"
#include "automata/machine.hpp"
#include "circuit/circuit.hpp"

namespace regate {

// With coded states: any architecture but `nfa`. The options are resolved.
Circuit coded_circuit(const Dfa& minimal, const CircuitOptions& options, const Limits& limits);
Circuit coded_circuit(const Machine& machine, const CircuitOptions& options, const Limits& limits);

// One-hot positions, one coded DFA, or positions beside a DFA for each rule that gains by one.
// A note says which.
Circuit smallest_acceptor_circuit(const Acceptor& acceptor, const CircuitOptions& options,
                                  const Limits& limits);

}  // namespace regate
