// Conditions on the text to come, as reduced ordered decision diagrams: equal ones have equal ids.
#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <unordered_map>

#include "automata/sequence_table.hpp"
#include "base/limits.hpp"

namespace regate {

enum class Condition : std::uint32_t { never, always };

class Conditions {
 public:
  // What each variable is replaced by.
  using Replacement = std::function<Condition(std::uint32_t)>;
  using Replaced = std::unordered_map<Condition, Condition>;

  explicit Conditions(const Limits& limits);

  // Lower variables are tested first.
  Condition variable(std::uint32_t index) {
    return node(index, Condition::never, Condition::always);
  }
  Condition both(Condition a, Condition b) { return choose(a, b, Condition::never, 0); }
  Condition either(Condition a, Condition b) { return choose(a, Condition::always, b, 0); }
  Condition opposite(Condition a) { return choose(a, Condition::never, Condition::always, 0); }

  // A condition of `source`, which may be this, with its variables replaced. `done` remembers.
  Condition replace(const Conditions& source, Condition condition, const Replacement& replacement,
                    Replaced& done, std::size_t depth = 0);
  // With every variable false.
  bool holds_at_end(Condition condition) const;
  std::size_t bytes() const;

 private:
  struct Node {
    std::uint32_t variable;
    Condition low;
    Condition high;
  };

  Node at(Condition condition) const;
  Condition node(std::uint32_t variable, Condition low, Condition high);
  Condition choose(Condition test, Condition then, Condition otherwise, std::size_t depth);

  Limits limits_;
  SequenceTable<Condition, std::uint32_t> nodes_;
  SequenceTable<std::size_t, Condition> questions_;  // The arguments of choose().
  std::vector<Condition> answers_;
};

}  // namespace regate
