// Writes a schema as a RELAX NG grammar with one definition for each element type.
#include <fmt/core.h>

#include <algorithm>

#include "base/wording.h"
#include "convert/plain_schema.h"
#include "convert/rng_datatypes.h"
#include "convert/rng_printer.h"
#include "convert/writers.h"
#include "schema/namespaces.h"

namespace hedge::convert {
namespace {

using datatype::Role;
using schema::NameClass;
using schema::Schema;

bool has_id_role(const datatype::Datatype& type) {
  return type.may_have(Role::kId) || type.may_have(Role::kIdRef);
}

// No attribute has these names, and RELAX NG forbids mentioning them.
NameClass without_mention_of_xmlns(const NameClass& names) {
  if (names.single() != nullptr && names.single()->local != "xmlns" &&
      names.single()->uri != relaxng::kReservedAttributeNamespace) {
    return names;
  }
  const NameClass space =
      NameClass::in_namespace(std::string(relaxng::kReservedAttributeNamespace));
  const NameClass name = NameClass::of({"", "xmlns"});
  const NameClass result = names.contains_other_namespaces() ? names | space : names - space;
  return names.contains_rest_of("") ? result | name : result - name;
}

// Jing makes the operands of a choice into a chain and recurses along it, so thousands of them
// overflow its stack. They are put in bundles instead.
void bundle_wide_choices(Node& node) {
  constexpr std::size_t kMostOperands = 256;
  constexpr std::size_t kBundleSize = 32;
  for (Node& child : node.children) bundle_wide_choices(child);
  if (node.tag != Tag::kChoice && node.tag != Tag::kAnyName && node.tag != Tag::kNsName) return;
  while (node.children.size() > kMostOperands) {
    std::vector<Node> bundles;
    for (Node& child : node.children) {
      const bool is_last = &child == &node.children.back();
      if (bundles.empty() || (bundles.back().children.size() == kBundleSize && !is_last)) {
        bundles.push_back({.tag = Tag::kChoice});
      }
      bundles.back().children.push_back(std::move(child));
    }
    node.children = std::move(bundles);
  }
}

class GrammarWriter {
 public:
  GrammarWriter(const PlainSchema& plain, IdTypes id_types, Budget& budget, Losses& losses)
      : plain_(plain),
        schema_(plain.rules),
        budget_(budget),
        datatypes_(definitions_, id_types, budget, losses),
        element_names_(schema_.elements.size()) {}

  Node run() {
    std::vector<word::ExprId> models;
    for (const PlainSchema::Element& element : plain_.elements) {
      element_names_[element.id] = definitions_.names.give(name_hint(schema_, element.id), "any");
      models.push_back(element.model);
    }
    std::vector<Node> roots;
    for (const schema::ElementId root : schema_.roots) {
      roots.push_back(reference_to(element_names_[root]));
    }
    definitions_.add("", combine(Tag::kChoice, std::move(roots)));
    PatternWriter patterns(schema_.expressions, models, plain_.names, definitions_,
                           [this](word::LetterId letter) { return write_letter(letter); });
    for (const PlainSchema::Element& element : plain_.elements) {
      current_ = element.id;
      definitions_.add(
          element_names_[element.id],
          named(Tag::kElement, schema_.elements[element.id].names, patterns.write(element.model)));
    }
    bundle_wide_choices(definitions_.grammar);
    return std::move(definitions_.grammar);
  }

  // Where the first ID or IDREF that was written comes from.
  [[nodiscard]] const std::optional<SourcePosition>& first_id() const { return first_id_; }

 private:
  static Node named(Tag tag, const NameClass& names, Node content) {
    if (names.empty()) return {.tag = Tag::kNotAllowed};
    Node node = wrap(tag, name_class_node(names));
    node.children.push_back(std::move(content));
    return node;
  }

  Node write_letter(word::LetterId letter) {
    budget_.tick();
    if (schema::kind_of(letter) == schema::LetterKind::kElement) {
      return reference_to(element_names_[schema::element_of(letter)]);
    }
    if (schema::kind_of(letter) == schema::LetterKind::kText) {
      const schema::TextRule& rule = schema_.texts[schema::text_of(letter)];
      return write_type(rule.type, element_names_[current_], rule.position);
    }
    const schema::AttributeRule& rule = schema_.attributes[schema::attribute_of(letter)];
    const ExpandedName* name = rule.names.single();
    return named(Tag::kAttribute, without_mention_of_xmlns(rule.names),
                 write_type(rule.type, name == nullptr ? "attribute" : name->local, rule.position));
  }

  Node write_type(const datatype::DatatypeRef& type, std::string_view owner,
                  const SourcePosition& position) {
    // The built-in types, which `xsi:type` can name, have no place of their own.
    if (has_id_role(*type) && (!first_id_ || first_id_->line == 0)) {
      first_id_ = position.line == 0 ? SourcePosition{schema_.source} : position;
    }
    return datatypes_.write(type, owner, position);
  }

  const PlainSchema& plain_;
  const Schema& schema_;
  Budget& budget_;
  Definitions definitions_;
  DatatypeWriter datatypes_;
  IdVector<schema::ElementId, std::string> element_names_;
  schema::ElementId current_;
  std::optional<SourcePosition> first_id_;
};

bool obeys_dtd_compatibility(const std::string& text, relaxng::Syntax syntax, Budget& budget) {
  Diagnostics ignored([](const Diagnostic&) {});
  return relaxng::read(xml::Source::borrowed(text, "result"), {syntax, schema::IdRules::kChecked},
                       xml::Resolver(), budget, ignored)
      .has_value();
}

// Only the namespaces that a DTD itself declares are known.
Schema with_namespaces(const Schema& literal, Losses& losses) {
  schema::ExpandedSchema expanded = schema::with_expanded_names(literal);
  const auto warn_of_unbound = [&](const auto& rules, const auto& images, const auto& origins) {
    std::vector<bool> has_image(rules.size());
    for (const auto image : images.ids()) {
      if (!images[image].names.empty()) has_image[origins[image].index()] = true;
    }
    for (const auto id : rules.ids()) {
      const ExpandedName* name = rules[id].names.single();
      if (has_image[id.index()] || name == nullptr || name->local.find(':') == std::string::npos ||
          schema::is_namespace_declaration(name->local)) {
        continue;
      }
      losses.warn(
          rules[id].position, "unbound-prefix",
          fmt::format("{} is left out: no xmlns attribute with a default gives its prefix a "
                      "namespace where it can occur",
                      quote(name->local)));
    }
  };
  warn_of_unbound(literal.elements, expanded.schema.elements, expanded.literal_element);
  warn_of_unbound(literal.attributes, expanded.schema.attributes, expanded.literal_attribute);
  return std::move(expanded.schema);
}

void warn_of_dtd_entities(const Schema& literal, Losses& losses) {
  const auto found = std::find_if(
      literal.attributes.begin(), literal.attributes.end(),
      [](const schema::AttributeRule& rule) { return rule.type->may_have(Role::kEntity); });
  if (found == literal.attributes.end()) return;
  losses.warn(found->position, "entities-unchecked",
              "the result does not check that an ENTITY attribute names an unparsed entity");
}

}  // namespace

std::string write_relaxng(const Schema& schema, relaxng::Syntax syntax, Budget& budget,
                          Losses& losses) {
  const bool is_dtd = schema.name_matching == schema::NameMatching::kLiteral;
  if (is_dtd) warn_of_dtd_entities(schema, losses);
  const PlainSchema plain =
      make_plain(is_dtd ? with_namespaces(schema, losses) : schema, budget, losses);
  const auto print = [&](GrammarWriter& writer) {
    return print_grammar(writer.run(), syntax, plain.rules.prefixes);
  };
  GrammarWriter writer(plain, IdTypes::kKept, budget, losses);
  std::string text = print(writer);
  if (!writer.first_id()) return text;

  const bool keeps_ids = obeys_dtd_compatibility(text, syntax, budget);
  if (schema.id_rules != schema::IdRules::kUnchecked) {
    losses.warn(*writer.first_id(), "ids-unchecked",
                keeps_ids ? "only a validator that follows DTD Compatibility will check that IDs "
                            "are unique and that IDREFs refer to them"
                          : "the result does not check that IDs are unique or that IDREFs refer to "
                            "them, as RELAX NG cannot for this schema");
  }
  if (keeps_ids) return text;
  GrammarWriter without_ids(plain, IdTypes::kAsNames, budget, losses);
  return print(without_ids);
}

}  // namespace hedge::convert
