#include "relaxng/syntax.h"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>

#include "base/unicode.h"
#include "base/wording.h"
#include "datatype/build.h"

namespace hedge::relaxng {
namespace {

bool starts_with_mark_or_digit(std::string_view text) {
  static const datatype::DatatypeRef matcher = [] {
    const datatype::FacetSource pattern{datatype::FacetKind::kPattern, R"([\p{M}\p{Nd}].*)"};
    Diagnostics none;
    return datatype::restrict(datatype::builtin("string"), {&pattern, 1}, none);
  }();
  return matcher->accepts(text);
}

bool has_malformed_escape(std::string_view uri) {
  const auto is_hex_at = [&](std::size_t at) {
    return at < uri.size() && std::isxdigit(static_cast<unsigned char>(uri[at])) != 0;
  };
  for (std::size_t at = 0; at < uri.size(); ++at) {
    if (uri[at] == '%' && !(is_hex_at(at + 1) && is_hex_at(at + 2))) return true;
  }
  return false;
}

bool is_absolute_uri(std::string_view uri) {
  const std::size_t colon = uri.find(':');
  if (colon == std::string_view::npos || colon + 1 == uri.size()) return false;
  const std::string_view scheme = uri.substr(0, colon);
  return std::isalpha(static_cast<unsigned char>(uri[0])) != 0 &&
         std::all_of(scheme.begin(), scheme.end(), [](unsigned char byte) {
           return std::isalnum(byte) != 0 || byte == '+' || byte == '-' || byte == '.';
         });
}

// What is wrong with `uri` for any use in a schema; empty if nothing is.
std::string_view uri_fault(std::string_view uri) {
  if (uri.find('#') != std::string_view::npos) return "must not have a fragment identifier";
  return has_malformed_escape(uri) ? "has a \"%\" without two hexadecimal digits" : "";
}

}  // namespace

bool is_schema_ncname(std::string_view text) {
  constexpr unsigned char kFirstLeadOfMarks = 0xCC;  // They start at U+0300.
  return is_ncname(text) && (static_cast<unsigned char>(text[0]) < kFirstLeadOfMarks ||
                             !starts_with_mark_or_digit(text));
}

bool is_schematron_namespace(std::string_view uri) {
  return uri == "http://purl.oclc.org/dsdl/schematron" ||
         uri == "http://www.ascc.net/xml/schematron";
}

void check_library_uri(std::string_view uri, const SourcePosition& position,
                       Diagnostics& diagnostics) {
  std::string_view fault = uri_fault(uri);
  if (!uri.empty() && !is_absolute_uri(uri)) fault = "must be an absolute URI";
  if (fault.empty()) return;
  diagnostics.error(position, "invalid-uri",
                    fmt::format("the datatype library {} {}", quote(uri), fault));
}

std::unique_ptr<xml::Reference> checked_link(xml::Reference reference, Diagnostics& diagnostics) {
  const std::string_view fault = uri_fault(reference.location);
  if (fault.empty()) return std::make_unique<xml::Reference>(std::move(reference));
  diagnostics.error(reference.position, "invalid-uri",
                    fmt::format("the reference {} {}", quote(reference.location), fault));
  return nullptr;
}

datatype::Literal value_literal(std::string text, std::string_view default_namespace,
                                const NamespaceScope& scope) {
  datatype::Literal literal{std::move(text)};
  const std::string_view trimmed = trim_space(literal.text);
  const std::size_t colon = trimmed.find(':');
  if (colon == std::string_view::npos) {
    literal.bindings.bind("", default_namespace);
  } else if (const auto uri = scope.uri_of(trimmed.substr(0, colon))) {
    literal.bindings.bind(trimmed.substr(0, colon), *uri);
  }
  return literal;
}

}  // namespace hedge::relaxng
