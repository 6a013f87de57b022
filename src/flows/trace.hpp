// The same cycles for some words, from the reference or from a simulator.
#pragma once

#include "flows/verify/recording.hpp"
#include "flows/verify/subject.hpp"
#include "flows/words.hpp"

namespace regate {

struct Trace {
  std::string module;
  PortShape shape;
  Recording recording;
};

// What in_data can carry: a symbol outside the alphabet becomes the first spare code. Where there
// is none, its word is left out, with a warning.
std::vector<Word> traceable_words(const std::vector<GivenWord>& words, const Alphabet& alphabet,
                                  Warnings& warnings);

// The circuit lends the reference only its state codes and its latency. An x is a don't-care.
Trace reference_trace(const Source& source, const Circuit& circuit, const std::vector<Word>& words,
                      const Limits& limits);

Trace simulated_trace(const Source& source, const Circuit& circuit, const std::vector<Word>& words,
                      SimulatorKind simulator, const Limits& limits);

// `design` is a user's, with its shape.
Trace simulated_trace(const Source& source, const Design& design, const std::vector<Word>& words,
                      SimulatorKind simulator, const Limits& limits);

}  // namespace regate
