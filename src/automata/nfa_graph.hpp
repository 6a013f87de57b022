// An NFA without guards, seen as a graph: what leads where, and what can be left out.
#pragma once

#include "automata/nfa.hpp"

namespace regate {

// The states that some word leads to.
IdVector<StateId, bool> states_after_start(const Nfa& nfa);

}  // namespace regate
