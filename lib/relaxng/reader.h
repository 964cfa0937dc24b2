// Reads a RELAX NG schema, in XML or compact syntax, into the compiled form.
#pragma once

#include <cstdint>
#include <optional>

#include "base/budget.h"
#include "base/diagnostic.h"
#include "schema/schema.h"
#include "xml/resolver.h"
#include "xml/source.h"

namespace hedge::relaxng {

enum class Syntax : std::uint8_t { kXml, kCompact };

struct Options {
  // Of the main file. A file that it refers to has the syntax that its extension (.rng or .rnc)
  // names, or else that of the file that refers to it.
  Syntax syntax = Syntax::kXml;
  // kChecked turns on ID and IDREF from RELAX NG DTD Compatibility, with its rules for schemas.
  schema::IdRules id_rules = schema::IdRules::kUnchecked;
};

// Nothing if the schema is not legal. Errors, syntax errors among them, go to `diagnostics`, as do
// warnings about unreachable definitions and one note if there are Schematron rules. Throws
// AccessError if a file cannot be read, and LimitReached.
[[nodiscard]] std::optional<schema::Schema> read(const xml::Source& source, const Options& options,
                                                 const xml::Resolver& resolver, Budget& budget,
                                                 Diagnostics& diagnostics);

}  // namespace hedge::relaxng
