#pragma once

#include "compare/builder.h"
#include "compare/document.h"

namespace hedge::compare {

// Changes free values, and adds attributes and elements, until `document` meets the ID, IDREF and
// key constraints of its grammar. It can fail without saying so: the validator has the last word.
void repair_identities(Document& document, Builder& builder);

}  // namespace hedge::compare
