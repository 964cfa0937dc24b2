#include "schemas.h"

#include <stdexcept>

#include "dtd/compile.h"
#include "relaxng/reader.h"
#include "xsd/reader.h"

namespace hedge::validate {

schema::Schema schema_from(std::string_view language, const std::string& text) {
  const xml::Source source = xml::Source::memory(text, "schema." + std::string(language));
  const xml::Resolver resolver({.system_catalogs = xml::SystemCatalogs::kIgnore});
  Budget budget;
  Diagnostics diagnostics([](const Diagnostic& diagnostic) {
    if (diagnostic.severity == Severity::kError) throw std::runtime_error(to_string(diagnostic));
  });
  if (language == "dtd") return dtd::read_schema(source, resolver, diagnostics, budget);
  if (language == "xsd") return xsd::read_schema({{source}}, resolver, diagnostics, budget).value();
  return relaxng::read(source, {relaxng::Syntax::kCompact}, resolver, budget, diagnostics).value();
}

schema::Schema xsd_with(const std::string& declarations) {
  return schema_from("xsd", "<xs:schema xmlns:xs='http://www.w3.org/2001/XMLSchema'>" +
                                declarations + "</xs:schema>");
}

std::vector<Diagnostic> errors_in(Validator& validator, std::string_view document) {
  Budget budget;
  return validator.validate_text(document, budget);
}

std::vector<Diagnostic> errors_in(const schema::Schema& schema, std::string_view document,
                                  const Options& options) {
  Budget budget;
  return validate_text(schema, document, budget, options);
}

}  // namespace hedge::validate
