#include "relaxng/compact_context.h"

#include <fmt/core.h>

#include <set>

#include "base/wording.h"

namespace hedge::relaxng {

Declarations::Declarations(TokenStream& tokens, const ParseContext& context, SyntaxFile& file)
    : context_(context) {
  while (true) {
    if (tokens.accept("datatypes")) {
      read_library(tokens);
    } else if (tokens.peek().is("namespace") || tokens.peek().is("default")) {
      read_namespace(tokens);
    } else {
      break;
    }
  }
  for (const auto& [prefix, uri] : namespaces_) {
    file.prefixes.push_back({prefix, uri.value_or(context.inherited_namespace)});
  }
  namespaces_.emplace("", std::nullopt);
  namespaces_.emplace("xml", kXmlNamespace);
  libraries_.emplace("xsd", kXsdLibrary);
}

void Declarations::read_namespace(TokenStream& tokens) {
  const Token no_prefix{.position = tokens.peek().position};
  const bool is_default = tokens.accept("default");
  tokens.expect("namespace");
  const Token& prefix = is_default && tokens.peek().is("=")
                            ? no_prefix
                            : tokens.expect_identifier_or_keyword("a prefix");
  tokens.expect("=");
  std::optional<std::string> uri;
  if (!tokens.accept("inherit")) uri = tokens.expect_literal();
  if (is_default) declare(namespaces_, no_prefix, uri);
  if (prefix.text.empty()) return;
  if (prefix.text == "xmlns") {
    error(prefix.position, "the prefix \"xmlns\" cannot be declared");
  } else if ((prefix.text == "xml") != (uri == kXmlNamespace)) {
    error(prefix.position,
          fmt::format("the prefix \"xml\" and the namespace {} go only with each other",
                      quote(kXmlNamespace)));
  }
  declare(namespaces_, prefix, uri);
}

void Declarations::read_library(TokenStream& tokens) {
  const Token& prefix = tokens.expect_identifier_or_keyword("a prefix");
  tokens.expect("=");
  const SourcePosition& position = tokens.peek().position;
  const std::string uri = tokens.expect_literal();
  check_library_uri(uri, position, context_.diagnostics);
  if (prefix.text == "xsd" && uri != kXsdLibrary) {
    error(position, fmt::format("the prefix \"xsd\" can stand only for {}", quote(kXsdLibrary)));
  }
  declare(libraries_, prefix, uri);
}

void Declarations::declare(Table& table, const Token& prefix,
                           const std::optional<std::string>& uri) {
  if (table.emplace(prefix.text, uri).second) return;
  error(prefix.position,
        (prefix.text.empty() ? "the default namespace" : "the prefix " + quote(prefix.text)) +
            " is declared twice");
}

std::optional<std::string_view> Declarations::uri_of(std::string_view prefix) const {
  const auto found = namespaces_.find(prefix);
  if (found == namespaces_.end()) return std::nullopt;
  return found->second ? *found->second : context_.inherited_namespace;
}

bool Declarations::is_inherited(std::string_view prefix) const {
  const auto found = namespaces_.find(prefix);
  return found != namespaces_.end() && !found->second;
}

std::string Declarations::default_namespace() const { return std::string(uri_of("").value_or("")); }

std::optional<std::string> Declarations::namespace_of(std::string_view prefix,
                                                      const SourcePosition& position) const {
  if (const auto uri = uri_of(prefix)) return std::string(*uri);
  error(position, fmt::format("the prefix {} is not declared", quote(prefix)));
  return std::nullopt;
}

std::optional<std::string> Declarations::library_of(std::string_view prefix,
                                                    const SourcePosition& position) const {
  if (const auto found = libraries_.find(prefix); found != libraries_.end()) return found->second;
  error(position, fmt::format("the prefix {} is not declared with \"datatypes\"", quote(prefix)));
  return std::nullopt;
}

void Declarations::error(const SourcePosition& position, std::string message) const {
  context_.diagnostics.error(position, "prefix-declaration", std::move(message));
}

void Annotations::skip_leading() {
  while (tokens_.peek().kind == TokenKind::kDocumentation) tokens_.take();
  if (!tokens_.accept("[")) return;
  skip_attributes(Level::kOutermost);
  while (at_name()) skip_element(Level::kOutermost);
  tokens_.expect("]");
}

std::size_t Annotations::leading_length() const {
  std::size_t length = 0;
  while (tokens_.peek(length).kind == TokenKind::kDocumentation) ++length;
  if (!tokens_.peek(length).is("[")) return length;
  std::size_t depth = 0;
  do {
    if (tokens_.peek(length).is("[")) ++depth;
    if (tokens_.peek(length).is("]")) --depth;
  } while (tokens_.peek(length++).kind != TokenKind::kEnd && depth > 0);
  return length;
}

bool Annotations::skip_following() {
  const bool any = tokens_.peek().is(">>");
  while (tokens_.accept(">>")) skip_element(Level::kOutermost);
  return any;
}

void Annotations::skip_element(Level level) {
  const SourcePosition& position = tokens_.peek().position;
  const NestingGuard guard(context_.budget, position);
  if (is_schematron_namespace(read_name(level).uri) && !file_.schematron) {
    file_.schematron = position;
  }
  tokens_.expect("[");
  skip_attributes(Level::kNested);
  while (!tokens_.accept("]")) {
    if (at_name()) {
      skip_element(Level::kNested);
    } else if (tokens_.peek().kind == TokenKind::kLiteral) {
      tokens_.expect_literal();
    } else {
      tokens_.fail_expecting("an element, a literal or \"]\" in an annotation");
    }
  }
}

void Annotations::skip_attributes(Level level) {
  std::set<ExpandedName> seen;
  while (at_name() && tokens_.peek(1).is("=")) {
    const Token& written = tokens_.peek();
    const ExpandedName name = read_name(level);
    std::string_view fault;
    if (written.text == "xmlns" || name.uri == kReservedAttributeNamespace) {
      fault = "would declare a namespace";
    } else if (level == Level::kOutermost && name.uri.empty()) {
      fault = "must be in a namespace";
    } else if (!seen.insert(name).second) {
      fault = "is given twice";
    }
    if (!fault.empty()) {
      context_.diagnostics.error(
          written.position, "annotation",
          fmt::format("the annotation attribute {} {}", quote(written.text), fault));
    }
    tokens_.expect("=");
    tokens_.expect_literal();
  }
}

bool Annotations::at_name() const {
  return tokens_.peek().is_identifier_or_keyword() ||
         tokens_.peek().kind == TokenKind::kPrefixedName;
}

ExpandedName Annotations::read_name(Level level) {
  if (!at_name()) tokens_.fail_expecting("the name of an annotation");
  const Token& token = tokens_.take();
  if (token.kind != TokenKind::kPrefixedName) return {"", token.text};
  const auto [prefix, local] = split_qname(token.text).value_or(PrefixedName());
  // An undeclared prefix stands for itself, so that no second error follows from it.
  ExpandedName name{declarations_.namespace_of(prefix, token.position).value_or(token.text),
                    std::string(local)};
  if (declarations_.is_inherited(prefix)) {
    context_.diagnostics.error(token.position, "annotation",
                               "an annotation cannot use a prefix that is bound to \"inherit\"");
  } else if (level == Level::kOutermost && name.uri == kStructureNamespace) {
    context_.diagnostics.error(token.position, "annotation",
                               "an annotation cannot be in the namespace of RELAX NG");
  }
  return name;
}

}  // namespace hedge::relaxng
