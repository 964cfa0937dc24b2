// First-order logic on finite words: what it can define, and how.
#include <fmt/core.h>

#include "base/wording.h"
#include "first_order/ehrenfeucht.h"
#include "first_order/quantifier_free.h"
#include "first_order/star_free.h"
#include "hedge-automata/languages.h"
#include "logic/syntax.h"
#include "logic/words.h"
#include "word/formats.h"
#include "word/operations.h"

namespace hedge::automata {
namespace {

constexpr std::string_view kFiles = "mso re mata";

// The first file: a formula, or else an automaton or expression.
class Subject {
 public:
  explicit Subject(Job& job) : file_(job.files().front()), budget_(job.budget()) {
    if (file_.format != "mso") return;
    specification_ = logic::read_specification(file_.text, file_.name, store_, budget_);
    if (specification_.structure != logic::Structure::kWords) {
      throw AccessError({file_.name}, "wrong-format", "the formula is not about finite words");
    }
    formula_ = store_.conjoin(specification_.assumption, specification_.formula);
  }

  cli::Status definable() {
    const auto [nfa, alphabet] = language();
    const auto counter = first_order::why_not_definable(nfa, alphabet, budget_);
    if (!counter)
      return yes("a first-order sentence defines it: its syntactic monoid is aperiodic");
    return no(fmt::format(
        "no first-order sentence defines it: the powers of [{}] generate a group of order {}",
        word::to_string(counter->generator, store_.letters()), counter->order));
  }

  cli::Status star_free() {
    const std::optional<first_order::StarFree> found = expression();
    return found ? print(to_string(*found, store_.letters(), budget_)) : definable();
  }

  cli::Status sentence() {
    std::optional<first_order::StarFree> found = expression();
    if (!found) return definable();
    logic::Specification result{.structure = logic::Structure::kWords,
                                .alphabet = found->store.alphabet()};
    result.formula = first_order::to_sentence(std::move(*found), store_, budget_);
    return print(logic::to_string(store_, result, budget_));
  }

  cli::Status quantifier_free() {
    if (is_first_order() && specification_.alphabet.size() == 1) {
      const word::LetterId letter = *specification_.alphabet.begin();
      return print(to_string(first_order::eliminate_quantifiers(store_, formula_, letter, budget_),
                             specification_.alphabet, specification_.variables, store_, budget_));
    }
    const auto [nfa, alphabet] = language();
    if (const auto found = first_order::to_quantifier_free(nfa, alphabet, budget_)) {
      return print(to_string(*found, alphabet, {}, store_, budget_));
    }
    const auto effect = word::why_not_generalized_definite(
        word::Monoid::syntactic(nfa, alphabet, budget_), budget_);
    return no(fmt::format(
        "it takes quantifiers: [{}] makes a difference between any number of [{}] on both sides",
        word::to_string(effect.value().middle, store_.letters()),
        word::to_string(effect.value().edge, store_.letters())));
  }

 private:
  [[nodiscard]] bool is_first_order() const {
    return formula_.valid() && first_order::is_first_order(store_, formula_);
  }

  [[nodiscard]] logic::FormulaId closed_formula() const {
    if (store_.free_variables(formula_).empty()) return formula_;
    throw AccessError({file_.name}, "free-variable",
                      fmt::format("the formula defines no language, since {} is free",
                                  quote(store_.name(*store_.free_variables(formula_).begin()))));
  }

  word::Language language() {
    if (formula_.valid()) {
      const word::Alphabet& alphabet = specification_.alphabet;
      return {logic::to_automaton(store_, closed_formula(), alphabet, budget_), alphabet};
    }
    const auto read = file_.format == "re" ? word::read_regex : word::read_mata;
    return read(file_.text, file_.name, store_.letters(), budget_);
  }

  // The direct translations keep the shape of their input, so the monoid comes last.
  std::optional<first_order::StarFree> expression() {
    if (is_first_order()) {
      return first_order::to_expression(store_, closed_formula(), specification_.alphabet, budget_);
    }
    if (file_.format == "re") {
      auto written =
          first_order::read_expression(file_.text, file_.name, store_.letters(), budget_);
      if (written) return written;
    }
    const auto [nfa, alphabet] = language();
    return first_order::to_expression(nfa, alphabet, budget_);
  }

  const InputFile& file_;
  Budget& budget_;
  logic::Formulas store_;
  logic::Specification specification_;
  logic::FormulaId formula_;  // Invalid unless the file is a formula.
};

template <cli::Status (Subject::*Answer)()>
cli::Status ask(Job& job) {
  Subject subject(job);
  return (subject.*Answer)();
}

// As an expression, a long word can be written briefly.
word::Word only_word(std::string_view text, word::LetterNames& names, Budget& budget) {
  const word::Nfa dfa =
      word::minimize(word::read_regex(text, operand_name(), names, budget).nfa, budget);
  bool is_chain = dfa.state_count() > 0;
  for (const word::StateId state : dfa.states()) {
    is_chain = is_chain && dfa.edges(state).size() == (dfa.is_final(state) ? 0U : 1U);
  }
  if (!is_chain) throw cli::UsageError(fmt::format("{} is not a single word", quote(text)));
  return word::shortest_word(dfa, budget).value();
}

cli::Status play(const cli::Arguments& arguments) {
  Budget budget(cli::read_limits<Limits>(arguments));
  logic::Formulas store;
  const word::Word first = only_word(arguments.operands()[0], store.letters(), budget);
  const word::Word second = only_word(arguments.operands()[1], store.letters(), budget);
  const std::optional<Count> rounds = arguments.number("rounds");
  const auto win = first_order::play(first, second, rounds.value_or(kUnbounded), store, budget);
  const auto spell = [](Count count) {
    return fmt::format("{} round{}", count, count == 1 ? "" : "s");
  };
  if (!win) return yes("Duplicator wins " + (rounds ? spell(*rounds) : "any number of rounds"));
  return no(
      fmt::format("Spoiler wins in {}; only the first word satisfies this:", spell(win->rounds)),
      logic::to_string(store, win->sentence, logic::Structure::kWords, budget));
}

}  // namespace

Area first_order_logic() {
  Area area;
  area.commands = {
      {"definable", "A", "tell whether a first-order sentence defines a word language",
       "A is a sentence (.mso), an expression (.re) or an automaton (.mata). If the answer is no, "
       "a word is printed whose repetitions the language counts.",
       "hedge-automata definable even.mso"},
      {"first-order", "A", "write a first-order sentence for a word language",
       "If there is none, the answer is no, as for definable.",
       "hedge-automata first-order pairs.re > pairs.mso"},
      {"star-free", "A", "write a star-free expression for a word language",
       "If there is none, the answer is no, as for definable.",
       "hedge-automata star-free response.mso > response.re"},
      {"quantifier-free", "A", "write a formula without quantifiers for a word language",
       "There is one if only the two ends of a long word matter. Over an alphabet of one letter, A "
       "may be any first-order formula, with free variables too.",
       "hedge-automata quantifier-free ends.re"},
      {"ehrenfeucht",
       "U V",
       "tell whether Duplicator wins the Ehrenfeucht-Fraïssé game on two words",
       "The words are written as expressions, such as abba or a{16}. If Spoiler wins, a sentence "
       "of "
       "the least quantifier depth that tells them apart is printed.",
       "hedge-automata ehrenfeucht 'a{8}' 'a{9}' --rounds 3",
       {{"rounds", "N", "the number of rounds; by default as many as Spoiler needs"}},
       play},
  };
  area.operations = {{"definable", {kFiles}, ask<&Subject::definable>},
                     {"first-order", {kFiles}, ask<&Subject::sentence>},
                     {"star-free", {kFiles}, ask<&Subject::star_free>},
                     {"quantifier-free", {kFiles}, ask<&Subject::quantifier_free>}};
  return area;
}

}  // namespace hedge::automata
