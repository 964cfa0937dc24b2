// Reads all that comes before a document's root element.
#pragma once

#include <cstddef>
#include <optional>
#include <string_view>

#include "xml/declarations.h"
#include "xml/detail/dtd_input.h"
#include "xml/parser.h"

namespace hedge::xml {

// Skims for the end of the prolog without checking anything. Nothing if `text` stops short of it.
std::optional<std::size_t> find_prolog_end(std::string_view text);

// `text` starts the document and holds the whole prolog. Returns where the root's start tag is.
std::size_t read_prolog(std::string_view text, const SourceName& name, const DtdSettings& settings,
                        const ParseOptions& options, Prolog& prolog);

}  // namespace hedge::xml
