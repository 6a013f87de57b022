// Questions about a Network, and the changes to it that its verdicts need.
#include "circuit/matcher/network.hpp"

#include "base/sorted.hpp"

namespace regate {
namespace {

NodeTerms terms_of_all(const Network& network, const std::vector<NodeId>& nodes) {
  NodeTerms terms;
  for (const NodeId id : nodes) append_all(terms, network.nodes[id].terms);
  make_sorted_set(terms);
  return terms;
}

}  // namespace

std::size_t input_count(const NodeTerms& terms, const LabelPins& pins) {
  std::vector<std::size_t> inputs;
  for (const NodeTerm& term : terms) {
    for (const Need need : term.needs) inputs.push_back(2 * index_of(need.node));
    for (const std::size_t pin : pins[term.label]) inputs.push_back(2 * pin + 1);
  }
  make_sorted_set(inputs);
  return inputs.size();
}

LabelPins whole_label_pins(LabelTable& labels) {
  LabelPins pins(1);
  while (pins.size() < labels.size()) {
    const LabelId label = id_at<LabelId>(pins.size());
    pins.push_back({index_of(std::min(label, labels.complement(label)))});
  }
  return pins;
}

IdVector<NodeId, std::vector<NodeId>> readers_of(const Network& network) {
  IdVector<NodeId, std::vector<NodeId>> readers(network.nodes.size());
  for (const NodeId id : network.nodes.ids()) {
    for (const NodeTerm& term : network.nodes[id].terms) {
      for (const Need need : term.needs) {
        std::vector<NodeId>& known = readers[need.node];
        if (known.empty() || known.back() != id) known.push_back(id);
      }
    }
  }
  return readers;
}

void for_each_verdict_list(Network& network,
                           const std::function<void(std::vector<NodeId>&)>& visit) {
  for (NodeVerdict& verdict : network.verdicts) {
    visit(verdict.latest);
    visit(verdict.lasting);
  }
}

void drop_dead_nodes(Network& network) {
  std::vector<NodeId> live;
  IdVector<NodeId, bool> is_live(network.nodes.size(), false);
  const auto keep = [&](NodeId id) {
    if (!is_live[id]) live.push_back(id);
    is_live[id] = true;
  };
  for_each_verdict_list(network, [&](auto& nodes) { std::ranges::for_each(nodes, keep); });
  for (std::size_t done = 0; done < live.size();) {
    for (const NodeTerm& term : network.nodes[live[done++]].terms) {
      for (const Need need : term.needs) keep(need.node);
    }
  }
  std::ranges::sort(live, {}, [&](NodeId id) { return std::pair(network.nodes[id].rule, id); });

  IdVector<NodeId, NodeId> new_id(network.nodes.size());
  IdVector<NodeId, Node> kept;
  kept.reserve(live.size());
  for (const NodeId id : live) new_id[id] = kept.add(std::move(network.nodes[id]));
  for (Node& node : kept) {
    for (NodeTerm& term : node.terms) {
      for (Need& need : term.needs) need.node = new_id[need.node];
      make_sorted_set(term.needs);
    }
    make_sorted_set(node.terms);
  }
  network.nodes = std::move(kept);
  for_each_verdict_list(network, [&](std::vector<NodeId>& nodes) {
    for (NodeId& id : nodes) id = new_id[id];
    make_sorted_set(nodes);
  });
}

void make_verdict_sticky(Network& network, RuleId rule) {
  NodeVerdict& verdict = network.verdicts[rule];
  if (verdict.lasting.empty()) return;
  const NodeId matched =
      network.nodes.add({terms_of_all(network, verdict.lasting), rule, "has matched"});
  network.nodes[matched].terms.push_back({.needs = {{matched}}});
  verdict.latest.push_back(matched);
  verdict.lasting.clear();
}

void separate_hits(Network& network) {
  for (const RuleId rule : network.verdicts.ids()) {
    NodeVerdict& verdict = network.verdicts[rule];
    if (verdict.empty_word || !verdict.latest.empty()) make_verdict_sticky(network, rule);
    std::vector<NodeId>& ends = verdict.lasting.empty() ? verdict.latest : verdict.lasting;
    if (ends.empty()) continue;
    ends = {network.nodes.add({terms_of_all(network, ends), rule, "a match", NodeKind::hit})};
  }
  drop_dead_nodes(network);
}

}  // namespace regate
