// Names in namespaces, which documents, datatypes and schemas all speak of.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "base/hash.h"

namespace hedge {

inline constexpr std::string_view kXmlNamespace = "http://www.w3.org/XML/1998/namespace";
inline constexpr std::string_view kXmlnsNamespace = "http://www.w3.org/2000/xmlns/";
inline constexpr std::string_view kXsdNamespace = "http://www.w3.org/2001/XMLSchema";
inline constexpr std::string_view kXsiNamespace = "http://www.w3.org/2001/XMLSchema-instance";

struct ExpandedName {
  std::string uri;  // Empty for no namespace.
  std::string local;

  bool operator==(const ExpandedName&) const = default;
  bool operator<(const ExpandedName& other) const {
    return std::tie(uri, local) < std::tie(other.uri, other.local);
  }
  [[nodiscard]] std::size_t hash() const { return Hash::of(uri, local); }
};

// `{uri}local`, or `local` alone for no namespace.
std::string to_string(const ExpandedName& name);

// A name as it is written: `prefix:local`, or `local` with an empty prefix.
struct PrefixedName {
  std::string_view prefix;
  std::string_view local;
};

// Nothing if `text` is not a QName.
std::optional<PrefixedName> split_qname(std::string_view text);

// The namespace declarations in force at some place.
class NamespaceScope {
 public:
  virtual ~NamespaceScope() = default;

  // Nothing if `prefix` is not declared. The empty prefix gives the default namespace, or "".
  [[nodiscard]] virtual std::optional<std::string_view> uri_of(std::string_view prefix) const = 0;

  // Nothing if `qname` is malformed or its prefix is not declared.
  [[nodiscard]] std::optional<ExpandedName> expand(std::string_view qname) const;
};

}  // namespace hedge
