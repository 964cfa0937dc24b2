// Every walk here recurses as deep as a pattern nests, which the store of expressions limits.
#include "convert/rng_printer.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "convert/naming.h"
#include "relaxng/compact_lexer.h"
#include "xml/escape.h"

namespace hedge::convert {
namespace {

using relaxng::Node;
using relaxng::Tag;

constexpr std::size_t kIndent = 2;

bool holds_qname(const Node& value) { return value.name == "QName" || value.name == "NOTATION"; }

// The namespace of most element names, or none if that would leave a name without a spelling.
class DefaultNamespace {
 public:
  static std::string of(const Node& grammar) {
    DefaultNamespace survey;
    survey.visit(grammar, Tag::kGrammar);
    const std::map<std::string, std::size_t>& uses = survey.uses_;
    if (uses.empty() || uses.contains("")) return "";
    return std::max_element(
               uses.begin(), uses.end(),
               [](const auto& one, const auto& other) { return one.second < other.second; })
        ->first;
  }

 private:
  void visit(const Node& node, Tag owner) {
    if (node.tag == Tag::kName && owner == Tag::kElement) ++uses_[node.uri];
    if (node.tag == Tag::kValue && holds_qname(node)) {
      uses_.try_emplace(
          node.literal.bindings.expand(node.literal.text).value_or(ExpandedName()).uri);
    }
    if (node.tag == Tag::kElement || node.tag == Tag::kAttribute) owner = node.tag;
    for (const Node& child : node.children) visit(child, owner);
  }

  std::map<std::string, std::size_t> uses_;
};

// How both syntaxes spell names.
struct Spelling {
  Prefixes prefixes;
  std::string default_namespace;

  std::string name(const Node& node, Tag owner) {
    return prefixes.spell({node.uri, node.name}, owner == Tag::kElement ? default_namespace : "");
  }
  std::string value(const Node& node) {
    if (!holds_qname(node)) return node.literal.text;
    return prefixes.respell(node.literal.text, node.literal.bindings, default_namespace);
  }
};

std::string_view keyword_of(Tag tag) {
  switch (tag) {
    case Tag::kElement: return "element";
    case Tag::kAttribute: return "attribute";
    case Tag::kGroup: return "group";
    case Tag::kInterleave: return "interleave";
    case Tag::kChoice: return "choice";
    case Tag::kOptional: return "optional";
    case Tag::kZeroOrMore: return "zeroOrMore";
    case Tag::kOneOrMore: return "oneOrMore";
    case Tag::kList: return "list";
    case Tag::kEmpty: return "empty";
    case Tag::kText: return "text";
    case Tag::kAnyName: return "anyName";
    case Tag::kNsName: return "nsName";
    default: return "notAllowed";
  }
}

class XmlPrinter {
 public:
  explicit XmlPrinter(Spelling& spelling) : spelling_(spelling) {}

  std::string print(const Node& grammar) {
    for (const Node& definition : grammar.children) {
      const bool is_start = definition.name.empty();
      enclose(is_start ? "start" : "define", is_start ? "" : attribute("name", definition.name),
              [&] { print_sequence(definition.children.front()); });
    }
    std::string head = attribute("xmlns", relaxng::kStructureNamespace);
    const auto add = [&](std::string_view name, std::string_view value) {
      head += "\n        " + attribute(name, value);
    };
    for (const auto& [prefix, uri] : spelling_.prefixes.used()) add("xmlns:" + prefix, uri);
    if (!spelling_.default_namespace.empty()) add("ns", spelling_.default_namespace);
    add("datatypeLibrary", relaxng::kXsdLibrary);
    return fmt::format("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<grammar{}>\n{}</grammar>\n",
                       head, text_);
  }

 private:
  static std::string attribute(std::string_view name, std::string_view value) {
    return fmt::format(" {}=\"{}\"", name, xml::escape_attribute(value));
  }

  void line(const std::string& markup) {
    text_.append(depth_ * kIndent, ' ').append(markup) += '\n';
  }

  void leaf(std::string_view tag, const std::string& attributes, std::string_view content) {
    line(fmt::format("<{0}{1}>{2}</{0}>", tag, attributes, xml::escape_text(content)));
  }

  void enclose(std::string_view tag, const std::string& attributes,
               const std::function<void()>& print_content) {
    line(fmt::format("<{}{}>", tag, attributes));
    const std::size_t size_before = text_.size();
    ++depth_;
    print_content();
    --depth_;
    if (text_.size() == size_before) {
      text_.insert(size_before - 2, "/");
    } else {
      line(fmt::format("</{}>", tag));
    }
  }

  // For the elements whose children form a group, or a choice.
  void print_sequence(const Node& node, Tag implied = Tag::kGroup) {
    if (node.tag != implied) return print_pattern(node);
    for (const Node& child : node.children) print_pattern(child);
  }

  void print_pattern(const Node& node) {
    switch (node.tag) {
      case Tag::kRef: return line(fmt::format("<ref{}/>", attribute("name", node.name)));
      case Tag::kElement:
      case Tag::kAttribute: return print_named(node);
      case Tag::kParam: return leaf("param", attribute("name", node.name), node.literal.text);
      case Tag::kValue:
        return leaf("value", node.name == "token" ? "" : attribute("type", node.name),
                    spelling_.value(node));
      case Tag::kData: return print_data(node);
      default:
        enclose(keyword_of(node.tag), "", [&] {
          if (node.children.size() == 1) return print_sequence(node.children.front());
          for (const Node& child : node.children) print_pattern(child);
        });
    }
  }

  void print_data(const Node& node) {
    enclose("data", attribute("type", node.name), [&] {
      for (const Node& child : node.children) {
        if (child.tag == Tag::kParam) {
          print_pattern(child);
        } else {
          enclose("except", "", [&] { print_sequence(child, Tag::kChoice); });
        }
      }
    });
  }

  void print_named(const Node& node) {
    const Node& names = node.children[0];
    const Node& content = node.children[1];
    const bool has_one_name = names.tag == Tag::kName;
    enclose(keyword_of(node.tag),
            has_one_name ? attribute("name", spelling_.name(names, node.tag)) : "", [&] {
              if (!has_one_name) print_names(names);
              if (node.tag == Tag::kElement) return print_sequence(content);
              if (content.tag != Tag::kText) print_pattern(content);
            });
  }

  // `inherited` is the value of the nearest `ns` attribute.
  void print_names(const Node& node) { print_names(node, spelling_.default_namespace); }
  void print_names(const Node& node, const std::string& inherited) {
    const bool has_namespace = node.tag == Tag::kName || node.tag == Tag::kNsName;
    const std::string& ns = has_namespace ? node.uri : inherited;
    const std::string attributes = ns == inherited ? "" : attribute("ns", ns);
    if (node.tag == Tag::kName) return leaf("name", attributes, node.name);
    const auto print_children = [&] {
      for (const Node& child : node.children) print_names(child, ns);
    };
    enclose(keyword_of(node.tag), attributes, [&] {
      if (node.tag == Tag::kChoice) return print_children();
      if (!node.children.empty()) enclose("except", "", print_children);
    });
  }

  Spelling& spelling_;
  std::string text_;
  std::size_t depth_ = 1;
};

// Escapes are decoded before anything else, so a quote mark can stand only between the other kind.
std::string compact_literal(std::string_view text) {
  const bool has_double = text.find('"') != std::string_view::npos;
  const char mark = has_double && text.find('\'') == std::string_view::npos ? '\'' : '"';
  std::string literal(1, mark);
  for (std::size_t at = 0; at < text.size(); ++at) {
    const char byte = text[at];
    if (byte == mark) {
      literal += R"(" ~ '"' ~ ")";
    } else if (byte == '\n' || byte == '\r' || (byte == '\\' && text.substr(at + 1, 1) == "x")) {
      literal += fmt::format("\\x{{{:X}}}", static_cast<int>(byte));
    } else {
      literal += byte;
    }
  }
  return literal + mark;
}

// A piece of text goes on one line if it fits, and otherwise has a line for each part.
class CompactPrinter {
 public:
  explicit CompactPrinter(Spelling& spelling) : spelling_(spelling) {}

  std::string print(const Node& grammar) {
    std::string body;
    for (const Node& definition : grammar.children) {
      const std::string name = definition.name.empty() ? "start" : identifier(definition.name);
      const std::string text = pattern(definition.children.front());
      body += fmt::format("\n{} ={}\n", name, fits(name + text) ? ' ' + text : indented(text));
    }
    std::string head;
    if (!spelling_.default_namespace.empty()) {
      head = fmt::format("default namespace = {}\n", compact_literal(spelling_.default_namespace));
    }
    for (const auto& [prefix, uri] : spelling_.prefixes.used()) {
      head += fmt::format("namespace {} = {}\n", prefix, compact_literal(uri));
    }
    return head.empty() ? body.substr(1) : head + body;
  }

 private:
  static bool fits(const std::string& text) {
    constexpr std::size_t kLongestLine = 80;
    return text.size() <= kLongestLine && text.find('\n') == std::string::npos;
  }

  // On a new line.
  static std::string indented(const std::string& text) {
    std::string result;
    for (const char byte : '\n' + text) {
      result += byte;
      if (byte == '\n') result.append(kIndent, ' ');
    }
    return result;
  }

  static std::string braced(const std::string& head, const std::string& body) {
    return fits(head + body) ? fmt::format("{} {{ {} }}", head, body)
                             : fmt::format("{} {{{}\n}}", head, indented(body));
  }

  static std::string parenthesized(const std::string& body) {
    return fits(body) ? '(' + body + ')' : '(' + indented(body) + "\n)";
  }

  static std::string joined(const std::vector<std::string>& parts, std::string_view on_one_line,
                            std::string_view on_many) {
    const std::string flat = join(parts, on_one_line);
    return fits(flat) ? flat : join(parts, on_many);
  }

  static std::string identifier(const std::string& name) {
    return relaxng::is_keyword(name) ? '\\' + name : name;
  }

  static bool is_connected(const Node& node) {
    return node.tag == Tag::kGroup || node.tag == Tag::kChoice || node.tag == Tag::kInterleave ||
           (node.tag == Tag::kData && !node.children.empty() &&
            node.children.back().tag != Tag::kParam);
  }

  static bool is_repeated(const Node& node) {
    return node.tag == Tag::kOptional || node.tag == Tag::kZeroOrMore ||
           node.tag == Tag::kOneOrMore;
  }

  std::string particle(const Node& node) {
    return is_connected(node) ? parenthesized(pattern(node)) : pattern(node);
  }

  std::string primary(const Node& node) {
    return is_repeated(node) ? parenthesized(pattern(node)) : particle(node);
  }

  std::string connect(const Node& node, std::string_view on_one_line, std::string_view on_many) {
    std::vector<std::string> parts;
    for (const Node& child : node.children) parts.push_back(particle(child));
    return joined(parts, on_one_line, on_many);
  }

  std::string pattern(const Node& node) {
    std::string keyword(keyword_of(node.tag));
    switch (node.tag) {
      case Tag::kRef: return identifier(node.name);
      case Tag::kElement:
      case Tag::kAttribute:
        keyword += ' ' + names(node.children[0], node.tag);
        return braced(keyword, pattern(node.children[1]));
      case Tag::kList: return braced(keyword, pattern(node.children[0]));
      case Tag::kGroup: return connect(node, ", ", ",\n");
      case Tag::kChoice: return connect(node, " | ", "\n| ");
      case Tag::kInterleave: return connect(node, " & ", "\n& ");
      case Tag::kOptional: return primary(node.children[0]) + '?';
      case Tag::kZeroOrMore: return primary(node.children[0]) + '*';
      case Tag::kOneOrMore: return primary(node.children[0]) + '+';
      case Tag::kValue:
        return (node.name == "token" ? "" : "xsd:" + node.name + ' ') +
               compact_literal(spelling_.value(node));
      case Tag::kData: return data(node);
      default: return keyword;
    }
  }

  std::string data(const Node& node) {
    std::vector<std::string> parameters;
    std::string exception;
    for (const Node& child : node.children) {
      if (child.tag == Tag::kParam) {
        parameters.push_back(child.name + " = " + compact_literal(child.literal.text));
      } else {
        exception = " - " + primary(child);
      }
    }
    const std::string type = "xsd:" + node.name;
    return (parameters.empty() ? type : braced(type, joined(parameters, " ", "\n"))) + exception;
  }

  std::string names(const Node& node, Tag owner) {
    if (node.tag == Tag::kName) return spelling_.name(node, owner);
    std::vector<std::string> parts;
    for (const Node& child : node.children) {
      const std::string part = names(child, owner);
      parts.push_back(child.children.empty() ? part : parenthesized(part));
    }
    std::string all = joined(parts, " | ", "\n| ");
    if (node.tag == Tag::kChoice) return all;
    std::string wildcard = node.tag == Tag::kAnyName ? "*" : spelling_.prefixes.of(node.uri) + ":*";
    if (parts.empty()) return wildcard;
    return wildcard + " - " + (parts.size() == 1 ? all : parenthesized(all));
  }

  Spelling& spelling_;
};

}  // namespace

std::string print_grammar(const Node& grammar, relaxng::Syntax syntax,
                          const std::vector<schema::PrefixBinding>& preferred_prefixes) {
  Spelling spelling{Prefixes(preferred_prefixes), DefaultNamespace::of(grammar)};
  return syntax == relaxng::Syntax::kXml ? XmlPrinter(spelling).print(grammar)
                                         : CompactPrinter(spelling).print(grammar);
}

}  // namespace hedge::convert
