#include "hedge-automata/arithmetic.h"

#include <fmt/core.h>

#include <array>

#include "arith/decide.h"
#include "arith/solutions.h"
#include "base/wording.h"
#include "hedge-automata/formulas.h"
#include "hedge-automata/real_arithmetic.h"
#include "hedge-automata/words.h"
#include "word/operations.h"

namespace hedge::automata {
namespace {

using arith::FormulaId;
using arith::Formulas;
using arith::Method;
using arith::Script;

constexpr std::array<std::pair<std::string_view, Method>, 4> kMethods{{
    {"automaton", Method::kAutomaton},
    {"elimination", Method::kElimination},
    {"programming", Method::kProgramming},
    {"projection", Method::kProjection},
}};

cli::Option method_option(std::string_view choices) {
  return {"method", "NAME", "the procedure to use", '\0', cli::Repeat::kOnce, choices};
}

Method chosen_method(const Job& job) {
  const std::optional<std::string> chosen = job.arguments().value("method");
  if (!chosen) return Method::kAutomatic;
  for (const auto& [name, method] : kMethods) {
    if (name == *chosen) return method;
  }
  throw cli::UsageError(fmt::format("the method {} is not one for .smt2 files", quote(*chosen)));
}

// The scripts of a command, in one store.
class Question {
 public:
  explicit Question(Job& job) : job_(job) {
    for (const InputFile& file : job.files()) {
      const Script script = load_script(job, file, formulas, constants_.values());
      constants_ = constants_ | arith::VariableSet(script.constants);
      assertions.push_back(script.assertion);
    }
  }

  ModelText model_of(FormulaId formula) {
    const auto model = arith::find_model(formulas, formula, job_.budget(), chosen_method(job_));
    if (!model) return std::nullopt;
    return arith::to_smtlib(formulas, constants_.values(), *model);
  }

  ModelText model_of_only(std::size_t operand) {
    return model_of(
        formulas.negation(formulas.implication(assertions[operand], assertions[1 - operand])));
  }

  [[nodiscard]] const arith::VariableSet& constants() const { return constants_; }

  Formulas formulas;
  std::vector<FormulaId> assertions;

 private:
  Job& job_;
  arith::VariableSet constants_;
};

cli::Status sat(Job& job) {
  if (is_about_reals(job)) return sat_in_reals(job);
  Question question(job);
  return report_model(job, question.model_of(question.assertions[0]));
}

cli::Status valid(Job& job) {
  if (is_about_reals(job)) return valid_in_reals(job);
  Question question(job);
  return report_counter_model(
      job, question.model_of(question.formulas.negation(question.assertions[0])));
}

cli::Status subset(Job& job) {
  if (is_about_reals(job)) return subset_in_reals(job);
  Question question(job);
  return report_implication(job, std::bind_front(&Question::model_of_only, &question));
}

cli::Status equiv(Job& job) {
  if (is_about_reals(job)) return equiv_in_reals(job);
  Question question(job);
  return report_equivalence(job, std::bind_front(&Question::model_of_only, &question));
}

cli::Status eliminate(Job& job) {
  Formulas formulas;
  Script script = load_script(job, job.files()[0], formulas);
  script.assertion =
      arith::eliminate_quantifiers(formulas, script.assertion, job.budget(), chosen_method(job));
  return print(arith::to_smtlib(formulas, script, job.budget()));
}

cli::Status translate(Job& job) {
  const std::string format = job.result_format("smt2");
  if (format == "sls") return print(arith::to_string(solutions_of(job, job.files()[0])));
  Formulas formulas;
  const Script script = load_script(job, job.files()[0], formulas);
  if (format == "smt2") return print(arith::to_smtlib(formulas, script, job.budget()));
  const arith::SolutionAutomaton solutions = arith::automaton_of_solutions(
      formulas, script.assertion, job.budget(), arith::VariableSet(script.constants));
  Words words(job);
  const word::Nfa nfa = arith::to_word_automaton(solutions, words.names(), job.budget());
  return print(words.write({word::trim(nfa, job.budget()), nfa.letters()}));
}

}  // namespace

Script load_script(Job& job, const InputFile& file, Formulas& formulas,
                   std::span<const arith::VariableId> known) {
  const arith::Sort sort =
      job.arguments().has(kNaturalsOption.name) ? arith::Sort::kNatural : arith::Sort::kInteger;
  return arith::read_smtlib(formulas, file.text, file.name, job.budget(), {sort, known});
}

arith::NamedSet solutions_of(Job& job, const InputFile& file) {
  Formulas formulas;
  const Script script = load_script(job, file, formulas);
  arith::Coordinates coordinates;
  for (const arith::VariableId constant : script.constants) {
    coordinates.names.push_back(formulas[constant].name);
    if (formulas[constant].sort == arith::Sort::kInteger) coordinates.sort = arith::Sort::kInteger;
  }
  return {std::move(coordinates),
          arith::to_semilinear(formulas, script.assertion, script.constants, job.budget())};
}

Area arithmetic() {
  Area area = semilinear_sets();
  area.formats.push_back({"smt2", "(set-"});
  area.commands.push_back({"eliminate",
                           "F",
                           "write a formula of arithmetic without its quantifiers",
                           "The result has linear constraints and congruences.",
                           "hedge-automata eliminate stamps.smt2",
                           {method_option("elimination projection"), kNaturalsOption}});
  area.operations.insert(area.operations.end(),
                         {{"sat", {"smt2"}, sat},
                          {"valid", {"smt2"}, valid},
                          {"subset", {"smt2", "smt2"}, subset},
                          {"equiv", {"smt2", "smt2"}, equiv},
                          {"eliminate", {"smt2"}, eliminate},
                          {"translate", {"smt2"}, translate, "smt2 sls mata re dot"}});
  for (const std::string_view command : {"sat", "valid", "subset", "equiv"}) {
    area.supplements.push_back(
        {command,
         "A .smt2 file stands for the conjunction of its assertions. Without --method, projection "
         "and the automaton take turns on it.",
         {method_option("automaton elimination programming projection"), kNaturalsOption}});
  }
  area.supplements.push_back(
      {"translate",
       "A .smt2 file becomes its semilinear set, or the automaton of its solutions.",
       {kNaturalsOption}});
  return area;
}

}  // namespace hedge::automata
