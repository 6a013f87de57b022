// The Verilog that puts a circuit behind a board's serial port.
#pragma once

#include <string>

#include "flows/board/board_file.hpp"
#include "formats/source.hpp"

namespace regate {

// A module named `top` around the source's core circuit, which is named `name`.
std::string board_top_level(const Source& source, const std::string& name, const std::string& top,
                            const Board& board, Warnings& warnings);

}  // namespace regate
