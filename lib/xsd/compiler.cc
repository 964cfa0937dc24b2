#include "xsd/compiler.h"

#include <algorithm>
#include <unordered_map>

#include "xsd/grammar.h"

namespace hedge::xsd {
namespace {

using schema::NameClass;
using word::ExprId;

// The validator reads these itself.
bool is_instance_attribute(const ExpandedName& name) {
  return name.uri == kXsiNamespace &&
         has_word("type nil schemaLocation noNamespaceSchemaLocation", name.local);
}

template <class Declarations>
NameClass global_names(const Declarations& declarations) {
  std::vector<ExpandedName> names;
  for (const Declaration& declaration : declarations) {
    if (declaration.is_global) names.push_back(declaration.name);
  }
  return NameClass::of_all(std::move(names));
}

class Compiler {
 public:
  Compiler(const Components& components, Hierarchy& hierarchy, Budget& budget)
      : components_(components),
        hierarchy_(hierarchy),
        budget_(budget),
        schema_(budget.limits()),
        declared_elements_(global_names(components.elements)),
        declared_attributes_(global_names(components.attributes)),
        elements_(components.elements.size()),
        references_(components.elements.size()),
        contents_(components.types.size()),
        texts_(components.types.size()),
        groups_(components.groups.size()),
        attributes_(components.attributes.size()),
        uses_(components.uses.size()) {}

  schema::Schema compile() && {
    schema_.id_rules = schema::IdRules::kOnePerElement;
    schema_.constraints = components_.constraints;
    for (const ElementId id : components_.elements.ids()) {
      const ElementDeclaration& declaration = components_.elements[id];
      if (declaration.is_global && !declaration.abstract) schema_.roots.push_back(element(id));
    }
    schema_.undeclared_root = undeclared_element({NameClass::any(), Processing::kStrict, {}});
    while (!unfilled_.empty()) {
      budget_.tick();
      const TypeId type = unfilled_.back();
      unfilled_.pop_back();
      schema::Content filled = compile_content(type);
      schema_.contents[contents_[type]] = std::move(filled);
    }
    return std::move(schema_);
  }

 private:
  using WildcardCache = std::unordered_map<std::pair<NameClass, Processing>, ExprId, Hash>;

  word::Expressions& store() { return schema_.expressions; }

  // Elements.

  schema::ElementId element(ElementId id) {
    if (elements_[id].valid()) return elements_[id];
    const ElementDeclaration& declaration = components_.elements[id];
    const TypeDefinition& type = components_.types[declaration.type];
    const schema::InstanceRules rules{
        type_choice(declaration.type, declaration.block | type.block),
        declaration.nillable ? schema::Nil::kAllowed : schema::Nil::kForbidden};
    const bool needs_xsi_type = type.abstract || requires_xsi_type(type);
    return elements_[id] = schema_.elements.add(
               {.names = NameClass::of(declaration.name),
                .content = needs_xsi_type ? schema::ContentId() : content(declaration.type),
                .instance = rules,
                .value = declaration.value,
                .constraints = declaration.constraints,
                .position = declaration.position});
  }

  [[nodiscard]] bool requires_xsi_type(const TypeDefinition& type) const {
    return std::ranges::any_of(type.attributes.uses, [&](UseId use) {
      const ExpandedName& name = components_.declaration_of(use).name;
      return components_.uses[use].use == Use::kRequired && name.uri == kXsiNamespace &&
             name.local == "type";
    });
  }

  schema::TypeChoiceId type_choice(TypeId base, Methods block) {
    const Methods blocked = block & Methods{Method::kExtension, Method::kRestriction};
    const auto [known, is_new] = type_choices_.try_emplace({base, blocked});
    if (!is_new) return known->second;
    std::vector<schema::NamedContent> choices;
    for (const TypeId id : hierarchy_.derived_types(base, blocked)) {
      const TypeDefinition& type = components_.types[id];
      if (type.is_global && !type.abstract) choices.push_back({type.name, content(id)});
    }
    std::sort(choices.begin(), choices.end(),
              [](const auto& left, const auto& right) { return left.name < right.name; });
    if (!choices.empty()) known->second = schema_.type_choices.add(std::move(choices));
    return known->second;
  }

  // The type of the names that a strict or lax wildcard matches and no declaration has.
  schema::ElementId undeclared_element(const Wildcard& wildcard) {
    const bool is_lax = wildcard.processing == Processing::kLax;
    return schema_.elements.add(
        {.names = wildcard.names - declared_elements_,
         .content = is_lax ? content(kAnyType) : schema::ContentId(),
         .instance = schema::InstanceRules{type_choice(kAnyType, {}), schema::Nil::kIgnored},
         .position = wildcard.position});
  }

  schema::ElementId skipped_element(const Wildcard& wildcard) {
    if (!anything_.valid()) {
      const Wildcard any{NameClass::any(), Processing::kSkip, wildcard.position};
      const schema::ContentId content = schema_.contents.add({.position = any.position});
      anything_ =
          schema_.elements.add({.names = any.names, .content = content, .position = any.position});
      const ExprId children = mixed(store().star(schema_.letter(anything_)));
      schema_.contents[content].model = store().sequence(attribute_wildcard(any), children);
    }
    if (wildcard.names == NameClass::any()) return anything_;
    return schema_.elements.add({.names = wildcard.names,
                                 .content = schema_.elements[anything_].content,
                                 .position = wildcard.position});
  }

  // Particles.

  ExprId element_wildcard(const Wildcard& wildcard) {
    if (wildcard.names.empty()) return word::kNothing;
    ExprId& cached = element_wildcards_[{wildcard.names, wildcard.processing}];
    if (cached.valid()) return cached;
    if (wildcard.processing == Processing::kSkip) {
      return cached = schema_.letter(skipped_element(wildcard));
    }
    std::vector<ExprId> options{schema_.letter(undeclared_element(wildcard))};
    for (const schema::ElementId root : schema_.roots) {
      budget_.add_states();
      if (wildcard.names.contains(*schema_.elements[root].names.single())) {
        options.push_back(schema_.letter(root));
      }
    }
    return cached = store().choice(options);
  }

  ExprId term(WildcardId id) { return element_wildcard(components_.wildcards[id]); }

  ExprId term(ElementId head) {
    if (references_[head].valid()) return references_[head];
    std::vector<ExprId> options;
    for (const ElementId id : hierarchy_.substitution_group(head)) {
      if (!components_.elements[id].abstract) options.push_back(schema_.letter(element(id)));
    }
    return references_[head] = store().choice(options);
  }

  ExprId term(GroupId id) {
    if (groups_[id].valid()) return groups_[id];
    const ModelGroup& group = components_.groups[id];
    const NestingGuard guard(budget_, group.position);
    std::vector<ExprId> parts;
    parts.reserve(group.particles.size());
    for (const Particle& inner : group.particles) parts.push_back(particle(inner));
    return groups_[id] = compose(store(), group.compositor, parts);
  }

  ExprId particle(const Particle& source) {
    const ExprId body = std::visit([this](auto id) { return term(id); }, source.term);
    return store().repeat(body, source.bounds);
  }

  // Contents.

  // It is filled in later, so that compiling an element never leads into its children.
  schema::ContentId content(TypeId type) {
    if (!contents_[type].valid()) {
      contents_[type] = schema_.contents.add({});
      unfilled_.push_back(type);
    }
    return contents_[type];
  }

  ExprId text(TypeId simple_type) {
    if (texts_[simple_type].valid()) return texts_[simple_type];
    const TypeDefinition& type = components_.types[simple_type];
    return texts_[simple_type] = schema_.letter(schema_.texts.add({type.datatype, type.position}));
  }

  ExprId mixed(ExprId children) {
    if (!any_text_.valid()) {
      any_text_ = store().star(schema_.letter(schema_.texts.add({datatype::any_string(), {}})));
    }
    return store().interleave(children, any_text_);
  }

  schema::Content compile_content(TypeId id) {
    const TypeDefinition& type = components_.types[id];
    schema::Content result{.name = display_name(type), .position = type.position};
    if (type.particle) result.model = particle(*type.particle);
    switch (type.content) {
      case ContentKind::kEmpty: result.blanks = schema::Blanks::kForbidden; break;
      case ContentKind::kSimple: result.model = text(type.is_complex ? type.text_type : id); break;
      case ContentKind::kMixed: result.model = mixed(result.model); break;
      case ContentKind::kElementOnly: break;
    }
    for (const UseId use : type.attributes.uses) {
      if (is_instance_attribute(components_.declaration_of(use).name)) continue;
      const bool is_required = components_.uses[use].use == Use::kRequired;
      result.attributes.push_back({attribute(use), is_required ? schema::Presence::kRequired
                                                               : schema::Presence::kOptional});
    }
    if (type.attributes.wildcard.valid()) {
      const ExprId others = attribute_wildcard(components_.wildcards[type.attributes.wildcard]);
      result.model = store().sequence(others, result.model);
    }
    return result;
  }

  // Attributes.

  schema::AttributeId add_attribute(const AttributeDeclaration& declaration,
                                    const std::optional<schema::ValueConstraint>& value,
                                    const SourcePosition& position) {
    datatype::DatatypeRef values = components_.datatype_of(declaration.type);
    if (const schema::ValueConstraint* fixed = fixed_value(value)) {
      values = datatype::single_value(values, fixed->text, scope_of(*fixed));
    }
    return schema_.attributes.add(
        {NameClass::of(declaration.name), std::move(values), value, position});
  }

  schema::AttributeId attribute(AttributeId id) {
    if (attributes_[id].valid()) return attributes_[id];
    const AttributeDeclaration& declaration = components_.attributes[id];
    return attributes_[id] = add_attribute(declaration, declaration.value, declaration.position);
  }

  schema::AttributeId attribute(UseId id) {
    const AttributeUse& use = components_.uses[id];
    if (!use.value) return attribute(use.declaration);
    if (uses_[id].valid()) return uses_[id];
    return uses_[id] = add_attribute(components_.declaration_of(id), use.value, use.position);
  }

  // Any number of the attributes that `wildcard` allows.
  ExprId attribute_wildcard(const Wildcard& wildcard) {
    ExprId& cached = attribute_wildcards_[{wildcard.names, wildcard.processing}];
    if (cached.valid()) return cached;
    std::vector<ExprId> options;
    NameClass unchecked = wildcard.names;
    if (wildcard.processing != Processing::kSkip) {
      unchecked = unchecked - declared_attributes_;
      for (const AttributeId id : components_.attributes.ids()) {
        const AttributeDeclaration& declaration = components_.attributes[id];
        if (!declaration.is_global) break;  // The global ones come first.
        if (wildcard.names.contains(declaration.name) && !is_instance_attribute(declaration.name)) {
          options.push_back(schema_.letter(attribute(id)));
        }
      }
    }
    if (wildcard.processing != Processing::kStrict && !unchecked.empty()) {
      options.push_back(schema_.letter(schema_.attributes.add(
          {std::move(unchecked), datatype::any_string(), std::nullopt, wildcard.position})));
    }
    return cached = store().star(store().choice(options));
  }

  const Components& components_;
  Hierarchy& hierarchy_;
  Budget& budget_;
  schema::Schema schema_;
  NameClass declared_elements_;
  NameClass declared_attributes_;
  std::vector<TypeId> unfilled_;

  // What has been compiled so far; an invalid id for what has not.
  IdVector<ElementId, schema::ElementId> elements_;
  IdVector<ElementId, ExprId> references_;
  IdVector<TypeId, schema::ContentId> contents_;
  IdVector<TypeId, ExprId> texts_;
  IdVector<GroupId, ExprId> groups_;
  IdVector<AttributeId, schema::AttributeId> attributes_;
  IdVector<UseId, schema::AttributeId> uses_;
  std::unordered_map<std::pair<TypeId, Methods>, schema::TypeChoiceId, Hash> type_choices_;
  WildcardCache element_wildcards_;
  WildcardCache attribute_wildcards_;
  schema::ElementId anything_;  // Any element with any content, unchecked.
  ExprId any_text_;
};

}  // namespace

schema::Schema compile(const Components& components, Hierarchy& hierarchy, Budget& budget) {
  return Compiler(components, hierarchy, budget).compile();
}

}  // namespace hedge::xsd
