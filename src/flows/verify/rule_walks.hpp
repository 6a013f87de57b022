// Test words from each rule's own NFA, so that no DFA is needed: matches, and near misses.
#pragma once

#include <string>

#include "automata/acceptor.hpp"
#include "base/limits.hpp"
#include "base/random.hpp"
#include "flows/verify/test_words.hpp"

namespace regate {

struct RuleWalks {
  TestWords tests = {};
  std::vector<Word> matches = {};  // One for each rule that can match.
  std::size_t nearly_matched = 0;  // The rules that reject a word one edit away from a match.
};

// Each rule gets a match, a near miss and a reset in mid-match, even beyond the `budget` of cycles.
RuleWalks walk_rules(const Acceptor& acceptor, std::size_t budget, const Limits& limits,
                     Random& random);

// Words spliced from pieces of `matches` and random symbols, for `budget` cycles.
TestWords spliced_words(const std::vector<Word>& matches, const Alphabet& alphabet,
                        std::size_t budget, Random& random);

}  // namespace regate
