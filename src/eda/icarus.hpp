// Icarus Verilog as a simulator of a design.
#pragma once

#include "eda/bench.hpp"

namespace regate {

// The top module's ports, as Icarus elaborates them. The design needs no shape yet.
std::vector<Port> icarus_ports(const Design& design, std::chrono::milliseconds timeout);

Simulator icarus_simulator(const Design& design, std::chrono::milliseconds timeout);

}  // namespace regate
