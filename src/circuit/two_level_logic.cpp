// Names, counts and look-ups on the sums of products of a machine.
#include "circuit/two_level_logic.hpp"

#include <algorithm>

#include "base/text.hpp"
#include "circuit/product_terms.hpp"

namespace regate {
namespace {

void append_bit_names(std::vector<std::string>& names, const std::string& signal,
                      std::size_t width) {
  for (std::size_t bit = 0; bit < width; ++bit) {
    names.push_back(signal + "[" + std::to_string(bit) + "]");
  }
}

}  // namespace

TwoLevelLogic two_level_logic(StateTable table, StateCodes codes, LogicForm form, bool safe,
                              const Limits& limits) {
  TwoLevelLogic logic{std::move(table), std::move(codes), safe};
  append_bit_names(logic.variables, "in_data", logic.table.input_bits);
  append_bit_names(logic.variables, "state", logic.codes.width);
  if (logic.reads_legality()) logic.variables.emplace_back("state_is_legal");
  append_bit_names(logic.outputs, "next_state", logic.codes.width);
  append_bit_names(logic.outputs, logic.table.output_port(), logic.table.output_bits);
  if (form == LogicForm::canonical) {
    add_canonical_terms(logic, limits);
  } else {
    add_minimal_terms(logic);
  }
  return logic;
}

std::size_t product_term_count(const TwoLevelLogic& logic) { return logic.terms.size(); }

std::size_t literal_count(const TwoLevelLogic& logic) {
  std::size_t count = 0;
  for (const ProductTerm& term : logic.terms) count += term.literals.size();
  return count;
}

std::vector<std::vector<std::size_t>> terms_by_output(const TwoLevelLogic& logic) {
  std::vector<std::vector<std::size_t>> sums(logic.outputs.size());
  for (std::size_t at = 0; at < logic.terms.size(); ++at) {
    for (const std::uint32_t output : logic.terms[at].outputs) sums[output].push_back(at);
  }
  return sums;
}

std::string spell_term(const TwoLevelLogic& logic, const ProductTerm& term) {
  std::vector<std::string> factors;
  for (const TermLiteral literal : term.literals) {
    factors.push_back((literal.is_positive ? "" : "~") + logic.variables[literal.variable]);
  }
  return factors.empty() ? "1" : join(factors, " & ");
}

OutputCube specified_outputs(const TwoLevelLogic& logic, const Bits& state_code, Mask input) {
  const auto found = std::ranges::find(logic.codes.of, state_code);
  if (found == logic.codes.of.end()) {
    if (!logic.safe) return {};
    return coded_outputs(logic, logic.table.recovery(), logic.table.recovery_output());
  }
  const TableState& state = logic.table.states.begin()[found - logic.codes.of.begin()];
  OutputCube fixed = coded_outputs(logic, any_state, logic.table.outputs[state.output]);
  for (const TableMove& move : state.moves) {
    if (!move.input.contains(input)) continue;
    const OutputCube more = coded_outputs(logic, move.next, logic.table.outputs[move.output]);
    fixed.care |= more.care;
    fixed.value |= more.value;
  }
  return fixed;
}

}  // namespace regate
