// Thompson's construction: an NFA from a syntax tree.
#pragma once

#include "automata/nfa.hpp"
#include "base/limits.hpp"
#include "regex/ast.hpp"

namespace regate {

enum class MatchMode { full, search, suffix };

// States are numbered from left to right, and a concatenation shares the state between its parts.
// Anchors and lookarounds become guards.
Nfa thompson_nfa(const Regex& regex, const Alphabet& alphabet, MatchMode match,
                 const Limits& limits);

}  // namespace regate
