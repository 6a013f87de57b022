// What a source's circuit costs, as real synthesis counts it.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "flows/ice40_timing.hpp"
#include "formats/source.hpp"

namespace regate {

struct CircuitReport {
  std::string name;
  Arch arch;
  std::optional<Encoding> encoding = {};  // Where the architecture has one.
  Target target = Target::generic;
  std::string not_built = {};  // The limit that stopped one of several designs; no figures then.

  std::optional<std::size_t> states = {};  // With the sink that spare input codes may add.
  std::optional<std::size_t> product_terms = {};
  std::optional<std::size_t> literals = {};
  SynthesisCounts counts = {};
  std::optional<Ice40Figures> ice40 = {};
  std::size_t bits_per_clock = 0;
};

CircuitReport report_circuit(const Source& source, const CircuitOptions& options, Target target,
                             const Limits& limits);

// Each architecture that suits the source and the interface, and `dfa` under each encoding.
// An architecture or an encoding that `options` gives stays as given.
std::vector<CircuitReport> compare_circuits(const Source& source, const CircuitOptions& options,
                                            Target target, const Limits& limits);

}  // namespace regate
