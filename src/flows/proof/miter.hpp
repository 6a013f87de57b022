// A design and the plain model side by side, with literals that are 1 where the design is wrong.
#pragma once

#include "eda/abc_check.hpp"
#include "eda/design_graph.hpp"
#include "flows/verify/check.hpp"
#include "flows/verify/recording.hpp"

namespace regate {

// The design's ports in the miter. The core interface uses the first four.
struct MiterPorts {
  Lit reset = lit_false;
  Lit valid = lit_false;
  Lits data = {};
  Lits result = {};
  Lits keep = {};
  Lit last = lit_false;
  Lit m_ready = lit_true;
  Lit s_ready = lit_true;
  Lit m_valid = lit_false;
  Lit m_last = lit_false;
};

struct Miter {
  Aig aig;
  MiterPorts ports;
  Lits wrong_results;  // One for each rule; one in all for a machine with outputs.
  Lit broken_handshake = lit_false;
  Lits unknowns;  // The inputs that stand for x, z and missing initial values.
};

enum class Driving {
  freely,    // Every sequence of inputs that the interface allows.
  flowing,   // On axis: as `freely`, but m_axis_tready is 1 outside resets. Needs a latency.
  one_word,  // A reset, then a word without a pause.
};

Miter build_miter(const Contract& contract, const DesignGraph& graph, Driving driving);

// What the design's ports show under a trace of the miter's inputs.
Recording replay_trace(const Miter& miter, const InputTrace& trace, const PortShape& shape);

}  // namespace regate
