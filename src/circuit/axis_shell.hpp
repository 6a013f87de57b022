// The ports and the flow control of the axis interface, around a pipeline of any depth.
//
// The pipeline learns of back-pressure a clock late, so that all its enables come straight from
// flip-flops. That costs no skid buffer: the register that gathers a frame's verdict is one.
#pragma once

#include "circuit/builder.hpp"

namespace regate {

struct AxisVerdict {
  // After a step, whether any byte of it ended a match (if `lasting`) or its last byte did.
  // They load with step_clocking().enable.
  Exprs hits = {};
  bool lasting = false;
  bool empty_word = false;  // Not with `lasting`.
  bool every_word = false;
  bool has_pulses = false;  // The hits are lasting, and load with pulse_clocking() instead.
};

struct AxisDepth {
  std::size_t front = 1;   // The registers between the ports and the state.
  std::size_t gather = 0;  // The registers between the hits and the verdicts.
};

// The stages it takes to OR this many hits, one LUT a stage.
std::size_t gather_stages_for(std::size_t hits);

class AxisShell {
 public:
  AxisShell(CircuitBuilder& builder, std::size_t lanes, AxisDepth depth);

  const Exprs& data() const { return data_; }
  Exprs lane_data(std::size_t lane) const;
  const Exprs& keep() const { return keep_; }

  // A register of a front stage, from 1, that loads `value`.
  Exprs front_register(std::size_t stage, const std::string& name, Exprs value,
                       std::string comment = {});

  // For the state: it takes a beat from the last front stage, and is reset if that ends a frame.
  Clocking step_clocking() const;

  // For a hit that goes straight into the output register, whatever the back-pressure. Only the
  // first two beats of a frame can step while the verdict before it waits there, so this suits the
  // rules that two beats cannot match. There must be one gather stage.
  Clocking pulse_clocking() const { return {.reset = idle_}; }

  // Adds the outputs.
  Circuit finish(std::vector<AxisVerdict> verdicts) &&;

 private:
  // What travels beside a beat.
  struct Marks {
    ExprId valid;
    ExprId last;
    ExprId has_bytes;
  };

  ExprId flag(const std::string& name, ExprId next, Clocking clocking, std::string comment);
  ExprId moving_mark(const std::string& name, ExprId from, ExprId reset);
  void gather(std::size_t stage, std::vector<AxisVerdict>& verdicts);
  ExprId catch_pulses(std::size_t rule, const Exprs& pulses);
  ExprId verdict_logic(const AxisVerdict& verdict, ExprId so_far, ExprId fresh);

  CircuitBuilder& builder_;
  AxisDepth depth_;
  Exprs data_;
  Exprs keep_;
  ExprId ready_;
  ExprId running_;
  ExprId step_;
  ExprId clear_;
  ExprId fresh_;
  ExprId stale_;
  ExprId open_;
  ExprId idle_;
  ExprId taken_;
  ExprId was_reset_;
};

}  // namespace regate
