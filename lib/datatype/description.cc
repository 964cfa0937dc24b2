#include "datatype/description.h"

#include <algorithm>
#include <array>

namespace hedge::datatype {
namespace {

constexpr std::array<std::string_view, 20> kPrimitiveNames = {
    "anySimpleType", "string",    "boolean",      "decimal",    "float", "double",    "duration",
    "dateTime",      "time",      "date",         "gYearMonth", "gYear", "gMonthDay", "gDay",
    "gMonth",        "hexBinary", "base64Binary", "anyURI",     "QName", "NOTATION"};

constexpr std::array<std::string_view, 4> kWhiteSpaceNames = {"preserve", "replace", "collapse",
                                                              "collapse"};

constexpr std::array<std::string_view, 12> kFacetNames = {
    "length",       "minLength",    "maxLength",    "pattern",
    "enumeration",  "whiteSpace",   "maxInclusive", "maxExclusive",
    "minInclusive", "minExclusive", "totalDigits",  "fractionDigits"};

}  // namespace

std::string_view to_string(Primitive primitive) {
  return kPrimitiveNames[static_cast<std::size_t>(primitive)];
}

std::string_view to_string(WhiteSpace white_space) {
  return kWhiteSpaceNames[static_cast<std::size_t>(white_space)];
}

std::string_view to_string(FacetKind kind) { return kFacetNames[static_cast<std::size_t>(kind)]; }

std::optional<FacetKind> facet_kind(std::string_view name) {
  const auto* found = std::find(kFacetNames.begin(), kFacetNames.end(), name);
  if (found == kFacetNames.end()) return std::nullopt;
  return static_cast<FacetKind>(found - kFacetNames.begin());
}

void Bindings::bind(std::string_view prefix, std::string_view uri) {
  for (Binding& binding : bindings_) {
    if (binding.prefix == prefix) {
      binding.uri = uri;
      return;
    }
  }
  bindings_.push_back({std::string(prefix), std::string(uri)});
}

std::optional<std::string_view> Bindings::uri_of(std::string_view prefix) const {
  for (const Binding& binding : bindings_) {
    if (binding.prefix == prefix) return binding.uri;
  }
  if (prefix.empty()) return "";
  if (prefix == "xml") return kXmlNamespace;
  return std::nullopt;
}

const NamespaceScope& no_namespaces() {
  static const Bindings scope;
  return scope;
}

const Facet* Description::find(FacetKind kind) const {
  const auto found = std::find_if(facets.begin(), facets.end(),
                                  [&](const Facet& facet) { return facet.kind == kind; });
  return found == facets.end() ? nullptr : &*found;
}

}  // namespace hedge::datatype
