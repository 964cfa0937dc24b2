// The regular expressions of XML Schema (Part 2, appendix F), read into word expressions.
#pragma once

#include <string_view>

#include "base/interner.h"
#include "datatype/char_set.h"
#include "word/expression.h"

namespace hedge::datatype {

struct Regex {
  word::Expressions store;
  word::ExprId root;
  Interner<word::LetterId, CharSet> letters;
  // XML Schema dropped these blocks in its second edition; they hold no XML character.
  bool names_surrogates = false;
};

// Throws SyntaxError or LimitReached, without a position.
Regex parse_regex(std::string_view source);

}  // namespace hedge::datatype
