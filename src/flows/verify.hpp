// Checks a circuit, or a user's Verilog, against the reference.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "flows/proof/prove.hpp"
#include "flows/verify/keep.hpp"
#include "flows/verify/subject.hpp"

namespace regate {

struct VerifyOptions {
  SimulatorKind simulator = SimulatorKind::verilator;
  std::uint64_t seed = 1;
  std::size_t cycles = 0;  // About the most to simulate; 0 suits the design and the simulator.
  bool power_up = true;    // Outputs must be right even before the first reset.
  bool formal = false;     // With SimulatorKind::none, the proof is all that runs.
  bool keeps_bench = false;
  Limits limits = {};
};

struct Verification {
  std::string module = {};
  PortShape shape = {};
  std::size_t cycles = 0;                 // 0 where nothing was simulated.
  std::vector<std::string> covered = {};  // By the simulation.
  Proof proof = {};
  std::vector<BenchFile> bench = {};
  std::optional<Counterexample> counterexample = {};

  bool ok() const { return !counterexample && proof.status != ProofStatus::undecided; }
};

Verification verify(const Source& source, const Circuit& circuit, const VerifyOptions& options);

// `top` may be empty.
Verification verify_verilog(const Source& source, const SourceText& verilog, const std::string& top,
                            const VerifyOptions& options);

// As spell_word(), but a code outside the alphabet reads "<code 3>".
std::string spell_failing_word(const Alphabet& alphabet, const Word& word);

// The outcome, for people to read: what was covered and proved, or the counterexample.
std::string describe_verification(const Source& source, const Verification& verification,
                                  SimulatorKind simulator);

}  // namespace regate
