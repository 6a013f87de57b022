// What the compiler made of one source at each stage. A stage that is too large to be of use to a
// reader is absent, so that a lesson never takes long.
#pragma once

#include <optional>
#include <vector>

#include "circuit/circuit.hpp"
#include "eda/yosys.hpp"
#include "flows/explain/merging.hpp"
#include "flows/explain/stage.hpp"
#include "flows/words.hpp"
#include "formats/source.hpp"

namespace regate::explain {

// All the rules side by side, without guards, numbered as the subsets are.
struct LessonNfa {
  Nfa nfa = {};  // Each state has a name.
  IdVector<StateId, std::optional<RuleId>> accepts_for = {};
  bool is_deterministic = false;
};

// The machine after some symbols.
struct WalkStep {
  std::optional<Symbol> symbol = {};  // The last of them.
  std::vector<StateId> nfa_states = {};
  std::optional<StateId> full_state = {};
  std::optional<StateId> minimal_state = {};
  std::string flip_flops = {};  // Empty where there is no circuit, or nothing is specified.
  std::string result = {};      // The reference simulator's verdict or output.
};

struct WordWalk {
  GivenWord word;
  std::vector<WalkStep> steps = {};  // From the reset on; of a long word, only the first.
  std::string verdict = {};          // For the whole word. Acceptors only.
};

struct Lesson {
  Source source;
  CircuitOptions options = {};  // Resolved, as the user asked for them.
  std::size_t most_states = 0;  // Where the DFAs were given up.

  std::optional<LessonNfa> nfa = {};
  std::optional<Stage> full = {};  // The subset construction's DFA, or the machine as it was read.
  IdVector<StateId, std::vector<StateId>> subsets = {};  // For each state of an acceptor's `full`.
  std::optional<Stage> minimal = {};
  Merging merging = {};

  std::optional<Circuit> two_level = {};  // --arch dfa with the core interface.
  TextRows truth_table = {};              // Its rows, after a header.
  // What the Verilog and the gate counts are of: the circuit that was asked for or, where its DFA
  // is too large, that of --arch nfa.
  std::optional<Circuit> module = {};
  std::optional<SynthesisCounts> gates = {};
  bool lacks_yosys = false;

  std::vector<WordWalk> walks = {};  // The first of the given words, or else some of our choice.
  std::size_t given_words = 0;

  bool is_acceptor() const { return source.acceptor() != nullptr; }
  bool is_mealy() const { return !is_acceptor() && source.machine()->kind == Machine::Kind::mealy; }
};

// Everything but the gate counts. It needs no outside tool.
Lesson make_lesson(Source source, const CircuitOptions& options, std::vector<GivenWord> words,
                   const Limits& limits);

// Synthesises the module, if it is small and Yosys is installed.
void count_gates(Lesson& lesson, const Limits& limits, Warnings& warnings);

}  // namespace regate::explain
