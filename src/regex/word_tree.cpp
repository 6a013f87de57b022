// The plain words of a long alternation as one tree, so that a word list shares its prefixes.
#include "regex/word_tree.hpp"

#include <algorithm>

namespace regate {

NfaPiece word_tree(std::vector<std::string_view> words, NfaWriter& writer) {
  constexpr StateId end_mark{unbounded};
  std::ranges::sort(words);
  NfaPiece tree;
  // The states after each prefix of the latest word, but for the whole word, which leads to the
  // end.
  std::vector<StateId> path = {StateId{0}};
  std::vector<LabelId> latest;
  for (const std::string_view text : words) {
    std::vector<LabelId> word = writer.spell(text);
    const auto shared =
        static_cast<std::size_t>(std::ranges::mismatch(word, latest).in1 - word.begin());
    path.resize(std::min({path.size(), shared + 1, word.size()}));
    while (path.size() < word.size()) {
      const auto next = id_at<StateId>(tree.last++);
      tree.moves.push_back({path.back(), word[path.size() - 1], next});
      path.push_back(next);
    }
    tree.moves.push_back({path.back(), word.back(), end_mark});
    latest = std::move(word);
  }
  for (Move& step : tree.moves) {
    if (step.to == end_mark) step.to = id_at<StateId>(tree.last);
  }
  return tree;
}

}  // namespace regate
