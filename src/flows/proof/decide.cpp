// The order in which ABC's engines are tried.
#include "flows/proof/decide.hpp"

#include <fmt/format.h>

namespace regate {

std::chrono::milliseconds time_until(Deadline deadline) {
  return std::chrono::ceil<std::chrono::milliseconds>(deadline - std::chrono::steady_clock::now());
}

Reachability decide_reachability(const Aig& aig, Lit target, Deadline deadline) {
  return check_with_abc(aig, target, "scorr; pdr -F 0", time_until(deadline));
}

Reachability find_shortest_trace(const Aig& aig, Lit target, std::size_t cycles,
                                 Deadline deadline) {
  return check_with_abc(aig, target, fmt::format("bmc3 -F {} -C 100000", cycles),
                        time_until(deadline));
}

}  // namespace regate
