// --arch dfa: coded states, a sum of products for each bit, and a register.
#pragma once

#include "automata/dfa.hpp"
#include "automata/machine.hpp"
#include "base/limits.hpp"
#include "circuit/circuit.hpp"
#include "circuit/two_level_logic.hpp"

namespace regate {

// Both give the core interface, from a minimal automaton.
Circuit build_dfa_circuit(const Dfa& dfa, const CircuitOptions& options, const Limits& limits);
Circuit build_dfa_circuit(const Machine& machine, const CircuitOptions& options,
                          const Limits& limits);

// `encoding` is only named in the header; the codes are those of `logic`.
Circuit build_two_level_circuit(TwoLevelLogic logic, Encoding encoding);

// Sets circuit.state_codes and adds the header's note on them, unless no register is left.
void describe_state_codes(Circuit& circuit, const StateTable& table, const StateCodes& codes,
                          Encoding encoding, bool safe);

}  // namespace regate
