// The table of readable formats, and how a file's format is told.
#include "formats/read.hpp"

#include "base/files.hpp"
#include "base/text.hpp"
#include "formats/look_alikes.hpp"
#include "formats/read_kiss2.hpp"
#include "formats/read_patterns.hpp"
#include "formats/read_table.hpp"

namespace regate {
namespace {

struct ReadableFormat {
  std::string name;
  std::vector<std::string> extensions;
  Source (*read)(const SourceText&, const ReadOptions&, Warnings&);
};

const std::vector<ReadableFormat>& format_readers() {
  static const std::vector<ReadableFormat> readers = {
      {"regex", {"regex", "re"}, read_regex_file},
      {"rules", {"rules"}, read_rules},
      {"patterns", {"patterns"}, read_pattern_lines},
      {"table", {"table", "csv", "tsv", "md", "markdown"}, read_table},
      {"kiss2", {"kiss2", "kiss"}, read_kiss2},
  };
  return readers;
}

}  // namespace

std::vector<std::string> readable_formats() {
  std::vector<std::string> names;
  for (const ReadableFormat& format : format_readers()) names.push_back(format.name);
  return names;
}

Source read_source(const std::string& name, std::string_view bytes, const ReadOptions& options,
                   Warnings& warnings) {
  const SourceText text = decode_text(name, bytes, warnings);
  for (const ReadableFormat& format : format_readers()) {
    if (options.format.empty() ? std::ranges::count(format.extensions, file_extension(name)) == 0
                               : format.name != options.format)
      continue;
    Source source = format.read(text, options, warnings);
    source.file = name;
    source.format = format.name;
    return source;
  }
  refuse({name}, "cannot tell the file's format", "name it with --from");
}

}  // namespace regate
