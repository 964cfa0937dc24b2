#include "datatype/build.h"

#include <algorithm>
#include <unordered_map>

#include "datatype/model.h"

namespace hedge::datatype {
namespace {

Definition definition_of(const DatatypeRef& type) {
  return static_cast<const Definition&>(type->model());
}

Definition define(Variety variety, std::vector<DatatypeRef> members, std::string name = {}) {
  Definition type;
  type.variety = variety;
  type.members = std::move(members);
  type.name = std::move(name);
  if (variety == Variety::kList || variety == Variety::kTokens) {
    type.white_space = WhiteSpace::kCollapse;
  }
  return type;
}

// Gathers the members of a union of sets. Those that differ only in their enumerations are merged.
class Alternatives {
 public:
  void add(const DatatypeRef& option) {
    const Model& type = option->model();
    if (type.is_plain_union()) {
      for (const DatatypeRef& member : type.members) add(member);
      return;
    }
    const auto [first, last] = by_hash_.equal_range(type.hash_but_values);
    const auto known = std::find_if(first, last, [&](const auto& entry) {
      return equal_but_for_values(groups_[entry.second].front()->model(), type);
    });
    if (known != last) {
      groups_[known->second].push_back(option);
    } else {
      by_hash_.emplace(type.hash_but_values, groups_.size());
      groups_.push_back({option});
    }
  }

  [[nodiscard]] std::vector<DatatypeRef> members() const {
    std::vector<DatatypeRef> members;
    members.reserve(groups_.size());
    for (const std::vector<DatatypeRef>& group : groups_) members.push_back(merge(group));
    return members;
  }

 private:
  static DatatypeRef merge(const std::vector<DatatypeRef>& group) {
    if (group.size() == 1 || !group.front()->description().enumeration) return group.front();
    std::vector<Literal> literals;
    for (const DatatypeRef& member : group) {
      if (const auto& more = member->description().enumeration) {
        literals.insert(literals.end(), more->begin(), more->end());
      }
    }
    Definition merged = definition_of(group.front());
    merged.name.clear();
    merged.enumeration = std::move(literals);
    return seal(std::move(merged));
  }

  std::vector<std::vector<DatatypeRef>> groups_;
  std::unordered_multimap<std::size_t, std::size_t> by_hash_;
};

}  // namespace

bool is_item_type(const Datatype& item) {
  const Description& type = item.description();
  if (type.variety != Variety::kUnion) return type.variety == Variety::kAtomic;
  return std::all_of(type.members.begin(), type.members.end(),
                     [](const DatatypeRef& member) { return is_item_type(*member); });
}

DatatypeRef make_list(DatatypeRef item, std::string name) {
  return seal(define(Variety::kList, {std::move(item)}, std::move(name)));
}

DatatypeRef make_union(std::vector<DatatypeRef> members, std::string name) {
  return seal(define(Variety::kUnion, std::move(members), std::move(name)));
}

DatatypeRef dtd_enumeration(std::span<const std::string> tokens) {
  Definition type = definition_of(builtin("token"));
  type.name.clear();
  type.white_space = WhiteSpace::kCollapseSpaces;
  std::vector<Literal>& literals = type.enumeration.emplace();
  for (const std::string& token : tokens) literals.push_back({token, {}});
  return seal(std::move(type));
}

DatatypeRef any_string() {
  static const DatatypeRef type = builtin("string");
  return type;
}

DatatypeRef empty_string() {
  static const DatatypeRef type = single_value(builtin("string"), "");
  return type;
}

DatatypeRef blank_strings() {
  static const DatatypeRef type = single_value(builtin("token"), "");
  return type;
}

DatatypeRef nothing() {
  static const DatatypeRef type = make_union({});
  return type;
}

DatatypeRef single_value(const DatatypeRef& type, std::string_view text,
                         const NamespaceScope& scope) {
  if (!type->accepts(text, scope)) return nullptr;
  Definition single = definition_of(type);
  single.name.clear();
  single.enumeration = {make_literal(*type, text, scope)};
  return seal(std::move(single));
}

DatatypeRef any_of(std::span<const DatatypeRef> options) {
  if (options.size() == 1) return options.front();
  Alternatives alternatives;
  for (const DatatypeRef& option : options) alternatives.add(option);
  std::vector<DatatypeRef> members = alternatives.members();
  return members.size() == 1 ? members.front() : make_union(std::move(members));
}

DatatypeRef except(DatatypeRef type, DatatypeRef excluded) {
  if (*excluded == *nothing()) return type;
  return seal(define(Variety::kExcept, {std::move(type), std::move(excluded)}));
}

DatatypeRef token_list(const TokenPattern& pattern) {
  Definition type = define(Variety::kTokens, {});
  type.tokens = pattern;
  return seal(std::move(type));
}

DatatypeRef with_name(const DatatypeRef& type, std::string name) {
  Definition named = definition_of(type);
  named.name = std::move(name);
  return seal(std::move(named));
}

DatatypeRef rename_namespace(const DatatypeRef& type, std::string_view from, std::string_view to) {
  if (!type->uses_scope()) return type;
  Definition renamed = definition_of(type);
  bool changed = false;
  const auto rename_part = [&](DatatypeRef& part) {
    DatatypeRef after = rename_namespace(part, from, to);
    changed |= after != part;
    part = std::move(after);
  };
  for (TokenPattern::Node& node : renamed.tokens.nodes) {
    if (node.type) rename_part(node.type);
  }
  if (renamed.variety != Variety::kTokens) {
    std::for_each(renamed.members.begin(), renamed.members.end(), rename_part);
  }
  if (renamed.enumeration) {
    for (Literal& literal : *renamed.enumeration) {
      for (const Bindings::Binding& binding : Bindings(literal.bindings)) {
        if (binding.uri != from) continue;
        literal.bindings.bind(binding.prefix, to);
        changed = true;
      }
    }
  }
  return changed ? seal(std::move(renamed)) : type;
}

}  // namespace hedge::datatype
