// Writes a constructed document as XML, with the namespace and entity declarations that it needs.
#pragma once

#include <string>
#include <vector>

#include "compare/document.h"
#include "schema/namespaces.h"

namespace hedge::compare {

// How the names of a grammar are written for the schema that it was made from.
struct Spelling {
  const schema::Schema* original = nullptr;  // Null to write the grammar's names as they are.
  const schema::ExpandedSchema* expansion = nullptr;  // If the original's names are literal.
  std::vector<schema::NamespaceMapping> mappings;     // From the original's namespaces.
};

std::string write_document(const Document& document, Grammar& grammar,
                           const Spelling& spelling = {});

// If the document uses prefixes that its DTD lets none of its elements declare: the roots that can.
std::vector<ElementId> roots_to_declare(const Document& document, Grammar& grammar,
                                        const Spelling& spelling);

// Such as /order/line[2]/@sku, for the document's focus.
std::string focus_path(const Document& document, const Vocabulary& vocabulary);

}  // namespace hedge::compare
