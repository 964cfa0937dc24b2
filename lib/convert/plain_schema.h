// A schema in the terms that RELAX NG has. All that an element type says beside its model (free
// attributes, xsi:type, xsi:nil, a default or fixed value, the rule for blanks) becomes part of it.
#pragma once

#include <string>
#include <unordered_map>
#include <vector>

#include "base/budget.h"
#include "convert/losses.h"
#include "schema/schema.h"

namespace hedge::convert {

struct PlainSchema {
  struct Element {
    schema::ElementId id;
    word::ExprId model;  // It has no counter, and obeys the restrictions of RELAX NG.
  };

  schema::Schema rules;  // What the letters stand for; of an element type, only the names count.
  std::vector<Element> elements;  // Those that the roots can reach, nearest first.
  std::unordered_map<word::ExprId, std::string> names;  // Hints for the parts of models.
};

// The names of `schema` must be expanded.
PlainSchema make_plain(schema::Schema schema, Budget& budget, Losses& losses);

}  // namespace hedge::convert
