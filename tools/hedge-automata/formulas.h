// The answers to `sat`, `valid`, `subset` and `equiv`, in the same words for every logic.
#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <string>

#include "hedge-automata/job.h"

namespace hedge::automata {

// Nothing if there is no model. That of a formula without free variables is the empty text.
using ModelText = std::optional<std::string>;
// Finds a model of that operand which is none of the other.
using ModelOfOnly = std::function<ModelText(std::size_t operand)>;

cli::Status report_model(const Job& job, const ModelText& model);
cli::Status report_counter_model(const Job& job, const ModelText& model);
cli::Status report_implication(const Job& job, const ModelOfOnly& model_of_only);
cli::Status report_equivalence(const Job& job, const ModelOfOnly& model_of_only);

}  // namespace hedge::automata
