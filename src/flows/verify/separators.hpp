// Words whose outputs tell states apart.
#pragma once

#include <map>
#include <optional>
#include <vector>

#include "flows/verify/state_graph.hpp"

namespace regate {

class Separators {
 public:
  // On axis only a word's last output is seen, so `sees_every_cycle` is false there.
  Separators(const StateGraph& graph, std::vector<StateId> states, bool sees_every_cycle);

  // A shortest word that tells the two apart; none if no word does.
  const std::optional<Word>& between(StateId first, StateId second);
  // Words that together tell `state` from every other state that differs from it. Never empty.
  const std::vector<Word>& identifier(StateId state);
  // The searches share a budget. Once it is spent, they find nothing.
  bool is_spent() const { return work_left_ == 0; }

 private:
  std::optional<Word> search(StateId first, StateId second);
  bool separates(const Word& word, StateId first, StateId second);
  void spend(std::size_t work) { work_left_ -= std::min(work, work_left_); }

  const StateGraph& graph_;
  std::vector<StateId> states_;
  bool sees_every_cycle_;
  std::size_t work_left_ = 30'000'000;
  std::map<std::pair<StateId, StateId>, std::optional<Word>> between_;
  IdVector<StateId, std::vector<Word>> identifiers_;
};

}  // namespace regate
