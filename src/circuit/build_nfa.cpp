// Builds a few matchers from the same positions, and keeps the one that costs least.
#include "circuit/build_nfa.hpp"

#include "automata/reduce_positions.hpp"
#include "base/parallel.hpp"
#include "base/progress.hpp"
#include "circuit/matcher/recipes.hpp"

namespace regate {

Circuit build_nfa_circuit(const Acceptor& acceptor, const CircuitOptions& options,
                          const Limits& limits) {
  const PositionGraph graph = reduced_positions(acceptor, limits);
  const Progress progress("building the matcher");
  const std::vector<MatcherRecipe> recipes = recipes_for(options, graph.positions.size());
  std::vector<std::optional<Circuit>> circuits(recipes.size());
  std::vector<std::size_t> costs(recipes.size(), ~std::size_t{0});
  parallel_for(recipes.size(), [&](std::size_t at) {
    circuits[at] = cook_matcher(graph, acceptor, options, recipes[at]);
    if (circuits[at]) costs[at] = pipeline_cost(*circuits[at]).cell_time();
  });
  std::optional<Circuit>& best =
      *(circuits.begin() + (std::ranges::min_element(costs) - costs.begin()));
  ensure(best.has_value(), "the last recipe always works");
  return std::move(best).value_or(Circuit{});
}

}  // namespace regate
