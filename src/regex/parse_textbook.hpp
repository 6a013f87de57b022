// Regular expressions as textbooks write them: (0+1)*01.
#pragma once

#include <string_view>

#include "base/source_text.hpp"
#include "regex/ast.hpp"

namespace regate {

// `pattern` is a view into source.text, so that errors can name their place.
Regex parse_textbook(const SourceText& source, std::string_view pattern);

}  // namespace regate
