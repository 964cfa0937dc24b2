#include "compare/confirmation.h"

#include <algorithm>

#include "compare/mending.h"
#include "compare/repair.h"

namespace hedge::compare {
namespace {

validate::Options validator_options(Regard identity) {
  constexpr Count kMostErrors = 100;
  return {
      identity == Regard::kCounted ? validate::Identity::kChecked : validate::Identity::kIgnored,
      kMostErrors};
}

std::vector<std::string> element_names(const Finding& finding) {
  std::vector<std::string> names;
  for (const ExpandedName& element : finding.elements) names.push_back(element.local);
  return SortedSet(std::move(names)).values();
}

// Of several errors, the one that is about `subject`, or else the deepest.
const Diagnostic& telling_error(const std::vector<Diagnostic>& errors, const std::string& subject) {
  const auto rank = [&](const Diagnostic& error) {
    return std::pair(!subject.empty() && error.message.find(subject + '"') != std::string::npos,
                     std::count(error.path.begin(), error.path.end(), '/'));
  };
  return *std::max_element(errors.begin(), errors.end(), [&](const auto& left, const auto& right) {
    return rank(left) < rank(right);
  });
}

}  // namespace

Confirmation::Confirmation(const Sides& sides, const Alignment& alignment, Regard identity)
    : sides_(sides),
      alignment_(alignment),
      old_validator_(*alignment.spelling().original, validator_options(identity)),
      new_validator_(alignment.new_schema(), validator_options(identity)),
      new_structure_validator_(alignment.new_schema(), validator_options(Regard::kIgnored)) {}

std::optional<Change> Confirmation::confirm(const Finding& finding, Evidence evidence) {
  for (const Lead& lead : finding.leads) {
    std::optional<Witness> witness = try_lead(lead, evidence);
    if (!witness) continue;
    const Cause& cause = lead.cause;
    const std::vector<std::string> elements = element_names(finding);
    Change change{.rule = cause.rule,
                  .sentence = with_elements(cause.sentence, elements),
                  .allowance = with_elements(cause.allowance, elements),
                  .subject = cause.subject,
                  .elements = elements,
                  .path = std::move(witness->path),
                  .old_position = cause.old_position,
                  .new_position = cause.new_position,
                  .route = lead.route,
                  .witness = std::move(witness->text),
                  .failure = telling_error(witness->errors, cause.subject)};
    for (const ExpandedName& element : finding.elements)
      change.keys.push_back(key_of(cause, element));
    return change;
  }
  return std::nullopt;
}

std::optional<Confirmation::Witness> Confirmation::try_lead(const Lead& lead, Evidence evidence) {
  try {
    Document document = lead.make();
    if (!document.root.valid()) return std::nullopt;
    sides_.builder.expand_stubs(document);
    std::optional<Witness> plain = try_document(document, evidence);
    if (plain && plain->errors.size() == 1) return plain;
    document = lead.make();
    sides_.builder.expand_stubs(document);
    heal(document, sides_.builder, sides_.new_side);
    std::optional<Witness> healed = try_document(document, evidence);
    return healed && (!plain || healed->errors.size() < plain->errors.size()) ? healed : plain;
  } catch (const LimitReached& limit) {
    // Another lead may be smaller, but the other limits end the whole search.
    if (limit.diagnostic().rule != option_name(Limit::kWitnessSize)) throw;
    obstacle_ = limit.what();
    return std::nullopt;
  }
}

std::optional<Confirmation::Witness> Confirmation::try_document(Document& document,
                                                                Evidence evidence) {
  const Spelling& spelling = alignment_.spelling();
  embed(document, roots_to_declare(document, sides_.old_side, spelling), sides_.builder);
  // Even if identity is ignored, a witness is better for meeting the constraints.
  repair_identities(document, sides_.builder);
  Witness witness{write_document(document, sides_.old_side, spelling)};
  const std::vector<Diagnostic> old_errors =
      old_validator_.validate_text(witness.text, sides_.budget);
  if (!old_errors.empty()) {
    obstacle_ = "under the old schema, " + old_errors.front().message;
    return std::nullopt;
  }
  const std::string mapped =
      spelling.mappings.empty() ? witness.text : write_document(document, sides_.old_side);
  witness.errors = new_validator_.validate_text(mapped, sides_.budget);
  if (evidence == Evidence::kIdentityError) {
    for (const Diagnostic& other : new_structure_validator_.validate_text(mapped, sides_.budget)) {
      std::erase_if(witness.errors,
                    [&](const Diagnostic& error) { return error.message == other.message; });
    }
  }
  if (witness.errors.empty()) {
    obstacle_ = "the new schema accepts the documents that were tried";
    return std::nullopt;
  }
  witness.path = focus_path(document, sides_.vocabulary);
  return witness;
}

std::string describe(const Finding& finding) {
  return with_elements(finding.leads.front().cause.sentence, element_names(finding));
}

}  // namespace hedge::compare
