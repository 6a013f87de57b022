// A Circuit as VHDL-93, with the Verilog's ports.
#pragma once

#include <string>

#include "circuit/circuit.hpp"

namespace regate {

std::string emit_vhdl(const Circuit& circuit);

}  // namespace regate
