#include "datatype/search/shortcuts.h"

#include <algorithm>

#include "datatype/analysis.h"
#include "datatype/model.h"

namespace hedge::datatype {
namespace {

bool has_patterns_of(const Model& smaller, const Model& larger) {
  return std::all_of(larger.patterns.begin(), larger.patterns.end(), [&](const PatternRef& wanted) {
    return std::any_of(smaller.patterns.begin(), smaller.patterns.end(),
                       [&](const PatternRef& own) { return own->source() == wanted->source(); });
  });
}

bool covers(const std::optional<Bound>& larger, const std::optional<Bound>& smaller) {
  return !larger || (smaller && larger->covers(*smaller));
}

// Normalising more never makes a text longer.
bool is_only_longer(const Model& larger, const Model& smaller) {
  return is_textual(larger.primitive) && is_textual(smaller.primitive) &&
         larger.syntax == nullptr && larger.patterns.empty() && !larger.enumeration &&
         larger.length.min == 0 && smaller.length.max <= larger.length.max &&
         smaller.white_space <= larger.white_space &&
         larger.white_space != WhiteSpace::kCollapseSpaces;
}

bool includes_atomic(const Datatype& larger_type, const Model& smaller) {
  const Model& larger = larger_type.model();
  if (is_only_longer(larger, smaller)) return true;
  if (!read_alike(larger, smaller)) return false;
  const bool allows_spellings =
      has_patterns_of(smaller, larger) &&
      (larger.numeral == Numeral::kDecimal || smaller.numeral == Numeral::kInteger);
  if (smaller.enumeration && (allows_spellings || is_textual(smaller.primitive)) &&
      std::all_of(
          smaller.enumeration->begin(), smaller.enumeration->end(),
          [&](const Literal& value) { return larger_type.accepts(value.text, value.bindings); })) {
    return true;
  }
  return allows_spellings && !larger.enumeration &&
         (larger.syntax == nullptr || larger.syntax == smaller.syntax) &&
         larger.length.includes(smaller.length) && covers(larger.lower, smaller.lower) &&
         covers(larger.upper, smaller.upper) && smaller.total_digits <= larger.total_digits &&
         std::min(smaller.fraction_digits, smaller.total_digits) <= larger.fraction_digits;
}

bool includes_list(const Model& larger, const Model& smaller) {
  return larger.white_space == smaller.white_space && !larger.enumeration &&
         has_patterns_of(smaller, larger) && larger.length.includes(smaller.length) &&
         plainly_includes(*larger.members[0], *smaller.members[0]);
}

}  // namespace

bool read_alike(const Model& left, const Model& right) {
  return left.white_space == right.white_space &&
         (left.primitive == right.primitive ||
          (is_textual(left.primitive) && is_textual(right.primitive)));
}

bool plainly_includes(const Datatype& larger, const Datatype& smaller) {
  if (larger.accepts_everything() || larger == smaller) return true;
  const Model& outer = larger.model();
  const Model& inner = smaller.model();
  if (outer.is_plain_union() && !inner.is_plain_union()) {
    return std::any_of(outer.members.begin(), outer.members.end(), [&](const DatatypeRef& member) {
      return plainly_includes(*member, smaller);
    });
  }
  switch (inner.variety) {
    case Variety::kUnion:
      return std::all_of(
          inner.members.begin(), inner.members.end(),
          [&](const DatatypeRef& member) { return plainly_includes(larger, *member); });
    case Variety::kExcept: return plainly_includes(larger, *inner.members[0]);
    case Variety::kAtomic: return outer.variety == inner.variety && includes_atomic(larger, inner);
    case Variety::kList: return outer.variety == inner.variety && includes_list(outer, inner);
    default: return false;
  }
}

bool compare_values_alike(const Datatype& left, const Datatype& right) {
  if (left == right) return true;
  const Model& one = left.model();
  const Model& other = right.model();
  if (one.variety == Variety::kExcept) return compare_values_alike(*one.members[0], right);
  if (other.variety == Variety::kExcept) return compare_values_alike(left, *other.members[0]);
  if (one.variety != other.variety) return false;
  if (one.variety == Variety::kList)
    return compare_values_alike(*one.members[0], *other.members[0]);
  if (one.variety == Variety::kUnion) {
    return std::equal(one.members.begin(), one.members.end(), other.members.begin(),
                      other.members.end(),
                      [](auto& first, auto& second) { return *first == *second; });
  }
  // A name has no white space inside, so that the two ways to collapse come to the same.
  const auto is_name = [](const Model& type, const Model& beside) {
    return type.white_space == WhiteSpace::kCollapseSpaces && type.syntax != nullptr &&
           beside.white_space == WhiteSpace::kCollapse && is_textual(beside.primitive);
  };
  return read_alike(one, other) || is_name(one, other) || is_name(other, one);
}

}  // namespace hedge::datatype
