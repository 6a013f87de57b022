// A deterministic machine as a lesson shows it, whether it accepts words or has outputs.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "automata/dfa.hpp"
#include "automata/machine.hpp"

namespace regate::explain {

enum class InputId : std::uint32_t {};

// Symbols that move together.
struct ChartInput {
  SymbolSet symbols = {};  // Empty over wires, where there is one cube.
  std::vector<InputCube> cubes = {};
  Symbol sample{0};  // The member that is easiest to type.
};

struct ChartMove {
  InputId input;
  std::optional<StateId> next;  // None: a don't-care.
  std::string output = {};      // Mealy only.
};

struct ChartState {
  std::string name;
  std::string output = {};  // Moore: its output. Acceptors: the rules that accept, if any.
  std::vector<ChartMove> moves = {};  // Each symbol is in exactly one.
};

struct Chart {
  Alphabet alphabet = {};
  IdVector<InputId, ChartInput> inputs = {};
  IdVector<StateId, ChartState> states = {};
  StateId start{0};
  std::optional<StateId> sink = {};

  // Whether each state has one move for each input, in order. Over wires, each has its own cubes.
  bool has_columns() const { return alphabet.kind != Alphabet::Kind::wires; }
};

// Each of `classes` must lie within one of the DFA's own. There is a name for each state.
Chart chart_of(const Dfa& dfa, const Acceptor& acceptor, const SymbolClasses& classes,
               const IdVector<StateId, std::string>& names);
Chart chart_of(const Machine& machine, const SymbolClasses& classes, const Limits& limits);

// The symbols that every state treats alike; none over wires.
SymbolClasses classes_of_machine(const Machine& machine);

// "a", "[0-9]", "1-0": all these inputs together.
std::string input_label(const Chart& chart, const std::vector<InputId>& inputs);
std::string symbols_label(const Alphabet& alphabet, const SymbolSet& symbols);

// Null for a symbol outside the alphabet.
const ChartMove* find_move(const Chart& chart, StateId state, Symbol symbol);

// What two states do on the same symbol.
struct JointMove {
  Symbol symbol;
  const ChartMove* first;
  const ChartMove* second;
};

// One for each way in which the two can move together. The charts have the same classes.
std::vector<JointMove> joint_moves(const Chart& first_chart, StateId first,
                                   const Chart& second_chart, StateId second);

}  // namespace regate::explain
