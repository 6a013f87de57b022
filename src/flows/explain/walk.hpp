// Takes a word through every stage of a lesson at once.
#pragma once

#include "flows/explain/lesson.hpp"

namespace regate::explain {

WordWalk walk_word(const Lesson& lesson, GivenWord word, const Limits& limits);

// A word that visits many states and is accepted, then one that is rejected, where there are such.
std::vector<GivenWord> sample_words(const Lesson& lesson);

// The states that `states` lead to by empty moves, themselves included, in rising order.
std::vector<StateId> closure_of(const Nfa& nfa, const std::vector<StateId>& states);
// The ends of the moves on `symbol` from `states`, in rising order and not yet closed.
std::vector<StateId> targets_of(const Nfa& nfa, const std::vector<StateId>& states, Symbol symbol);

}  // namespace regate::explain
