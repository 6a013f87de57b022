// The design that is to be checked or traced, and the simulators that can run it.
#pragma once

#include <string>

#include "circuit/circuit.hpp"
#include "eda/bench.hpp"
#include "formats/source.hpp"

namespace regate {

// `none` is no outside simulator: the Circuit runs in this process.
enum class SimulatorKind { verilator, icarus, none };

// "Verilator".
std::string name_of(SimulatorKind kind);

Design design_of(const Source& source, const Circuit& circuit);

// The interface that a user's module has. Refuses ports that do not suit the source.
PortShape shape_of_ports(const Source& source, const Design& design,
                         const std::vector<Port>& ports);

// A user's file with its shape, as `kind`, which is not `none`, reads it. `top` may be empty.
Design users_design(const Source& source, const SourceText& verilog, const std::string& top,
                    SimulatorKind kind, const Limits& limits);

// `circuit` must outlive the simulator.
Simulator circuit_simulator(const Circuit& circuit, const Design& design);

// `kind` is not `none`. `cycles` is about how many will be run.
Simulator outside_simulator(SimulatorKind kind, const Design& design, std::size_t cycles,
                            const Limits& limits);

}  // namespace regate
