// Moore and Mealy machines, with don't-cares. Inputs are cubes, so 27 wires need no table.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "automata/nfa.hpp"

namespace regate {

// The input codes that equal `value` on the bits of `care`. `value` is zero elsewhere.
struct InputCube {
  std::uint64_t care = 0;
  std::uint64_t value = 0;

  bool contains(Symbol code) const { return (static_cast<std::uint64_t>(code) & care) == value; }
  bool intersects(InputCube other) const {
    return ((value ^ other.value) & care & other.care) == 0;
  }
  bool operator==(const InputCube&) const = default;
};

// Output bits; those outside `care` are don't-cares, and zero in `value`.
struct OutputCube {
  Bits care = {};
  Bits value = {};

  bool agrees_with(const OutputCube& other) const {
    return !(value ^ other.value).intersects(care & other.care);
  }
  bool operator==(const OutputCube&) const = default;
};

struct Transition {
  InputCube input;
  std::optional<StateId> next;  // None: a don't-care, and so is all that follows until a reset.
  OutputCube output = {};       // Mealy only.
};

struct MachineState {
  std::string name;
  // They may overlap but never contradict each other; where they overlap, all of them hold.
  // An input that none contains is a don't-care.
  std::vector<Transition> transitions = {};
  OutputCube output = {};  // Moore only.
};

struct OutputName {
  std::string name;
  Bits code;
};

struct Machine {
  enum class Kind { moore, mealy };
  Kind kind = Kind::mealy;
  Alphabet alphabet = {};
  std::size_t output_bits = 1;
  std::vector<OutputName> output_names = {};  // Empty where outputs are plain bit strings.
  IdVector<StateId, MachineState> states = {};
  StateId start{0};
};

// The output's name if it has one; else its bits, the highest first, with `-` for a don't-care.
std::string spell_output(const Machine& machine, const OutputCube& output);

}  // namespace regate
