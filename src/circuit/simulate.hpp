// Runs a Circuit in software, cycle by cycle.
#pragma once

#include <string_view>
#include <vector>

#include "circuit/circuit.hpp"

namespace regate {

class CircuitRun {
 public:
  // Starts as at power-up, with all inputs zero. `circuit` must outlive the run.
  explicit CircuitRun(const Circuit& circuit);

  // Sets an input, or forces a register.
  void set(SignalId signal, const Bits& value);
  void set(std::string_view name, std::uint64_t value);
  // The value once the logic has settled.
  Bits get(SignalId signal);
  Bits get(std::string_view name);
  // A rising edge.
  void clock();

 private:
  void settle();
  bool value_of(ExprId expr) const { return values_[expr] != 0; }

  const Circuit& circuit_;
  std::vector<ExprId> order_;
  IdVector<ExprId, std::uint8_t> values_;
  IdVector<SignalId, std::vector<std::uint8_t>> held_;
  bool settled_ = false;
};

}  // namespace regate
