// Whether a miter's literal can ever be 1, for runs of every length.
#pragma once

#include "eda/abc_check.hpp"

namespace regate {

using Deadline = std::chrono::steady_clock::time_point;

std::chrono::milliseconds time_until(Deadline deadline);

Reachability decide_reachability(const Aig& aig, Lit target, Deadline deadline);

// A shortest trace of at most `cycles`, within a fixed effort. `never` does not occur.
Reachability find_shortest_trace(const Aig& aig, Lit target, std::size_t cycles, Deadline deadline);

}  // namespace regate
