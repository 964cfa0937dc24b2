// Events from a libxml2 tree that the host program already holds.
#pragma once

#include "base/budget.h"
#include "xml/events.h"
#include "xml/parser.h"
#include "xml/resolver.h"

struct _xmlDoc;

namespace hedge::xml {

// Gives the events that parsing the document's text would, but positions have no columns. The tree
// is not changed. Its DOCTYPE is read as by `parse`, and only then is `resolver` used; XInclude is
// left to the host. Throws as `parse` does.
void walk(const _xmlDoc& document, Handler& handler, const Resolver& resolver, Budget& budget,
          const ParseOptions& options = {});

}  // namespace hedge::xml
