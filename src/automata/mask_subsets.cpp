// The subset construction for an NFA so small that a subset is one machine word.
//
// A subset takes in every state that a member dominates. That makes equivalent subsets equal just
// as dropping those states would, but it distributes over union, so it can be part of the tables.
#include "automata/mask_subsets.hpp"

#include <algorithm>
#include <bit>

#include "automata/keyed_states.hpp"

namespace regate {
namespace {

constexpr std::size_t mask_bits = 64;
constexpr std::size_t byte_values = 256;

std::vector<StateId> essential_states(const CompactNfa& nfa) {
  std::vector<StateId> states;
  for (const StateId state : nfa.roles.ids()) {
    if (nfa.roles[state] != CompactNfa::Role::passing) states.push_back(state);
  }
  return states;
}

}  // namespace

bool fits_in_masks(const CompactNfa& nfa, const Limits& limits) {
  const std::size_t table_bytes = mask_bits * byte_values * nfa.classes.members.size();
  return table_bytes <= limits.max_memory / 8 && essential_states(nfa).size() <= mask_bits;
}

Dfa determinize_with_masks(const CompactNfa& nfa, const Dominance& dominance,
                           const Limits& limits) {
  const std::vector<StateId> states = essential_states(nfa);
  const auto mask_of = [&](const std::vector<StateId>& reached) {
    std::uint64_t mask = 0;
    for (const StateId member : essential_closure(nfa, reached)) {
      for (std::size_t bit = 0; bit < states.size(); ++bit) {
        if (states[bit] == member || dominance.dominates(member, states[bit]))
          mask |= std::uint64_t{1} << bit;
      }
    }
    return mask;
  };
  // For each byte of a mask and each value of that byte, a row of successors.
  Dfa dfa = blank_dfa(nfa);
  const std::size_t width = dfa.class_count();
  std::vector<std::uint64_t> rows((states.size() + 7) / 8 * byte_values * width);
  std::uint64_t accepting = 0;
  for (std::size_t bit = 0; bit < states.size(); ++bit) {
    if (nfa.accepts(states[bit])) accepting |= std::uint64_t{1} << bit;
    std::uint64_t* const lower = rows.data() + bit / 8 * byte_values * width;
    const std::size_t cells = (std::size_t{1} << bit % 8) * width;
    std::uint64_t* const own = lower + cells;
    for (const Move move : nfa.moves[states[bit]]) {
      const std::uint64_t targets = mask_of({move.to});
      for (const SymbolClass input : nfa.classes_in[move.label]) own[index_of(input)] |= targets;
    }
    for (std::size_t cell = width; cell < cells; ++cell)
      own[cell] = lower[cell] | own[cell % width];
  }
  const auto successors = [&](std::uint64_t mask, std::span<std::uint64_t> row) {
    std::ranges::fill(row, 0);
    for (std::size_t first = 0; mask != 0; mask >>= 8, first += byte_values) {
      const std::uint64_t* const part = rows.data() + (first + mask % byte_values) * width;
      for (std::size_t column = 0; column < row.size(); ++column) row[column] |= part[column];
    }
  };
  const auto masks =
      explore_keys(dfa, mask_of(nfa.starts), successors, rows.size() * sizeof(rows[0]), limits);
  dfa.verdict_of.reserve(masks.size());
  for (const std::uint64_t mask : masks) {
    dfa.verdict_of.add((mask & accepting) != 0 ? accepting_verdict : rejecting_verdict);
  }
  return dfa;
}

}  // namespace regate
