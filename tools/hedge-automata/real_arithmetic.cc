#include "hedge-automata/real_arithmetic.h"

#include <algorithm>

#include "base/sorted_set.h"
#include "hedge-automata/formulas.h"
#include "hedge-automata/infinite_words.h"
#include "omega_logic/real_syntax.h"

namespace hedge::automata {
namespace {

using omega_logic::RealFormulaId;
using omega_logic::RealVariableId;

// The scripts of a command, in one store.
class RealQuestion {
 public:
  explicit RealQuestion(Job& job) : budget_(job.budget()) {
    for (const InputFile& file : job.files()) {
      const omega_logic::RealScript script =
          omega_logic::read_smtlib(store_, file.text, file.name, budget_, constants_.values());
      constants_ = constants_ | SortedSet<RealVariableId>(script.constants);
      assertions_.push_back(script.assertion);
    }
    if (job.arguments().value("method").value_or("automaton") != "automaton" ||
        job.arguments().has("naturals")) {
      throw cli::UsageError("--method and --naturals are for scripts without real numbers");
    }
  }

  ModelText model() { return model_of(assertions_[0]); }
  ModelText counter_model() { return model_of(store_.negate(assertions_[0])); }
  ModelText model_of_only(std::size_t operand) {
    return model_of(store_.all_of({assertions_[operand], store_.negate(assertions_[1 - operand])}));
  }
  omega::Automaton solutions(omega::Alphabet& alphabet) const {
    return omega_logic::to_automaton(store_, assertions_[0], alphabet, budget_);
  }

 private:
  ModelText model_of(RealFormulaId formula) {
    const auto model = omega_logic::find_solution(store_, formula, budget_);
    if (!model) return std::nullopt;
    return omega_logic::to_smtlib(store_, {{constants_.begin(), constants_.end()}, formula},
                                  *model);
  }

  Budget& budget_;
  omega_logic::RealFormulas store_;
  SortedSet<RealVariableId> constants_;
  std::vector<RealFormulaId> assertions_;
};

}  // namespace

bool is_about_reals(Job& job) {
  return std::any_of(job.files().begin(), job.files().end(), [&](const InputFile& file) {
    return omega_logic::mentions_reals(file.text, file.name, job.budget());
  });
}

cli::Status sat_in_reals(Job& job) { return report_model(job, RealQuestion(job).model()); }

cli::Status valid_in_reals(Job& job) {
  return report_counter_model(job, RealQuestion(job).counter_model());
}

cli::Status subset_in_reals(Job& job) {
  RealQuestion question(job);
  return report_implication(job, std::bind_front(&RealQuestion::model_of_only, &question));
}

cli::Status equiv_in_reals(Job& job) {
  RealQuestion question(job);
  return report_equivalence(job, std::bind_front(&RealQuestion::model_of_only, &question));
}

cli::Status translate_reals(Job& job) {
  InfiniteWords words(job);
  return print(words.write(RealQuestion(job).solutions(words.alphabet())));
}

}  // namespace hedge::automata
