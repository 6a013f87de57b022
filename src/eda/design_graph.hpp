// A design's Verilog text as a graph, read by Yosys with no optimisation.
#pragma once

#include <map>

#include "eda/aig.hpp"
#include "eda/design.hpp"

namespace regate {

// Each x, z, undriven net and missing initial value is one more input, free to take any value.
struct DesignGraph {
  Aig aig;
  std::vector<Port> ports;
  std::map<std::string, Lits> port_bits;  // The lowest first.
};

// Refuses what is not logic and flip-flops on the rising edge of clk. The design needs no shape.
DesignGraph read_design_graph(const Design& design, std::chrono::milliseconds timeout);

}  // namespace regate
