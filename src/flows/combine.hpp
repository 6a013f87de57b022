// New languages from old ones. A rule set stands for the words that any of its rules accepts.
#pragma once

#include "flows/source_pair.hpp"

namespace regate {

// "complement", "star" or "reverse".
Source combine_one(const std::string& operation, const Source& source, const Limits& limits);

// "union", "intersect", "difference" or "concat".
Source combine_two(const std::string& operation, const SourcePair& sources, const Limits& limits);

// Refuses a machine with outputs, which `purpose` ("check empty") cannot take.
const Acceptor& require_acceptor(const Source& source, const std::string& purpose);

}  // namespace regate
