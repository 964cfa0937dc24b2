// Checks a file against the XML syntax (section 3 of the specification) and spells out what its
// elements inherit (sections 4.1 to 4.4 and 4.8 to 4.10).
#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "base/unicode.h"
#include "base/wording.h"
#include "relaxng/syntax.h"
#include "xml/tree.h"

namespace hedge::relaxng {
namespace {

using xml::Element;

// Where an element may stand.
enum class Place : std::uint8_t { kPattern, kNameClass, kGrammar, kOverrides, kData, kWildcard };

struct Construct {
  std::string_view name;
  Place place;
  Tag tag;
  std::array<std::string_view, 2> attributes;  // Besides `ns` and `datatypeLibrary`.
};

constexpr auto kConstructs = std::to_array<Construct>({
    {"ref", Place::kPattern, Tag::kRef, {"name"}},
    {"optional", Place::kPattern, Tag::kOptional, {}},
    {"attribute", Place::kPattern, Tag::kAttribute, {"name"}},
    {"element", Place::kPattern, Tag::kElement, {"name"}},
    {"choice", Place::kPattern, Tag::kChoice, {}},
    {"value", Place::kPattern, Tag::kValue, {"type"}},
    {"group", Place::kPattern, Tag::kGroup, {}},
    {"interleave", Place::kPattern, Tag::kInterleave, {}},
    {"zeroOrMore", Place::kPattern, Tag::kZeroOrMore, {}},
    {"oneOrMore", Place::kPattern, Tag::kOneOrMore, {}},
    {"data", Place::kPattern, Tag::kData, {"type"}},
    {"text", Place::kPattern, Tag::kText, {}},
    {"empty", Place::kPattern, Tag::kEmpty, {}},
    {"list", Place::kPattern, Tag::kList, {}},
    {"mixed", Place::kPattern, Tag::kMixed, {}},
    {"parentRef", Place::kPattern, Tag::kParentRef, {"name"}},
    {"notAllowed", Place::kPattern, Tag::kNotAllowed, {}},
    {"externalRef", Place::kPattern, Tag::kExternalRef, {"href"}},
    {"grammar", Place::kPattern, Tag::kGrammar, {}},
    {"define", Place::kGrammar, Tag::kDefine, {"name", "combine"}},
    {"start", Place::kGrammar, Tag::kDefine, {"combine"}},
    {"div", Place::kGrammar, Tag::kDiv, {}},
    {"include", Place::kGrammar, Tag::kInclude, {"href"}},
    {"define", Place::kOverrides, Tag::kDefine, {"name", "combine"}},
    {"start", Place::kOverrides, Tag::kDefine, {"combine"}},
    {"div", Place::kOverrides, Tag::kDiv, {}},
    {"name", Place::kNameClass, Tag::kName, {}},
    {"anyName", Place::kNameClass, Tag::kAnyName, {}},
    {"nsName", Place::kNameClass, Tag::kNsName, {}},
    {"choice", Place::kNameClass, Tag::kChoice, {}},
    {"param", Place::kData, Tag::kParam, {"name"}},
    {"except", Place::kData, Tag::kChoice, {}},
    {"except", Place::kWildcard, Tag::kChoice, {}},
});

std::vector<std::string> names_allowed_in(Place place) {
  std::vector<std::string> names;
  for (const Construct& construct : kConstructs) {
    if (construct.place == place) names.emplace_back(construct.name);
  }
  return names;
}

std::string expectation(Place place) {
  if (place == Place::kPattern) return "a pattern";
  std::vector<std::string> names = names_allowed_in(place);
  for (std::string& name : names) name = quote(name);
  return list_of(names, "or");
}

struct Inherited {
  std::string_view ns;
  std::string_view library;
};

// An element of the schema that is being read, and the next of its children in our namespace.
struct Frame {
  const Element& element;
  Inherited inherited;
  const Element* next = nullptr;
};

// At least as many as its node will have.
std::size_t count_children(const Frame& frame, Tag tag) {
  std::size_t count = tag == Tag::kElement || tag == Tag::kAttribute ? 1 : 0;
  for (const Element* child = frame.next; child != nullptr; child = child->next_sibling()) ++count;
  return count;
}

class XmlSyntaxParser {
 public:
  XmlSyntaxParser(const ParseContext& context, SyntaxFile& file) : context_(context), file_(file) {}

  void parse_root(const Element& root) {
    if (root.uri() != kStructureNamespace) {
      throw SyntaxError(root.position(), "not-a-schema",
                        fmt::format("this is not a RELAX NG schema: {} is not in the namespace {}",
                                    quote(root.qualified_name()), quote(kStructureNamespace)));
    }
    file_.root = parse(root, Place::kPattern, {context_.inherited_namespace, {}});
  }

 private:
  Node parse(const Element& element, Place place, Inherited inherited) {
    Node node{.position = element.position()};
    const NestingGuard guard(context_.budget, node.position);
    const auto* construct =
        std::find_if(kConstructs.begin(), kConstructs.end(), [&](const Construct& candidate) {
          return candidate.place == place && candidate.name == element.local();
        });
    if (construct == kConstructs.end()) {
      error(node.position, fmt::format("{} is not allowed here; expected {}{}",
                                       quote(element.local()), expectation(place),
                                       did_you_mean(element.local(), names_allowed_in(place))));
      return node;
    }
    node.tag = construct->tag;
    Frame frame{element, inherited};
    read_common_attributes(frame, *construct);
    if (node.tag == Tag::kName || node.tag == Tag::kValue || node.tag == Tag::kParam) {
      read_textual(frame, node);
      return node;
    }
    if (element.has_text()) {
      error(node.position, fmt::format("{} must not contain the text {}", quote(element.local()),
                                       quote(trim_space(element.text()))));
    }
    frame.next = skip_annotations(element.first_child());
    node.children.reserve(count_children(frame, node.tag));
    read_content(frame, place, node);
    if (frame.next != nullptr) {
      error(frame.next->position(),
            fmt::format("{} is not allowed here; expected the end of {}",
                        quote(frame.next->local()), quote(element.local())));
    }
    return node;
  }

  void read_common_attributes(Frame& frame, const Construct& construct) {
    const Element& element = frame.element;
    for (const xml::Binding& binding : element.declared_bindings()) {
      if (!binding.prefix.empty()) note_prefix(binding.prefix, binding.uri);
    }
    for (const xml::TreeAttribute& attribute : element.attributes()) {
      if (!attribute.uri.empty() && attribute.uri != kStructureNamespace) continue;
      const std::string_view name = attribute.uri.empty() ? attribute.local : "*";
      if (name == "ns") {
        frame.inherited.ns = attribute.value;
        if (element.parent() == nullptr) note_prefix("", attribute.value);
      } else if (name == "datatypeLibrary") {
        frame.inherited.library = attribute.value;
        check_library_uri(attribute.value, element.position_of(attribute), context_.diagnostics);
      } else if (name != construct.attributes[0] && name != construct.attributes[1]) {
        error(element.position_of(attribute),
              fmt::format("{} has no attribute {}", quote(element.local()),
                          quote(to_string(ExpandedName{std::string(attribute.uri),
                                                       std::string(attribute.local)}))));
      }
    }
  }

  void read_textual(const Frame& frame, Node& node) {
    const Element& element = frame.element;
    if (const Element* child = element.first_child()) {
      error(child->position(), fmt::format("{} may contain only text", quote(element.local())));
    }
    if (node.tag == Tag::kName) {
      node = name_node(element, element.text(), frame.inherited.ns, node.position);
    } else if (node.tag == Tag::kParam) {
      read_ncname(element, "name", node);
      node.literal.text = element.text();
    } else {
      node.name = "token";
      if (element.attribute("type")) read_type(frame, node);
      node.literal = value_literal(element.text(), frame.inherited.ns, element);
    }
  }

  void read_content(Frame& frame, Place place, Node& node) {
    const Element& element = frame.element;
    switch (node.tag) {
      case Tag::kElement:
      case Tag::kAttribute: read_named_pattern(frame, node); break;
      case Tag::kRef:
      case Tag::kParentRef: read_ncname(element, "name", node); break;
      case Tag::kEmpty:
      case Tag::kText:
      case Tag::kNotAllowed: break;
      case Tag::kData: read_data(frame, node); break;
      case Tag::kExternalRef: read_link(frame, node); break;
      case Tag::kGrammar: read_rest(frame, Place::kGrammar, node); break;
      case Tag::kDefine: read_definition(frame, node); break;
      case Tag::kDiv: read_rest(frame, place, node); break;
      case Tag::kInclude:
        read_link(frame, node);
        read_rest(frame, Place::kOverrides, node);
        break;
      case Tag::kNsName: node.uri = frame.inherited.ns; [[fallthrough]];
      case Tag::kAnyName:
        if (frame.next != nullptr) read_one(frame, Place::kWildcard, node);
        break;
      default:
        const bool of_names = place == Place::kNameClass || place == Place::kWildcard;
        read_one_or_more(frame, of_names ? Place::kNameClass : Place::kPattern, node);
    }
  }

  void read_named_pattern(Frame& frame, Node& node) {
    const Element& element = frame.element;
    if (const auto name = element.attribute("name")) {
      const bool inherits = node.tag == Tag::kElement || element.attribute("ns");
      node.children.push_back(name_node(element, *name, inherits ? frame.inherited.ns : "",
                                        element.position_of("name")));
    } else if (frame.next == nullptr) {
      error(node.position,
            fmt::format("{} needs a \"name\" attribute or a name class", quote(element.local())));
      node.tag = Tag::kError;
      return;
    } else {
      read_one(frame, Place::kNameClass, node);
    }
    if (node.tag == Tag::kElement) {
      read_one_or_more(frame, Place::kPattern, node);
    } else if (frame.next != nullptr) {
      read_one(frame, Place::kPattern, node);
    }
  }

  void read_data(Frame& frame, Node& node) {
    read_type(frame, node);
    while (frame.next != nullptr) {
      read_one(frame, Place::kData, node);
      if (node.children.back().tag == Tag::kChoice) break;
    }
  }

  void read_definition(Frame& frame, Node& node) {
    const Element& element = frame.element;
    if (const auto written = element.attribute("combine")) {
      const std::string_view method = trim_space(*written);
      node.combine = method == "interleave" ? Combine::kInterleave : Combine::kChoice;
      if (method != "interleave" && method != "choice") {
        error(element.position_of("combine"),
              fmt::format(R"("combine" must be "choice" or "interleave", not {})", quote(method)));
      }
    }
    if (element.local() == "start") {
      read_one(frame, Place::kPattern, node);
    } else {
      read_ncname(element, "name", node);
      read_one_or_more(frame, Place::kPattern, node);
    }
  }

  void read_one(Frame& frame, Place place, Node& parent) {
    if (frame.next == nullptr) {
      error(frame.element.position(),
            fmt::format("{} is incomplete; expected {}", quote(frame.element.local()),
                        expectation(place)));
      parent.children.emplace_back();
      return;
    }
    parent.children.push_back(parse(*frame.next, place, frame.inherited));
    frame.next = skip_annotations(frame.next->next_sibling());
  }

  void read_rest(Frame& frame, Place place, Node& parent) {
    while (frame.next != nullptr) read_one(frame, place, parent);
  }

  void read_one_or_more(Frame& frame, Place place, Node& parent) {
    read_one(frame, place, parent);
    read_rest(frame, place, parent);
  }

  const Element* skip_annotations(const Element* sibling) {
    while (sibling != nullptr && sibling->uri() != kStructureNamespace) {
      if (!file_.schematron && is_schematron_namespace(sibling->uri())) {
        file_.schematron = sibling->position();
      }
      sibling = sibling->next_sibling();
    }
    return sibling;
  }

  std::optional<std::string_view> required(const Element& element, std::string_view attribute) {
    const std::optional<std::string_view> value = element.attribute(attribute);
    if (!value) {
      error(element.position(),
            fmt::format("{} needs the attribute {}", quote(element.local()), quote(attribute)));
    }
    return value;
  }

  void read_ncname(const Element& element, std::string_view attribute, Node& node) {
    const std::optional<std::string_view> value = required(element, attribute);
    node.name = trim_space(value.value_or(""));
    if (is_schema_ncname(node.name)) return;
    node.tag = Tag::kError;
    if (value) {
      error(element.position_of(attribute),
            fmt::format("{} is not a valid name without a colon", quote(node.name)));
    }
  }

  void read_type(const Frame& frame, Node& node) {
    read_ncname(frame.element, "type", node);
    node.uri = frame.inherited.library;
  }

  void read_link(const Frame& frame, Node& node) {
    node.uri = frame.inherited.ns;
    if (const auto href = required(frame.element, "href")) {
      node.link = checked_link(frame.element.reference_to(*href), context_.diagnostics);
    }
    if (node.link == nullptr) node.tag = Tag::kError;
  }

  Node name_node(const Element& scope, std::string_view written, std::string_view default_namespace,
                 const SourcePosition& position) {
    const std::optional<PrefixedName> name = split_qname(trim_space(written));
    if (!name || !is_schema_ncname(name->local) ||
        (!name->prefix.empty() && !is_schema_ncname(name->prefix))) {
      error(position, fmt::format("{} is not a valid name", quote(trim_space(written))));
      return {};
    }
    const auto uri = name->prefix.empty() ? default_namespace : scope.uri_of(name->prefix);
    if (!uri) {
      error(position, fmt::format("the prefix {} is not declared", quote(name->prefix)));
      return {};
    }
    return {.tag = Tag::kName,
            .position = position,
            .name = std::string(name->local),
            .uri = std::string(*uri)};
  }

  void note_prefix(std::string_view prefix, std::string_view uri) {
    file_.prefixes.push_back({std::string(prefix), std::string(uri)});
  }

  void error(const SourcePosition& position, std::string message) {
    context_.diagnostics.error(position, "syntax", std::move(message));
  }

  const ParseContext& context_;
  SyntaxFile& file_;
};

}  // namespace

SyntaxFile parse_xml_syntax(const xml::Source& source, const ParseContext& context) {
  const xml::Tree tree(source, context.resolver, context.budget, {[](const Element& element) {
                         return element.uri() != kStructureNamespace;
                       }});
  SyntaxFile file{.bytes = tree.source_bytes()};
  XmlSyntaxParser(context, file).parse_root(tree.root());
  return file;
}

}  // namespace hedge::relaxng
