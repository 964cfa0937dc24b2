// Turns leads into changes. A lead counts only if the validator, which shares no reasoning with the
// search, accepts its document under the old schema and rejects it under the new one.
#pragma once

#include <optional>

#include "compare/alignment.h"
#include "compare/findings.h"
#include "validate/validator.h"

namespace hedge::compare {

class Confirmation {
 public:
  // Which errors under the new schema confirm a lead.
  enum class Evidence : std::uint8_t { kAnyError, kIdentityError };

  Confirmation(const Sides& sides, const Alignment& alignment, Regard identity);

  // Nothing if no lead holds up; `obstacle` then says what went wrong with the last.
  std::optional<Change> confirm(const Finding& finding, Evidence evidence);
  [[nodiscard]] const std::string& obstacle() const { return obstacle_; }

 private:
  struct Witness {
    std::string text;
    std::string path;
    std::vector<Diagnostic> errors;
  };

  std::optional<Witness> try_lead(const Lead& lead, Evidence evidence);
  std::optional<Witness> try_document(Document& document, Evidence evidence);

  const Sides& sides_;
  const Alignment& alignment_;
  validate::Validator old_validator_;
  validate::Validator new_validator_;
  validate::Validator new_structure_validator_;
  std::string obstacle_;
};

// The sentence for a finding.
std::string describe(const Finding& finding);

}  // namespace hedge::compare
