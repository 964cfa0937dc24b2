// What this reader knows of XML Schema 1.1: enough to name its constructs, and to honour the `vc:`
// attributes with which one document serves both versions.
#pragma once

#include <string_view>

#include "base/diagnostic.h"
#include "xml/tree.h"
#include "xsd/grammar.h"

namespace hedge::xsd {

bool is_later_child(Construct parent, std::string_view tag);
bool is_later_attribute(Construct construct, std::string_view name);
bool is_later_builtin_type(std::string_view name);

// Reports that `what`, such as "<xs:assert>", needs XML Schema 1.1.
void report_later_version(Diagnostics& diagnostics, const SourcePosition& position,
                          std::string_view what);

// Whether the `vc:` attributes of `element` hide it from a 1.0 processor.
bool is_conditionally_excluded(const xml::Element& element, Diagnostics& diagnostics);

}  // namespace hedge::xsd
