// What a circuit will take on a target, estimated without outside tools.
#pragma once

#include "circuit/circuit.hpp"

namespace regate {

// Logic cells on an FPGA; two-input gates and flip-flops on the generic target.
std::size_t estimate_cost(const Circuit& circuit, Target target);

}  // namespace regate
