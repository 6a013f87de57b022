// How an input picks a column of a transition table in memory.
#pragma once

#include "circuit/builder.hpp"
#include "circuit/state_table.hpp"

namespace regate {

struct RomColumns {
  std::size_t width = 0;  // Of a column's number.
  // Narrow inputs: for each column, the codes that every state treats alike.
  std::vector<std::vector<std::size_t>> classes = {};
  // Wide inputs: each state's columns are the values of the few wires that it reads.
  IdVector<StateId, Mask> wires_read = {};
};

// A column of a row takes `word_bits`. Classes are not worth their logic in a tiny table.
RomColumns rom_columns(const StateTable& table, std::size_t word_bits);

// The next state in each column; any_state where it does not matter.
std::vector<StateId> rom_row(const StateTable& table, const RomColumns& columns, StateId state);

// `state` holds the state's number.
Exprs add_column_logic(CircuitBuilder& builder, const RomColumns& columns, const Exprs& input,
                       const Exprs& state);

}  // namespace regate
