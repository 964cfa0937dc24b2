#include "schema/name_class.h"

#include <array>

#include "base/wording.h"

namespace hedge::schema {

NameClass NameClass::of(ExpandedName name) {
  std::vector<ExpandedName> names;
  names.push_back(std::move(name));
  return of_all(std::move(names));
}

NameClass NameClass::of_all(std::vector<ExpandedName> names) {
  NameClass result;
  result.names_ = SortedSet(std::move(names));
  return result;
}

NameClass NameClass::in_namespace(std::string uri) {
  NameClass result;
  result.namespaces_ = {std::move(uri)};
  return result;
}

NameClass NameClass::any() {
  NameClass result;
  result.other_namespaces_ = true;
  return result;
}

NameClass NameClass::combine(const NameClass& left, const NameClass& right,
                             bool (*keep)(bool, bool)) {
  NameClass result;
  result.other_namespaces_ = keep(left.other_namespaces_, right.other_namespaces_);
  for (const std::string& uri : left.namespaces_ | right.namespaces_) {
    if (keep(left.contains_rest_of(uri), right.contains_rest_of(uri)) != result.other_namespaces_) {
      result.namespaces_.insert(uri);
    }
  }
  // One merge, since a wildcard may list every global name of a large schema.
  std::vector<ExpandedName> names;
  auto own = left.names_.begin();
  auto other = right.names_.begin();
  const std::string* uri = nullptr;
  std::array<bool, 3> has_rest{};
  while (own != left.names_.end() || other != right.names_.end()) {
    const bool is_own_first =
        other == right.names_.end() || (own != left.names_.end() && *own < *other);
    const ExpandedName& name = is_own_first ? *own : *other;
    const bool is_on_left = is_own_first || (own != left.names_.end() && *own == name);
    if (uri == nullptr || *uri != name.uri) {
      uri = &name.uri;
      has_rest = {left.contains_rest_of(*uri), right.contains_rest_of(*uri),
                  result.contains_rest_of(*uri)};
    }
    if (keep(has_rest[0] != is_on_left, has_rest[1] == is_own_first) != has_rest[2])
      names.push_back(name);
    if (is_on_left) ++own;
    if (!is_own_first) ++other;
  }
  result.names_ = SortedSet(std::move(names));
  return result;
}

NameClass operator|(const NameClass& left, const NameClass& right) {
  return NameClass::combine(left, right, [](bool one, bool other) { return one || other; });
}

NameClass operator&(const NameClass& left, const NameClass& right) {
  return NameClass::combine(left, right, [](bool one, bool other) { return one && other; });
}

NameClass operator-(const NameClass& left, const NameClass& right) {
  return NameClass::combine(left, right, [](bool one, bool other) { return one && !other; });
}

std::string to_string(const NameClass& names) {
  constexpr std::size_t kMostShown = 5;
  std::vector<std::string> included;
  std::vector<std::string> excluded;
  if (names.contains_other_namespaces()) included.emplace_back("any name");
  for (const std::string& uri : names.listed_namespaces()) {
    const std::string where = uri.empty() ? "in no namespace" : "in namespace " + quote(uri);
    if (names.contains_rest_of(uri)) {
      included.push_back("any name " + where);
    } else {
      excluded.push_back("those " + where);
    }
  }
  for (const ExpandedName& name : names.listed_names()) {
    (names.contains(name) ? included : excluded).push_back(quote(to_string(name)));
  }
  if (included.empty()) return "no name";
  const std::string text = list_of(included, "or", kMostShown);
  return excluded.empty() ? text : text + " except " + list_of(excluded, "and", kMostShown);
}

}  // namespace hedge::schema
