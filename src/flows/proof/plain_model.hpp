// The other side of a proof: the source's own automaton as logic, with nothing optimised.
#pragma once

#include "automata/machine.hpp"
#include "automata/nfa.hpp"
#include "eda/aig.hpp"

namespace regate {

// A set of NFA states, as one bit for each start state and each target of a move.
class NfaModel {
 public:
  // `nfa` has no guards. Adds the latches, which power up in the start states.
  NfaModel(Nfa nfa, Aig& aig);

  const Lits& state() const { return state_; }
  // `state` after `symbol` where `enable` is 1. A code outside the alphabet empties the set.
  Lits step(const Lits& state, const Lits& symbol, Lit enable);
  Lit accepts(const Lits& state);
  void set_next(const Lits& next, Lit restart);

 private:
  // Whether empty moves lead from `state` to any of `targets`.
  Lit reaches(const Lits& state, const std::vector<StateId>& targets);

  Nfa nfa_;
  Aig& aig_;
  IdVector<StateId, std::optional<std::size_t>> bit_of_;
  IdVector<StateId, std::vector<StateId>> empty_sources_;
  Lits state_;
  IdVector<StateId, std::size_t> last_search_;
  std::size_t searches_ = 0;
};

// Each output bit must be 1 where `high` is, and 0 where `low` is.
struct RequiredOutputs {
  Lits high;
  Lits low;
};

// The table row by row, over the states' numbers as the source has them. Past a don't-care,
// nothing is required until a reset.
RequiredOutputs model_machine(const Machine& machine, Aig& aig, Lit reset, Lit valid,
                              const Lits& data);

}  // namespace regate
