// The constraints on element declarations, attribute declarations and attribute uses.
#include <fmt/core.h>

#include "base/wording.h"
#include "xsd/constraints.h"

namespace hedge::xsd {
namespace {

using schema::ValueConstraint;

void check_value(const CheckContext& context, const ValueConstraint& value, TypeId type_id,
                 const SourcePosition& position) {
  const Components& components = context.components;
  const TypeDefinition& type = components.types[type_id];
  if (type.is_faulty) return;
  const datatype::DatatypeRef values = components.datatype_of(type_id);
  std::string reason;
  if (values == nullptr) {
    if (components.may_hold_only_text(type)) return;
    reason = "that needs simple content, or mixed content in which every child is optional";
  } else if (components.is_id_type(type_id)) {
    reason = "an ID cannot have one";
  } else if (!values->accepts(value.text, scope_of(value))) {
    reason = values->explain(value.text, scope_of(value));
  } else {
    return;
  }
  const bool is_fixed = value.kind == ValueConstraint::Kind::kFixed;
  context.diagnostics.error(
      position, "illegal-value-constraint",
      fmt::format("the {} value is not allowed: {}", is_fixed ? "fixed" : "default", reason));
}

void check_declaration(const CheckContext& context, const Declaration& declaration) {
  context.budget.tick();
  if (declaration.value) {
    check_value(context, *declaration.value, declaration.type, declaration.position);
  }
  const datatype::DatatypeRef& values = context.components.types[declaration.type].datatype;
  if (values != nullptr && values->description().primitive == datatype::Primitive::kNotation &&
      !values->description().enumeration) {
    context.diagnostics.error(
        declaration.position, "illegal-type",
        fmt::format("the type of {} is NOTATION, which can be used only with an enumeration",
                    quote(declaration.name.local)));
  }
}

void check_affiliation(const CheckContext& context, const ElementDeclaration& member) {
  const Components& components = context.components;
  const ElementDeclaration& head = components.elements[member.head];
  if (is_derived(components, member.type, head.type, head.final)) return;
  const std::string reason =
      is_derived(components, member.type, head.type, {})
          ? "the head is final for the way in which the member's type is derived"
          : fmt::format("{} is not derived from {}", describe(components.types[member.type]),
                        describe(components.types[head.type]));
  context.diagnostics.report(
      {.position = member.position,
       .rule = "illegal-substitution",
       .message = fmt::format("{} cannot be in the substitution group of {}: {}",
                              quote(member.name.local), quote(head.name.local), reason),
       .related = head.position});
}

void check_use(const CheckContext& context, const AttributeUse& use) {
  if (!use.value) return;
  const AttributeDeclaration& attribute = context.components.attributes[use.declaration];
  check_value(context, *use.value, attribute.type, use.position);
  const ValueConstraint* fixed = fixed_value(attribute.value);
  if (fixed == nullptr ||
      context.components.keeps_fixed_value(use.value, attribute.type, *fixed, attribute.type)) {
    return;
  }
  context.diagnostics.report(
      {.position = use.position,
       .rule = "illegal-value-constraint",
       .message = fmt::format("the attribute {} is declared with the fixed value {}, which a "
                              "reference cannot change",
                              quote(attribute.name.local), quote(fixed->text)),
       .related = attribute.position});
}

}  // namespace

void check_declarations(const CheckContext& context) {
  const Components& components = context.components;
  for (const ElementDeclaration& element : components.elements) {
    check_declaration(context, element);
    if (element.head.valid()) check_affiliation(context, element);
  }
  for (const AttributeDeclaration& attribute : components.attributes) {
    const TypeDefinition& type = components.types[attribute.type];
    if (type.is_complex) {
      context.diagnostics.error(
          attribute.position, "illegal-type",
          fmt::format("the attribute {} needs a simple type, but {} is complex",
                      quote(attribute.name.local), describe(type)));
    } else {
      check_declaration(context, attribute);
    }
  }
  for (const AttributeUse& use : components.uses) check_use(context, use);
}

}  // namespace hedge::xsd
