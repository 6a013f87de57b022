#include "support/fake_tool.hpp"

#include <sys/stat.h>

#include <cstdlib>

namespace regate {

Launch with_fake_tool(const TempFolder& folder, const std::string& program,
                      const std::string& script) {
  folder.write("bin/" + program, "#!/bin/sh\n" + script + "\n");
  chmod(folder.file("bin/" + program).c_str(), 0700);
  return {.environment = {"PATH=" + folder.file("bin") + ":" + std::getenv("PATH")}};
}

}  // namespace regate
