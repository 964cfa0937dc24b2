#include "xsd/syntax.h"

#include <fmt/core.h>

#include <algorithm>
#include <unordered_map>

#include "base/unicode.h"
#include "base/wording.h"
#include "datatype/build.h"
#include "xsd/versions.h"

namespace hedge::xsd {
namespace {

std::optional<Count> parse_count(std::string_view text) {
  const bool negative = text.starts_with('-');
  if (negative || text.starts_with('+')) text.remove_prefix(1);
  if (text.empty()) return std::nullopt;
  Count count = 0;
  for (const char digit : text) {
    if (digit < '0' || digit > '9') return std::nullopt;
    count = add_counts(multiply_counts(count, 10), static_cast<Count>(digit - '0'));
  }
  if (negative && count != 0) return std::nullopt;
  return count;
}

bool is_uri(std::string_view text) { return datatype::builtin("anyURI")->accepts(text); }

bool is_legal_value(const AttributeSyntax& syntax, std::string_view value) {
  const auto is_keyword = [&](std::string_view word) { return has_word(syntax.keywords, word); };
  const auto is_qname = [](std::string_view word) { return split_qname(word).has_value(); };
  const auto is_namespace = [](std::string_view word) {
    return word == "##local" || word == "##targetNamespace" ||
           (!word.starts_with("##") && is_uri(word));
  };
  const auto all_words = [&](const auto& is_legal) {
    return std::ranges::all_of(split_at_space(value), is_legal);
  };
  switch (syntax.kind) {
    case ValueKind::kString: return true;
    case ValueKind::kKeyword: return is_keyword(value);
    case ValueKind::kKeywordsOrAll: return value == "#all" || all_words(is_keyword);
    case ValueKind::kNcName: return is_ncname(value);
    case ValueKind::kQName: return is_qname(value);
    case ValueKind::kQNames: return all_words(is_qname);
    case ValueKind::kUri: return is_uri(value);
    case ValueKind::kNamespace: return !value.empty() && is_uri(value);
    case ValueKind::kNamespaceConstraint:
      return value == "##any" || value == "##other" || all_words(is_namespace);
    case ValueKind::kCount: return parse_count(value).has_value();
    case ValueKind::kCountOrUnbounded: return value == "unbounded" || parse_count(value);
  }
  return false;
}

std::string expectation(const AttributeSyntax& syntax) {
  std::vector<std::string> keywords;
  for (const std::string_view word : split_at_space(syntax.keywords)) {
    keywords.push_back(quote(word));
  }
  switch (syntax.kind) {
    case ValueKind::kString: break;
    case ValueKind::kKeyword: return list_of(keywords, "or");
    case ValueKind::kKeywordsOrAll: return "\"#all\" or any of " + list_of(keywords, "and");
    case ValueKind::kNcName: return "an XML name without a colon";
    case ValueKind::kQName: return "an XML name with an optional prefix";
    case ValueKind::kQNames: return "XML names with optional prefixes";
    case ValueKind::kUri: return "a URI";
    case ValueKind::kNamespace: return "a URI (for no namespace, leave the attribute out)";
    case ValueKind::kNamespaceConstraint:
      return R"("##any", "##other", or a list of URIs, "##targetNamespace" and "##local")";
    case ValueKind::kCount: return "a whole number, 0 or more";
    case ValueKind::kCountOrUnbounded: return "a whole number, 0 or more, or \"unbounded\"";
  }
  return "text";
}

std::string describe(const Node& node) {
  const std::string_view qualifier = syntax_of(node.construct).qualifier;
  return fmt::format("{}{}{}", qualifier, qualifier.empty() ? "" : " ", show_tag(*node.element));
}

std::vector<std::string> tags_of(Constructs constructs) {
  std::vector<std::string> tags;
  for (const ConstructSyntax& syntax : all_constructs()) {
    if (!constructs.contains(syntax.construct)) continue;
    for (const std::string_view tag : split_at_space(syntax.tags)) {
      if (std::ranges::count(tags, tag) == 0) tags.emplace_back(tag);
    }
  }
  return tags;
}

// The construct among `options` that `element` is meant to be, or null.
const ConstructSyntax* identify(const xml::Element& element, Constructs options) {
  const ConstructSyntax* found = nullptr;
  for (const ConstructSyntax& syntax : all_constructs()) {
    if (!options.contains(syntax.construct) || !has_word(syntax.tags, element.local())) continue;
    if (found == nullptr || (syntax.required.contains(Attr::kRef) && element.attribute("ref"))) {
      found = &syntax;
    }
  }
  return found;
}

// How far the children seen so far have come through the slots of their parent.
struct Progress {
  std::size_t first_open = 0;
  EnumSet<std::size_t> filled;
  const xml::Element* previous = nullptr;
};

class SyntaxChecker {
 public:
  SyntaxChecker(Diagnostics& diagnostics, Budget& budget)
      : diagnostics_(diagnostics), budget_(budget) {}

  Node check(const xml::Element& element, Construct construct) {
    const NestingGuard guard(budget_, element.position());
    budget_.tick();
    Node node{.construct = construct, .element = &element};
    check_attributes(node);
    if (construct == Construct::kAnnotationText) return node;
    if (construct == Construct::kSchema && is_conditionally_excluded(element, diagnostics_)) {
      diagnostics_.warning(element.position(), "xsd-1-1",
                           "the vc: attributes reserve this whole document for another version, "
                           "such as XSD 1.1; Hedge reads XSD 1.0 and so finds nothing in it");
      return node;
    }
    if (element.has_text()) {
      diagnostics_.error(element.position(), "schema-syntax",
                         fmt::format("{} cannot contain text, but has {}", describe(node),
                                     quote(trim_space(element.text()))));
    }
    check_children(node);
    return node;
  }

 private:
  void check_attributes(Node& node) {
    for (const xml::TreeAttribute& attribute : node.element->attributes()) {
      if (attribute.uri.empty()) {
        check_own_attribute(node, attribute);
      } else {
        check_foreign_attribute(node, attribute);
      }
    }
    if (node.has(Attr::kId)) check_unique_id(node);
    const Attrs required = syntax_of(node.construct).required;
    if (node.attributes.includes(required)) return;
    for (const AttributeSyntax& syntax : all_attributes()) {
      if (!required.contains(syntax.attr) || node.mentions(syntax.attr)) continue;
      diagnostics_.error(
          node.position(), "schema-syntax",
          fmt::format("{} needs the attribute {}", describe(node), quote(syntax.name)));
    }
  }

  void check_own_attribute(Node& node, const xml::TreeAttribute& attribute) {
    const ConstructSyntax& owner = syntax_of(node.construct);
    const Attrs allowed = owner.required | owner.optional;
    for (const AttributeSyntax& syntax : all_attributes()) {
      if (!allowed.contains(syntax.attr) || syntax.name != attribute.local) continue;
      if (is_legal_value(syntax, trim_space(attribute.value))) {
        node.attributes.insert(syntax.attr);
      } else {
        report_bad_value(node, attribute, syntax);
      }
      return;
    }
    report_unknown_attribute(node, attribute, allowed);
  }

  void report_bad_value(const Node& node, const xml::TreeAttribute& attribute,
                        const AttributeSyntax& syntax) {
    const SourcePosition position = node.element->position_of(attribute);
    if (syntax.attr == Attr::kSubstitutionGroup && split_at_space(attribute.value).size() > 1) {
      report_later_version(diagnostics_, position, "a list of substitution groups");
      return;
    }
    diagnostics_.error(position, "schema-syntax",
                       fmt::format("{} is not a legal value of {}: expected {}",
                                   quote(attribute.value), syntax.name, expectation(syntax)));
  }

  void report_unknown_attribute(const Node& node, const xml::TreeAttribute& attribute,
                                Attrs allowed) {
    const SourcePosition position = node.element->position_of(attribute);
    if (is_later_attribute(node.construct, attribute.local)) {
      report_later_version(
          diagnostics_, position,
          fmt::format("the attribute {} on {}", quote(attribute.local), describe(node)));
      return;
    }
    std::vector<std::string> names;
    for (const AttributeSyntax& syntax : all_attributes()) {
      if (allowed.contains(syntax.attr)) names.emplace_back(syntax.name);
    }
    diagnostics_.error(position, "schema-syntax",
                       fmt::format("{} cannot have the attribute {}{}", describe(node),
                                   quote(attribute.local), did_you_mean(attribute.local, names)));
  }

  void check_foreign_attribute(const Node& node, const xml::TreeAttribute& attribute) {
    if (attribute.uri == kXsdNamespace) {
      diagnostics_.error(node.element->position_of(attribute), "schema-syntax",
                         fmt::format("the attribute {} of {} must be written without a prefix",
                                     quote(attribute.local), describe(node)));
    } else if (attribute.uri == kXmlNamespace && attribute.local == "lang" &&

               !datatype::builtin("language")->accepts(attribute.value)) {
      diagnostics_.error(node.element->position_of(attribute), "schema-syntax",
                         fmt::format("{} is not a legal value of xml:lang: expected a language tag",
                                     quote(attribute.value)));
    }
  }

  void check_unique_id(const Node& node) {
    const auto [first, is_new] = ids_.emplace(node.token(Attr::kId), node.element);
    if (is_new) return;
    diagnostics_.error(node.position(Attr::kId), "schema-syntax",
                       fmt::format("the id {} is already used on line {}", quote(first->first),
                                   first->second->position().line));
  }

  void check_children(Node& node) {
    Progress progress;
    for (const xml::Element& child : node.element->children()) {
      if (is_conditionally_excluded(child, diagnostics_)) continue;
      const ConstructSyntax* syntax = place(node, child, progress);
      if (syntax == nullptr) continue;
      progress.previous = &child;
      Node checked = check(child, syntax->construct);
      if (checked.construct != Construct::kAnnotation) node.children.push_back(std::move(checked));
    }
    const auto& slots = syntax_of(node.construct).slots;
    for (std::size_t at = 0; at < slots.size(); ++at) {
      if (!slots[at].is_required() || progress.filled.contains(at)) continue;
      diagnostics_.error(node.position(), "schema-syntax",
                         fmt::format("{} needs a child: {}", describe(node),
                                     list_of(tags_of(slots[at].options), "or")));
    }
  }

  // Finds the slot of `child`. One that is out of order is reported, but still identified.
  const ConstructSyntax* place(const Node& parent, const xml::Element& child, Progress& progress) {
    const auto& slots = syntax_of(parent.construct).slots;
    const ConstructSyntax* found = nullptr;
    for (std::size_t at = 0; at < slots.size() && child.uri() == kXsdNamespace; ++at) {
      const ConstructSyntax* syntax = identify(child, slots[at].options);
      if (syntax == nullptr) continue;
      found = syntax;
      progress.filled.insert(at);
      if (at < progress.first_open) continue;
      progress.first_open = slots[at].repeats() ? at : at + 1;
      if (slots[at].occurs == Slot::Occurs::kInsteadOfRest) progress.first_open = slots.size();
      return found;
    }
    if (found == nullptr) {
      report_unknown_child(parent, child);
    } else {
      diagnostics_.error(child.position(), "schema-syntax",
                         fmt::format("{} cannot come after {} in {}", show_tag(child),
                                     show_tag(*progress.previous), describe(parent)));
    }
    return found;
  }

  void report_unknown_child(const Node& parent, const xml::Element& child) {
    if (child.uri() == kXsdNamespace && is_later_child(parent.construct, child.local())) {
      report_later_version(diagnostics_, child.position(),
                           fmt::format("{} in {}", show_tag(child), show_tag(*parent.element)));
      return;
    }
    Constructs options;
    for (const Slot& slot : syntax_of(parent.construct).slots) options = options | slot.options;
    const std::vector<std::string> tags = tags_of(options);
    std::string advice = child.uri() == kXsdNamespace
                             ? did_you_mean(child.local(), tags)
                             : fmt::format(": it is not in the namespace {}", kXsdNamespace);
    if (advice.empty()) advice = "; expected " + list_of(tags, "or");
    diagnostics_.error(
        child.position(), "schema-syntax",
        fmt::format("{} is not allowed in {}{}", show_tag(child), describe(parent), advice));
  }

  Diagnostics& diagnostics_;
  Budget& budget_;
  std::unordered_map<std::string_view, const xml::Element*> ids_;
};

}  // namespace

bool Node::mentions(Attr attr) const {
  return element->find_attribute(syntax_of(attr).name) != nullptr;
}

std::string_view Node::text(Attr attr) const {
  return has(attr) ? element->find_attribute(syntax_of(attr).name)->value : std::string_view();
}

std::string_view Node::token(Attr attr) const { return trim_space(text(attr)); }

bool Node::flag(Attr attr) const { return token(attr) == "true" || token(attr) == "1"; }

std::optional<Count> Node::count(Attr attr) const {
  return token(attr) == "unbounded" ? kUnbounded : parse_count(token(attr));
}

const Node* Node::child(Constructs constructs) const {
  for (const Node& node : children) {
    if (constructs.contains(node.construct)) return &node;
  }
  return nullptr;
}

SourcePosition Node::position(Attr attr) const {
  return element->position_of(syntax_of(attr).name);
}

std::string show_tag(const xml::Element& element) {
  return fmt::format("<{}>", element.qualified_name());
}

std::optional<Node> check_syntax(const xml::Element& root, Diagnostics& diagnostics,
                                 Budget& budget) {
  if (root.is(kXsdNamespace, "schema")) {
    return SyntaxChecker(diagnostics, budget).check(root, Construct::kSchema);
  }
  diagnostics.error(
      root.position(), "not-a-schema",
      fmt::format(
          "this is not an XML Schema: its document element is {}, "
          "and must be \"schema\" in the namespace {}",
          quote(to_string(ExpandedName{std::string(root.uri()), std::string(root.local())})),
          kXsdNamespace));
  return std::nullopt;
}

}  // namespace hedge::xsd
