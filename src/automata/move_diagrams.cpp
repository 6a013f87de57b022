// Hash-consed decision diagrams, the highest input bit at the root.
#include "automata/move_diagrams.hpp"

#include <set>

#include "base/error.hpp"
#include "base/text.hpp"

namespace regate {
namespace {

constexpr std::size_t max_diagram_size = std::size_t{1} << 22;

void check_diagram_size(std::size_t size) {
  if (size <= max_diagram_size) return;
  fail(Status::limit,
       "the machine's rows cut its inputs into more than " + with_commas(max_diagram_size) +
           " cases",
       "put inputs that are tested together in neighbouring columns, or split the machine");
}

}  // namespace

std::size_t MoveDiagrams::NodeHash::operator()(const Node& node) const {
  const std::uint64_t mixed =
      ((index_of(node.low) << 32 | index_of(node.high)) + node.bit * 31) * 0x9e3779b97f4a7c15U;
  return mixed ^ (mixed >> 32);
}

DiagramId MoveDiagrams::leaf(const Effect& effect) {
  const auto [entry, is_new] = leaves_.try_emplace(
      {effect.next, effect.output.care, effect.output.value}, id_at<DiagramId>(nodes_.size()));
  if (is_new) {
    nodes_.add({0, id_at<DiagramId>(effects_.size()), DiagramId{}});
    effects_.push_back(effect);
    // A leaf takes several times the room of a branch.
    check_diagram_size(effects_.size() * 2);
  }
  return entry->second;
}

DiagramId MoveDiagrams::branch(std::uint64_t bit, DiagramId low, DiagramId high) {
  if (low == high) return low;
  const auto [entry, is_new] =
      branches_.try_emplace({bit, low, high}, id_at<DiagramId>(nodes_.size()));
  if (is_new) {
    nodes_.add(entry->first);
    check_diagram_size(branches_.size());
  }
  return entry->second;
}

DiagramId MoveDiagrams::cofactor(DiagramId diagram, std::uint64_t bit, bool high) const {
  const Node& node = nodes_[diagram];
  if (node.bit != bit) return diagram;
  return high ? node.high : node.low;
}

DiagramId MoveDiagrams::overlay(DiagramId diagram, const Transition& transition, std::uint64_t care,
                                std::map<std::pair<DiagramId, std::uint64_t>, DiagramId>& memo) {
  const std::uint64_t bit = std::max(nodes_[diagram].bit, std::bit_floor(care));
  if (bit == 0) {
    Effect merged = effect(diagram);
    if (transition.next) merged.next = transition.next;
    merged.output.care |= transition.output.care;
    merged.output.value |= transition.output.value;
    return leaf(merged);
  }
  if (const auto known = memo.find({diagram, care}); known != memo.end()) return known->second;
  DiagramId low = cofactor(diagram, bit, false);
  DiagramId high = cofactor(diagram, bit, true);
  if (transition.input.intersects({bit, 0})) low = overlay(low, transition, care & ~bit, memo);
  if (transition.input.intersects({bit, bit})) high = overlay(high, transition, care & ~bit, memo);
  return memo[{diagram, care}] = branch(bit, low, high);
}

DiagramId MoveDiagrams::add(const std::vector<Transition>& transitions) {
  DiagramId diagram = leaf({});
  for (const Transition& transition : transitions) {
    std::map<std::pair<DiagramId, std::uint64_t>, DiagramId> memo;
    diagram = overlay(diagram, transition, transition.input.care, memo);
  }
  return diagram;
}

DiagramId MoveDiagrams::rename(DiagramId diagram, const IdVector<StateId, StateId>& new_id,
                               Memo& memo) {
  if (const auto known = memo.find(diagram); known != memo.end()) return known->second;
  const Node node = nodes_[diagram];
  if (node.bit == 0) {
    Effect renamed = effect(diagram);
    if (renamed.next) renamed.next = new_id[*renamed.next];
    return memo[diagram] = leaf(renamed);
  }
  const DiagramId low = rename(node.low, new_id, memo);
  const DiagramId high = rename(node.high, new_id, memo);
  return memo[diagram] = branch(node.bit, low, high);
}

DiagramId MoveDiagrams::rename_states(DiagramId diagram, const IdVector<StateId, StateId>& new_id) {
  Memo memo;
  return rename(diagram, new_id, memo);
}

std::vector<JointCase> MoveDiagrams::joint_cases(DiagramId first, DiagramId second) const {
  std::vector<JointCase> cases;
  std::set<std::pair<DiagramId, DiagramId>> seen;
  std::vector<JointCase> pending = {{Symbol{0}, first, second}};
  while (!pending.empty()) {
    const JointCase top = pending.back();
    pending.pop_back();
    if (!seen.emplace(top.first, top.second).second) continue;
    check_diagram_size(seen.size());
    const std::uint64_t bit = std::max(nodes_[top.first].bit, nodes_[top.second].bit);
    if (bit == 0) {
      cases.push_back(top);
      continue;
    }
    for (const bool high : {true, false}) {
      pending.push_back({Symbol{index_of(top.input) | (high ? bit : 0)},
                         cofactor(top.first, bit, high), cofactor(top.second, bit, high)});
    }
  }
  return cases;
}

std::vector<Transition> MoveDiagrams::disjoint_transitions(DiagramId diagram) const {
  std::vector<Transition> transitions;
  std::vector<std::pair<DiagramId, InputCube>> pending = {{diagram, {}}};
  for (std::size_t visited = 0; !pending.empty(); ++visited) {
    check_diagram_size(visited);
    const auto [id, cube] = pending.back();
    pending.pop_back();
    const Node& node = nodes_[id];
    if (node.bit != 0) {
      pending.emplace_back(node.high, InputCube{cube.care | node.bit, cube.value | node.bit});
      pending.emplace_back(node.low, InputCube{cube.care | node.bit, cube.value});
    } else if (effect(id).next || !effect(id).output.care.empty()) {
      transitions.push_back({cube, effect(id).next, effect(id).output});
    }
  }
  return transitions;
}

}  // namespace regate
