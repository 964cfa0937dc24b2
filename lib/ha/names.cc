#include "ha/names.h"

#include <fmt/core.h>

#include "base/unicode.h"
#include "base/wording.h"

namespace hedge::ha {

using schema::NameClass;
using schema::NameMatching;

bool NameReader::accept_statement() {
  const std::size_t start = lexer_.offset();
  if (lexer_.accept_keyword("namespace")) {
    const std::string_view prefix = lexer_.word("a prefix");
    if (!is_ncname(prefix) || prefix == "xmlns") {
      lexer_.fail_at(start, fmt::format("{} cannot be a prefix", quote(prefix)));
    }
    read_binding(prefix);
  } else if (lexer_.accept_keyword("default")) {
    if (!lexer_.accept_keyword("namespace")) lexer_.fail_expecting("\"namespace\"");
    read_binding("");
  } else if (lexer_.accept_keyword("names")) {
    if (!lexer_.accept_keyword("literal")) lexer_.fail_expecting("\"literal\"");
    if (has_read_name_) lexer_.fail_at(start, "\"names literal\" must come before every name");
    matching_ = NameMatching::kLiteral;
  }
  return lexer_.offset() != start;
}

void NameReader::read_binding(std::string_view prefix) {
  lexer_.expect_mark("=");
  auto wider = std::make_shared<datatype::Bindings>(*scope_);
  wider->bind(prefix, lexer_.string());
  scope_ = std::move(wider);
}

std::vector<schema::PrefixBinding> NameReader::prefixes() const {
  std::vector<schema::PrefixBinding> all;
  for (const auto& [prefix, uri] : *scope_) {
    if (!uri.empty()) all.push_back({prefix, uri});
  }
  return all;
}

NameClass NameReader::name_class(NameRole role) {
  has_read_name_ = true;
  if (lexer_.accept_mark("*")) return NameClass::any();
  if (lexer_.peek() == '(') return combination(role);
  return lexer_.peek() == '{' ? in_braces() : prefixed(role);
}

ExpandedName NameReader::single_name(NameRole role) {
  const std::size_t start = lexer_.offset();
  const NameClass names = name_class(role);
  if (names.single() == nullptr) lexer_.fail_at(start, "expected a single name");
  return *names.single();
}

NameClass NameReader::combination(NameRole role) {
  const NestingGuard guard(budget_, lexer_.position());
  lexer_.expect_mark("(");
  NameClass names = name_class(role);
  if (lexer_.peek() == '-') {
    while (lexer_.accept_mark("-")) names = names - name_class(role);
  } else {
    while (lexer_.accept_mark("|")) names = names | name_class(role);
  }
  lexer_.expect_mark(")");
  return names;
}

NameClass NameReader::in_braces() {
  const std::size_t start = lexer_.offset();
  lexer_.expect("{");
  std::string uri(lexer_.take_while([](char byte) { return byte != '}' && byte != '\n'; }));
  lexer_.expect("}");
  const bool is_literal = matching_ == NameMatching::kLiteral;
  if (is_literal && !uri.empty()) lexer_.fail_at(start, "a literal name has no namespace");
  if (lexer_.accept_mark("*")) return NameClass::in_namespace(std::move(uri));
  std::string local;
  for (std::size_t next = 0; !lexer_.at_end(); next = 0) {
    if (!is_name_character(decode_utf8(lexer_.rest(), next))) break;
    local += lexer_.take(next);
  }
  if (is_literal ? !is_name(local) : !is_ncname(local)) {
    lexer_.fail_at(start, fmt::format("{} is not an XML name", quote(local)));
  }
  lexer_.skip();
  return NameClass::of({std::move(uri), std::move(local)});
}

NameClass NameReader::prefixed(NameRole role) {
  const std::size_t start = lexer_.offset();
  const std::string_view text = lexer_.name("a name");
  if (matching_ == NameMatching::kLiteral && is_name(text)) {
    return NameClass::of({"", std::string(text)});
  }
  const bool is_wildcard = lexer_.accept_mark(":*");
  const std::optional<PrefixedName> name = is_wildcard ? PrefixedName{text, {}} : split_qname(text);
  if (!name) lexer_.fail_at(start, fmt::format("{} is not an XML name", quote(text)));
  const bool is_unqualified = name->prefix.empty() && role == NameRole::kAttribute;
  const std::optional<std::string_view> uri = is_unqualified ? "" : scope_->uri_of(name->prefix);
  if (!uri) {
    lexer_.fail_at(start, fmt::format(R"(the prefix {} is not declared; add: namespace {} = "...")",
                                      quote(name->prefix), name->prefix));
  }
  return is_wildcard ? NameClass::in_namespace(std::string(*uri))
                     : NameClass::of({std::string(*uri), std::string(name->local)});
}

}  // namespace hedge::ha
