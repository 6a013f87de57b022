// The plain words of a long alternation as one tree, so that a word list shares its prefixes.
#pragma once

#include <string_view>
#include <vector>

#include "regex/nfa_writer.hpp"

namespace regate {

// No word may be empty.
NfaPiece word_tree(std::vector<std::string_view> words, NfaWriter& writer);

}  // namespace regate
