#include "dtd/validation.h"

#include <optional>

#include "dtd/compile.h"
#include "dtd/document_rules.h"
#include "validate/validator.h"
#include "xml/parser.h"

namespace hedge::dtd {
namespace {

class DoctypeValidation final : public xml::Handler {
 public:
  DoctypeValidation(Diagnostics& diagnostics, Budget& budget)
      : diagnostics_(diagnostics), budget_(budget) {}

  Handler& start_document(const xml::Prolog& prolog, const xml::StartTag& /*root*/,
                          const xml::Context& /*context*/) override {
    const schema::Schema& schema =
        schema_.emplace(compile(*prolog.doctype->dtd, {}, diagnostics_, budget_));
    return rules_.emplace(validator_.emplace(schema).begin(diagnostics_, budget_), diagnostics_);
  }

 private:
  Diagnostics& diagnostics_;
  Budget& budget_;
  std::optional<schema::Schema> schema_;
  std::optional<validate::Validator> validator_;
  std::optional<DocumentRules> rules_;
};

}  // namespace

std::string broken_rules(std::string_view document, std::string_view external_subset) {
  const xml::Resolver resolver({.callback = [&](const xml::Reference& reference) {
    return xml::Source::borrowed(external_subset, reference.location);
  }});
  Diagnostics diagnostics;
  Budget budget;
  DoctypeValidation validation(diagnostics, budget);
  try {
    xml::parse(xml::Source::borrowed(document, "document"), validation, resolver, budget,
               {.undeclared_entities = &diagnostics});
  } catch (const SyntaxError& error) {
    diagnostics.report(error.diagnostic());
  }
  std::string rules;
  for (const Diagnostic& diagnostic : diagnostics.kept()) {
    rules += (rules.empty() ? "" : " ") + diagnostic.rule;
  }
  return rules;
}

}  // namespace hedge::dtd
