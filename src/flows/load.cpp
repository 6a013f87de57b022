#include "flows/load.hpp"

#include "base/files.hpp"
#include "formats/read.hpp"
#include "formats/read_patterns.hpp"

namespace regate {

SourceInput file_input(const std::string& path) {
  return {.name = path == "-" ? "<stdin>" : path, .bytes = read_file(path)};
}

Source load_source(const SourceInput& input, const ReadOptions& options, Warnings& warnings) {
  if (!input.patterns.empty()) return read_pattern_arguments(input.patterns, options, warnings);
  return read_source(input.name, input.bytes, options, warnings);
}

}  // namespace regate
