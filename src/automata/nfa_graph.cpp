// Searches over an NFA's moves.
#include "automata/nfa_graph.hpp"

namespace regate {

IdVector<StateId, bool> states_after_start(const Nfa& nfa) {
  IdVector<StateId, std::vector<StateId>> successors(nfa.state_count);
  for (const Move& move : nfa.moves) {
    if (!nfa.labels[move.label].empty()) successors[move.from].push_back(move.to);
  }
  for (const EmptyMove& move : nfa.empty_moves) successors[move.from].push_back(move.to);
  IdVector<StateId, bool> reached(nfa.state_count, false);
  for (std::vector<StateId> pending = nfa.starts; !pending.empty();) {
    const StateId state = pending.back();
    pending.pop_back();
    if (reached[state]) continue;
    reached[state] = true;
    pending.insert(pending.end(), successors[state].begin(), successors[state].end());
  }
  return reached;
}

}  // namespace regate
