#include "schema/name_class.h"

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
  for (const ExpandedName& name : left.names_ | right.names_) {
    if (keep(left.contains(name), right.contains(name)) != result.contains_rest_of(name.uri)) {
      result.names_.insert(name);
    }
  }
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
