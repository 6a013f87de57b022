#include "cli/shared_options.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>

#include "base/files.hpp"
#include "base/text.hpp"
#include "circuit/identifier.hpp"
#include "cli/output.hpp"

namespace regate {
namespace {

// The option's value as an enumerator, where `names` are in the enumeration's order.
template <class Choice>
std::optional<Choice> chosen(const Arguments& arguments, const std::string& option,
                             const std::vector<std::string>& names) {
  const auto found = std::find(names.begin(), names.end(), arguments.text(option));
  if (!arguments.has(option) || found == names.end()) return std::nullopt;
  return static_cast<Choice>(found - names.begin());
}

using UnitScales = std::vector<std::pair<std::string, double>>;

// A number above zero and its unit, in the smallest unit.
std::uint64_t quantity(const Arguments& arguments, const std::string& option,
                       const UnitScales& units, const std::string& example) {
  const std::string text = to_lower(arguments.text(option));
  double amount = 0;
  const char* rest =
      std::from_chars(text.data(), text.data() + text.size(), amount, std::chars_format::fixed).ptr;
  for (const auto& [unit, scale] : units) {
    constexpr double plenty = 1e15;
    if (trim(rest) == unit && amount * scale >= 1)
      return static_cast<std::uint64_t>(std::min(amount * scale, plenty));
  }
  refuse({}, fmt::format("{} cannot be '{}'", option, printable(arguments.text(option))),
         "Write it like " + example + ".");
}

std::size_t state_limit(const Arguments& arguments, const std::string& option,
                        std::size_t fallback) {
  const std::size_t limit = arguments.number(option, fallback);
  if (limit == 0) refuse({}, option + " cannot be 0", "Give a number above zero.");
  return std::min(limit, std::size_t{1} << 31);  // State ids have 32 bits.
}

SourceInput operand_input(const std::string& path) {
  if (path != "-" && !file_exists(path) &&
      path.find_first_of("*+?|()[]{}\\^$") != std::string::npos) {
    refuse({path}, "cannot read it: no such file or directory",
           "If this is a pattern, put -e before it.");
  }
  return file_input(path);
}

}  // namespace

Limits limits_from(const Arguments& arguments) {
  Limits limits;
  limits.max_states = state_limit(arguments, "--max-states", limits.max_states);
  limits.max_nfa_states = state_limit(arguments, "--max-nfa-states", limits.max_nfa_states);
  if (arguments.has("--max-memory")) {
    UnitScales units = {{"", 1}, {"b", 1}};
    double scale = 1;
    for (const std::string prefix : {"k", "m", "g", "t"}) {
      scale *= 1024;
      for (const char* suffix : {"", "b", "ib"}) units.emplace_back(prefix + suffix, scale);
    }
    limits.max_memory = quantity(arguments, "--max-memory", units, "512M or 4G");
  }
  if (arguments.has("--timeout")) {
    constexpr std::uint64_t a_year = 365ULL * 24 * 3600 * 1000;
    const UnitScales units = {{"", 1e3},  {"ms", 1},    {"s", 1e3},
                              {"m", 6e4}, {"min", 6e4}, {"h", 3.6e6}};
    limits.timeout = std::chrono::milliseconds(
        std::min(quantity(arguments, "--timeout", units, "90, 90s, 5m or 1h"), a_year));
  }
  return limits;
}

ReadOptions read_options_from(const Arguments& arguments) {
  ReadOptions options;
  options.format = arguments.text("--from");
  options.match = chosen<MatchMode>(arguments, "--match", {"full", "search", "suffix"});
  options.used_alphabet = arguments.text("--alphabet") == "used";
  if (arguments.has("--alphabet") && !options.used_alphabet)
    options.alphabet = parse_alphabet(arguments.text("--alphabet"));
  options.syntax =
      chosen<Syntax>(arguments, "--syntax", {"pcre", "textbook"}).value_or(options.syntax);
  options.flags = arguments.text("--flags");
  options.utf8 = arguments.has("--utf8");
  options.skip_unsupported = arguments.has("--skip-unsupported");
  options.labels = chosen<LabelReading>(arguments, "--labels", {"guess", "list", "string", "regex"})
                       .value_or(options.labels);
  options.missing =
      chosen<MissingMoves>(arguments, "--missing", {"hold", "dont-care"}).value_or(options.missing);
  options.limits = limits_from(arguments);
  return options;
}

CircuitOptions circuit_options_from(const Arguments& arguments, bool output_names_module) {
  CircuitOptions options;
  const std::string output = output_path(arguments);
  options.name = arguments.text(
      "--name", output_names_module && !output.starts_with("/dev/") ? file_stem(output) : "");
  options.arch = chosen<Arch>(arguments, "--arch", {"dfa", "nfa", "rom", "auto"});
  options.encoding =
      chosen<Encoding>(arguments, "--encoding", {"binary", "gray", "onehot", "best"});
  options.logic =
      chosen<LogicForm>(arguments, "--logic", {"minimal", "canonical"}).value_or(options.logic);
  options.effort =
      chosen<Effort>(arguments, "--effort", {"normal", "high"}).value_or(options.effort);
  options.optimize_for = target_from(arguments, "--optimize-for").value_or(options.optimize_for);
  options.safe = arguments.has("--safe");
  options.interface =
      chosen<Interface>(arguments, "--interface", {"core", "axis"}).value_or(options.interface);
  options.lanes = arguments.number("--lanes", 1);
  if (const std::string legal = module_identifier(options.name);
      arguments.has("--name") && legal != options.name) {
    print_warnings({{{},
                     fmt::format("'{}' cannot name a module, so it is named {}",
                                 printable(options.name), legal),
                     "Use letters, digits and underscores, and avoid Verilog's keywords and the "
                     "ports' names."}});
  }
  if (options.encoding && options.arch == Arch::nfa) {
    print_warnings(
        {{{}, "--encoding has no effect under --arch nfa", "Leave it out, or use --arch dfa."}});
  }
  return options;
}

std::optional<Target> target_from(const Arguments& arguments, const std::string& option) {
  return chosen<Target>(arguments, option, {"generic", "ice40", "ecp5", "xilinx"});
}

Source read_input(const SourceInput& input, const ReadOptions& options) {
  Warnings warnings;
  try {
    Source source = load_source(input, options, warnings);
    print_warnings(warnings);
    return source;
  } catch (const Error&) {
    print_warnings(warnings);  // A guessed encoding may be the error's cause.
    throw;
  }
}

Source source_from(const Arguments& arguments, WordInputs* words) {
  SourceInput input{.patterns = arguments.texts("--regex")};
  std::vector<std::string> rest;
  for (const Operand& operand : arguments.operands) {
    if (!operand.is_pattern) rest.push_back(operand.text);
  }
  if (input.patterns.empty() && rest.empty())
    refuse({}, "no source is given",
           "Give a pattern with -e REGEX, or a file, or - for standard input.");
  const std::string path = input.patterns.empty() ? rest[0] : "";
  if (input.patterns.empty()) rest.erase(rest.begin());
  if (words != nullptr) {
    *words = {rest, arguments.texts("--words"), arguments.texts("--input"), arguments.has("--hex")};
    const auto standard_inputs =
        std::count(words->word_files.begin(), words->word_files.end(), "-") +
        std::count(words->whole_files.begin(), words->whole_files.end(), "-") +
        (path == "-" ? 1 : 0);
    if (standard_inputs > 1)
      refuse({}, "standard input is named more than once",
             "Put the source or the words in a file.");
  } else if (!rest.empty()) {
    refuse({},
           fmt::format("this command takes one source, and '{}' is another", printable(rest[0])),
           "Leave it out. Several -e make one rule set; a pattern with spaces needs quotes.");
  }
  const ReadOptions options = read_options_from(arguments);
  return read_input(input.patterns.empty() ? operand_input(path) : input, options);
}

std::vector<SourceInput> inputs_from(const std::vector<Operand>& operands) {
  std::vector<SourceInput> inputs;
  bool has_standard_input = false;
  for (const Operand& operand : operands) {
    if (!operand.is_pattern && operand.text == "-" && std::exchange(has_standard_input, true)) {
      refuse({}, "standard input is named more than once", "Put one of the sources in a file.");
    }
    inputs.push_back(operand.is_pattern ? SourceInput{.patterns = {operand.text}}
                                        : operand_input(operand.text));
  }
  return inputs;
}

}  // namespace regate
