// The minimal DFA of one NFA, by whichever construction suits it.
//
// Most NFAs need only the plain construction. One that takes more work than it would to compare
// all of its states is begun again, with the redundant states left out of each subset.
#include "automata/rule_dfa.hpp"

#include "automata/dfa_limits.hpp"
#include "automata/finite_dfa.hpp"
#include "automata/large_vector.hpp"
#include "automata/mask_subsets.hpp"
#include "automata/minimize.hpp"
#include "base/progress.hpp"

namespace regate {
namespace {

std::optional<Dfa> breadth_first_dfa(const CompactNfa& nfa, SubsetExpander& subsets,
                                     const std::function<bool()>& should_stop,
                                     const Limits& limits) {
  Progress progress("building the DFA", "states");
  Dfa dfa = blank_dfa(nfa);
  const std::size_t width = dfa.class_count();
  std::optional<StateId> sink;
  for (std::size_t done = 0; done < subsets.size(); ++done) {
    const std::span<const SubsetExpander::Step> steps = subsets.expand(id_at<StateId>(done));
    if (!sink && steps.size() < width) sink = subsets.empty_subset();
    if (should_stop()) return std::nullopt;
    check_dfa_size(subsets.size(), width, 2 * subsets.bytes(), limits);
    grow_large(dfa.table, (done + 1) * width, limits.max_memory / 2);
    dfa.table.resize((done + 1) * width, sink.value_or(start_state));
    for (const auto [input, to] : steps) dfa.table[done * width + index_of(input)] = to;
    progress.set(subsets.size());
  }
  dfa.verdict_of.reserve(subsets.size());
  for (const StateId state : ids<StateId>(subsets.size())) {
    dfa.verdict_of.add(subsets.accepts(state) ? accepting_verdict : rejecting_verdict);
  }
  return dfa;
}

// Minimal already if the language is finite.
Dfa determinize_quickly(const CompactNfa& nfa, bool is_finite, const Limits& limits) {
  const auto construct = is_finite ? minimal_finite_dfa : breadth_first_dfa;
  std::optional<Dominance> dominance;
  if (can_afford_dominance(nfa, limits)) {
    SubsetExpander subsets(nfa, nullptr);
    const std::size_t states = nfa.state_count();
    const std::size_t work_budget = states * states / 16 + 64 * states;
    const std::size_t row_bytes = (nfa.classes.members.size() + 8) * sizeof(StateId);
    const auto is_growing = [&] {
      return subsets.work() > work_budget || subsets.size() > limits.max_states / 2 ||
             subsets.size() * row_bytes + subsets.bytes() > limits.max_memory / 8;
    };
    if (std::optional<Dfa> dfa = construct(nfa, subsets, is_growing, limits))
      return std::move(*dfa);
    dominance = find_dominance(nfa);
  }
  if (dominance && !is_finite && fits_in_masks(nfa, limits)) {
    return determinize_with_masks(nfa, *dominance, limits);
  }
  SubsetExpander subsets(nfa, dominance ? &*dominance : nullptr);
  return construct(
             nfa, subsets, [] { return false; }, limits)
      .value_or(Dfa{});
}

}  // namespace

Dfa minimal_dfa_of_nfa(Nfa nfa, const Alphabet& alphabet, const Limits& limits) {
  CompactNfa compact = compact_nfa(std::move(nfa), alphabet);
  const bool is_finite = !has_cycle(compact);
  Dfa dfa = determinize_quickly(compact, is_finite, limits);
  compact = {};
  return is_finite ? with_fewest_classes(in_standard_order(std::move(dfa)))
                   : minimize(std::move(dfa));
}

}  // namespace regate
