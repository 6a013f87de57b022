// --arch nfa, and --arch auto for rule sets: one flip-flop for each position.
#pragma once

#include "automata/acceptor.hpp"
#include "base/limits.hpp"
#include "circuit/circuit.hpp"

namespace regate {

// With options.interface. Under Arch::automatic, each rule or part of one gets its cheapest shape.
Circuit build_nfa_circuit(const Acceptor& acceptor, const CircuitOptions& options,
                          const Limits& limits);

}  // namespace regate
