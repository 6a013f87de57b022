// The Moore or Mealy machine that a sketch describes.
#pragma once

#include "formats/sketch.hpp"

namespace regate {

Machine machine_of_sketch(const Sketch& sketch, const Alphabet& alphabet, const SourceText& text,
                          const ReadOptions& options, Warnings& warnings);

}  // namespace regate
