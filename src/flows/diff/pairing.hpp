// Decides which signal of one VCD is compared with which of the other.
#pragma once

#include "flows/diff.hpp"

namespace regate {

struct SignalPair {
  std::string name;
  BothFiles<VcdSignalId> ids;
};

struct Pairing {
  BothFiles<std::string> scopes = {};
  BothFiles<VcdSignalId> clocks = {};
  std::vector<SignalPair> pairs = {};  // Never empty.
  BothFiles<std::vector<std::string>> unpaired = {};
};

Pairing pair_signals(const BothFiles<VcdHeader>& headers, const DiffOptions& options);

// in_valid for in_data, x_tvalid for x_tdata and its like, where the file has it.
std::vector<std::optional<VcdSignalId>> valid_signals_of(const VcdHeader& header,
                                                         const std::vector<VcdSignalId>& signals);

struct ResetSignal {
  VcdSignalId id;
  char active_level;
};

// Refuses a file that has none.
ResetSignal find_reset(const VcdHeader& header, const std::string& scope);

}  // namespace regate
