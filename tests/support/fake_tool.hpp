// A script that stands in for an outside tool.
#pragma once

#include <string>

#include "support/support.hpp"

namespace regate {

// Writes the shell script into `folder`, and gives a launch that finds it first on PATH.
Launch with_fake_tool(const TempFolder& folder, const std::string& program,
                      const std::string& script);

}  // namespace regate
