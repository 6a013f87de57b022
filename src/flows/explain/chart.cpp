#include "flows/explain/chart.hpp"

#include <algorithm>
#include <map>

#include "automata/machine_run.hpp"
#include "base/text.hpp"
#include "circuit/state_table.hpp"
#include "flows/run.hpp"

namespace regate::explain {
namespace {

Symbol easiest_symbol(const Alphabet& alphabet, const SymbolSet& symbols) {
  if (alphabet.kind == Alphabet::Kind::bytes) {
    for (const std::string_view range : {"xz", "aw", "09", "AZ", "-.", "!~", "  "}) {
      for (char letter = range[0]; letter <= range[1]; ++letter) {
        const Symbol symbol{static_cast<unsigned char>(letter)};
        if (symbols.contains(symbol)) return symbol;
      }
    }
  }
  return *symbols.begin();
}

Chart chart_with_columns(const Alphabet& alphabet, const SymbolClasses& classes) {
  Chart chart{alphabet};
  for (const SymbolSet& symbols : classes.members) {
    chart.inputs.add({symbols, cubes_of(symbols, alphabet), easiest_symbol(alphabet, symbols)});
  }
  return chart;
}

std::string mealy_output(const Machine& machine, const OutputCube& output) {
  return machine.kind == Machine::Kind::mealy ? spell_output(machine, output) : "";
}

void add_column_moves(Chart& chart, const Machine& machine) {
  for (const StateId state : machine.states.ids()) {
    for (const InputId input : chart.inputs.ids()) {
      const MachineStep step = step_machine(machine, state, chart.inputs[input].sample);
      chart.states[state].moves.push_back({input, step.next, mealy_output(machine, step.output)});
    }
  }
}

// The source's own rows, cut where they overlap, and then the inputs that they leave out.
void add_cube_moves(Chart& chart, const Machine& machine, const Limits& limits) {
  const StateTable table = with_disjoint_moves(state_table_of(machine), limits);
  std::map<Cube, InputId> known;
  for (const StateId state : machine.states.ids()) {
    std::vector<TableMove> moves = table.states[state].moves;
    std::vector<Cube> listed;
    for (const TableMove& move : moves) listed.push_back(move.input);
    for (const Cube rest : subtract_cubes({}, listed)) moves.push_back({rest});
    for (const auto& [cube, next, output] : moves) {
      const auto [entry, is_new] = known.try_emplace(cube);
      if (is_new)
        entry->second = chart.inputs.add({{}, {{cube.care, cube.value}}, Symbol{cube.value}});
      chart.states[state].moves.push_back({entry->second,
                                           next == any_state ? std::nullopt : std::optional(next),
                                           mealy_output(machine, table.outputs[output])});
    }
  }
}

}  // namespace

Chart chart_of(const Dfa& dfa, const Acceptor& acceptor, const SymbolClasses& classes,
               const IdVector<StateId, std::string>& names) {
  Chart chart = chart_with_columns(dfa.alphabet, classes);
  chart.sink = find_sink(dfa);
  for (const StateId id : names.ids()) {
    ChartState state{names[id], rule_list(acceptor, dfa.accepted(id))};
    for (const InputId input : chart.inputs.ids()) {
      state.moves.push_back({input, dfa.next(id, chart.inputs[input].sample)});
    }
    chart.states.add(std::move(state));
  }
  return chart;
}

Chart chart_of(const Machine& machine, const SymbolClasses& classes, const Limits& limits) {
  Chart chart = chart_with_columns(machine.alphabet, classes);
  chart.start = machine.start;
  const bool is_moore = machine.kind == Machine::Kind::moore;
  for (const MachineState& state : machine.states) {
    chart.states.add({state.name, is_moore ? spell_output(machine, state.output) : ""});
  }
  if (chart.has_columns()) {
    add_column_moves(chart, machine);
  } else {
    add_cube_moves(chart, machine, limits);
  }
  return chart;
}

SymbolClasses classes_of_machine(const Machine& machine) {
  if (machine.alphabet.kind == Alphabet::Kind::wires) return {};
  std::vector<SymbolSet> labels;
  for (const StateId state : machine.states.ids()) {
    std::map<std::pair<std::optional<StateId>, std::string>, SymbolSet> alike;
    for (const Symbol symbol : ids<Symbol>(symbol_count(machine.alphabet))) {
      const MachineStep step = step_machine(machine, state, symbol);
      alike[{step.next, mealy_output(machine, step.output)}].insert(symbol);
    }
    for (const auto& [effect, symbols] : alike) labels.push_back(symbols);
  }
  return classes_of(machine.alphabet, labels);
}

std::string input_label(const Chart& chart, const std::vector<InputId>& inputs) {
  if (chart.has_columns()) {
    SymbolSet symbols;
    for (const InputId input : inputs) symbols |= chart.inputs[input].symbols;
    return symbols_label(chart.alphabet, symbols);
  }
  std::vector<std::string> cubes;
  for (const InputId input : inputs) {
    cubes.push_back(spell_cube(chart.inputs[input].cubes[0], input_bits(chart.alphabet)));
  }
  return join(cubes, ", ");
}

std::string symbols_label(const Alphabet& alphabet, const SymbolSet& symbols) {
  constexpr std::size_t most_spelt_out = 8;
  if (symbols.size() == symbol_count(alphabet) && symbols.size() > most_spelt_out) return "any";
  std::string label = describe_symbols(alphabet, symbols);
  if (alphabet.kind == Alphabet::Kind::bytes) {
    // [^\nd] is easier to read than [^\x0ad].
    for (const std::string control : {"\t", "\n", "\r"})
      label = replace_all(label, "\\x" + to_hex(control), printable(control));
  }
  return label == " " ? "' '" : label;
}

const ChartMove* find_move(const Chart& chart, StateId state, Symbol symbol) {
  if (index_of(symbol) >= symbol_count(chart.alphabet)) return nullptr;
  const auto holds_symbol = [&](InputCube cube) { return cube.contains(symbol); };
  for (const ChartMove& move : chart.states[state].moves) {
    if (std::ranges::any_of(chart.inputs[move.input].cubes, holds_symbol)) return &move;
  }
  return nullptr;
}

std::vector<JointMove> joint_moves(const Chart& first_chart, StateId first,
                                   const Chart& second_chart, StateId second) {
  std::vector<JointMove> joint;
  const std::vector<ChartMove>& others = second_chart.states[second].moves;
  for (const ChartMove& move : first_chart.states[first].moves) {
    const ChartInput& input = first_chart.inputs[move.input];
    if (first_chart.has_columns()) {
      joint.push_back({input.sample, &move, &others[index_of(move.input)]});
      continue;
    }
    for (const ChartMove& other : others) {
      const InputCube cube = second_chart.inputs[other.input].cubes[0];
      if (cube.intersects(input.cubes[0]))
        joint.push_back({Symbol{cube.value | input.cubes[0].value}, &move, &other});
    }
  }
  return joint;
}

}  // namespace regate::explain
