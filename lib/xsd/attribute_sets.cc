#include "xsd/attribute_sets.h"

#include <fmt/core.h>

#include "base/wording.h"
#include "xsd/versions.h"

namespace hedge::xsd {
namespace {

using schema::NameClass;

// XSD 1.0 can exclude at most one namespace, and then excludes unqualified names too.
bool is_expressible(const NameClass& names) {
  const SortedSet<std::string>& excluded = names.listed_namespaces();
  return !names.contains_other_namespaces() || excluded.empty() ||
         (excluded.size() <= 2 && excluded.contains(""));
}

class AttributeCollector {
 public:
  AttributeCollector(Components& components, const AttributeOwner& owner, Diagnostics& diagnostics)
      : components_(components), owner_(owner), diagnostics_(diagnostics) {}

  AttributeSet collect(const AttributeSet& written) {
    const bool extends = owner_.base != nullptr && owner_.method == Method::kExtension;
    if (extends) add_all(*owner_.base);
    add_all(written);
    set_.wildcard = written.wildcard;
    for (const AttributeGroupId id : written.groups) {
      const AttributeSet& group = components_.attribute_groups[id].attributes;
      add_all(group);
      combine_wildcard(group.wildcard,
                       [](const auto& own, const auto& more) { return own & more; });
    }
    if (extends) {
      combine_wildcard(owner_.base->wildcard,
                       [](const auto& own, const auto& more) { return own | more; });
    } else if (owner_.base != nullptr) {
      inherit_unmentioned(written);
    }
    return std::move(set_);
  }

 private:
  void add_all(const AttributeSet& more) {
    for (const UseId use : more.uses) {
      if (components_.uses[use].use != Use::kProhibited) add(use);
    }
  }

  void add(UseId use) {
    const AttributeDeclaration& attribute = components_.declaration_of(use);
    const auto [known, is_new] = by_name_.emplace(attribute.name_id, use);
    if (!is_new) {
      if (known->second != use) report_duplicate(use, known->second);
      return;
    }
    set_.uses.push_back(use);
    if (!components_.is_id_type(attribute.type)) return;
    if (id_attribute_.valid()) {
      diagnostics_.error(owner_.position, "two-id-attributes",
                         fmt::format("an element can have only one ID attribute, but both {} and "
                                     "{} are IDs",
                                     quote(components_.declaration_of(id_attribute_).name.local),
                                     quote(attribute.name.local)));
    }
    id_attribute_ = use;
  }

  void report_duplicate(UseId second, UseId first) {
    const SourcePosition& earlier = components_.uses[first].position;
    diagnostics_.report(
        {.position = components_.uses[second].position,
         .rule = "duplicate-attribute",
         .message =
             fmt::format("the attribute {} is declared twice for one element; the other "
                         "declaration is at {}",
                         quote(components_.declaration_of(second).name.local), to_string(earlier)),
         .related = earlier});
  }

  void inherit_unmentioned(const AttributeSet& written) {
    if (owner_.base->uses.empty()) return;
    // A prohibited attribute counts as mentioned.
    by_name_.merge(components_.uses_by_name(written));
    for (const UseId use : owner_.base->uses) {
      if (!by_name_.contains(components_.declaration_of(use).name_id)) add(use);
    }
  }

  // The first wildcard says how the combined one processes attributes.
  template <class Combine>
  void combine_wildcard(WildcardId other, Combine combine) {
    if (!other.valid()) return;
    if (!set_.wildcard.valid()) {
      set_.wildcard = other;
      return;
    }
    Wildcard combined = components_.wildcards[set_.wildcard];
    combined.names = combine(combined.names, components_.wildcards[other].names);
    if (!is_expressible(combined.names)) {
      report_later_version(diagnostics_, owner_.position,
                           "combining attribute wildcards into " + to_string(combined.names));
    }
    set_.wildcard = components_.wildcards.add(std::move(combined));
  }

  Components& components_;
  const AttributeOwner& owner_;
  Diagnostics& diagnostics_;
  AttributeSet set_;
  std::unordered_map<NameId, UseId> by_name_;
  UseId id_attribute_;
};

}  // namespace

void complete_attributes(Components& components, AttributeSet& set, const AttributeOwner& owner,
                         Diagnostics& diagnostics) {
  set = AttributeCollector(components, owner, diagnostics).collect(set);
}

}  // namespace hedge::xsd
