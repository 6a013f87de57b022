// The states of a table while it is read: their names, marks and outputs, and cells that name them.
#pragma once

#include <unordered_map>

#include "formats/table_layout.hpp"

namespace regate {

class TableStates {
 public:
  TableStates(Sketch& sketch, const SourceText& text) : sketch_(sketch), text_(text) {}

  std::optional<StateId> find(std::string_view name) const;
  // Refuses an unknown name, with a suggestion.
  StateId require(std::string_view name, std::size_t offset) const;

  // Adds the state or, where it is known, its marks. "q1/out" has an output unless `whole`.
  StateId declare(const MarkedName& marked, std::size_t offset, bool whole = false);
  void set_output(StateId id, const std::string& output, std::size_t offset);

  // Adds the moves of one cell, on each of `labels` or, where there are none, on ε.
  void add_moves(StateId from, const std::vector<LabelId>& labels, const GridCell& cell,
                 const std::optional<GridCell>& output_cell);

  // Applies the notes, picks the start, and tells an acceptor from a Moore or Mealy machine.
  void finish(const std::vector<GridNote>& notes);

 private:
  NameAndOutput split_cell(const std::string& text) const;
  std::vector<std::optional<StateId>> targets(const std::string& name, std::size_t offset) const;

  Sketch& sketch_;
  const SourceText& text_;
  std::unordered_map<std::string, StateId> ids_;
};

}  // namespace regate
