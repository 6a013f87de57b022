// Lets one rule of a set have a circuit of its own.
#pragma once

#include "automata/acceptor.hpp"
#include "circuit/circuit.hpp"

namespace regate {

// Both have the core ports over one alphabet. The one accept bit of `part` becomes the rule's.
Circuit graft_rule(Circuit whole, RuleId rule, const Circuit& part, Section section);

}  // namespace regate
