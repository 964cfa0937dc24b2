#include "xsd/components.h"

#include <algorithm>
#include <array>

#include "base/wording.h"

namespace hedge::xsd {

std::string_view to_string(Method method) {
  constexpr auto kNames = std::to_array<std::string_view>(
      {"extension", "restriction", "substitution", "list", "union"});
  return kNames[static_cast<std::size_t>(method)];
}

std::string_view to_string(ContentKind content) {
  constexpr auto kNames =
      std::to_array<std::string_view>({"empty", "simple", "element-only", "mixed"});
  return kNames[static_cast<std::size_t>(content)];
}

word::ExprId compose(word::Expressions& store, Compositor compositor,
                     std::span<const word::ExprId> parts) {
  if (compositor == Compositor::kSequence) return store.sequence(parts);
  return compositor == Compositor::kChoice ? store.choice(parts) : store.interleave(parts);
}

std::vector<std::string> builtin_type_names() {
  std::vector<std::string> names = datatype::builtin_names();
  std::erase(names, "anySimpleType");
  names.insert(names.begin(), {"anyType", "anySimpleType"});
  return names;
}

Components::Components() {
  const std::vector<std::string> builtins = builtin_type_names();
  for (const std::string& name : builtins) {
    TypeDefinition type{.name = {std::string(kXsdNamespace), name}, .is_global = true};
    type.datatype = datatype::builtin(name);
    if (type.datatype != nullptr) {
      const auto base = std::ranges::find(builtins, datatype::builtin_base(name));
      type.base = base == builtins.end()
                      ? kAnyType
                      : TypeId(static_cast<std::size_t>(base - builtins.begin()));
    }
    types.add(std::move(type));
  }
  wildcards.add({schema::NameClass::any(), Processing::kLax, {}});
  TypeDefinition& any_type = types[kAnyType];
  any_type.is_complex = true;
  any_type.content = ContentKind::kMixed;
  any_type.particle = Particle{kUrWildcard, {0, kUnbounded}, {}};
  any_type.attributes.wildcard = kUrWildcard;
}

std::unordered_map<NameId, UseId> Components::uses_by_name(const AttributeSet& set) const {
  std::unordered_map<NameId, UseId> by_name;
  for (const UseId use : set.uses) by_name.emplace(declaration_of(use).name_id, use);
  return by_name;
}

void Components::measure(ModelGroup& group) const {
  std::size_t emptiable = 0;
  for (const Particle& particle : group.particles) {
    if (is_emptiable(particle)) ++emptiable;
    group.expanded_size = add_counts(group.expanded_size, expanded_size(particle));
  }
  group.emptiable = emptiable == group.particles.size() ||
                    (emptiable > 0 && group.compositor == Compositor::kChoice);
}

bool Components::is_emptiable(const Particle& particle) const {
  const GroupId* group = std::get_if<GroupId>(&particle.term);
  return particle.bounds.min == 0 || (group != nullptr && groups[*group].emptiable);
}

Count Components::expanded_size(const Particle& particle) const {
  const GroupId* group = std::get_if<GroupId>(&particle.term);
  return group == nullptr ? 1 : add_counts(groups[*group].expanded_size, 1);
}

datatype::DatatypeRef Components::datatype_of(TypeId type) const {
  const TypeId text_type = types[type].text_type;
  return types[text_type.valid() ? text_type : type].datatype;
}

bool Components::is_id_type(TypeId type) const {
  const datatype::DatatypeRef values = datatype_of(type);
  return values != nullptr && values->description().variety == datatype::Variety::kAtomic &&
         values->may_have(datatype::Role::kId);
}

bool Components::keeps_fixed_value(const std::optional<schema::ValueConstraint>& value, TypeId type,
                                   const schema::ValueConstraint& fixed, TypeId fixed_type) const {
  const schema::ValueConstraint* own = fixed_value(value);
  if (own == nullptr) return false;
  const auto key = [](const datatype::DatatypeRef& values, const schema::ValueConstraint& given) {
    const bool has_value = values != nullptr && values->accepts(given.text, scope_of(given));
    return has_value ? values->key(given.text, scope_of(given)) : given.text;
  };
  // Mixed content and anySimpleType give a text no value of its own.
  const bool is_untyped = datatype_of(fixed_type) == nullptr || fixed_type == kAnySimpleType;
  return key(datatype_of(type), *own) == key(datatype_of(is_untyped ? type : fixed_type), fixed);
}

std::string display_name(const TypeDefinition& type) {
  return type.name.uri == kXsdNamespace ? "xs:" + type.name.local : type.name.local;
}

std::string describe(const TypeDefinition& type) {
  return type.name.local.empty() ? "an anonymous type" : "the type " + quote(display_name(type));
}

std::string describe(const Components& components, const Particle& particle) {
  if (const ElementId* element = std::get_if<ElementId>(&particle.term)) {
    return "the element " + quote(components.elements[*element].name.local);
  }
  const GroupId* id = std::get_if<GroupId>(&particle.term);
  if (id == nullptr) return "the wildcard";
  const ModelGroup& group = components.groups[*id];
  if (!group.name.empty()) return "the group " + quote(group.name);
  constexpr std::array kPhrases{"the sequence", "the choice", "the all group"};
  return kPhrases[static_cast<std::size_t>(group.compositor)];
}

const NamespaceScope& scope_of(const schema::ValueConstraint& value) {
  return value.scope != nullptr ? *value.scope : datatype::no_namespaces();
}

const schema::ValueConstraint* fixed_value(const std::optional<schema::ValueConstraint>& value) {
  return value && value->kind == schema::ValueConstraint::Kind::kFixed ? &*value : nullptr;
}

}  // namespace hedge::xsd
