// The options that several commands share, and the values that they stand for.
#pragma once

#include <vector>

#include "circuit/options.hpp"
#include "cli/command.hpp"
#include "flows/load.hpp"
#include "flows/words.hpp"

namespace regate {

struct OptionList {
  std::string title;
  std::vector<Option> options;
};

// The command's own options, then those of its groups.
std::vector<OptionList> options_of(const Command& command);

Limits limits_from(const Arguments& arguments);
ReadOptions read_options_from(const Arguments& arguments);
// The name defaults to the stem of -o where `output_names_module`.
CircuitOptions circuit_options_from(const Arguments& arguments, bool output_names_module = false);

std::optional<Target> target_from(const Arguments& arguments, const std::string& option);

// Reads a source, and prints its warnings.
Source read_input(const SourceInput& input, const ReadOptions& options);

// The command's one SOURCE, read, with its warnings printed. Where the command has the `words`
// group, pass `words` to get them; otherwise further operands are refused.
Source source_from(const Arguments& arguments, WordInputs* words = nullptr);

// Each operand as a source of its own, not yet read.
std::vector<SourceInput> inputs_from(const std::vector<Operand>& operands);

}  // namespace regate
