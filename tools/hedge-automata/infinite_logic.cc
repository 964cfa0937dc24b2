#include <fmt/core.h>

#include "base/wording.h"
#include "hedge-automata/area.h"
#include "hedge-automata/formulas.h"
#include "hedge-automata/infinite_trees.h"
#include "hedge-automata/infinite_words.h"
#include "hedge-automata/real_arithmetic.h"
#include "logic/syntax.h"
#include "omega/formats.h"
#include "omega_logic/monadic.h"

namespace hedge::automata {
namespace {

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
    return report_implication(job_, std::bind_front(&InfiniteFormulas::model_of_only, this));
  }

  cli::Status equiv() {
    return report_equivalence(job_, std::bind_front(&InfiniteFormulas::model_of_only, this));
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

  ModelText model_of(const logic::Specification& specification) {
    return with_automaton(specification, [](auto& kind, const auto& automaton) {
      std::optional<std::string> model = kind.example(automaton);
      if (model && kind.alphabet().size() == 0) model->clear();
      return model;
    });
  }

  ModelText model_of_only(std::size_t operand) {
    logic::Specification question = files_[operand];
    const logic::Specification& other = files_[1 - operand];
    question.formula = store_.conjoin(
        question.formula, store_.negate(store_.conjoin(other.assumption, other.formula)));
    return model_of(question);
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

}  // namespace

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
