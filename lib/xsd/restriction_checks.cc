// Derivation Valid (Restriction, Complex), and the same rules for redefined groups.
#include <fmt/core.h>

#include "base/wording.h"
#include "xsd/constraints.h"
#include "xsd/particle_restriction.h"

namespace hedge::xsd {
namespace {

// Compares one derived component with its base.
class RestrictionChecker {
 public:
  RestrictionChecker(const CheckContext& context, SourcePosition position, std::string base_name)
      : context_(context),
        components_(context.components),
        position_(std::move(position)),
        base_name_(std::move(base_name)) {}

  void check_attributes(const AttributeSet& derived, const AttributeSet& base) const {
    std::unordered_map<NameId, UseId> unmatched = components_.uses_by_name(base);
    for (const UseId use : derived.uses) {
      context_.budget.tick();
      const AttributeDeclaration& attribute = components_.declaration_of(use);
      if (const auto original = unmatched.extract(attribute.name_id)) {
        check_use(use, original.mapped());
      } else if (!base.wildcard.valid() ||
                 !components_.wildcards[base.wildcard].names.contains(attribute.name)) {
        report_attribute(use, "is not allowed by the base", {});
      }
    }
    for (const UseId use : base.uses) {
      const AttributeDeclaration& attribute = components_.declaration_of(use);
      if (components_.uses[use].use == Use::kRequired && unmatched.contains(attribute.name_id)) {
        report({position_,
                fmt::format("it drops the attribute {}, which the base requires",
                            quote(attribute.name.local)),
                components_.uses[use].position});
      }
    }
    if (!derived.wildcard.valid()) return;
    const std::string_view fault =
        base.wildcard.valid()
            ? wildcard_restriction_fault(components_, derived.wildcard, base.wildcard)
            : "is missing from the base";
    if (!fault.empty()) report({position_, fmt::format("its attribute wildcard {}", fault), {}});
  }

  void check_content(const TypeDefinition& derived, const TypeDefinition& base) const {
    // Simple content has been checked in working out its type.
    if (derived.content == ContentKind::kSimple) return;
    const bool is_allowed = derived.content == base.content ||
                            base.content == ContentKind::kMixed ||
                            (derived.content == ContentKind::kEmpty && base.particle) ||
                            (base.content == ContentKind::kEmpty && holds_nothing(derived));
    if (!is_allowed) {
      report({position_,
              fmt::format("its content is {}, but that of the base is {}",
                          to_string(derived.content), to_string(base.content)),
              base.position});
    } else if (derived.particle && base.particle) {
      check_particles(*derived.particle, *base.particle);
    } else if (base.particle && !components_.is_emptiable(*base.particle)) {
      report({position_, "its content is empty, but the base requires elements", base.position});
    }
  }

  void check_particles(const Particle& derived, const Particle& base) const {
    if (const auto fault = find_restriction_fault(context_, derived, base)) report(*fault);
  }

 private:
  [[nodiscard]] bool holds_nothing(const TypeDefinition& type) const {
    const GroupId* group = type.particle ? std::get_if<GroupId>(&type.particle->term) : nullptr;
    return type.content == ContentKind::kElementOnly && group != nullptr &&
           components_.groups[*group].particles.empty();
  }

  void check_use(UseId derived, UseId base) const {
    if (derived == base) return;
    const TypeId type = components_.declaration_of(derived).type;
    const TypeId base_type = components_.declaration_of(base).type;
    const SourcePosition& in_base = components_.uses[base].position;
    if (components_.uses[base].use == Use::kRequired &&
        components_.uses[derived].use != Use::kRequired) {
      report_attribute(derived, "is optional, but the base requires it", in_base);
    }
    if (!is_derived(components_, type, base_type, {})) {
      report_attribute(
          derived,
          fmt::format("has {}, which is not derived from {} that it has in the base",
                      describe(components_.types[type]), describe(components_.types[base_type])),
          in_base);
      return;
    }
    const schema::ValueConstraint* fixed = fixed_value(components_.value_of(base));
    if (fixed != nullptr &&
        !components_.keeps_fixed_value(components_.value_of(derived), type, *fixed, base_type)) {
      report_attribute(derived, "must keep the fixed value " + quote(fixed->text), in_base);
    }
  }

  void report_attribute(UseId use, std::string_view fault, const SourcePosition& in_base) const {
    const std::string& name = components_.declaration_of(use).name.local;
    report({components_.uses[use].position, fmt::format("the attribute {} {}", quote(name), fault),
            in_base});
  }

  void report(const RestrictionFault& fault) const {
    context_.diagnostics.report(
        {.position = fault.position,
         .rule = "illegal-restriction",
         .message = fmt::format("not a legal restriction of {}: {}", base_name_, fault.reason),
         .related = fault.in_base});
  }

  const CheckContext& context_;
  const Components& components_;
  SourcePosition position_;
  std::string base_name_;
};

}  // namespace

void check_restrictions(const CheckContext& context) {
  const Components& components = context.components;
  for (const TypeDefinition& type : components.types) {
    const bool restricts = type.is_complex && type.method == Method::kRestriction;
    if (!restricts || type.is_faulty || !type.base.valid() || type.base == kAnyType) continue;
    const TypeDefinition& base = components.types[type.base];
    const RestrictionChecker checker(context, type.position, describe(base));
    checker.check_attributes(type.attributes, base.attributes);
    checker.check_content(type, base);
  }
  for (const GroupId id : components.groups.ids()) {
    const ModelGroup& group = components.groups[id];
    if (!group.restricted.valid()) continue;
    RestrictionChecker(context, group.position, "the original group " + quote(group.name))
        .check_particles({id, {}, group.position},
                         {group.restricted, {}, components.groups[group.restricted].position});
  }
  for (const AttributeGroup& group : components.attribute_groups) {
    if (!group.restricted.valid()) continue;
    RestrictionChecker(context, group.position, "the original attribute group " + quote(group.name))
        .check_attributes(group.attributes,
                          components.attribute_groups[group.restricted].attributes);
  }
}

}  // namespace hedge::xsd
