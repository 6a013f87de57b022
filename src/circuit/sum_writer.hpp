// Writes the sums of products of a machine into a circuit.
#pragma once

#include <map>

#include "circuit/builder.hpp"
#include "circuit/two_level_logic.hpp"

namespace regate {

// Each product is written where it is first needed; one that several sums share gets a wire.
// Simulators take quadratic time on a wide fan-out or a long expression. So in large logic the
// products share their factors, and a sum is gathered in parts.
class SumWriter {
 public:
  // `variables` has what stands for each of logic.variables.
  SumWriter(CircuitBuilder& builder, const TwoLevelLogic& logic, Exprs variables);

  Exprs sums(std::size_t first_output, std::size_t count);

 private:
  ExprId product(std::size_t index);
  // The first variable and the size of the run of bits that is decoded together with this one.
  std::pair<std::size_t, std::size_t> field_of(std::size_t variable) const;
  ExprId shared_factor(const std::vector<TermLiteral>& literals);
  ExprId conjunction_of(const std::vector<TermLiteral>& literals);
  ExprId sum_in_parts(Exprs terms, std::size_t output);

  CircuitBuilder& builder_;
  const TwoLevelLogic& logic_;
  Exprs variables_;
  std::vector<std::vector<std::size_t>> sums_;
  Exprs products_;
  std::map<ExprId, ExprId> factors_;
  bool is_large_;
  std::size_t shared_ = 0;
};

}  // namespace regate
