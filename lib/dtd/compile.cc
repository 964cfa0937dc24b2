#include "dtd/compile.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <tuple>

#include "base/interner.h"
#include "base/wording.h"
#include "datatype/build.h"
#include "dtd/declaration_rules.h"
#include "dtd/particles.h"
#include "xml/parser.h"

namespace hedge::dtd {
namespace {

using datatype::DatatypeRef;
using schema::ElementId;
using xml::AttributeDeclaration;
using xml::ElementDeclaration;

DatatypeRef make_type(const AttributeDeclaration& attribute) {
  using datatype::DtdType;
  using Type = AttributeDeclaration::Type;
  switch (attribute.type) {
    case Type::kCdata: return datatype::dtd_type(DtdType::kCdata);
    case Type::kId: return datatype::dtd_type(DtdType::kId);
    case Type::kIdref: return datatype::dtd_type(DtdType::kIdRef);
    case Type::kIdrefs: return datatype::dtd_type(DtdType::kIdRefs);
    case Type::kEntity: return datatype::dtd_type(DtdType::kEntity);
    case Type::kEntities: return datatype::dtd_type(DtdType::kEntities);
    case Type::kNmtoken: return datatype::dtd_type(DtdType::kNmtoken);
    case Type::kNmtokens: return datatype::dtd_type(DtdType::kNmtokens);
    case Type::kNotation:
    case Type::kEnumeration: break;
  }
  return datatype::dtd_enumeration(attribute.tokens);
}

schema::NameClass literal_name(std::string name) {
  return schema::NameClass::of({.local = std::move(name)});
}

class Compiler {
 public:
  Compiler(const xml::Dtd& dtd, Diagnostics& diagnostics, Budget& budget)
      : dtd_(dtd), diagnostics_(diagnostics), budget_(budget), schema_(budget.limits()) {}

  schema::Schema compile(SourceName source) {
    schema_.source = std::move(source);
    schema_.name_matching = schema::NameMatching::kLiteral;
    schema_.id_rules = schema::IdRules::kChecked;
    any_text_ = schema_.letter(schema_.texts.add({datatype::any_string(), {schema_.source}}));

    std::vector<const ElementDeclaration*> binding;
    for (const ElementDeclaration& element : dtd_.elements) {
      if (names_.find(std::string_view(element.name)).valid()) continue;
      schema_.roots.push_back(element_type(element.name, element.position));
      binding.push_back(&element);
    }
    for (const ElementId id : schema_.roots) {
      const schema::ContentId content = schema_.contents.add(content_of(*binding[id.index()]));
      schema_.elements[id].content = content;
    }
    for (const xml::AttributeList& list : dtd_.attribute_lists) add_attributes(list);
    for (const xml::EntityDeclaration& entity : dtd_.entities) {
      if (!entity.notation.empty()) schema_.unparsed_entities.push_back(entity.name);
    }
    return std::move(schema_);
  }

 private:
  // A name that is used but not declared gets a type without content, which nothing matches.
  ElementId element_type(const std::string& name, const SourcePosition& position) {
    const auto [id, is_new] = names_.insert(std::string_view(name));
    if (is_new) schema_.elements.add({.names = literal_name(name), .position = position});
    return id;
  }

  schema::Content content_of(const ElementDeclaration& element) {
    budget_.tick();
    schema::Content content{.name = element.name, .position = element.position};
    const auto letter_for = [&](const std::string& name) {
      return schema::to_letter(element_type(name, element.position));
    };
    std::vector<word::ExprId> children;
    switch (element.content) {
      case ElementDeclaration::Content::kEmpty: content.blanks = schema::Blanks::kForbidden; break;
      case ElementDeclaration::Content::kChildren:
        content.model = to_expression(element.particles, schema_.expressions, letter_for);
        break;
      case ElementDeclaration::Content::kMixed:
        for (const xml::Particle& particle : element.particles) {
          children.push_back(schema_.expressions.letter(letter_for(particle.name)));
        }
        content.model = mixed(children);
        break;
      case ElementDeclaration::Content::kAny:
        if (!anything_.valid()) {
          for (const ElementId id : schema_.roots) children.push_back(schema_.letter(id));
          anything_ = mixed(children);
        }
        content.model = anything_;
        break;
    }
    return content;
  }

  word::ExprId mixed(std::span<const word::ExprId> children) {
    word::Expressions& store = schema_.expressions;
    return store.interleave(store.star(store.choice(children)), store.star(any_text_));
  }

  void add_attributes(const xml::AttributeList& list) {
    const ElementId element = names_.find(std::string_view(list.element));
    const schema::ContentId content =
        element.valid() ? schema_.elements[element].content : schema::ContentId();
    for (const AttributeDeclaration& attribute : list.attributes) {
      budget_.tick();
      schema::AttributeRule rule = rule_for(attribute);
      if (!content.valid()) continue;
      note_prefix(attribute);
      const bool is_required = attribute.presence == AttributeDeclaration::Presence::kRequired;
      schema_.contents[content].attributes.push_back(
          {schema_.attributes.add(std::move(rule)),
           is_required ? schema::Presence::kRequired : schema::Presence::kOptional});
    }
  }

  schema::AttributeRule rule_for(const AttributeDeclaration& attribute) {
    schema::AttributeRule rule{.names = literal_name(attribute.name),
                               .type = type_of(attribute),
                               .position = attribute.position};
    if (!attribute.value) return rule;
    if (!rule.type->accepts(*attribute.value)) {
      diagnostics_.error(attribute.position, "invalid-default",
                         fmt::format("the default of the attribute {} is wrong: {}",
                                     quote(attribute.name), rule.type->explain(*attribute.value)));
      return rule;
    }
    rule.value = {.text = *attribute.value};
    if (attribute.presence == AttributeDeclaration::Presence::kFixed) {
      rule.value->kind = schema::ValueConstraint::Kind::kFixed;
      DatatypeRef& fixed = fixed_types_[{rule.type.get(), *attribute.value}];
      if (!fixed) fixed = datatype::single_value(rule.type, *attribute.value);
      rule.type = fixed;
    }
    return rule;
  }

  // Parameter entities give the same types to hundreds of attributes.
  DatatypeRef type_of(const AttributeDeclaration& attribute) {
    const auto key = std::tie(attribute.type, attribute.tokens);
    const auto found = types_.find(key);
    if (found != types_.end()) return found->second;
    return types_.emplace(key, make_type(attribute)).first->second;
  }

  void note_prefix(const AttributeDeclaration& attribute) {
    constexpr std::string_view kXmlns = "xmlns:";
    if (!attribute.value || !(attribute.name + ":").starts_with(kXmlns)) return;
    const std::string prefix =
        attribute.name.substr(std::min(kXmlns.size(), attribute.name.size()));
    if (prefixes_.insert(prefix).is_new) schema_.prefixes.push_back({prefix, *attribute.value});
  }

  const xml::Dtd& dtd_;
  Diagnostics& diagnostics_;
  Budget& budget_;
  schema::Schema schema_;
  Interner<ElementId, std::string_view> names_;  // The declared ones come first.
  Interner<Id<struct PrefixTag>, std::string> prefixes_;
  word::ExprId any_text_;
  word::ExprId anything_;
  std::map<std::tuple<AttributeDeclaration::Type, std::vector<std::string>>, DatatypeRef,
           std::less<>>
      types_;
  std::map<std::pair<const datatype::Datatype*, std::string>, DatatypeRef> fixed_types_;
};

}  // namespace

schema::Schema compile(const xml::Dtd& dtd, SourceName source, Diagnostics& diagnostics,
                       Budget& budget) {
  check_declarations(dtd, diagnostics, budget);
  return Compiler(dtd, diagnostics, budget).compile(std::move(source));
}

schema::Schema read_schema(const xml::Source& source, const xml::Resolver& resolver,
                           Diagnostics& diagnostics, Budget& budget) {
  const xml::Dtd dtd = xml::read_dtd(source, resolver, budget);
  if (dtd.elements.empty()) {
    diagnostics.warning({source.name()}, "no-elements",
                        "the DTD is empty or declares no element, so no document is valid");
  }
  return compile(dtd, source.name(), diagnostics, budget);
}

}  // namespace hedge::dtd
