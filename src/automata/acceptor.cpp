// Places within a rule.
#include "automata/acceptor.hpp"

#include <algorithm>

#include "base/text.hpp"

namespace regate {

Place place_in_rule(const Rule& rule, std::size_t offset) {
  Place place = rule.place;
  if (place.line == 0) return place;
  const std::string_view text = rule.text;
  std::string_view before = text.substr(0, offset);
  if (const std::size_t newline = before.rfind('\n'); newline != std::string_view::npos) {
    place.line += static_cast<std::size_t>(std::ranges::count(before, '\n'));
    place.column = 1;
    place.line_text = text.substr(newline + 1, text.find('\n', newline + 1) - newline - 1);
    before.remove_prefix(newline + 1);
  }
  place.column += character_count(before);
  return place;
}

}  // namespace regate
