// Conditions on the text to come, as reduced ordered decision diagrams.
#include "automata/conditions.hpp"

#include "base/error.hpp"
#include "base/text.hpp"

namespace regate {
namespace {

constexpr std::uint32_t no_variable = ~std::uint32_t{0};

// The depth is at most the number of lookahead states that are in play at once.
void check_condition_depth(std::size_t depth) {
  constexpr std::size_t deepest = 4000;
  if (depth <= deepest) return;
  fail(Status::limit, "more than " + with_commas(deepest) + " lookaheads are undecided at once",
       "use smaller repeat counts in the lookaheads");
}

}  // namespace

Conditions::Conditions(const Limits& limits) : limits_(limits) {
  for (const std::uint32_t constant : {0U, 1U}) {
    nodes_.intern(std::array{no_variable, constant, constant});
  }
}

Conditions::Node Conditions::at(Condition condition) const {
  const std::span<const std::uint32_t> fields = nodes_[condition];
  return {fields[0], Condition{fields[1]}, Condition{fields[2]}};
}

Condition Conditions::node(std::uint32_t variable, Condition low, Condition high) {
  if (low == high) return low;
  return nodes_.intern(
      std::array{variable, static_cast<std::uint32_t>(low), static_cast<std::uint32_t>(high)});
}

Condition Conditions::choose(Condition test, Condition then, Condition otherwise,
                             std::size_t depth) {
  if (test == Condition::always || then == otherwise) return then;
  if (test == Condition::never) return otherwise;
  if (then == Condition::always && otherwise == Condition::never) return test;
  const std::size_t question = questions_.intern(std::array{test, then, otherwise});
  if (question < answers_.size()) return answers_[question];
  answers_.emplace_back();
  check_condition_depth(depth);
  if (2 * bytes() > limits_.max_memory)
    check_memory(2 * bytes(), "tracking the lookaheads", limits_);
  const std::uint32_t top =
      std::min({at(test).variable, at(then).variable, at(otherwise).variable});
  const auto given = [&](Condition Node::*branch) {
    const auto part = [&](Condition whole) {
      return at(whole).variable == top ? at(whole).*branch : whole;
    };
    return choose(part(test), part(then), part(otherwise), depth + 1);
  };
  const Condition low = given(&Node::low);
  const Condition high = given(&Node::high);
  return answers_[question] = node(top, low, high);
}

Condition Conditions::replace(const Conditions& source, Condition condition,
                              const Replacement& replacement, Replaced& done, std::size_t depth) {
  if (condition <= Condition::always) return condition;
  if (const auto known = done.find(condition); known != done.end()) return known->second;
  check_condition_depth(depth);
  const Node top = source.at(condition);
  const Condition low = replace(source, top.low, replacement, done, depth + 1);
  const Condition high = replace(source, top.high, replacement, done, depth + 1);
  const Condition result = choose(replacement(top.variable), high, low, depth);
  return done[condition] = result;
}

bool Conditions::holds_at_end(Condition condition) const {
  while (condition > Condition::always) condition = at(condition).low;
  return condition == Condition::always;
}

std::size_t Conditions::bytes() const {
  return nodes_.bytes() + questions_.bytes() + answers_.capacity() * sizeof(Condition);
}

}  // namespace regate
