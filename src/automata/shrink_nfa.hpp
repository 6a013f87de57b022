// Linear-time changes to an NFA's shape. Guarded moves count as moves; bodies and names are
// dropped.
#pragma once

#include "automata/nfa.hpp"

namespace regate {

// Turns every move around, and swaps the start and accepting states.
void turn_around(Nfa& nfa);

// Drops the states that lie on no accepting path, and merges the ends of each empty move that is
// the only way out of its source or the only way into its target. One state at least is left.
Nfa shrink_nfa(Nfa nfa);

}  // namespace regate
