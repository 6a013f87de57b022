// The ways to make a matcher of the same positions. All are exact; which costs least depends on
// the rules.
#pragma once

#include "circuit/matcher/matchers.hpp"
#include "circuit/matcher/pipeline_cost.hpp"

namespace regate {

struct MatcherRecipe {
  std::size_t timer_weight = 1;  // As network_of_positions takes it.
  bool shares_runs = false;
  PipelineShape shape = {};
};

// Those worth trying on so many positions. The last one always works.
std::vector<MatcherRecipe> recipes_for(const CircuitOptions& options, std::size_t positions);

// None where the rules cannot be given the recipe's shape.
std::optional<Circuit> cook_matcher(const PositionGraph& graph, const Acceptor& acceptor,
                                    const CircuitOptions& options, const MatcherRecipe& recipe);

}  // namespace regate
