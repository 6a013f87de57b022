// The alphabet of a sketch, and the symbols that its labels stand for.
#pragma once

#include "formats/sketch.hpp"

namespace regate {

// The one that the options give, else the sketch's own. Where `other` is just a name among other
// long names, its label becomes a plain symbol.
Alphabet choose_alphabet(Sketch& sketch, const SourceText& text, const ReadOptions& options,
                         Warnings& warnings);

// None for a label that is not one step: a longer pattern, or a character of several bytes.
// Refuses a symbol that the alphabet lacks.
IdVector<LabelId, std::optional<SymbolSet>> label_symbols(const Sketch& sketch,
                                                          const Alphabet& alphabet,
                                                          const SourceText& text);

// "[a-z]", which stands at `offset` in the file.
SketchLabel class_label(std::string_view spelling, std::size_t offset, const SourceText& text);

// The pattern that matches one character of `chars`.
Regex regex_of_chars(CharSet chars, bool unicode);

}  // namespace regate
