// What the fuzz targets share.
#pragma once

#include <cstdint>
#include <cstdlib>
#include <string_view>

#include "base/error.hpp"
#include "base/limits.hpp"

namespace regate {

// Small, so that an input which explodes costs milliseconds.
constexpr Limits fuzz_limits{.max_states = 500, .max_memory = 8 << 20, .max_nfa_states = 1000};

inline std::string_view fuzz_text(const std::uint8_t* data, std::size_t size) {
  return {reinterpret_cast<const char*>(data), size};
}

// `action` may refuse its input or reach a limit, with a message that can be shown.
template <class Action>
void allow_refusal(Action action) {
  try {
    action();
  } catch (const Error& error) {
    if (error.status() != Status::bad_input && error.status() != Status::limit) std::abort();
    for (const Diagnostic& fault : error.diagnostics()) {
      if (fault.message.empty() || fault.hint.empty()) std::abort();
      render_diagnostic(fault, Severity::error);
    }
  }
}

}  // namespace regate
