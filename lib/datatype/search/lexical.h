// The lexical spaces of the primitive types as patterns. Validation has faster parsers for them.
#pragma once

#include <cstdint>

#include "datatype/model.h"

namespace hedge::datatype {

// Of normalised text; null if any text will do.
const Pattern* lexical_space(const Model& atomic);
const Pattern& lexical_space(Primitive primitive);

enum class Spelling : std::uint8_t {
  kInteger,
  kWithExponent,
  kZero,  // Of a number or duration.
  kNegative,
  kUtc,
  kWithOffset,
  kEndOfDay,  // Of a time.
  kBareName,
  kXmlPrefix,
  kXmlnsPrefix,
};

const Pattern& spelled(Spelling spelling);

}  // namespace hedge::datatype
