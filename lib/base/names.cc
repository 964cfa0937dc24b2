#include "base/names.h"

#include "base/unicode.h"

namespace hedge {

std::string to_string(const ExpandedName& name) {
  return name.uri.empty() ? name.local : '{' + name.uri + '}' + name.local;
}

std::optional<PrefixedName> split_qname(std::string_view text) {
  const std::size_t colon = text.find(':');
  if (colon == std::string_view::npos) {
    return is_name(text) ? std::optional(PrefixedName{{}, text}) : std::nullopt;
  }
  const PrefixedName name{text.substr(0, colon), text.substr(colon + 1)};
  return is_ncname(name.prefix) && is_ncname(name.local) ? std::optional(name) : std::nullopt;
}

std::optional<ExpandedName> NamespaceScope::expand(std::string_view qname) const {
  const std::optional<PrefixedName> name = split_qname(qname);
  if (!name) return std::nullopt;
  const std::optional<std::string_view> uri = uri_of(name->prefix);
  if (!uri) return std::nullopt;
  return ExpandedName{std::string(*uri), std::string(name->local)};
}

}  // namespace hedge
