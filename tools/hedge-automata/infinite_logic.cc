#include <fmt/core.h>

#include "base/wording.h"
#include "hedge-automata/area.h"
#include "hedge-automata/infinite_trees.h"
#include "hedge-automata/infinite_words.h"
#include "hedge-automata/real_arithmetic.h"
#include "logic/syntax.h"
#include "omega/formats.h"
#include "omega_logic/monadic.h"
#include "omega_logic/real_syntax.h"

namespace hedge::automata {
namespace {

cli::Status report_model(const Job& job, const std::optional<std::string>& model) {
  if (!model) return no(job.file_name(0) + " has no model");
  return yes(job.file_name(0) + (model->empty() ? " is true" : " has this model:\n") + *model);
}

cli::Status report_counter_model(const Job& job, const std::optional<std::string>& model) {
  if (!model) return yes(job.file_name(0) + " is valid");
  return no(job.file_name(0) + (model->empty() ? " is false" : " is false here:"), *model);
}

// The job's formulas, all in S1S or all in S2S.
class InfiniteFormulas {
 public:
  explicit InfiniteFormulas(Job& job) : job_(job), has_trees_(job.files()[0].format == "s2s") {
    for (const InputFile& file : job.files()) {
      const auto structure = has_trees_ ? logic::Structure::kS2s : logic::Structure::kS1s;
      if (logic::structure_of(file.text) != structure) {
        throw SyntaxError({file.name, 1, 1}, "syntax",
                          fmt::format("expected the header \"{};\"", file.format));
      }
      files_.push_back(logic::read_specification(file.text, file.name, store_, job.budget()));
      require_matching_sorts(file);
    }
  }

  cli::Status sat() { return report_model(job_, model_of(files_[0])); }

  cli::Status valid() {
    files_[0].formula = store_.negate(files_[0].formula);
    return report_counter_model(job_, model_of(files_[0]));
  }

  cli::Status subset() {
    if (const std::optional<cli::Status> status = only_in(0)) return *status;
    return yes(fmt::format("{} implies {}", job_.file_name(0), job_.file_name(1)));
  }

  cli::Status equiv() {
    for (const std::size_t operand : {0U, 1U}) {
      if (const std::optional<cli::Status> status = only_in(operand)) return *status;
    }
    return yes(fmt::format("{} and {} are equivalent", job_.file_name(0), job_.file_name(1)));
  }

  cli::Status translate() {
    return print(with_automaton(files_[0], [](auto& kind, const auto& automaton) {
                   return std::optional(kind.write(automaton));
                 }).value());
  }

 private:
  void require_matching_sorts(const InputFile& file) const {
    for (const logic::VariableId earlier : files_.front().variables) {
      for (const logic::VariableId later : files_.back().variables) {
        if (earlier == later || store_.name(earlier) != store_.name(later)) continue;
        throw AccessError({file.name}, "sort-mismatch",
                          fmt::format("the variable {} is of another kind in {}",
                                      quote(store_.name(later)), job_.file_name(0)));
      }
    }
  }

  // Calls `use` with a Kind and the automaton of the models.
  template <class Use>
  std::optional<std::string> with_automaton(const logic::Specification& specification, Use use) {
    Budget& budget = job_.budget();
    if (has_trees_) {
      InfiniteTrees trees(job_, omega::Alphabet::Kind::kPropositions);
      return use(trees,
                 omega_logic::to_tree_automaton(store_, specification, trees.alphabet(), budget));
    }
    InfiniteWords words(job_);
    return use(words, omega_logic::to_buchi(store_, specification, words.alphabet(), budget));
  }

  // The model of a sentence is the empty text.
  std::optional<std::string> model_of(const logic::Specification& specification) {
    return with_automaton(specification, [](auto& kind, const auto& automaton) {
      std::optional<std::string> model = kind.example(automaton);
      if (model && kind.alphabet().size() == 0) model->clear();
      return model;
    });
  }

  // "No" with a model of that operand alone, if there is one.
  std::optional<cli::Status> only_in(std::size_t operand) {
    logic::Specification question = files_[operand];
    const logic::Specification& other = files_[1 - operand];
    question.formula = store_.conjoin(
        question.formula, store_.negate(store_.conjoin(other.assumption, other.formula)));
    const std::optional<std::string> model = model_of(question);
    if (!model) return std::nullopt;
    return no(fmt::format("{} holds here, and {} does not:", job_.file_name(operand),
                          job_.file_name(1 - operand)),
              *model);
  }

  Job& job_;
  bool has_trees_;
  logic::Formulas store_;
  std::vector<logic::Specification> files_;
};

template <cli::Status (InfiniteFormulas::*Question)()>
cli::Status ask_infinite(Job& job) {
  return (InfiniteFormulas(job).*Question)();
}

template <auto Describe>
cli::Status describe_words(Job& job) {
  InfiniteWords words(job);
  omega::Automaton automaton = words.load(0);
  omega::Alphabet propositions(job.budget());
  if (words.alphabet().has_symbols()) {
    automaton = omega::over_propositions(automaton, propositions, job.budget());
  }
  logic::Formulas store;
  const logic::Specification specification = Describe(automaton, store, job.budget());
  return print(logic::to_string(store, specification, job.budget()));
}

class RealQuestion {
 public:
  explicit RealQuestion(Job& job)
      : budget_(job.budget()),
        script_(
            omega_logic::read_smtlib(store_, job.files()[0].text, job.files()[0].name, budget_)) {
    if (job.arguments().value("method").value_or("automaton") != "automaton" ||
        job.arguments().has("naturals")) {
      throw cli::UsageError("--method and --naturals are for scripts without real numbers");
    }
  }

  std::optional<std::string> model() { return model_of(script_.assertion); }
  std::optional<std::string> counter_model() { return model_of(store_.negate(script_.assertion)); }
  omega::Automaton solutions(omega::Alphabet& alphabet) const {
    return omega_logic::to_automaton(store_, script_.assertion, alphabet, budget_);
  }

 private:
  std::optional<std::string> model_of(omega_logic::RealFormulaId formula) {
    const auto model = omega_logic::find_solution(store_, formula, budget_);
    return model ? std::optional(omega_logic::to_smtlib(store_, script_, *model)) : std::nullopt;
  }

  Budget& budget_;
  omega_logic::RealFormulas store_;
  omega_logic::RealScript script_;
};

cli::Status translate_reals(Job& job) {
  InfiniteWords words(job);
  return print(words.write(RealQuestion(job).solutions(words.alphabet())));
}

}  // namespace

bool is_about_reals(Job& job) {
  return omega_logic::mentions_reals(job.files()[0].text, job.files()[0].name, job.budget());
}

cli::Status sat_in_reals(Job& job) { return report_model(job, RealQuestion(job).model()); }

cli::Status valid_in_reals(Job& job) {
  return report_counter_model(job, RealQuestion(job).counter_model());
}

Area infinite_logic() {
  Area area;
  area.formats = {{"s1s", "s1s"}, {"s2s", "s2s"}};
  area.commands = {{"weak-formula", "A",
                    "write a formula of S1S for A's words that quantifies over no infinite set",
                    "A is an ω-automaton or an ω-regular expression.",
                    "hedge-automata weak-formula fair.hoa > fair.s1s"}};
  area.operations = {
      {"translate", {"s1s"}, ask_infinite<&InfiniteFormulas::translate>, InfiniteWords::kResults},
      {"translate", {"s2s"}, ask_infinite<&InfiniteFormulas::translate>, InfiniteTrees::kResults},
      {"translate", {"smt2"}, translate_reals, "hoa"},
      {"translate", {InfiniteWords::kFiles}, describe_words<omega_logic::to_formula>, "s1s"},
      {"weak-formula", {InfiniteWords::kFiles}, describe_words<omega_logic::to_weak_formula>}};
  for (const std::string_view format : {"s1s", "s2s"}) {
    area.operations.insert(area.operations.end(),
                           {{"sat", {format}, ask_infinite<&InfiniteFormulas::sat>},
                            {"valid", {format}, ask_infinite<&InfiniteFormulas::valid>},
                            {"subset", {format, format}, ask_infinite<&InfiniteFormulas::subset>},
                            {"equiv", {format, format}, ask_infinite<&InfiniteFormulas::equiv>}});
  }
  constexpr std::string_view kLogics =
      "In S1S (.s1s) a model is a lasso, and in S2S (.s2s) a regular tree. A .smt2 file may also "
      "speak of the reals.";
  area.supplements = {{"sat", kLogics, {}},
                      {"valid", kLogics, {}},
                      {"translate",
                       "S1S (.s1s) translates to ω-automata and back, S2S (.s2s) to ita, and the "
                       "real solutions of a .smt2 file to hoa.",
                       {}}};
  return area;
}

}  // namespace hedge::automata
