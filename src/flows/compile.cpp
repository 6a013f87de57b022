#include "flows/compile.hpp"

#include <fmt/format.h>

#include "automata/minimize.hpp"
#include "automata/minimize_machine.hpp"
#include "base/files.hpp"
#include "circuit/build_dfa.hpp"
#include "circuit/build_nfa.hpp"
#include "circuit/build_rom.hpp"
#include "circuit/cost.hpp"
#include "circuit/identifier.hpp"
#include "circuit/wrap_axis.hpp"
#include "flows/header_notes.hpp"
#include "flows/small_machine.hpp"

namespace regate {
namespace {

bool searches_for_circuit(const CircuitOptions& options) {
  return options.arch == Arch::automatic ||
         (options.arch == Arch::dfa &&
          (options.effort == Effort::high || options.encoding == Encoding::best));
}

// `minimal` is a Dfa or a Machine.
template <class Automaton>
Circuit coded_circuit(const Automaton& minimal, const CircuitOptions& options,
                      const Limits& limits) {
  Circuit core = options.arch == Arch::rom       ? build_rom_circuit(minimal, options, limits)
                 : searches_for_circuit(options) ? search_small_circuit(minimal, options, limits)
                                                 : build_dfa_circuit(minimal, options, limits);
  if (options.interface == Interface::core) return core;
  return wrap_axis(core, options.lanes);
}

// Coded states win only on small machines, and the search for them costs seconds on larger ones.
std::optional<Dfa> dfa_worth_trying(const Acceptor& acceptor, const Circuit& one_hot,
                                    Limits limits) {
  constexpr std::size_t most_flip_flops = 400;
  constexpr std::size_t most_subsets = 2048;
  constexpr std::size_t most_states = 96;
  if (flip_flop_count(one_hot) > most_flip_flops) return std::nullopt;
  limits.max_states = std::min(limits.max_states, most_subsets);
  try {
    Dfa dfa = minimal_dfa(acceptor, limits);
    if (dfa.state_count() <= most_states) return dfa;
  } catch (const Error& error) {
    if (error.status() != Status::limit) throw;
  }
  return std::nullopt;
}

Circuit smallest_acceptor_circuit(const Acceptor& acceptor, const CircuitOptions& options,
                                  const Limits& limits) {
  Circuit one_hot = build_nfa_circuit(acceptor, options, limits);
  const std::optional<Dfa> dfa = dfa_worth_trying(acceptor, one_hot, limits);
  if (!dfa) return one_hot;
  Circuit coded = coded_circuit(*dfa, options, limits);
  const std::size_t one_hot_cost = estimate_cost(one_hot, options.optimize_for);
  const std::size_t coded_cost = estimate_cost(coded, options.optimize_for);
  if (one_hot_cost < coded_cost) return one_hot;
  coded.notes.push_back(
      {fmt::format("--arch auto chose one DFA with coded states: its estimated cost on {} is {}, "
                   "against {} for an NFA.",
                   name_of(options.optimize_for), coded_cost, one_hot_cost)});
  return coded;
}

Circuit unnamed_circuit(const Source& source, const CircuitOptions& options, const Limits& limits) {
  if (const Machine* machine = source.machine()) {
    // The search does its own merging of states, with every don't-care still unspent.
    return searches_for_circuit(options) ? search_small_circuit(*machine, options, limits)
                                         : coded_circuit(minimize(*machine), options, limits);
  }
  const Acceptor& acceptor = *source.acceptor();
  if (options.arch == Arch::nfa) return build_nfa_circuit(acceptor, options, limits);
  if (options.arch == Arch::automatic) return smallest_acceptor_circuit(acceptor, options, limits);
  return coded_circuit(minimal_dfa(acceptor, limits), options, limits);
}

void check_interface(const Source& source, const CircuitOptions& options) {
  if (options.lanes > 16 || !std::has_single_bit(options.lanes)) {
    refuse({}, fmt::format("there cannot be {} lanes", options.lanes),
           "Give --lanes 1, 2, 4, 8 or 16.");
  }
  if (options.interface == Interface::core) {
    if (options.lanes > 1)
      refuse({}, "the core interface takes one symbol a clock",
             "Add --interface axis, or leave --lanes out.");
    return;
  }
  if (source.machine() != nullptr) {
    refuse({source.file}, "--interface axis is for acceptors, and this machine has outputs",
           "Use --interface core.");
  }
  if (source.alphabet().kind != Alphabet::Kind::bytes) {
    refuse({source.file}, "--interface axis carries bytes, and this source has its own alphabet",
           "Add --alphabet bytes, or use --interface core.");
  }
  if (options.arch == Arch::rom && options.lanes > 1) {
    refuse({}, "--arch rom has one lane only", "Leave --lanes out, or use --arch auto.");
  }
}

}  // namespace

CircuitOptions resolve_options(const Source& source, CircuitOptions options) {
  if (options.name.empty())
    options.name = source.file.starts_with('<') ? "" : file_stem(source.file);
  options.name = module_identifier(options.name);
  const bool is_canonical = options.logic == LogicForm::canonical;
  if (!options.arch)
    options.arch = source.is_rule_file() && !is_canonical ? Arch::automatic : Arch::dfa;
  if (is_canonical && options.arch != Arch::dfa) {
    refuse({},
           fmt::format("--logic canonical is a sum of products, which --arch {} does not build",
                       name_of(*options.arch)),
           "Use --arch dfa, or leave --logic out.");
  }
  if (source.machine() != nullptr && options.arch == Arch::nfa) {
    // A machine with outputs is deterministic, so a flip-flop for each state is the one-hot code.
    options.arch = Arch::dfa;
    options.encoding = Encoding::onehot;
  }
  if (!options.encoding)
    options.encoding = options.arch == Arch::automatic ? Encoding::best : Encoding::binary;
  check_interface(source, options);
  return options;
}

Circuit compile_circuit(const Source& source, const CircuitOptions& options, const Limits& limits) {
  const CircuitOptions resolved = resolve_options(source, options);
  Circuit circuit = unnamed_circuit(source, resolved, limits);
  circuit.name = resolved.name;
  circuit.arch = *resolved.arch;
  // Linters take a signal that is named like its module for a clash.
  if (const auto namesake = find_signal(circuit, circuit.name)) {
    std::string name = circuit.name + "_net";
    while (find_signal(circuit, name)) name += "_net";
    circuit.signals[*namesake].name = name;
  }
  const std::vector<Note> notes = source_notes(source, circuit.interface);
  circuit.notes.insert(circuit.notes.begin(), notes.begin(), notes.end());
  describe_ports(source, circuit);
  return circuit;
}

}  // namespace regate
