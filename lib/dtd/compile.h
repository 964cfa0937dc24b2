// Turns the declarations of a DTD into the compiled form.
//
// Every validity constraint of XML 1.0 that concerns declarations is reported as an error, and a
// content model that is not deterministic as a warning. The schema is usable in either case. Every
// declared element is a root.
#pragma once

#include "base/budget.h"
#include "base/diagnostic.h"
#include "schema/schema.h"
#include "xml/declarations.h"
#include "xml/resolver.h"
#include "xml/source.h"

namespace hedge::dtd {

// For a document's DOCTYPE. Documents that get the same xml::Dtd can share the result.
schema::Schema compile(const xml::Dtd& dtd, SourceName source, Diagnostics& diagnostics,
                       Budget& budget);

// For a file of declarations. Throws as xml::read_dtd does.
schema::Schema read_schema(const xml::Source& source, const xml::Resolver& resolver,
                           Diagnostics& diagnostics, Budget& budget);

}  // namespace hedge::dtd
