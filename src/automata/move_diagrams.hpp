// What a state does on each input, as a reduced ordered decision diagram over the input bits.
// States that act alike get the same id, however their rows cut the inputs into cubes.
#pragma once

#include <map>
#include <tuple>
#include <unordered_map>

#include "automata/machine.hpp"

namespace regate {

enum class DiagramId : std::uint32_t {};

// What two states do on some inputs, and the first of those inputs.
struct JointCase {
  Symbol input;
  DiagramId first;  // Both are leaves.
  DiagramId second;
};

class MoveDiagrams {
 public:
  struct Effect {
    std::optional<StateId> next;
    OutputCube output;
  };

  DiagramId add(const std::vector<Transition>& transitions);
  DiagramId rename_states(DiagramId diagram, const IdVector<StateId, StateId>& new_id);

  // Each pair of effects that some input gives, in the order of their first inputs.
  std::vector<JointCase> joint_cases(DiagramId first, DiagramId second) const;
  // In symbol order, without the inputs on which nothing is specified.
  std::vector<Transition> disjoint_transitions(DiagramId diagram) const;
  // Valid until the next diagram is made.
  const Effect& effect(DiagramId leaf) const { return effects_[index_of(nodes_[leaf].low)]; }

 private:
  struct Node {
    std::uint64_t bit;  // Zero in a leaf, whose `low` is the index of its effect.
    DiagramId low;
    DiagramId high;
    bool operator==(const Node&) const = default;
  };
  struct NodeHash {
    std::size_t operator()(const Node& node) const;
  };
  using Memo = std::unordered_map<DiagramId, DiagramId>;

  DiagramId leaf(const Effect& effect);
  DiagramId branch(std::uint64_t bit, DiagramId low, DiagramId high);
  DiagramId cofactor(DiagramId diagram, std::uint64_t bit, bool high) const;
  // These recurse once for each input bit.
  DiagramId overlay(DiagramId diagram, const Transition& transition, std::uint64_t care,
                    std::map<std::pair<DiagramId, std::uint64_t>, DiagramId>& memo);
  DiagramId rename(DiagramId diagram, const IdVector<StateId, StateId>& new_id, Memo& memo);

  IdVector<DiagramId, Node> nodes_;
  std::vector<Effect> effects_;
  std::unordered_map<Node, DiagramId, NodeHash> branches_;
  std::map<std::tuple<std::optional<StateId>, Bits, Bits>, DiagramId> leaves_;
};

}  // namespace regate
