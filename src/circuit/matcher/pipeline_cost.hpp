// What a pipelined matcher costs on four-input LUTs: its cells, and how fast it can be clocked.
#pragma once

#include "circuit/circuit.hpp"

namespace regate {

struct PipelineCost {
  std::size_t cells = 0;
  std::size_t levels = 1;  // The most LUTs between two flip-flops.

  // Cells times the clock period, which is about 1.7 ns and 1.3 ns a level on an iCE40 HX.
  std::size_t cell_time() const { return cells * (17 + 13 * levels); }
};

// Takes each wire and each flip-flop's logic for a tree of LUTs over the signals that it reads.
PipelineCost pipeline_cost(const Circuit& circuit);

}  // namespace regate
