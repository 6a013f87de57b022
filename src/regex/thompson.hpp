// Thompson's construction: an NFA from a syntax tree.
#pragma once

#include "automata/nfa.hpp"
#include "base/limits.hpp"
#include "regex/ast.hpp"

namespace regate {

enum class MatchMode { full, search, suffix };

Nfa thompson_nfa(const Regex& regex, const Alphabet& alphabet, MatchMode match,
                 const Limits& limits);

}  // namespace regate
