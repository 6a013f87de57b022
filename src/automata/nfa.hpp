// A nondeterministic automaton with empty moves, as flat lists.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "automata/alphabet.hpp"
#include "base/ids.hpp"

namespace regate {

enum class StateId : std::uint32_t {};
enum class LabelId : std::uint32_t {};

struct Move {
  StateId from;
  LabelId label;
  StateId to;
};

struct EmptyMove {
  StateId from;
  StateId to;
};

// Accepts whole words: a pattern's match mode is already part of its automaton.
struct Nfa {
  std::size_t state_count = 0;
  std::vector<StateId> starts = {};
  std::vector<StateId> accepting = {};
  IdVector<LabelId, SymbolSet> labels = {};
  std::vector<Move> moves = {};
  std::vector<EmptyMove> empty_moves = {};
  IdVector<StateId, std::string> state_names = {};  // The user's, or empty.
};

inline StateId add_state(Nfa& nfa) { return id_at<StateId>(nfa.state_count++); }

}  // namespace regate
