// The search for the smallest circuit of one machine: --arch auto, and --effort high.
#pragma once

#include "automata/dfa.hpp"
#include "automata/machine.hpp"
#include "base/limits.hpp"
#include "circuit/circuit.hpp"

namespace regate {

// Both give the core interface. Under Arch::dfa the result stays a sum of products.
Circuit search_small_circuit(const Dfa& dfa, const CircuitOptions& options, const Limits& limits);
Circuit search_small_circuit(const Machine& machine, const CircuitOptions& options,
                             const Limits& limits);

}  // namespace regate
