// What the source says that the core interface shows, cycle by cycle.
#pragma once

#include <optional>

#include "automata/acceptor_run.hpp"
#include "eda/bench.hpp"
#include "formats/source.hpp"

namespace regate {

// The ports that a circuit for this source has.
PortShape shape_of(const Source& source, Interface interface, std::size_t lanes);

inline Symbol symbol_of(const Step& step) { return static_cast<Symbol>(step.data[0]); }

class Reference {
 public:
  // Starts in the start state. `source` must outlive it.
  Reference(const Source& source, const Limits& limits);

  // The result port before the edge, given this cycle's inputs.
  const OutputCube& outputs(const Step& step);
  void clock(const Step& step);
  // Reads the bytes that a beat of the axis interface keeps, and returns them.
  Word read_beat(const Step& beat, std::size_t lanes);
  // Of a machine with outputs; none past a don't-care.
  std::optional<StateId> machine_state() const { return state_; }

 private:
  const Machine* machine_;
  std::size_t symbol_count_;
  std::optional<AcceptorRun> run_;
  std::optional<StateId> state_;
  OutputCube outputs_;
};

// Each bit that `expected` cares for is known, and right.
bool satisfies(const LogicValue& got, const OutputCube& expected, std::size_t width);

}  // namespace regate
