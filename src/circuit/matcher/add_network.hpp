// Turns a Network into registers, in a section for each rule.
#pragma once

#include "circuit/builder.hpp"
#include "circuit/matcher/network.hpp"

namespace regate {

// `tests` has the value of each label. Hits load as states do, but are never reset. Returns the
// value of each node.
IdVector<NodeId, ExprId> add_network(CircuitBuilder& builder, const Network& network,
                                     const Acceptor& acceptor,
                                     const IdVector<LabelId, ExprId>& tests,
                                     const Clocking& clocking);

ExprId any_node(CircuitBuilder& builder, const IdVector<NodeId, ExprId>& values,
                const std::vector<NodeId>& nodes);

}  // namespace regate
