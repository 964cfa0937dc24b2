// The validity constraints of XML 1.0 on declarations.
#pragma once

#include "base/budget.h"
#include "base/diagnostic.h"
#include "xml/declarations.h"

namespace hedge::dtd {

// Reports all but the default values that their types do not allow, which need the compiled types.
void check_declarations(const xml::Dtd& dtd, Diagnostics& diagnostics, Budget& budget);

}  // namespace hedge::dtd
