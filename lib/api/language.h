// Tells which language a schema is written in.
#pragma once

#include <string_view>

#include "base/budget.h"
#include "hedge/hedge.h"
#include "xml/resolver.h"
#include "xml/source.h"

namespace hedge::api {

inline constexpr std::string_view kRelaxNgNamespace = "http://relaxng.org/ns/structure/1.0";

// kDetect if the extension does not tell.
v1::Language language_by_name(std::string_view name);

// `source` is replaced by a copy in memory, since it may be readable only once. Throws SyntaxError
// for an XML document that is no schema, and as xml::parse does.
v1::Language language_by_content(xml::Source& source, const xml::Resolver& resolver,
                                 Budget& budget);

}  // namespace hedge::api
