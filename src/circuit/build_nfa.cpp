// Builds a few matchers from the same positions, and keeps the one that costs least.
#include "circuit/build_nfa.hpp"

#include "automata/reduce_positions.hpp"
#include "base/progress.hpp"
#include "circuit/matcher/recipes.hpp"

namespace regate {

Circuit build_nfa_circuit(const Acceptor& acceptor, const CircuitOptions& options,
                          const Limits& limits) {
  const PositionGraph graph = reduced_positions(acceptor, limits);
  const Progress progress("building the matcher");
  Circuit best;
  std::optional<PipelineCost> best_cost;
  for (const MatcherRecipe& recipe : recipes_for(options, graph.positions.size())) {
    std::optional<Circuit> made = cook_matcher(graph, acceptor, options, recipe);
    if (!made) continue;
    const PipelineCost cost = pipeline_cost(*made);
    if (best_cost && cost.cell_time() >= best_cost->cell_time()) continue;
    best = std::move(*made);
    best_cost = cost;
  }
  ensure(best_cost.has_value(), "the last recipe always works");
  return best;
}

}  // namespace regate
