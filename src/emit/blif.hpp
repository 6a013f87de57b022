// A Circuit as a BLIF netlist, with a latch line for each flip-flop.
#pragma once

#include <string>

#include "circuit/circuit.hpp"

namespace regate {

std::string emit_blif(const Circuit& circuit);

}  // namespace regate
