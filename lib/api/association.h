// Finds and compiles the schemas that a document names for itself.
//
// A DTD that declares elements and every xml-model instruction all apply. Hints count only where
// there is neither, since many DTDs allow them as mere attributes.
#pragma once

#include <optional>
#include <vector>

#include "api/hints.h"
#include "api/workspace.h"
#include "xml/events.h"

namespace hedge::api {

struct Association {
  std::vector<SchemaRef> schemas;  // At least one; all are usable.
  std::optional<Hints> hints;      // If the one schema was made from hints.
};

// Only in start_document. `inner_hints` are those that an earlier pass found. Reports the errors of
// the DTD, which are the document's too. Throws AccessError if no schema is named or one cannot be
// read, v1::Error if one is illegal, and LimitReached.
Association associate(const xml::Prolog& prolog, const xml::StartTag& root,
                      const xml::Context& context, const Hints& inner_hints,
                      const Workspace& workspace, Diagnostics& diagnostics, Budget& budget);

}  // namespace hedge::api
