#include "compare/writer.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "xml/escape.h"

namespace hedge::compare {
namespace {

using schema::PrefixBinding;

// The name of an element and its attributes, as they are written.
struct Tag {
  std::string name;
  std::vector<std::pair<std::string, std::string>> attributes;

  [[nodiscard]] bool has(const std::string& attribute) const {
    return std::any_of(attributes.begin(), attributes.end(),
                       [&](const auto& own) { return own.first == attribute; });
  }
};

std::string_view prefix_of(std::string_view qname) {
  const std::size_t colon = qname.find(':');
  return colon == std::string_view::npos ? std::string_view() : qname.substr(0, colon);
}

// Decides how tags are written, as the walk enters and leaves elements.
class Speller {
 public:
  Speller(const Document& document, Grammar& grammar, const Spelling& spelling)
      : document_(document),
        grammar_(grammar),
        vocabulary_(grammar.vocabulary()),
        spelling_(spelling),
        original_(spelling.original != nullptr ? *spelling.original : grammar.schema()) {
    if (is_literal()) place_declarations();
  }

  Tag enter(NodeId id) {
    scope_sizes_.push_back(scope_.size());
    return is_literal() ? literal_tag(id) : expanded_tag(document_.nodes[id]);
  }

  [[nodiscard]] bool is_needed_host(ElementId type) const {
    return !undeclared_.empty() &&
           std::all_of(undeclared_.begin(), undeclared_.end(), [&](const std::string& prefix) {
             return find_declaration(original_, literal_type({type}), prefix) != nullptr;
           });
  }

  void leave() {
    scope_.resize(scope_sizes_.back());
    scope_sizes_.pop_back();
  }

 private:
  [[nodiscard]] bool is_literal() const {
    return original_.name_matching == schema::NameMatching::kLiteral;
  }

  [[nodiscard]] const schema::ElementType& literal_type(const Node& node) const {
    const schema::ExpandedSchema* expansion = spelling_.expansion;
    return original_
        .elements[expansion != nullptr ? expansion->literal_element[node.type] : node.type];
  }

  [[nodiscard]] Tag written_names(const Node& node) const {
    Tag tag{literal_type(node).names.single()->local};
    for (const Attribute& attribute : node.attributes) {
      const schema::ExpandedSchema* expansion = spelling_.expansion;
      const AttributeId rule =
          expansion != nullptr ? expansion->literal_attribute[attribute.rule] : attribute.rule;
      tag.attributes.emplace_back(original_.attributes[rule].names.single()->local,
                                  vocabulary_.literal(attribute.value.literal).text);
    }
    return tag;
  }

  // A DTD says which elements may declare a prefix: the nearest such ancestor does.
  void place_declarations() {
    IdVector<NodeId, NodeId> parents(document_.nodes.size());
    for (const NodeId id : document_.in_order()) {
      const Node& node = document_.nodes[id];
      if (node.is_text()) continue;
      for (const NodeId child : node.children) parents[child] = id;
      const Tag tag = written_names(node);
      std::vector<std::string_view> prefixes{prefix_of(tag.name)};
      for (const auto& attribute : tag.attributes) prefixes.push_back(prefix_of(attribute.first));
      for (const std::string_view prefix : prefixes) {
        if (prefix.empty() || prefix == "xml" || prefix == "xmlns") continue;
        NodeId host = id;
        while (host.valid() && find_declaration(original_, literal_type(document_.nodes[host]),
                                                prefix) == nullptr) {
          host = parents[host];
        }
        (host.valid() ? declarations_[host] : undeclared_).emplace(prefix);
      }
    }
  }

  Tag literal_tag(NodeId id) {
    const Node& node = document_.nodes[id];
    const schema::ElementType& type = literal_type(node);
    Tag tag = written_names(node);
    std::set<std::string> wanted;
    if (const auto placed = declarations_.find(id); placed != declarations_.end()) {
      wanted = placed->second;
    }
    if (spelling_.expansion != nullptr) {
      const schema::AttributeRule* own = find_declaration(original_, type, "");
      if (own != nullptr && own->value && own->value->text != uri_of("")) wanted.emplace();
      for (const schema::AttributeUse& use : original_.contents[type.content].attributes) {
        const std::string& name = original_.attributes[use.rule].names.single()->local;
        if (use.presence == schema::Presence::kRequired && schema::is_namespace_declaration(name)) {
          wanted.insert(name.substr(std::min(name.size(), std::string_view("xmlns:").size())));
        }
      }
    }
    for (const std::string& prefix : wanted) {
      if (tag.has(schema::declaration_of(prefix))) continue;
      const schema::AttributeRule& rule = *find_declaration(original_, type, prefix);
      declare(tag, prefix, rule.value ? rule.value->text : undefaulted_uri(prefix));
    }
    return tag;
  }

  [[nodiscard]] std::string undefaulted_uri(const std::string& prefix) const {
    for (const PrefixBinding& known : grammar_.schema().prefixes) {
      if (known.prefix == prefix) return original_uri(known.uri);
    }
    return prefix.empty() ? std::string(uri_of("")) : "urn:" + prefix;
  }

  Tag expanded_tag(const Node& node) {
    Tag tag;
    std::set<std::string> reserved;
    const auto bind_prefixes = [&](const Value& value) {
      for (const auto& binding : vocabulary_.literal(value.literal).bindings) {
        const std::string uri = original_uri(binding.uri);
        if (reserved.insert(binding.prefix).second && uri_of(binding.prefix) != uri) {
          declare(tag, binding.prefix, uri);
        }
      }
    };
    for (const Attribute& attribute : node.attributes) bind_prefixes(attribute.value);
    for (const NodeId child : node.children) {
      if (document_.nodes[child].is_text()) bind_prefixes(document_.nodes[child].text);
    }

    const ExpandedName name = original_name(node.name, original_.elements[node.type].names);
    const bool can_take_default = !reserved.contains("") && name.uri != kXmlNamespace &&
                                  (name.uri.empty() || scope_sizes_.size() == 1);
    if (uri_of("") != name.uri && can_take_default) declare(tag, "", name.uri);
    tag.name = uri_of("") == name.uri ? name.local : prefixed(tag, name);
    for (const Attribute& attribute : node.attributes) {
      const bool is_original = attribute.rule.index() < original_.attributes.size();
      const ExpandedName own = original_name(
          attribute.name,
          (is_original ? original_.attributes[attribute.rule] : grammar_.rule(attribute.rule))
              .names);
      std::string written = own.uri.empty() ? own.local : prefixed(tag, own);
      tag.attributes.emplace_back(std::move(written),
                                  vocabulary_.literal(attribute.value.literal).text);
    }
    return tag;
  }

  [[nodiscard]] std::string original_uri(const std::string& uri) const {
    for (const schema::NamespaceMapping& mapping : spelling_.mappings) {
      if (mapping.to == uri) return mapping.from;
    }
    return uri;
  }

  // Several namespaces may have been mapped to one: the rule tells which is meant.
  [[nodiscard]] ExpandedName original_name(NameId id, const schema::NameClass& allowed) const {
    const ExpandedName& name = vocabulary_.name(id);
    for (const schema::NamespaceMapping& mapping : spelling_.mappings) {
      if (mapping.to == name.uri && allowed.contains({mapping.from, name.local})) {
        return {mapping.from, name.local};
      }
    }
    return name;
  }

  [[nodiscard]] std::string_view uri_of(std::string_view prefix) const {
    if (prefix == "xml") return kXmlNamespace;
    const auto binding =
        std::find_if(scope_.rbegin(), scope_.rend(),
                     [&](const PrefixBinding& own) { return own.prefix == prefix; });
    return binding == scope_.rend() ? std::string_view() : binding->uri;
  }

  void declare(Tag& tag, const std::string& prefix, const std::string& uri) {
    scope_.push_back({prefix, uri});
    tag.attributes.emplace_back(schema::declaration_of(prefix), uri);
  }

  std::string prefixed(Tag& tag, const ExpandedName& name) {
    std::string prefix = name.uri == kXmlNamespace ? "xml" : name.uri == kXsiNamespace ? "xsi" : "";
    for (const std::vector<PrefixBinding>* known : {&std::as_const(scope_), &original_.prefixes}) {
      for (const PrefixBinding& binding : *known) {
        if (prefix.empty() && binding.uri == name.uri) prefix = binding.prefix;
      }
    }
    for (std::size_t number = 1;
         prefix.empty() || (!uri_of(prefix).empty() && uri_of(prefix) != name.uri); ++number) {
      prefix = fmt::format("ns{}", number);
    }
    if (uri_of(prefix).empty()) declare(tag, prefix, name.uri);
    return prefix + ':' + name.local;
  }

  const Document& document_;
  Grammar& grammar_;
  const Vocabulary& vocabulary_;
  const Spelling& spelling_;
  const schema::Schema& original_;
  std::map<NodeId, std::set<std::string>> declarations_;
  std::set<std::string> undeclared_;
  std::vector<PrefixBinding> scope_;
  std::vector<std::size_t> scope_sizes_;
};

// Declares the unparsed entities that the document names and the schema does not have.
std::string doctype(const Document& document, Grammar& grammar, const std::string& root) {
  const Vocabulary& vocabulary = grammar.vocabulary();
  std::vector<datatype::Token> tokens;
  const auto gather = [&](const Value& value) {
    const datatype::Literal& literal = vocabulary.literal(value.literal);
    if (vocabulary.type(value.type)->may_have(datatype::Role::kEntity) &&
        vocabulary.accepts(value.type, value.literal)) {
      vocabulary.type(value.type)->append_tokens(literal.text, literal.bindings, tokens);
    }
  };
  for (const NodeId id : document.in_order()) {
    if (document.nodes[id].is_text()) gather(document.nodes[id].text);
    for (const Attribute& attribute : document.nodes[id].attributes) gather(attribute.value);
  }
  std::set<std::string_view> declared(grammar.schema().unparsed_entities.begin(),
                                      grammar.schema().unparsed_entities.end());
  std::string entities;
  for (const datatype::Token& token : tokens) {
    if (token.role == datatype::Role::kEntity && declared.insert(token.text).second) {
      entities += fmt::format("  <!ENTITY {0} SYSTEM \"{0}.bin\" NDATA unparsed>\n", token.text);
    }
  }
  if (entities.empty()) return "";
  return fmt::format("<!DOCTYPE {} [\n  <!NOTATION unparsed SYSTEM \"unparsed\">\n{}]>\n", root,
                     entities);
}

}  // namespace

std::string write_document(const Document& document, Grammar& grammar, const Spelling& spelling) {
  // Deeper indentation would make the text quadratic in the depth.
  constexpr std::size_t kDeepestIndentation = 40;
  struct Open {
    NodeId node;
    std::string name;
    bool is_indented;  // Not once text is in play, which blanks would join.
    std::size_t next_child = 0;
  };
  const Vocabulary& vocabulary = grammar.vocabulary();
  Speller speller(document, grammar, spelling);
  std::string text;
  std::vector<Open> open;
  const auto new_line = [&](std::size_t depth) {
    text += '\n';
    text.append(2 * std::min(depth, kDeepestIndentation), ' ');
  };
  const auto start = [&](NodeId id) {
    const std::vector<NodeId>& children = document.nodes[id].children;
    Tag tag = speller.enter(id);
    if (open.empty()) text = doctype(document, grammar, tag.name);
    text += '<' + tag.name;
    for (const auto& [name, value] : tag.attributes) {
      text += fmt::format(" {}=\"{}\"", name, xml::escape_attribute(value));
    }
    text += '>';
    const bool has_text = std::any_of(children.begin(), children.end(), [&](NodeId child) {
      return document.nodes[child].is_text();
    });
    open.push_back(
        {id, std::move(tag.name), !has_text && (open.empty() || open.back().is_indented)});
  };
  start(document.root);
  std::size_t end_of_start_tag = text.size();
  while (!open.empty()) {
    grammar.budget().tick();
    Open& parent = open.back();
    const std::vector<NodeId>& children = document.nodes[parent.node].children;
    if (parent.next_child < children.size()) {
      const NodeId child = children[parent.next_child++];
      if (document.nodes[child].is_text()) {
        text += xml::escape_text(vocabulary.literal(document.nodes[child].text.literal).text);
        continue;
      }
      if (parent.is_indented) new_line(open.size());
      start(child);
      end_of_start_tag = text.size();
      continue;
    }
    if (text.size() == end_of_start_tag) {
      text.insert(text.size() - 1, "/");
    } else {
      if (parent.is_indented) new_line(open.size() - 1);
      text += "</" + parent.name + '>';
    }
    speller.leave();
    open.pop_back();
  }
  return text + '\n';
}

std::vector<ElementId> roots_to_declare(const Document& document, Grammar& grammar,
                                        const Spelling& spelling) {
  const Speller speller(document, grammar, spelling);
  std::vector<ElementId> roots = grammar.schema().roots;
  std::erase_if(roots, [&](ElementId root) { return !speller.is_needed_host(root); });
  return roots;
}

std::string focus_path(const Document& document, const Vocabulary& vocabulary) {
  std::string path;
  NodeId parent;
  for (const NodeId step : document.path_to(document.focus)) {
    const NameId name = document.nodes[step].name;
    path += '/' + vocabulary.name(name).local;
    if (parent.valid()) {
      const std::vector<NodeId>& siblings = document.nodes[parent].children;
      const auto before =
          std::count_if(siblings.begin(), std::find(siblings.begin(), siblings.end(), step),
                        [&](NodeId other) { return document.nodes[other].name == name; });
      if (before > 0) path += fmt::format("[{}]", before + 1);
    }
    parent = step;
  }
  if (!document.focus_attribute.valid()) return path;
  return path + "/@" + display_name(vocabulary.name(document.focus_attribute));
}

}  // namespace hedge::compare
