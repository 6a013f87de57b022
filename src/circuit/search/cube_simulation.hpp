// Runs one clock cycle of a core circuit on 64 cubes at once, in three-valued logic.
#pragma once

#include "automata/machine.hpp"
#include "circuit/circuit.hpp"
#include "logic/lut/netlist.hpp"

namespace regate {

// Its variables are rst, in_valid, the bits of in_data, and those of all registers in their order.
// In a result, `care` has the bits that are known throughout the lane's cube.
class CubeSimulation {
 public:
  CubeSimulation(const Circuit& circuit, const std::string& output_port);

  std::size_t state_width() const { return next_.size(); }
  OutputCube initial_state() const { return {Bits::first(state_width()), initial_}; }

  // Cubes over the variables.
  static OutputCube reset_cycle();
  OutputCube cycle(const OutputCube& state, bool is_valid, Cube input) const;

  void run(const std::vector<OutputCube>& cubes);
  OutputCube outputs(std::size_t lane, const Bits& wanted) const;
  OutputCube next_state(std::size_t lane) const;

  // A free variable that an unknown bit depends on.
  std::size_t cause_of_output(std::size_t lane, std::size_t bit) const;
  std::size_t cause_of_next(std::size_t lane, std::size_t bit) const;

 private:
  // A variable's slot is its number. Those of the gates follow.
  enum class Slot : std::uint32_t {};

  // With Op::bit it is a table over its operands. A table, unlike a formula, is known whenever
  // the unknown operands make no difference, which spares most of the cutting of cubes.
  struct Gate {
    Op op;
    std::vector<Slot> operands = {};
    Mask table = 0;
  };

  Slot slot_of(ExprId id);
  bool gather_leaves(ExprId id, std::vector<ExprId>& leaves) const;
  Mask table_of(ExprId id, const std::vector<ExprId>& leaves) const;
  void add_register(SignalId id);
  Rails value_of(const Gate& gate) const;
  void read(std::size_t lane, Slot slot, std::size_t bit, OutputCube& result) const;
  std::size_t cause_of(std::size_t lane, Slot slot) const;

  const Circuit& circuit_;
  std::size_t first_state_variable_ = 0;
  std::size_t variables_ = 0;
  IdVector<SignalId, std::vector<Slot>> bits_;
  IdVector<Slot, Gate> gates_;
  IdVector<Slot, Rails> values_;
  std::vector<Slot> outputs_, next_;
  Bits initial_;
};

}  // namespace regate
