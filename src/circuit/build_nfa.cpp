// Builds a few matchers from the same positions, and keeps the one that costs least.
#include "circuit/build_nfa.hpp"

#include <fmt/format.h>

#include "automata/reduce_positions.hpp"
#include "base/parallel.hpp"
#include "base/progress.hpp"
#include "circuit/matcher/matchers.hpp"
#include "circuit/matcher/pipeline_cost.hpp"
#include "circuit/matcher/position_nodes.hpp"

namespace regate {
namespace {

struct MatcherRecipe {
  std::size_t timer_weight = 1;
  bool shares_runs = false;
  PipelineShape shape = {};
};

constexpr std::size_t two_levels_of_inputs = lut_inputs * lut_inputs;

// The last one always works.
std::vector<MatcherRecipe> recipes_for(const CircuitOptions& options, std::size_t positions) {
  if (options.interface == Interface::core) return {{.shares_runs = true}};
  // What fills several FPGAs is not worth a search.
  const bool is_small = positions * options.lanes <= 4000;
  std::vector<MatcherRecipe> recipes;
  if (options.lanes == 1) {
    if (is_small) recipes.push_back({1, true, {1, lut_inputs}});
    recipes.push_back({1, true, {2, lut_inputs}});
    if (is_small) recipes.push_back({1, true, {2, two_levels_of_inputs}});
    recipes.push_back({1, true, {}});
    return recipes;
  }
  if (is_small) {
    if (options.lanes <= lut_inputs) recipes.push_back({4, false, {2, lut_inputs, 32}});
    recipes.push_back({4, false, {2, two_levels_of_inputs, 32}});
    recipes.push_back({2, false, {2, two_levels_of_inputs, 4}});
  }
  recipes.push_back({2, false, {}});
  return recipes;
}

struct CostedMatcher {
  Circuit circuit;
  PipelineCost cost;
};

std::optional<CostedMatcher> cook_matcher(const PositionGraph& graph, const Acceptor& acceptor,
                                          const CircuitOptions& options,
                                          const MatcherRecipe& recipe) {
  PositionNetwork lowered = network_of_positions(graph, acceptor, recipe.timer_weight);
  Matcher matcher{&acceptor, graph.labels, std::move(lowered.network)};
  const std::size_t runs =
      recipe.shares_runs ? share_common_runs(matcher.network, matcher.labels) : 0;
  std::optional<Circuit> circuit =
      options.interface == Interface::core
          ? core_matcher(std::move(matcher))
          : axis_matcher(std::move(matcher), options.lanes, recipe.shape);
  if (!circuit) return std::nullopt;
  const PipelineCost cost = pipeline_cost(*circuit);
  circuit->summary = count_of(graph.positions.size() - 2, "NFA position");
  if (lowered.timers > 0) circuit->summary += ", " + count_of(lowered.timers, "counter");
  if (runs > 0) circuit->summary += ", " + count_of(runs, "use") + " of shared runs";
  return CostedMatcher{std::move(*circuit), cost};
}

}  // namespace

Circuit build_nfa_circuit(const Acceptor& acceptor, const CircuitOptions& options,
                          const Limits& limits) {
  const PositionGraph graph = reduced_positions(acceptor, limits);
  const Progress progress("building the matcher");
  std::optional<CostedMatcher> best;
  for (const MatcherRecipe& recipe : recipes_for(options, graph.positions.size())) {
    std::optional<CostedMatcher> made = cook_matcher(graph, acceptor, options, recipe);
    if (made && (!best || made->cost.cell_time() < best->cost.cell_time())) best = std::move(made);
  }
  ensure(best.has_value(), "the last recipe always works");
  return std::move(best->circuit);
}

}  // namespace regate
