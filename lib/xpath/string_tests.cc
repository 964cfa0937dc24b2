#include "xpath/string_tests.h"

#include <fmt/core.h>

#include <cmath>

#include "base/unicode.h"
#include "datatype/build.h"
#include "xpath/evaluation.h"

namespace hedge::xpath {
namespace {

using datatype::DatatypeRef;
using datatype::FacetKind;
using datatype::FacetSource;

constexpr std::string_view kAnyText = "[\\s\\S]*";

std::string pattern_of(std::string_view text) {
  std::string pattern;
  for (const char byte : text) {
    if (std::string_view("\\|.?*+(){}-[]^").find(byte) != std::string_view::npos) pattern += '\\';
    pattern += byte;
  }
  return pattern;
}

// Facets that contradict each other, or have characters that XML lacks, leave no string.
DatatypeRef restricted(const DatatypeRef& base, const std::vector<FacetSource>& facets) {
  Diagnostics diagnostics;
  DatatypeRef type = datatype::restrict(base, facets, diagnostics);
  return diagnostics.has_errors() ? datatype::nothing() : type;
}

DatatypeRef numerals(TermKind relation, double number) {
  if (std::isnan(number)) return datatype::nothing();
  std::vector<FacetSource> facets{{FacetKind::kPattern, "[^+]*"}};
  const auto bound = [&](FacetKind kind) { facets.push_back({kind, numeral_of(number)}); };
  if (relation == TermKind::kLess) bound(FacetKind::kMaxExclusive);
  if (relation == TermKind::kGreater) bound(FacetKind::kMinExclusive);
  if (relation == TermKind::kEqual || relation == TermKind::kLessOrEqual)
    bound(FacetKind::kMaxInclusive);
  if (relation == TermKind::kEqual || relation == TermKind::kGreaterOrEqual)
    bound(FacetKind::kMinInclusive);
  return restricted(datatype::builtin("decimal"), facets);
}

DatatypeRef type_of(const StringTest& test) {
  const DatatypeRef base = datatype::builtin(test.normalizes_space ? "token" : "string");
  switch (test.kind) {
    case StringTest::Kind::kEquals: {
      const bool is_possible = !test.normalizes_space || collapse_space(test.text) == test.text;
      const DatatypeRef value = is_possible ? datatype::single_value(base, test.text) : nullptr;
      return value ? value : datatype::nothing();
    }
    case StringTest::Kind::kContains:
    case StringTest::Kind::kStartsWith: {
      const std::string_view start = test.kind == StringTest::Kind::kContains ? kAnyText : "";
      return restricted(base, {{FacetKind::kPattern,
                                fmt::format("{}{}{}", start, pattern_of(test.text), kAnyText)}});
    }
    case StringTest::Kind::kLength: {
      const word::Bounds lengths = counts_that_are(test.relation, test.number);
      std::vector<FacetSource> facets{{FacetKind::kMinLength, std::to_string(lengths.min)}};
      if (lengths.max != kUnbounded)
        facets.push_back({FacetKind::kMaxLength, std::to_string(lengths.max)});
      return restricted(base, facets);
    }
    case StringTest::Kind::kNumber: break;
  }
  return numerals(test.relation, test.number);
}

}  // namespace

word::Bounds counts_that_are(TermKind relation, double number) {
  constexpr word::Bounds kNone{1, 0};
  constexpr double kBeyondAnyDocument = 1e18;
  if (std::isnan(number)) return kNone;
  const auto count = [](double whole) {
    return static_cast<Count>(std::fmin(std::fmax(whole, 0), kBeyondAnyDocument));
  };
  switch (relation) {
    case TermKind::kLess: return number > 0 ? word::Bounds{0, count(std::ceil(number) - 1)} : kNone;
    case TermKind::kLessOrEqual: return number >= 0 ? word::Bounds{0, count(number)} : kNone;
    case TermKind::kGreater: return {count(std::floor(number) + 1), kUnbounded};
    case TermKind::kGreaterOrEqual: return {count(std::ceil(number)), kUnbounded};
    default: return number >= 0 ? word::Bounds{count(std::ceil(number)), count(number)} : kNone;
  }
}

std::string StringTest::key() const {
  return fmt::format("{} {} {} {} {}", static_cast<int>(kind), static_cast<int>(relation), number,
                     normalizes_space, text);
}

const DatatypeRef& StringTypes::operator[](const StringTest& test) {
  DatatypeRef& type = types_[test.key()];
  if (!type) type = type_of(test);
  return type;
}

}  // namespace hedge::xpath
