// Decides a question about datatypes by running through the states of its machine.
#pragma once

#include <span>

#include "base/budget.h"
#include "datatype/analysis.h"

namespace hedge::datatype {

// No string is built that is longer than this.
inline constexpr Count kLongestString = 64'000'000;

struct Question {
  std::span<const DatatypeRef> inside;
  std::span<const DatatypeRef> outside;

  [[nodiscard]] bool is_answered_by(const Literal& literal) const;
};

Finding search(const Question& question, Budget& budget);

}  // namespace hedge::datatype
