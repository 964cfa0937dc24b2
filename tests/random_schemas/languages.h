// The schema languages behind one interface, for properties that hold in all of them.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "random_schemas/dice.h"
#include "random_schemas/document.h"
#include "schema/schema.h"

namespace hedge::testing {

struct Language {
  std::string extension;
  std::string (*random_schema)(Genome&);
  const Vocabulary& vocabulary;
  ExpandedName root;
};

const Language& dtd_language();
const Language& xsd_language();
const Language& relaxng_language();

// The extension is dtd, xsd, rng, rnc, ha or tmb. Nothing if `diagnostics` gets an error.
std::optional<schema::Schema> read_schema(std::string_view extension, const std::string& text,
                                          Diagnostics& diagnostics);

// Documents on both sides of the edge of a schema's language: a share of all the smallest ones,
// random valid ones, and those with one or two edits.
std::vector<std::string> probe_documents(const schema::Schema& schema, const Language& language,
                                         Choices& choices);

}  // namespace hedge::testing
