// A Circuit as Verilog-2005.
#pragma once

#include <string>

#include "circuit/circuit.hpp"

namespace regate {

std::string emit_verilog(const Circuit& circuit);

}  // namespace regate
