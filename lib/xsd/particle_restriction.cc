#include "xsd/particle_restriction.h"

#include <fmt/core.h>

#include <algorithm>

namespace hedge::xsd {
namespace {

using word::Bounds;

// A particle without its pointless groups, in which a substitution group has become a choice.
struct Shape {
  const Particle* source = nullptr;
  Bounds bounds;
  ElementId element;  // At most one of these two is valid; with neither, it is a group.
  WildcardId wildcard;
  Compositor compositor = Compositor::kSequence;
  std::vector<Shape> parts;
  Bounds total;  // How many elements it can match: its effective total range.

  [[nodiscard]] bool is_group() const { return !element.valid() && !wildcard.valid(); }
  [[nodiscard]] bool is_emptiable() const { return total.min == 0; }
};

Bounds times(Bounds left, Bounds right) {
  return {multiply_counts(left.min, right.min), multiply_counts(left.max, right.max)};
}

Bounds total_of_parts(const Shape& group) {
  Bounds total{0, 0};
  for (const Shape& part : group.parts) {
    if (group.compositor != Compositor::kChoice || &part == group.parts.data()) {
      total = {add_counts(total.min, part.total.min), add_counts(total.max, part.total.max)};
    } else {
      total = {std::min(total.min, part.total.min), std::max(total.max, part.total.max)};
    }
  }
  return total;
}

bool is_pointless_and_empty(const Shape& shape) {
  return shape.is_group() && shape.parts.empty() &&
         (shape.compositor != Compositor::kChoice || shape.bounds.min == 0);
}

Shape shape_of(const CheckContext& context, const Particle& particle) {
  const NestingGuard guard(context.budget, particle.position);
  Shape shape{.source = &particle, .bounds = particle.bounds, .total = particle.bounds};
  if (const WildcardId* wildcard = std::get_if<WildcardId>(&particle.term)) {
    shape.wildcard = *wildcard;
    return shape;
  }
  if (const ElementId* head = std::get_if<ElementId>(&particle.term)) {
    const std::vector<ElementId>& group = context.hierarchy.substitution_group(*head);
    context.budget.add_states(group.size());
    if (group.size() == 1) {
      shape.element = *head;
      return shape;
    }
    shape.compositor = Compositor::kChoice;
    for (const ElementId id : group) shape.parts.push_back({.source = &particle, .element = id});
    return shape;
  }
  const ModelGroup& group = context.components.groups[std::get<GroupId>(particle.term)];
  shape.compositor = group.compositor;
  for (const Particle& inner : group.particles) {
    Shape part = shape_of(context, inner);
    if (part.is_group() && part.compositor == shape.compositor && part.bounds == Bounds{}) {
      std::move(part.parts.begin(), part.parts.end(), std::back_inserter(shape.parts));
    } else if (!is_pointless_and_empty(part)) {
      shape.parts.push_back(std::move(part));
    }
  }
  if (shape.parts.size() == 1 && shape.bounds == Bounds{}) return std::move(shape.parts.front());
  shape.total = times(total_of_parts(shape), shape.bounds);
  return shape;
}

// Most pairs are compared in vain, so this is cheap to make and is put into words only at the end.
struct Mismatch {
  // From the vaguest to the most telling.
  enum class Kind : std::uint8_t { kUnrelated, kNoCounterpart, kLeftOut, kBounds, kProperty };

  Kind kind;
  const Shape* derived;
  const Shape* base;
  std::string_view property{};
  Bounds bounds{};
};
using Verdict = std::optional<Mismatch>;

void keep_most_telling(Mismatch& best, const Mismatch& other) {
  if (other.kind > best.kind) best = other;
}

// Recursion follows the shapes, whose depth `shape_of` has bounded.
class Comparison {
 public:
  explicit Comparison(const CheckContext& context)
      : context_(context), components_(context.components) {}

  [[nodiscard]] Verdict compare(const Shape& derived, const Shape& base) const {
    context_.budget.tick();
    if (base.wildcard.valid()) {
      if (Verdict fault = fit_wildcard(derived, base)) return fault;
      return compare_bounds(derived, derived.total, base);
    }
    if (derived.element.valid() && base.element.valid()) return compare_elements(derived, base);
    // An element is compared with a group as the only member of a group of that kind.
    if (derived.element.valid()) {
      return compare_groups(derived, {}, base.compositor, {&derived, 1}, base);
    }
    if (derived.is_group() && base.is_group()) {
      if (derived.source->term == base.source->term)
        return compare_bounds(derived, derived.bounds, base);
      return compare_groups(derived, derived.bounds, derived.compositor, derived.parts, base);
    }
    return Mismatch{Mismatch::Kind::kUnrelated, &derived, &base};
  }

  [[nodiscard]] std::string explain(const Mismatch& mismatch) const {
    const std::string derived = show(*mismatch.derived);
    const std::string base = show(*mismatch.base);
    switch (mismatch.kind) {
      case Mismatch::Kind::kUnrelated:
        return fmt::format("{} cannot stand for {} of the base", derived, base);
      case Mismatch::Kind::kNoCounterpart:
        return fmt::format("{} has no counterpart at this point in {} of the base", derived, base);
      case Mismatch::Kind::kLeftOut:
        return fmt::format("it leaves out {}, which the base requires", base);
      case Mismatch::Kind::kBounds:
        return fmt::format("{} counts as {} occurrences of {} of the base, which allows {}",
                           derived, show(mismatch.bounds), base, show(mismatch.base->bounds));
      case Mismatch::Kind::kProperty: break;
    }
    return fmt::format("{} {}", derived, mismatch.property);
  }

 private:
  static std::string show(Bounds bounds) {
    if (bounds.max == kUnbounded) return fmt::format("{} or more", bounds.min);
    if (bounds.min == bounds.max) return fmt::format("exactly {}", bounds.min);
    return fmt::format("{} to {}", bounds.min, bounds.max);
  }

  [[nodiscard]] std::string show(const Shape& shape) const {
    return describe(components_,
                    shape.element.valid() ? Particle{.term = shape.element} : *shape.source);
  }

  static Verdict compare_bounds(const Shape& derived, Bounds bounds, const Shape& base) {
    if (base.bounds.includes(bounds)) return std::nullopt;
    return Mismatch{Mismatch::Kind::kBounds, &derived, &base, {}, bounds};
  }

  static Verdict property_verdict(const Shape& derived, const Shape& base, std::string_view fault) {
    if (fault.empty()) return std::nullopt;
    return Mismatch{Mismatch::Kind::kProperty, &derived, &base, fault};
  }

  // NSCompat, NSSubset and NSRecurseCheckCardinality, apart from their bounds.
  [[nodiscard]] Verdict fit_wildcard(const Shape& derived, const Shape& base) const {
    if (derived.wildcard.valid()) {
      return property_verdict(
          derived, base, wildcard_restriction_fault(components_, derived.wildcard, base.wildcard));
    }
    if (derived.element.valid() && !components_.wildcards[base.wildcard].names.contains(
                                       components_.elements[derived.element].name)) {
      return Mismatch{Mismatch::Kind::kUnrelated, &derived, &base};
    }
    for (const Shape& part : derived.parts) {
      if (Verdict fault = fit_wildcard(part, base)) return fault;
    }
    return std::nullopt;
  }

  // NameAndTypeOK.
  [[nodiscard]] Verdict compare_elements(const Shape& derived, const Shape& base) const {
    const ElementDeclaration& own = components_.elements[derived.element];
    const ElementDeclaration& original = components_.elements[base.element];
    if (own.name_id == original.name_id) {
      if (Verdict fault = compare_bounds(derived, derived.bounds, base)) return fault;
      return property_verdict(derived, base, declaration_fault(own, original));
    }
    if (own.name.local == original.name.local) {
      return property_verdict(derived, base, "is in another namespace than in the base");
    }
    return Mismatch{Mismatch::Kind::kUnrelated, &derived, &base};
  }

  [[nodiscard]] std::string_view declaration_fault(const ElementDeclaration& own,
                                                   const ElementDeclaration& original) const {
    if (&own == &original) return {};
    if (own.nillable && !original.nillable) return "is nillable, which it is not in the base";
    const schema::ValueConstraint* fixed = fixed_value(original.value);
    if (fixed != nullptr &&
        !components_.keeps_fixed_value(own.value, own.type, *fixed, original.type)) {
      return "must keep the fixed value that it has in the base";
    }
    if (!own.constraints.empty()) return "has an identity constraint that the base lacks";
    if (!own.block.includes(original.block)) return "blocks less than it does in the base";
    if (!is_derived(components_, own.type, original.type, {Method::kExtension})) {
      return "has a type that is not a restriction of its type in the base";
    }
    return {};
  }

  [[nodiscard]] Verdict compare_groups(const Shape& derived, Bounds bounds, Compositor compositor,
                                       std::span<const Shape> parts, const Shape& base) const {
    Verdict fault;
    if (compositor == base.compositor) {
      fault = compositor == Compositor::kChoice ? map_options(parts, base)
                                                : map_in_order(derived, parts, base);
    } else if (compositor == Compositor::kSequence) {
      fault = map_in_any_order(derived, base);
      if (base.compositor == Compositor::kChoice)
        bounds = times(bounds, {parts.size(), parts.size()});
    } else {
      fault = Mismatch{Mismatch::Kind::kUnrelated, &derived, &base};
    }
    return fault ? fault : compare_bounds(derived, bounds, base);
  }

  // Recurse: the parts of the base that are passed over must be emptiable. The first fit is not
  // always the one that leads on, so all are followed.
  [[nodiscard]] Verdict map_in_order(const Shape& derived, std::span<const Shape> parts,
                                     const Shape& base) const {
    std::vector<std::size_t> resumptions{0};  // Where the next part may start looking; sorted.
    for (const Shape& part : parts) {
      Mismatch best{Mismatch::Kind::kNoCounterpart, &part, &base};
      std::vector<std::size_t> next;
      std::size_t at = 0;
      for (const std::size_t start : resumptions) {
        if (start < at) continue;
        for (at = start; at < base.parts.size();) {
          const Shape& candidate = base.parts[at++];
          if (const Verdict fault = compare(part, candidate)) {
            keep_most_telling(best, *fault);
          } else {
            next.push_back(at);
          }
          if (!candidate.is_emptiable()) break;
        }
      }
      if (next.empty()) return best;
      resumptions = std::move(next);
    }
    for (const Shape& rest : std::span(base.parts).subspan(resumptions.back())) {
      if (!rest.is_emptiable()) return Mismatch{Mismatch::Kind::kLeftOut, &derived, &rest};
    }
    return std::nullopt;
  }

  // The index of the first of the base's parts from `start` that `part` restricts.
  [[nodiscard]] std::variant<std::size_t, Mismatch> first_fit(const Shape& part, const Shape& base,
                                                              std::size_t start) const {
    Mismatch best{Mismatch::Kind::kNoCounterpart, &part, &base};
    for (std::size_t at = start; at < base.parts.size(); ++at) {
      const Verdict fault = compare(part, base.parts[at]);
      if (!fault) return at;
      keep_most_telling(best, *fault);
    }
    return best;
  }

  // RecurseLax. The members of one substitution group have no order among themselves.
  [[nodiscard]] Verdict map_options(std::span<const Shape> parts, const Shape& base) const {
    std::size_t start = 0;
    for (const Shape& part : parts) {
      const auto fit = first_fit(part, base, start);
      if (const Mismatch* fault = std::get_if<Mismatch>(&fit)) return *fault;
      const std::size_t at = std::get<std::size_t>(fit);
      while (base.parts[start].source != base.parts[at].source) ++start;
      const bool has_siblings =
          start + 1 < base.parts.size() && base.parts[start + 1].source == base.parts[at].source;
      if (!has_siblings) ++start;
    }
    return std::nullopt;
  }

  // MapAndSum for a choice, and RecurseUnordered for an all group.
  [[nodiscard]] Verdict map_in_any_order(const Shape& derived, const Shape& base) const {
    const bool is_all = base.compositor == Compositor::kAll;
    std::vector<bool> used(base.parts.size());
    for (const Shape& part : derived.parts) {
      const auto fit = first_fit(part, base, 0);
      if (const Mismatch* fault = std::get_if<Mismatch>(&fit)) return *fault;
      const std::size_t at = std::get<std::size_t>(fit);
      if (is_all && used[at]) return Mismatch{Mismatch::Kind::kNoCounterpart, &part, &base};
      used[at] = true;
    }
    for (std::size_t at = 0; is_all && at < used.size(); ++at) {
      if (!used[at] && !base.parts[at].is_emptiable()) {
        return Mismatch{Mismatch::Kind::kLeftOut, &derived, &base.parts[at]};
      }
    }
    return std::nullopt;
  }

  const CheckContext& context_;
  const Components& components_;
};

}  // namespace

std::optional<RestrictionFault> find_restriction_fault(const CheckContext& context,
                                                       const Particle& derived,
                                                       const Particle& base) {
  charge_expansion(context, derived);
  charge_expansion(context, base);
  const Shape own = shape_of(context, derived);
  const Shape original = shape_of(context, base);
  const Comparison comparison(context);
  Verdict fault;
  if (!is_pointless_and_empty(own)) {
    fault = comparison.compare(own, original);
  } else if (!original.is_emptiable()) {
    fault = Mismatch{Mismatch::Kind::kLeftOut, &own, &original};
  }
  if (!fault) return std::nullopt;
  return RestrictionFault{fault->derived->source->position, comparison.explain(*fault),
                          fault->base->source->position};
}

std::string_view wildcard_restriction_fault(const Components& components, WildcardId derived,
                                            WildcardId base) {
  const Wildcard& own = components.wildcards[derived];
  const Wildcard& original = components.wildcards[base];
  if (!(own.names - original.names).empty()) {
    return "allows a namespace that the wildcard of the base does not";
  }
  if (base != kUrWildcard && own.processing < original.processing) {
    return "has a weaker processContents than the wildcard of the base";
  }
  return {};
}

}  // namespace hedge::xsd
