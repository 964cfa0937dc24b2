#pragma once

#include <string>

#include "base/names.h"
#include "base/sorted_set.h"

namespace hedge::schema {

// A set of names, in a normal form that is closed under the Boolean operations: a default for all
// names, the namespaces that depart from it, and the names that depart from their namespace.
class NameClass {
 public:
  NameClass() = default;  // No name.
  static NameClass of(ExpandedName name);
  static NameClass in_namespace(std::string uri);
  static NameClass any();

  friend NameClass operator|(const NameClass& left, const NameClass& right);
  friend NameClass operator&(const NameClass& left, const NameClass& right);
  friend NameClass operator-(const NameClass& left, const NameClass& right);
  // All of `names` at once, which is faster than uniting them one by one.
  static NameClass of_all(std::vector<ExpandedName> names);

  [[nodiscard]] bool contains(const ExpandedName& name) const {
    return contains_rest_of(name.uri) != names_.contains(name);
  }
  // Whether the names of a namespace that are not among listed_names() belong.
  [[nodiscard]] bool contains_rest_of(const std::string& uri) const {
    return other_namespaces_ != namespaces_.contains(uri);
  }
  // Whether the namespaces that are not among listed_namespaces() belong.
  [[nodiscard]] bool contains_other_namespaces() const { return other_namespaces_; }

  [[nodiscard]] const SortedSet<std::string>& listed_namespaces() const { return namespaces_; }
  [[nodiscard]] const SortedSet<ExpandedName>& listed_names() const { return names_; }

  // A finite class consists of its listed names.
  [[nodiscard]] bool is_finite() const { return !other_namespaces_ && namespaces_.empty(); }
  [[nodiscard]] bool empty() const { return is_finite() && names_.empty(); }
  // The only member, or null.
  [[nodiscard]] const ExpandedName* single() const {
    return is_finite() && names_.size() == 1 ? &*names_.begin() : nullptr;
  }
  [[nodiscard]] bool overlaps(const NameClass& other) const { return !(*this & other).empty(); }

  bool operator==(const NameClass&) const = default;
  [[nodiscard]] std::size_t hash() const {
    return Hash::of(other_namespaces_, namespaces_, names_);
  }

 private:
  static NameClass combine(const NameClass& left, const NameClass& right, bool (*keep)(bool, bool));

  bool other_namespaces_ = false;
  SortedSet<std::string> namespaces_;
  SortedSet<ExpandedName> names_;
};

// For messages: `"{uri}local"`, `any name in namespace "uri"`, and so on.
std::string to_string(const NameClass& names);

}  // namespace hedge::schema
