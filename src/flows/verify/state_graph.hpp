// A deterministic view of a source, from which test words are planned. It only chooses inputs:
// what the outputs must be is never read from it.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "base/random.hpp"
#include "formats/source.hpp"

namespace regate {

enum class InputGroupId : std::uint32_t {};

class StateGraph {
 public:
  // A class of symbols, or a row of a table.
  struct Edge {
    InputGroupId inputs;
    std::optional<StateId> next;  // None: a don't-care.
  };

  virtual ~StateGraph() = default;
  virtual std::optional<StateId> next(StateId state, Symbol input) const = 0;
  // Whether the outputs tell the states apart as they are, or while `input` is presented.
  virtual bool differ(StateId first, StateId second) const = 0;
  virtual bool differ_on(StateId first, StateId second, Symbol input) const = 0;
  // One input for each way in which the two states can move together.
  virtual std::vector<Symbol> joint_inputs(StateId first, StateId second) const = 0;

  Symbol first_input(const Edge& edge) const { return groups[edge.inputs].front(); }

  StateId start{0};
  IdVector<StateId, std::vector<Edge>> edges;
  IdVector<InputGroupId, std::vector<Symbol>> groups;  // None is empty.
  bool lists_every_input = true;  // Otherwise wide rows list a sample of theirs.
};

// Null where an acceptor's DFA has more than `max_states`. `source` must outlive the graph.
std::unique_ptr<StateGraph> state_graph_of(const Source& source, std::size_t max_states,
                                           Limits limits, Random& random);

// The reachable states in breadth-first order, and a shortest word to each.
class AccessWords {
 public:
  explicit AccessWords(const StateGraph& graph);

  const std::vector<StateId>& states() const { return order_; }
  Word to(StateId state) const;

 private:
  struct Arrival {
    StateId from;
    Symbol input;
  };
  std::vector<StateId> order_;
  IdVector<StateId, std::optional<Arrival>> arrivals_;
};

}  // namespace regate
