// What every reader gives, and the options that shape it.
#pragma once

#include <optional>
#include <string>
#include <variant>

#include "automata/acceptor.hpp"
#include "automata/machine.hpp"
#include "regex/thompson.hpp"

namespace regate {

enum class Syntax { pcre, textbook };
enum class LabelReading { guess, list, string, regex };
enum class MissingMoves { hold, dont_care };

struct ReadOptions {
  std::string format = {};  // --from; empty to go by the extension, then the content.
  std::optional<MatchMode> match = {};
  std::optional<Alphabet> alphabet = {};  // The symbols that --alphabet gives.
  bool used_alphabet = false;             // --alphabet used.
  Syntax syntax = Syntax::pcre;
  std::string flags = {};
  bool utf8 = false;
  bool skip_unsupported = false;
  LabelReading labels = LabelReading::guess;
  MissingMoves missing = MissingMoves::hold;
  Limits limits = {};
};

struct Source {
  std::variant<Acceptor, Machine> automaton = {};
  std::string file = {};    // As errors show it; empty for patterns given as arguments.
  std::string format = {};  // Its --from name; "regex" for patterns given as arguments.
  MatchMode match = MatchMode::full;
  IdVector<RuleId, Regex> regexes = {};  // Empty unless the rules were written as patterns.

  const Acceptor* acceptor() const { return std::get_if<Acceptor>(&automaton); }
  const Machine* machine() const { return std::get_if<Machine>(&automaton); }
  const Alphabet& alphabet() const {
    return acceptor() != nullptr ? acceptor()->alphabet : std::get<Machine>(automaton).alphabet;
  }
  bool is_rule_file() const { return format == "rules" || format == "patterns"; }
};

}  // namespace regate
