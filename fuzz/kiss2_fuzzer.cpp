// KISS2 machines.
#include "fuzz_reader.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  return regate::fuzz_reader("x.kiss2", regate::fuzz_text(data, size));
}
