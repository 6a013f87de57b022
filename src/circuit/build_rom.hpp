// --arch rom: the transition table in block RAM.
#pragma once

#include "automata/dfa.hpp"
#include "automata/machine.hpp"
#include "base/limits.hpp"
#include "circuit/circuit.hpp"

namespace regate {

// Both give the core interface, from a minimal automaton.
Circuit build_rom_circuit(const Dfa& dfa, const CircuitOptions& options, const Limits& limits);
Circuit build_rom_circuit(const Machine& machine, const CircuitOptions& options,
                          const Limits& limits);

}  // namespace regate
