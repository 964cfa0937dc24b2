// Writes schemas and stylesheets into a scratch folder and reads them back.
#pragma once

#include <gtest/gtest.h>

#include <string>

#include "base/definitions.h"
#include "dtd/compile.h"
#include "relaxng/reader.h"
#include "support/scratch_folder.h"
#include "xsd/reader.h"
#include "xslt/typecheck.h"

namespace hedge::xslt {

class XsltTest : public ::testing::Test {
 protected:
  // The XSLT namespace has the prefix `x`, IDENTITY stands for that template, and lines are kept.
  static std::string stylesheet_of(std::string templates) {
    constexpr std::string_view kName = "IDENTITY";
    if (const std::size_t place = templates.find(kName); place != std::string::npos) {
      templates.replace(place, kName.size(),
                        "<x:template match='@* | node()'><x:copy>"
                        "<x:apply-templates select='@* | node()'/></x:copy></x:template>");
    }
    return "<x:stylesheet version='1.0' xmlns:x='http://www.w3.org/1999/XSL/Transform'>" +
           templates + "</x:stylesheet>";
  }

  schema::Schema load(const std::string& path) {
    const xml::Source source = xml::Source::file(path);
    if (path.ends_with(".dtd")) return dtd::read_schema(source, resolver, first_error, budget);
    if (path.ends_with(".xsd"))
      return xsd::read_schema({{source}}, resolver, first_error, budget).value();
    return relaxng::read(source, {relaxng::Syntax::kCompact}, resolver, budget, first_error)
        .value();
  }

  Stylesheet read(const std::string& text, Diagnostics& diagnostics) {
    return read_stylesheet(xml::Source::file(folder.write("main.xsl", text)), resolver, diagnostics,
                           budget);
  }

  Result checked(Stylesheet& sheet, const schema::Schema& input, const schema::Schema& output,
                 const Options& options) {
    Result result = check(sheet, input, output, options, budget);
    if (const std::optional<Counterexample>& found = result.counterexample) {
      EXPECT_TRUE(validate::validate_text(input, found->input, budget).empty()) << found->input;
      EXPECT_FALSE(found->output &&
                   validate::validate_text(output, *found->output, budget).empty());
    }
    return result;
  }

  Budget budget;
  Diagnostics first_error = stop_at_first_error();
  xml::Resolver resolver{{.system_catalogs = xml::SystemCatalogs::kIgnore}};
  testing::ScratchFolder folder;
};

}  // namespace hedge::xslt
