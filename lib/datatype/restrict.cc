// Derivation by restriction, with the rules that Part 2, section 4.3 puts on facets.
#include <fmt/core.h>

#include <algorithm>

#include "base/unicode.h"
#include "base/wording.h"
#include "datatype/build.h"
#include "datatype/model.h"

namespace hedge::datatype {
namespace {

constexpr bool is_length(FacetKind kind) { return kind <= FacetKind::kMaxLength; }
constexpr bool is_bound(FacetKind kind) {
  return kind >= FacetKind::kMaxInclusive && kind <= FacetKind::kMinExclusive;
}

// The other kind of bound on the same side.
constexpr FacetKind rival_of(FacetKind kind) {
  switch (kind) {
    case FacetKind::kMinInclusive: return FacetKind::kMinExclusive;
    case FacetKind::kMinExclusive: return FacetKind::kMinInclusive;
    case FacetKind::kMaxInclusive: return FacetKind::kMaxExclusive;
    case FacetKind::kMaxExclusive: return FacetKind::kMaxInclusive;
    default: return kind;
  }
}

bool applies(FacetKind kind, const Model& type) {
  if (type.variety == Variety::kUnion) {
    return kind == FacetKind::kPattern || kind == FacetKind::kEnumeration;
  }
  if (type.variety == Variety::kList) return kind <= FacetKind::kWhiteSpace;
  if (type.primitive == Primitive::kAnySimpleType) return false;
  if (kind == FacetKind::kPattern || kind == FacetKind::kWhiteSpace) return true;
  if (type.primitive == Primitive::kBoolean) return false;
  if (is_length(kind)) return !is_ordered(type.primitive);
  if (is_bound(kind)) return is_ordered(type.primitive);
  return kind == FacetKind::kEnumeration || type.primitive == Primitive::kDecimal;
}

const Facet* in_force(const Definition& type, FacetKind kind) {
  if (const Facet* own = type.find(kind)) return own;
  const auto found = std::find_if(type.builtin_facets.begin(), type.builtin_facets.end(),
                                  [&](const Facet& facet) { return facet.kind == kind; });
  return found == type.builtin_facets.end() ? nullptr : &*found;
}

// Thrown by the rules below, and reported at the facet that was being applied.
struct BrokenRule : SyntaxError {
  BrokenRule(std::string rule, std::string message)
      : SyntaxError({}, std::move(rule), std::move(message)) {}
};

class Restriction {
 public:
  Restriction(const Datatype& base, Dialect dialect, Diagnostics& diagnostics)
      : base_type_(base),
        base_(base.model()),
        dialect_(dialect),
        diagnostics_(diagnostics),
        type_(static_cast<const Definition&>(base_)) {}

  void add(const FacetSource& facet) {
    try {
      apply(facet);
    } catch (const SyntaxError& broken) {
      diagnostics_.error(facet.position, broken.diagnostic().rule, broken.what());
    } catch (LimitReached& limit) {
      limit.locate(facet.position);
      throw;
    }
  }

  DatatypeRef finish(std::string name) && {
    join_alternative_patterns();
    if (!literals_.empty()) type_.enumeration = std::move(literals_);
    // A value that the new handling of white space would change can no longer be written.
    if (type_.enumeration && type_.white_space != base_.white_space) {
      std::erase_if(*type_.enumeration, [&](const Literal& literal) {
        std::string buffer;
        return normalize_space(literal.text, type_.white_space, buffer) != literal.text;
      });
    }
    type_.name = std::move(name);
    return seal(std::move(type_));
  }

 private:
  void apply(const FacetSource& facet) {
    const FacetKind kind = facet.kind;
    require_applicable(kind);
    if (kind == FacetKind::kPattern) return add_pattern(facet);
    if (kind == FacetKind::kEnumeration) return add_value(facet);
    const std::string value(trim_space(facet.value));
    if (is_bound(kind)) {
      set_bound(kind, value);
    } else if (kind == FacetKind::kWhiteSpace) {
      set_white_space(value);
    } else {
      set_count(kind, value);
    }
    given_.push_back(kind);
    const bool fixed = facet.fixed || fixed_in_base(kind) != nullptr;
    std::erase_if(type_.facets,
                  [&](const Facet& old) { return old.kind == kind || old.kind == rival_of(kind); });
    type_.facets.push_back({kind, value, fixed, facet.position});
  }

  [[nodiscard]] bool is_given(FacetKind kind) const {
    return std::find(given_.begin(), given_.end(), kind) != given_.end();
  }

  [[nodiscard]] const Facet* fixed_in_base(FacetKind kind) const {
    const Facet* facet = in_force(base_, kind);
    return facet != nullptr && facet->fixed ? facet : nullptr;
  }

  void require_applicable(FacetKind kind) const {
    if (dialect_ == Dialect::kRelaxNg &&
        (kind == FacetKind::kEnumeration || kind == FacetKind::kWhiteSpace)) {
      throw BrokenRule(
          "inapplicable-facet",
          fmt::format("{} is not allowed as a parameter{}", to_string(kind),
                      kind == FacetKind::kEnumeration ? "; use a choice of values" : ""));
    }
    if (!applies(kind, base_)) {
      const std::string target = base_.variety == Variety::kList ? "a list"
                                 : base_.variety == Variety::kUnion
                                     ? "a union"
                                     : "xs:" + std::string(to_string(base_.primitive));
      throw BrokenRule("inapplicable-facet",
                       fmt::format("{} does not apply to {}", to_string(kind), target));
    }
    if (is_given(kind)) {
      throw BrokenRule("duplicate-facet", fmt::format("{} is given twice", to_string(kind)));
    }
    if (is_given(rival_of(kind))) {
      throw BrokenRule("conflicting-facets",
                       fmt::format("{} and {} cannot both be given", to_string(rival_of(kind)),
                                   to_string(kind)));
    }
  }

  [[noreturn]] static void fail_fixed(const Facet& fixed) {
    throw BrokenRule("fixed-facet", fmt::format("{} is fixed at {} in the base type",
                                                to_string(fixed.kind), fixed.value));
  }

  [[noreturn]] static void fail_looser(FacetKind kind, std::string_view value, FacetKind base_kind,
                                       std::string_view base_value) {
    throw BrokenRule("facet-widens-base",
                     fmt::format("{} {} allows what the base type's {} {} does not",
                                 to_string(kind), value, to_string(base_kind), base_value));
  }

  [[noreturn]] static void fail_conflict(FacetKind kind, std::string_view value,
                                         FacetKind other_kind, std::string_view other_value) {
    throw BrokenRule("conflicting-facets", fmt::format("{} {} contradicts {} {}", to_string(kind),
                                                       value, to_string(other_kind), other_value));
  }

  void add_pattern(const FacetSource& facet) {
    PatternRef pattern;
    try {
      pattern = std::make_shared<const Pattern>(facet.value);
    } catch (const SyntaxError& error) {
      throw BrokenRule("bad-pattern", fmt::format("the pattern {} is malformed: {}",
                                                  quote(facet.value), error.what()));
    }
    if (pattern->regex().names_surrogates) {
      const std::string message =
          "XML Schema has no blocks of surrogates, which are not characters";
      if (dialect_ == Dialect::kRelaxNg) throw BrokenRule("bad-pattern", message);
      diagnostics_.warning(facet.position, "bad-pattern", message);
    }
    type_.patterns.push_back(std::move(pattern));
    type_.facets.push_back({FacetKind::kPattern, facet.value, false, facet.position});
  }

  void join_alternative_patterns() {
    const std::size_t inherited = base_.patterns.size();
    if (dialect_ == Dialect::kRelaxNg || type_.patterns.size() <= inherited + 1) return;
    std::vector<Facet> facets;
    std::size_t seen = 0;
    std::size_t joined = 0;
    for (Facet& facet : type_.facets) {
      if (facet.kind == FacetKind::kPattern && ++seen > inherited + 1) {
        facets[joined].value += '|' + facet.value;
        continue;
      }
      if (facet.kind == FacetKind::kPattern) joined = facets.size();
      facets.push_back(std::move(facet));
    }
    type_.patterns.resize(inherited);
    type_.patterns.push_back(std::make_shared<const Pattern>(facets[joined].value));
    type_.facets = std::move(facets);
  }

  void add_value(const FacetSource& facet) {
    const NamespaceScope& scope = facet.scope != nullptr ? *facet.scope : no_namespaces();
    if (!base_type_.accepts(facet.value, scope)) {
      throw BrokenRule("bad-facet-value",
                       "in the enumeration, " + base_type_.explain(facet.value, scope));
    }
    literals_.push_back(make_literal(base_type_, facet.value, scope));
  }

  void set_white_space(const std::string& value) {
    constexpr FacetKind kKind = FacetKind::kWhiteSpace;
    for (const WhiteSpace option :
         {WhiteSpace::kPreserve, WhiteSpace::kReplace, WhiteSpace::kCollapse}) {
      if (value != to_string(option)) continue;
      if (option < base_.white_space)
        fail_looser(kKind, value, kKind, to_string(base_.white_space));
      const Facet* fixed = fixed_in_base(kKind);
      if (fixed != nullptr && option != base_.white_space) fail_fixed(*fixed);
      type_.white_space = option;
      return;
    }
    throw BrokenRule(
        "bad-facet-value",
        fmt::format(R"(whiteSpace must be "preserve", "replace" or "collapse", not {})",
                    quote(value)));
  }

  void set_count(FacetKind kind, const std::string& text) {
    const bool positive = kind == FacetKind::kTotalDigits;
    const std::optional<DecimalView> number = parse_decimal(text, Numeral::kInteger);
    if (!number || number->negative || (positive && number->whole.empty())) {
      throw BrokenRule("bad-facet-value",
                       fmt::format("{} must be a {} integer, not {}", to_string(kind),
                                   positive ? "positive" : "non-negative", quote(text)));
    }
    check_count(kind, text);
    const Count count = to_count(number->whole);
    if (kind == FacetKind::kTotalDigits) type_.total_digits = count;
    if (kind == FacetKind::kFractionDigits) type_.fraction_digits = count;
    // Any name satisfies the length facets of QName and NOTATION (4.3.1.3).
    if (!is_length(kind) || is_qualified(type_.primitive)) return;
    if (kind != FacetKind::kMaxLength) type_.length.min = std::max(type_.length.min, count);
    if (kind != FacetKind::kMinLength) type_.length.max = std::min(type_.length.max, count);
  }

  void check_count(FacetKind kind, const std::string& text) const {
    const auto order_to = [&](const Facet& other) {
      return parse_decimal(text) <=> parse_decimal(other.value);
    };
    const Facet* inherited = in_force(base_, kind);
    const bool changes = inherited == nullptr || std::is_neq(order_to(*inherited));
    if (inherited != nullptr && changes && (inherited->fixed || dialect_ == Dialect::kXsd)) {
      if (inherited->fixed) fail_fixed(*inherited);
      if (kind == FacetKind::kLength ||
          std::is_lt(order_to(*inherited)) == (kind == FacetKind::kMinLength)) {
        fail_looser(kind, text, kind, inherited->value);
      }
    }
    constexpr std::pair<FacetKind, FacetKind> kOrdered[] = {
        {FacetKind::kMinLength, FacetKind::kMaxLength},
        {FacetKind::kMinLength, FacetKind::kLength},
        {FacetKind::kLength, FacetKind::kMaxLength},
        {FacetKind::kFractionDigits, FacetKind::kTotalDigits}};
    for (const auto& [smaller, larger] : kOrdered) {
      if (kind != smaller && kind != larger) continue;
      const FacetKind other_kind = kind == smaller ? larger : smaller;
      const Facet* other =
          dialect_ == Dialect::kXsd ? in_force(type_, other_kind) : type_.find(other_kind);
      if (other == nullptr) continue;
      if (kind == smaller ? std::is_gt(order_to(*other)) : std::is_lt(order_to(*other))) {
        fail_conflict(kind, text, other_kind, other->value);
      }
      if (dialect_ == Dialect::kXsd) check_beside_length(kind, changes, *other);
    }
  }

  // With a length, minLength and maxLength may only be inherited or repeated (4.3.1.4).
  void check_beside_length(FacetKind kind, bool changes, const Facet& other) const {
    const Facet* inherited = in_force(base_, other.kind);
    const bool other_changes =
        inherited == nullptr || parse_decimal(inherited->value) != parse_decimal(other.value);
    if ((other.kind == FacetKind::kLength && changes) ||
        (kind == FacetKind::kLength && other_changes)) {
      throw BrokenRule("conflicting-facets", fmt::format("{} cannot be given along with {}",
                                                         to_string(kind), to_string(other.kind)));
    }
  }

  [[nodiscard]] Bound parse_bound(FacetKind kind, const std::string& text) const {
    // The value must be in the base's value space. Its bounds are checked apart, since an
    // exclusive one may be repeated, and its patterns concern only how values are written.
    Definition space = static_cast<const Definition&>(base_);
    space.lower.reset();
    space.upper.reset();
    space.patterns.clear();
    const DatatypeRef values = seal(std::move(space));
    std::optional<OrderedValue> value = parse_ordered(base_.primitive, text);
    if (!value || !values->accepts(text)) {
      throw BrokenRule("bad-facet-value",
                       fmt::format("in {}, {}", to_string(kind), values->explain(text)));
    }
    return {kind, text, std::move(*value)};
  }

  void set_bound(FacetKind kind, const std::string& text) {
    Bound bound = parse_bound(kind, text);
    const bool is_lower = bound.side() == Side::kLower;
    if (const std::optional<Bound>& inherited = is_lower ? base_.lower : base_.upper) {
      const Facet* fixed = fixed_in_base(kind);
      if (fixed != nullptr && std::is_neq(compare(bound.value, inherited->value)))
        fail_fixed(*fixed);
      if (!inherited->covers(bound)) fail_looser(kind, text, inherited->kind, inherited->text);
    }
    if (const std::optional<Bound>& inherited = is_lower ? base_.upper : base_.lower) {
      const std::partial_ordering order = compare(bound.value, inherited->value);
      const bool leaves_nothing =
          std::is_eq(order) && !bound.inclusive() && dialect_ == Dialect::kXsd;
      if (!inherited->admits(order) || leaves_nothing) {
        fail_conflict(kind, text, inherited->kind, inherited->text);
      }
    }
    if (const std::optional<Bound>& other = is_lower ? type_.upper : type_.lower;
        other && is_given(other->kind)) {
      const std::partial_ordering order =
          is_lower ? compare(bound.value, other->value) : compare(other->value, bound.value);
      if (std::is_gt(order) || (std::is_eq(order) && bound.inclusive() != other->inclusive())) {
        fail_conflict(kind, text, other->kind, other->text);
      }
    }
    (is_lower ? type_.lower : type_.upper) = std::move(bound);
  }

  const Datatype& base_type_;
  const Model& base_;
  Dialect dialect_;
  Diagnostics& diagnostics_;
  Definition type_;
  std::vector<FacetKind> given_;
  std::vector<Literal> literals_;
};

}  // namespace

DatatypeRef restrict(const DatatypeRef& base, std::span<const FacetSource> facets,
                     Diagnostics& diagnostics, std::string name, Dialect dialect) {
  Restriction restriction(*base, dialect, diagnostics);
  // A new totalDigits must be held against the new fractionDigits, wherever that stands.
  for (const FacetSource& facet : facets) {
    if (facet.kind != FacetKind::kTotalDigits) restriction.add(facet);
  }
  for (const FacetSource& facet : facets) {
    if (facet.kind == FacetKind::kTotalDigits) restriction.add(facet);
  }
  return std::move(restriction).finish(std::move(name));
}

}  // namespace hedge::datatype
