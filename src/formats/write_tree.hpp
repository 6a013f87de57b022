// A pattern's syntax tree, for people to read.
#pragma once

#include "formats/write_options.hpp"

namespace regate {

struct SyntaxNode {
  NodeKind kind;
  std::string label;  // "concat", "or", "*", "{2,5}", "(?=", or a leaf as its syntax writes it.
  std::vector<NodeId> children = {};
};

// Each node comes before its children, so the root is the first.
using SyntaxTree = IdVector<NodeId, SyntaxNode>;

// `source` has regexes. Long symbol names are single leaves.
SyntaxTree syntax_tree(const Source& source, RuleId rule, Syntax syntax);

// With brackets around every operator, and still a pattern of its syntax: ((a*)(b|c)).
std::string parenthesised(const SyntaxTree& tree, Syntax syntax, const Alphabet& alphabet);

}  // namespace regate
