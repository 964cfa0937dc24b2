// Linear temporal logic: questions about formulas, their automata, and finite systems.
#include "hedge-automata/temporal_logic.h"

#include <fmt/core.h>

#include <variant>

#include "base/lexer.h"
#include "base/wording.h"
#include "hedge-automata/formulas.h"
#include "hedge-automata/infinite_words.h"
#include "hedge-automata/languages.h"
#include "ltl/kripke.h"
#include "ltl/satisfiability.h"
#include "ltl/syntax.h"
#include "ltl/tableau.h"

namespace hedge::automata {
namespace {

using ltl::FormulaId;
using ltl::Op;
using Witness = std::optional<std::string>;

FormulaId read_formula(Job& job, std::size_t operand, ltl::Formulas& store) {
  const InputFile& file = job.files()[operand];
  return ltl::read_formula(file.text, file.name, store, job.budget());
}

// Formulas, perhaps beside an automaton, as a Kind of languages.h. A formula is translated only
// when nothing else will do.
class Properties {
 public:
  using Language = std::variant<FormulaId, omega::Automaton>;
  static constexpr std::string_view kFiles = "ltl";
  static constexpr std::string_view kResults = InfiniteWords::kResults;

  // A file over symbols must know all the propositions, so the formulas are read first.
  explicit Properties(Job& job) : budget_(job.budget()), words_(job), store_(words_.alphabet()) {
    for (const InputFile& file : job.files()) {
      formulas_.push_back(file.format == kFiles ? read_formula(job, formulas_.size(), store_)
                                                : FormulaId());
    }
  }

  Language load(std::size_t operand) {
    if (formulas_[operand].valid()) return formulas_[operand];
    return words_.load(operand);
  }

  std::string write(const Language& language) { return words_.write(automaton(language)); }

  Witness difference(const Language& smaller, const Language& larger) {
    const FormulaId* claim = std::get_if<FormulaId>(&larger);
    if (claim == nullptr) return words_.difference(automaton(smaller), automaton(larger));
    if (const FormulaId* premise = std::get_if<FormulaId>(&smaller)) {
      return spell(ltl::find_difference(*premise, *claim, store_, budget_));
    }
    const auto run =
        ltl::find_violation(std::get<omega::Automaton>(smaller), *claim, store_, budget_);
    if (!run) return std::nullopt;
    return spell(omega::shortened(omega::word_of(*run, words_.alphabet())));
  }

  Witness example(const Language& formula) { return difference(formula, ltl::kFalse); }

  bool accepts(const Language& formula, std::string_view text) {
    const omega::Lasso word = omega::read_lasso(text, operand_name(), words_.alphabet(), budget_);
    return ltl::holds(std::get<FormulaId>(formula), word, store_, budget_);
  }

  static Language everything(const Language&) { return ltl::kTrue; }
  Language unite(const Language& left, const Language& right) {
    return words_.unite(automaton(left), automaton(right));
  }
  Language intersect(const Language& left, const Language& right) {
    return words_.intersect(automaton(left), automaton(right));
  }
  Language complement(const Language& formula) {
    return store_.make(Op::kNot, std::get<FormulaId>(formula));
  }
  Language determinize(const Language& formula) { return words_.determinize(automaton(formula)); }
  Language minimize(const Language& formula) { return words_.minimize(automaton(formula)); }

 private:
  omega::Automaton automaton(const Language& language) {
    const FormulaId* formula = std::get_if<FormulaId>(&language);
    return formula != nullptr ? ltl::to_automaton(*formula, store_, budget_)
                              : std::get<omega::Automaton>(language);
  }

  Witness spell(const std::optional<omega::Lasso>& word) {
    return word ? Witness(omega::to_string(*word, words_.alphabet())) : std::nullopt;
  }

  Budget& budget_;
  InfiniteWords words_;
  ltl::Formulas store_;
  std::vector<FormulaId> formulas_;  // Invalid for an operand that is an automaton.
};

cli::Status sat(Job& job) {
  Properties properties(job);
  return report_model(job, properties.example(properties.load(0)));
}

cli::Status valid(Job& job) {
  Properties properties(job);
  return report_counter_model(job, properties.difference(ltl::kTrue, properties.load(0)));
}

cli::Status normal_form(Job& job) {
  omega::Alphabet alphabet(job.budget());
  ltl::Formulas store(alphabet);
  const FormulaId normal =
      ltl::positive_normal_form(read_formula(job, 0, store), store, job.budget());
  return print(ltl::to_string(normal, store, job.budget()) + '\n');
}

cli::Status check_kripke(Job& job) {
  omega::Alphabet alphabet(job.budget());
  ltl::Formulas store(alphabet);
  const InputFile& file = job.files().front();
  const ltl::Kripke system = ltl::read_kripke(file.text, file.name, alphabet, job.budget());
  const auto run = ltl::find_violation(system, read_claim(job, store), store, job.budget());
  if (!run) return report_claim(job, std::nullopt);
  const auto spell = [&](const std::vector<omega::Run::Step>& steps) {
    std::string text;
    for (const omega::Run::Step& step : steps) {
      text += (text.empty() ? "" : "; ") + name_literal(system.states[step.state].name);
    }
    return text;
  };
  return report_claim(job, fmt::format("{}{}cycle{{{}}}", spell(run->prefix),
                                       run->prefix.empty() ? "" : "; ", spell(run->cycle)));
}

cli::Status check_automaton(Job& job) {
  Properties properties(job);
  const Properties::Language system = properties.load(0);
  return report_claim(job, properties.difference(system, properties.load(1)));
}

// Where an operation takes two files, either may also be an automaton.
std::vector<Operation> language_operations() {
  std::vector<Operation> operations;
  for (Operation operation : LanguageOperations<Properties>::all()) {
    operations.push_back(operation);
    if (operation.files.size() < 2) continue;
    operation.files = {Properties::kFiles, InfiniteWords::kFiles};
    operations.push_back(operation);
    operation.files = {InfiniteWords::kFiles, Properties::kFiles};
    operations.push_back(operation);
  }
  return operations;
}

}  // namespace

FormulaId read_claim(Job& job, ltl::Formulas& store) {
  const omega::Alphabet& alphabet = store.alphabet();
  std::vector<std::string> known;
  for (const omega::Proposition one : alphabet.propositions()) known.push_back(alphabet.name(one));
  const FormulaId claim = read_formula(job, 1, store);
  if (alphabet.size() == known.size()) return claim;
  const std::string& stranger = alphabet.name(omega::Proposition(known.size()));
  throw AccessError({job.files()[1].name}, "unknown-proposition",
                    fmt::format("{} has no proposition {}{}", job.file_name(0), quote(stranger),
                                did_you_mean(stranger, known)));
}

cli::Status report_claim(const Job& job, const std::optional<std::string>& violation) {
  if (!violation) {
    return yes(fmt::format("every run of {} satisfies {}", job.file_name(0), job.file_name(1)));
  }
  return no(fmt::format("this run of {} breaks {}:", job.file_name(0), job.file_name(1)),
            *violation);
}

Area temporal_logic() {
  Area area{{{"ltl"}, {"kripke", "kripke"}}, {}, language_operations(), {}};
  area.commands = {
      {"model-check", "M F", "tell whether every run of a system satisfies an LTL formula",
       "M is a Kripke structure (.kripke) or an automaton on infinite words, and F a .ltl file. A "
       "run that halts stays in its last state for ever. If the answer is no, a run shows it.",
       "hedge-automata model-check lock.kripke response.ltl"},
  };
  area.operations.insert(area.operations.end(),
                         {{"sat", {"ltl"}, sat},
                          {"valid", {"ltl"}, valid},
                          {"translate", {"ltl"}, normal_form, "pnf"},
                          {"model-check", {"kripke", "ltl"}, check_kripke},
                          {"model-check", {InfiniteWords::kFiles, "ltl"}, check_automaton}});
  constexpr std::string_view kAsLanguage =
      "An LTL formula (.ltl) stands for the infinite words that satisfy it.";
  area.supplements = {{"subset", kAsLanguage, {}},
                      {"equiv", kAsLanguage, {}},
                      {"translate",
                       "An LTL formula (.ltl) translates to a generalised Büchi automaton, or with "
                       "--to pnf to its positive normal form.",
                       {}}};
  return area;
}

}  // namespace hedge::automata
