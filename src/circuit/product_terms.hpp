// Derives the product terms of a coded machine from its table.
#pragma once

#include "circuit/two_level_logic.hpp"

namespace regate {

// A next state and an output as one cube over the indices of logic.outputs.
OutputCube coded_outputs(const TwoLevelLogic& logic, StateId next, const OutputCube& output);

// One product for each line of the full truth table that has a 1.
void add_canonical_terms(TwoLevelLogic& logic, const Limits& limits);

void add_minimal_terms(TwoLevelLogic& logic);

}  // namespace regate
