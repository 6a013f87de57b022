// The truth table and the sums of products of a circuit that has them.
#pragma once

#include <string>

#include "base/limits.hpp"
#include "circuit/circuit.hpp"

namespace regate {

// All of these need circuit.two_level.

// A header, then the state, the input, the next state and the outputs of each row.
TextRows truth_table_rows(const Circuit& circuit, const Limits& limits);

std::string emit_truth_table(const Circuit& circuit, const Limits& limits);
std::string emit_equations(const Circuit& circuit);
std::string emit_pla(const Circuit& circuit);

}  // namespace regate
