// The subset construction for an NFA so small that a subset is one machine word.
#pragma once

#include "automata/dominance.hpp"

namespace regate {

bool fits_in_masks(const CompactNfa& nfa, const Limits& limits);

Dfa determinize_with_masks(const CompactNfa& nfa, const Dominance& dominance, const Limits& limits);

}  // namespace regate
