// The part of a pattern that is most likely to make its DFA explode.
#pragma once

#include "automata/acceptor.hpp"
#include "regex/thompson.hpp"

namespace regate {

// Empty where nothing stands out.
TextSpan costly_part(const Regex& regex, MatchMode match);

// The repeat that expands to the most states; empty where there is none.
TextSpan largest_repeat(const Regex& regex);

}  // namespace regate
