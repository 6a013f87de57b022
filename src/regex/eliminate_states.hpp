// From an automaton back to a short regular expression, by state elimination.
#pragma once

#include "automata/nfa.hpp"
#include "regex/spell.hpp"

namespace regate {

// Eliminates the states of the NFA itself, of its minimal DFA and of the minimal DFA of its
// reverse, and gives the shortest result. The NFA has no guards. Fails with Status::limit where
// every result is too long to write.
std::string regex_of_nfa(const Nfa& nfa, const Alphabet& alphabet, bool is_textbook,
                         const Limits& limits);

}  // namespace regate
