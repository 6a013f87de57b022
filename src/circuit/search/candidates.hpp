// The circuits that the search puts before the judge.
#pragma once

#include "circuit/search/build_luts.hpp"

namespace regate {

struct SearchSubject {
  StateTable source;   // As read.
  StateTable minimal;  // With equivalent states merged, and no don't-care spent.
};

// At least one. They are sums of products, and under Arch::automatic also networks of LUTs. The
// effort sets a budget of steps, so the same call always gives the same circuits.
std::vector<CodedCircuit> candidate_circuits(const SearchSubject& subject,
                                             const CircuitOptions& options, const Limits& limits);

}  // namespace regate
