// Counts the cells of a netlist that Yosys wrote as JSON.
#pragma once

#include <string>

#include "eda/yosys.hpp"

namespace regate {

SynthesisCounts count_netlist(const std::string& json, const std::string& module, Target target);

}  // namespace regate
