// Compares patterns that have counters by arithmetic, where a search would count them out.
#pragma once

#include "datatype/search/search.h"

namespace hedge::datatype {

// Unknown, without a reason, if this does not settle the question.
Finding settle_by_counting(const Question& question);

}  // namespace hedge::datatype
