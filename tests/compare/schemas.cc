#include "compare/schemas.h"

#include <gtest/gtest.h>

#include "dtd/compile.h"
#include "ha/reader.h"
#include "validate/validator.h"
#include "xsd/reader.h"

namespace hedge::testing {

schema::Schema read_any_schema(const std::string& text) {
  Budget budget;
  Diagnostics diagnostics([&](const Diagnostic& diagnostic) {
    EXPECT_NE(diagnostic.severity, Severity::kError) << to_string(diagnostic) << '\n' << text;
  });
  const xml::Resolver resolver;
  if (text.starts_with("<!")) {
    return dtd::read_schema(xml::Source::memory(text, "s.dtd"), resolver, diagnostics, budget);
  }
  if (!text.starts_with("<")) {
    return ha::read_ha("ha 1\n" + text, SourceName("s.ha"), diagnostics, budget);
  }
  const std::string whole =
      "<xs:schema xmlns:xs='http://www.w3.org/2001/XMLSchema'>" + text + "</xs:schema>";
  return xsd::read_schema({{xml::Source::memory(whole, "s.xsd")}}, resolver, diagnostics, budget)
      .value_or(schema::Schema());
}

bool is_valid(const schema::Schema& schema, const std::string& document) {
  Budget budget;
  return validate::validate_text(schema, document, budget).empty();
}

}  // namespace hedge::testing
