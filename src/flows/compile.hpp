// From a source to its circuit: picks the architecture's builder, and writes the file's header.
#pragma once

#include "circuit/circuit.hpp"
#include "formats/source.hpp"

namespace regate {

// Fills in the name, the architecture and the encoding, and refuses options that do not go
// together or with this source.
CircuitOptions resolve_options(const Source& source, CircuitOptions options);

// Builders get resolved options, and leave the name and the notes on the source to this.
Circuit compile_circuit(const Source& source, const CircuitOptions& options, const Limits& limits);

}  // namespace regate
