// Turns a Network into registers, in a section for each rule.
#pragma once

#include "circuit/builder.hpp"
#include "circuit/matcher/network.hpp"

namespace regate {

// Hits load as states do, but are never reset.
struct NodeClockings {
  Clocking state;
  Clocking pulse = {};
};

// `tests` has the value of each label. Returns the value of each node.
IdVector<NetId, ExprId> add_network(CircuitBuilder& builder, const Network& network,
                                    const Acceptor& acceptor,
                                    const IdVector<LabelId, ExprId>& tests,
                                    const NodeClockings& clockings);

ExprId any_node(CircuitBuilder& builder, const IdVector<NetId, ExprId>& values,
                const std::vector<NetId>& nodes);

}  // namespace regate
