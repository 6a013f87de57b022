// Plans a stimulus, runs it, and shrinks what fails.
#include "flows/verify.hpp"

#include <algorithm>

#include "eda/icarus.hpp"
#include "eda/verilator.hpp"
#include "flows/verify/stimulus.hpp"

namespace regate {
namespace {

// A cycle costs time in proportion to the design's text, so a larger design gets fewer.
std::size_t default_cycles(SimulatorKind simulator, const Design& design) {
  const std::size_t bytes = design.text.size() + 1;
  if (simulator == SimulatorKind::verilator) {
    return std::clamp<std::size_t>(100'000'000'000 / bytes, 100'000, 2'000'000);
  }
  return std::clamp<std::size_t>(2'000'000'000 / bytes, 20'000, 200'000);
}

// `circuit` is null for a user's file.
void simulate_design(const Contract& contract, const Design& design, const Circuit* circuit,
                     const VerifyOptions& options, Verification& result) {
  const std::size_t budget =
      options.cycles != 0 ? options.cycles : default_cycles(options.simulator, design);
  const Stimulus stimulus = plan_stimulus(contract, budget, options.seed);
  const Simulator simulator =
      options.simulator == SimulatorKind::none
          ? circuit_simulator(*circuit, design)
          : outside_simulator(options.simulator, design, stimulus.runs[0].size(), options.limits);
  std::optional<std::size_t> latency;
  for (const Steps& steps : stimulus.runs) {
    const Findings findings = check_steps(contract, simulator, steps);
    result.cycles += findings.cycles;
    latency = std::max(latency, findings.latency);
    if (findings.first) {
      result.counterexample = shrink_failure(contract, simulator, steps, findings, budget);
      return;
    }
  }
  result.covered = stimulus.covered;
  if (latency) {
    result.covered.push_back("the handshake rules, a beat on every clock, and a latency of " +
                             std::string(contract.latency ? "" : "at most ") +
                             count_of(*latency, "cycle"));
  }
}

Verification verify_design(const Source& source, const Design& design, const Circuit* circuit,
                           const VerifyOptions& options) {
  Contract contract{source, design.shape, {}, options.power_up, options.limits};
  if (circuit != nullptr && design.shape.is_axis()) contract.latency = circuit->latency;
  Verification result{design.module, design.shape};
  simulate_design(contract, design, circuit, options, result);
  return result;
}

}  // namespace

Verification verify(const Source& source, const Circuit& circuit, const VerifyOptions& options) {
  return verify_design(source, design_of(source, circuit), &circuit, options);
}

Verification verify_verilog(const Source& source, const SourceText& verilog, const std::string& top,
                            const VerifyOptions& options) {
  if (options.simulator == SimulatorKind::none) {
    refuse({}, "--sim none cannot run a Verilog file",
           "Add --formal, or use --sim verilator or --sim icarus.");
  }
  Design design{verilog.text, find_top_module(verilog, top), verilog.name};
  const auto read_ports =
      options.simulator == SimulatorKind::icarus ? icarus_ports : verilator_ports;
  design.shape = shape_of_ports(source, design, read_ports(design, options.limits.timeout));
  return verify_design(source, design, nullptr, options);
}

}  // namespace regate
