// XPath's comparisons of a string with a constant, as datatypes. Whether a value of some schema
// type can pass them is then a question for the datatype module.
#pragma once

#include <map>
#include <string>

#include "datatype/datatype.h"
#include "word/expression.h"
#include "xpath/syntax.h"

namespace hedge::xpath {

// The whole numbers, from 0, that stand in `relation` to `number`: one of =, <, <=, > and >=. The
// least is above the greatest if there is none.
word::Bounds counts_that_are(TermKind relation, double number);

struct StringTest {
  enum class Kind : std::uint8_t {
    kEquals,
    kContains,
    kStartsWith,
    kLength,  // The number of characters stands in `relation` to `number`.
    kNumber,  // The string is a numeral that does. Numerals are not rounded to doubles.
  };

  Kind kind = Kind::kEquals;
  std::string text;
  TermKind relation = TermKind::kEqual;
  double number = 0;  // Not infinite.
  bool normalizes_space = false;
  bool is_negated = false;

  // Tells tests apart, but for negation.
  [[nodiscard]] std::string key() const;
};

class StringTypes {
 public:
  // The strings that pass `test`, if it is not negated. The same object for the same test.
  const datatype::DatatypeRef& operator[](const StringTest& test);

 private:
  std::map<std::string, datatype::DatatypeRef> types_;
};

}  // namespace hedge::xpath
