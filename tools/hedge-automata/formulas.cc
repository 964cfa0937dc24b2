#include "hedge-automata/formulas.h"

#include <fmt/core.h>

#include "hedge-automata/area.h"

namespace hedge::automata {
namespace {

cli::Status report_difference(const Job& job, std::size_t operand, const std::string& model) {
  const std::string& holding = job.file_name(operand);
  const std::string& failing = job.file_name(1 - operand);
  return no(model.empty() ? fmt::format("{} is true, and {} is false", holding, failing)
                          : fmt::format("{} holds here, and {} does not:", holding, failing),
            model);
}

}  // namespace

cli::Status report_model(const Job& job, const ModelText& model) {
  if (!model) return no(job.file_name(0) + " has no model");
  return yes(job.file_name(0) + (model->empty() ? " is true" : " has this model:\n") + *model);
}

cli::Status report_counter_model(const Job& job, const ModelText& model) {
  if (!model) return yes(job.file_name(0) + " is valid");
  return no(job.file_name(0) + (model->empty() ? " is false" : " is false here:"), *model);
}

cli::Status report_implication(const Job& job, const ModelOfOnly& model_of_only) {
  if (const ModelText model = model_of_only(0)) return report_difference(job, 0, *model);
  return yes(fmt::format("{} implies {}", job.file_name(0), job.file_name(1)));
}

cli::Status report_equivalence(const Job& job, const ModelOfOnly& model_of_only) {
  for (const std::size_t operand : {0U, 1U}) {
    if (const ModelText model = model_of_only(operand)) {
      return report_difference(job, operand, *model);
    }
  }
  return yes(fmt::format("{} and {} are equivalent", job.file_name(0), job.file_name(1)));
}

Area formula_commands() {
  Area area;
  area.commands = {
      {"sat", "F", "tell whether formula F has a model", "If it has, a model is printed.",
       "hedge-automata sat protocol.mona"},
      {"valid", "F", "tell whether formula F always holds", "If not, a counter-model is printed.",
       "hedge-automata valid response.ltl"},
  };
  return area;
}

}  // namespace hedge::automata
