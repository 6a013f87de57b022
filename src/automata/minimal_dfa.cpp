// From rules to their minimal DFA.
#include "automata/determinize.hpp"
#include "automata/minimize.hpp"

namespace regate {

Dfa minimal_dfa(const Acceptor& acceptor, const Limits& limits) {
  return minimize(subset_construction(acceptor, limits).dfa);
}

}  // namespace regate
