// XInclude 1.0 as a filter on events, so that memory stays bounded by depth.
//
// Included elements get no xml:base or xml:lang attributes, which most schemas would reject.
#pragma once

#include <memory>

#include "xml/detail/document_reader.h"
#include "xml/events.h"

namespace hedge::xml {

// A handler that passes its events to `next`, with the inclusions made.
std::unique_ptr<Handler> make_xinclude_filter(Handler& next, const ParseSettings& settings);

}  // namespace hedge::xml
