// Two sources, read over the union of their alphabets.
#pragma once

#include "flows/load.hpp"

namespace regate {

struct SourcePair {
  Source first;
  Source second;
};

// Where one of them reads wires, each keeps its own alphabet.
SourcePair load_source_pair(const SourceInput& first, const SourceInput& second,
                            const ReadOptions& options, Warnings& warnings);

// As a message names it: its file, or its pattern in quotes.
std::string source_title(const Source& source);

}  // namespace regate
