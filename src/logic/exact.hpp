// Exact two-level minimisation: all primes, then the covering problem.
#pragma once

#include "logic/truth_table.hpp"

namespace regate {

constexpr std::size_t max_exact_variables = 9;

// The products that can neither lose a literal nor gain an output, and that cover some 1.
// The table has at most max_exact_variables.
Cover all_primes(const TruthTable& table);

struct MinimalCover {
  Cover cover;
  bool is_exact = false;  // No cover has fewer products.
};

// The fewest primes, and among those the fewest literals. It never has more products than `known`,
// which is any cover of the table.
MinimalCover exact_cover(const TruthTable& table, const Cover& known);

}  // namespace regate
