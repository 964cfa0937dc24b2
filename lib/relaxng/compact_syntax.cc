// A recursive-descent parser for the compact syntax (appendix A.1 of its specification).
#include <fmt/core.h>

#include "base/wording.h"
#include "relaxng/compact_context.h"
#include "relaxng/compact_lexer.h"
#include "relaxng/syntax.h"

namespace hedge::relaxng {
namespace {

using Spelling = std::pair<std::string_view, Tag>;

constexpr Spelling kConnectors[] = {
    {",", Tag::kGroup}, {"|", Tag::kChoice}, {"&", Tag::kInterleave}};
constexpr Spelling kRepetitions[] = {
    {"?", Tag::kOptional}, {"*", Tag::kZeroOrMore}, {"+", Tag::kOneOrMore}};
constexpr Spelling kPatternKeywords[] = {
    {"element", Tag::kElement}, {"attribute", Tag::kAttribute},   {"text", Tag::kText},
    {"empty", Tag::kEmpty},     {"notAllowed", Tag::kNotAllowed}, {"list", Tag::kList},
    {"mixed", Tag::kMixed},     {"parent", Tag::kParentRef},      {"external", Tag::kExternalRef},
    {"grammar", Tag::kGrammar}};

std::optional<Tag> tag_of(const Token& token, std::span<const Spelling> spellings) {
  for (const auto& [spelling, tag] : spellings) {
    if (token.is(spelling)) return tag;
  }
  return std::nullopt;
}

std::optional<Combine> assignment_of(const Token& token) {
  if (token.is("=")) return Combine::kNone;
  if (token.is("|=")) return Combine::kChoice;
  if (token.is("&=")) return Combine::kInterleave;
  return std::nullopt;
}

Node wrap(Tag tag, Node child) {
  Node parent{.tag = tag, .position = child.position};
  parent.children.push_back(std::move(child));
  return parent;
}

[[noreturn]] void fail(const Token& token, std::string message) {
  throw SyntaxError(token.position, "syntax", std::move(message));
}

class CompactParser {
 public:
  CompactParser(std::string_view text, const SourceName& name, const ParseContext& context,
                SyntaxFile& file)
      : context_(context),
        tokens_(text, name),
        declarations_(tokens_, context, file),
        annotations_(tokens_, declarations_, context, file) {}

  Node parse_file() {
    if (starts_component(annotations_.leading_length()) || at_end()) return parse_grammar_file();
    const Token& first = tokens_.peek();
    Node pattern = parse_pattern();
    if (!at_end()) tokens_.fail_expecting("the end of the file");
    if (has_sibling_annotation_) {
      fail(first, "the outermost pattern of a file cannot be followed by a \">>\" annotation");
    }
    return pattern;
  }

 private:
  enum class Body : std::uint8_t { kGrammar, kOverrides };

  [[nodiscard]] bool at_end() const { return tokens_.peek().kind == TokenKind::kEnd; }

  [[nodiscard]] bool starts_annotation_element(std::size_t ahead) const {
    const TokenKind kind = tokens_.peek(ahead).kind;
    return (kind == TokenKind::kIdentifier || kind == TokenKind::kPrefixedName) &&
           tokens_.peek(ahead + 1).is("[");
  }

  [[nodiscard]] bool starts_component(std::size_t ahead) const {
    const Token& token = tokens_.peek(ahead);
    return token.is("start") || token.is("div") || token.is("include") ||
           (token.is_identifier_or_keyword() && assignment_of(tokens_.peek(ahead + 1))) ||
           starts_annotation_element(ahead);
  }

  // After an error, it resumes at the next definition that starts a line.
  Node parse_grammar_file() {
    Node grammar{.tag = Tag::kGrammar, .position = tokens_.peek().position};
    while (!at_end()) {
      const Token* const first = &tokens_.peek();
      try {
        parse_component(Body::kGrammar, grammar);
      } catch (const SyntaxError& error) {
        context_.diagnostics.report(error.diagnostic());
        if (&tokens_.peek() == first) tokens_.take();
        while (!at_end() && !(tokens_.peek().position.column == 1 && starts_component(0))) {
          tokens_.take();
        }
      }
    }
    return grammar;
  }

  void parse_braced_components(Body body, Node& parent) {
    const NestingGuard guard(context_.budget, parent.position);
    tokens_.expect("{");
    while (!tokens_.accept("}")) parse_component(body, parent);
  }

  void parse_component(Body body, Node& parent) {
    if (starts_annotation_element(0)) {
      annotations_.skip_element();
      return;
    }
    annotations_.skip_leading();
    const Token& first = tokens_.peek();
    Node node{.position = first.position};
    if (first.kind == TokenKind::kIdentifier || first.is("start")) {
      parse_definition(node);
    } else if (first.kind == TokenKind::kKeyword && assignment_of(tokens_.peek(1))) {
      fail(first, fmt::format("{} is a keyword; write \\{} to use it as a name", quote(first.text),
                              first.text));
    } else if (tokens_.accept("div")) {
      node.tag = Tag::kDiv;
      parse_braced_components(body, node);
    } else if (body == Body::kGrammar && tokens_.accept("include")) {
      node.tag = Tag::kInclude;
      parse_link(node);
      if (tokens_.peek().is("{")) parse_braced_components(Body::kOverrides, node);
    } else {
      tokens_.fail_expecting("a definition");
    }
    parent.children.push_back(std::move(node));
  }

  void parse_definition(Node& node) {
    node.tag = Tag::kDefine;
    if (!tokens_.accept("start")) node.name = tokens_.take().text;
    const std::optional<Combine> combine = assignment_of(tokens_.peek());
    if (!combine) tokens_.fail_expecting(R"("=", "|=" or "&=")");
    tokens_.take();
    node.combine = *combine;
    node.children.push_back(parse_pattern());
  }

  void parse_link(Node& node) {
    const SourcePosition& position = tokens_.peek().position;
    node.link = checked_link({tokens_.expect_literal(), position.file.text(), position},
                             context_.diagnostics);
    if (node.link == nullptr) node.tag = Tag::kError;
    node.uri = declarations_.default_namespace();
    if (tokens_.accept("inherit")) {
      tokens_.expect("=");
      const Token& prefix = tokens_.expect_identifier_or_keyword("a prefix");
      set_uri(node, declarations_.namespace_of(prefix.text, prefix.position));
    }
  }

  // The operators have no precedence, so each pattern uses one of them.
  Node parse_pattern() {
    const NestingGuard guard(context_.budget, tokens_.peek().position);
    annotations_.skip_leading();
    const bool starts_with_type = starts_datatype();
    Node first = parse_primary();
    if (starts_with_type && first.tag != Tag::kValue && tokens_.accept("-")) {
      annotations_.skip_leading();
      first.children.push_back(parse_primary());
      has_sibling_annotation_ = annotations_.skip_following();
      if (tag_of(tokens_.peek(), kConnectors) || tag_of(tokens_.peek(), kRepetitions)) {
        fail_on_bare_except();
      }
      return first;
    }
    first = finish_particle(std::move(first));
    const Token& connector = tokens_.peek();
    const std::optional<Tag> tag = tag_of(connector, kConnectors);
    if (!tag) return first;
    Node combined = wrap(*tag, std::move(first));
    while (tokens_.accept(connector.text)) {
      annotations_.skip_leading();
      combined.children.push_back(finish_particle(parse_primary()));
    }
    if (tokens_.peek().is("-")) fail_on_bare_except();
    if (tag_of(tokens_.peek(), kConnectors)) {
      fail(tokens_.peek(), fmt::format("{} and {} cannot be mixed without parentheses",
                                       quote(connector.text), quote(tokens_.peek().text)));
    }
    has_sibling_annotation_ = false;
    return combined;
  }

  [[noreturn]] void fail_on_bare_except() const {
    fail(tokens_.peek(), "an exception with \"-\" needs parentheses around it here");
  }

  Node finish_particle(Node primary) {
    has_sibling_annotation_ |= annotations_.skip_following();
    const std::optional<Tag> repetition = tag_of(tokens_.peek(), kRepetitions);
    if (!repetition) return primary;
    tokens_.take();
    has_sibling_annotation_ = annotations_.skip_following();
    return wrap(*repetition, std::move(primary));
  }

  [[nodiscard]] bool starts_datatype() const {
    const Token& token = tokens_.peek();
    return token.kind == TokenKind::kPrefixedName || token.is("string") || token.is("token");
  }

  Node parse_primary() {
    if (tokens_.accept("(")) {
      Node inner = parse_pattern();
      tokens_.expect(")");
      return inner;
    }
    const Token& first = tokens_.peek();
    Node node{.position = first.position};
    if (first.kind == TokenKind::kIdentifier) {
      node.tag = Tag::kRef;
      node.name = tokens_.take().text;
    } else if (first.kind == TokenKind::kLiteral || starts_datatype()) {
      parse_data_or_value(node);
    } else if (const std::optional<Tag> tag = tag_of(first, kPatternKeywords)) {
      tokens_.take();
      node.tag = *tag;
      parse_after_keyword(node);
    } else {
      tokens_.fail_expecting("a pattern");
    }
    has_sibling_annotation_ = false;
    return node;
  }

  void parse_after_keyword(Node& node) {
    switch (node.tag) {
      case Tag::kElement:
      case Tag::kAttribute:
        node.children.push_back(
            parse_name_class(node.tag == Tag::kElement ? declarations_.default_namespace() : ""));
        [[fallthrough]];
      case Tag::kList:
      case Tag::kMixed:
        tokens_.expect("{");
        node.children.push_back(parse_pattern());
        tokens_.expect("}");
        break;
      case Tag::kParentRef:
        if (tokens_.peek().kind != TokenKind::kIdentifier) {
          tokens_.fail_expecting("the name of a definition");
        }
        node.name = tokens_.take().text;
        break;
      case Tag::kExternalRef: parse_link(node); break;
      case Tag::kGrammar: parse_braced_components(Body::kGrammar, node); break;
      default: break;
    }
  }

  void parse_data_or_value(Node& node) {
    const Token& first = tokens_.peek();
    node.name = starts_datatype() ? tokens_.take().text : "token";
    node.tag = tokens_.peek().kind == TokenKind::kLiteral ? Tag::kValue : Tag::kData;
    if (node.tag == Tag::kValue) {
      node.literal =
          value_literal(tokens_.expect_literal(), declarations_.default_namespace(), declarations_);
    } else if (tokens_.accept("{")) {
      while (!tokens_.accept("}")) node.children.push_back(parse_parameter());
    }
    if (first.kind == TokenKind::kPrefixedName) {
      const auto [prefix, local] = split_qname(first.text).value_or(PrefixedName());
      node.name = local;
      set_uri(node, declarations_.library_of(prefix, first.position));
    }
  }

  Node parse_parameter() {
    annotations_.skip_leading();
    const Token& name = tokens_.expect_identifier_or_keyword("a parameter or \"}\"");
    tokens_.expect("=");
    return {.tag = Tag::kParam,
            .position = name.position,
            .name = name.text,
            .literal = {tokens_.expect_literal()}};
  }

  // `unprefixed` is the namespace of the names that have no prefix.
  Node parse_name_class(const std::string& unprefixed) {
    const NestingGuard guard(context_.budget, tokens_.peek().position);
    annotations_.skip_leading();
    const bool starts_with_wildcard =
        tokens_.peek().is("*") || tokens_.peek().kind == TokenKind::kNamespaceWildcard;
    Node names = parse_simple_name_class(unprefixed);
    if (starts_with_wildcard && tokens_.accept("-")) {
      names.children.push_back(parse_simple_name_class(unprefixed));
      annotations_.skip_following();
      if (tokens_.peek().is("|")) fail_on_bare_except();
      return names;
    }
    annotations_.skip_following();
    if (!tokens_.peek().is("|")) return names;
    names = wrap(Tag::kChoice, std::move(names));
    while (tokens_.accept("|")) {
      names.children.push_back(parse_simple_name_class(unprefixed));
      annotations_.skip_following();
    }
    if (tokens_.peek().is("-")) fail_on_bare_except();
    return names;
  }

  Node parse_simple_name_class(const std::string& unprefixed) {
    annotations_.skip_leading();
    if (tokens_.accept("(")) {
      Node inner = parse_name_class(unprefixed);
      tokens_.expect(")");
      return inner;
    }
    const Token& token = tokens_.peek();
    Node node{.tag = Tag::kName, .position = token.position};
    if (token.is("*")) {
      node.tag = Tag::kAnyName;
    } else if (token.kind == TokenKind::kNamespaceWildcard) {
      node.tag = Tag::kNsName;
      set_uri(node, declarations_.namespace_of(token.text, token.position));
    } else if (token.kind == TokenKind::kPrefixedName) {
      const auto [prefix, local] = split_qname(token.text).value_or(PrefixedName());
      node.name = local;
      set_uri(node, declarations_.namespace_of(prefix, token.position));
    } else if (token.is_identifier_or_keyword()) {
      node.name = token.text;
      node.uri = unprefixed;
    } else {
      tokens_.fail_expecting("a name or a wildcard");
    }
    tokens_.take();
    return node;
  }

  static void set_uri(Node& node, const std::optional<std::string>& uri) {
    node.uri = uri.value_or("");
    if (!uri) node.tag = Tag::kError;
  }

  const ParseContext& context_;
  TokenStream tokens_;
  Declarations declarations_;
  Annotations annotations_;
  // Whether the pattern read last has an annotation that in XML syntax would be its sibling.
  bool has_sibling_annotation_ = false;
};

}  // namespace

SyntaxFile parse_compact_syntax(const xml::Source& source, const ParseContext& context) {
  const std::string text = xml::read_text(source, context.budget);
  SyntaxFile file{.bytes = text.size()};
  file.root = CompactParser(text, source.name(), context, file).parse_file();
  return file;
}

}  // namespace hedge::relaxng
