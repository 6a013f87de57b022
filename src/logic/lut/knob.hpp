#pragma once
#include <cstdlib>
#define KNOB(name, value)                                                                         \
  ([] {                                                                                           \
    static const std::size_t v =                                                                  \
        std::getenv(#name) ? std::strtoull(std::getenv(#name), nullptr, 10) : std::size_t{value}; \
    return v;                                                                                     \
  }())
