#include "compare/attribute_plan.h"

#include <algorithm>

#include "base/scc.h"

namespace hedge::compare {
namespace {

using PlaceId = Id<struct PlaceTag>;

constexpr std::size_t kMostAlternativesToChildren = 8;

// A part of a model's sequences and interleaves that has attributes and cannot be divided further.
struct Factor {
  std::vector<NameId> names;  // Invalid for a wildcard.
  bool has_children;
};

std::vector<Factor> factors_of(Grammar& grammar, ExprId model) {
  const word::Expressions& store = grammar.store();
  std::vector<Factor> factors;
  for (std::vector<ExprId> pending{model}; !pending.empty();) {
    const ExprId part = pending.back();
    pending.pop_back();
    grammar.budget().tick();
    if ((store.signature(part) & schema::kAttributeLetters) == 0) continue;
    if (store.op(part) == word::Op::kSequence || store.op(part) == word::Op::kInterleave) {
      pending.insert(pending.end(), store.operands(part).begin(), store.operands(part).end());
      continue;
    }
    Factor factor{{}, (store.signature(part) & schema::kElementLetters) != 0};
    for (const LetterId letter : store.letters(part, schema::kAttributeLetters)) {
      factor.names.push_back(grammar.name_of(schema::attribute_of(letter)));
    }
    factors.push_back(std::move(factor));
  }
  return factors;
}

std::vector<NameSample> in_clusters(const std::vector<NameSample>& names,
                                    const std::vector<Factor>& factors) {
  Interner<PlaceId, NameId> places;
  for (const NameSample& sample : names) places.intern(sample.name);
  IdVector<PlaceId, std::vector<PlaceId>> ties(names.size());
  for (const Factor& factor : factors) {
    PlaceId previous;
    for (const NameId name : factor.names) {
      const PlaceId place = places.find(name);
      if (place.valid() && previous.valid()) {
        ties[place].push_back(previous);
        ties[previous].push_back(place);
      }
      if (place.valid()) previous = place;
    }
  }
  std::vector<NameSample> ordered;
  for (std::vector<PlaceId>& cluster : strongly_connected_components(ties)) {
    for (const PlaceId place : SortedSet(std::move(cluster)))
      ordered.push_back(names[place.index()]);
  }
  return ordered;
}

// Whether the name has only letters of its own, and every new one accepts every old value.
bool is_like_a_child(const Sides& sides, NameId name, const AttributeRules& old_rules,
                     const AttributeRules& new_rules) {
  const std::vector<AttributeId> before = old_rules.for_name(name);
  const std::vector<AttributeId> after = new_rules.for_name(name);
  if (before.size() != 1 || after.size() != 1 || old_rules.body().find(name) != nullptr ||
      new_rules.body().find(name) != nullptr || !sides.new_side.name_of(after[0]).valid()) {
    return false;
  }
  const Vocabulary::ValueOutcomes& values = sides.vocabulary.outcomes(
      sides.old_side.type_of(before[0]), {sides.new_side.type_of(after[0])});
  return values.doubt.empty() && !values.outcomes.covers({});
}

SortedSet<NameId> alternatives_to_children(const Sides& sides,
                                           const std::vector<Factor>& old_factors,
                                           const AttributeRules& old_rules,
                                           const AttributeRules& new_rules) {
  const word::Signature letters = sides.old_side.store().signature(old_rules.model()) |
                                  sides.new_side.store().signature(new_rules.model());
  if ((letters & schema::kTextLetters) != 0 ||
      new_rules.body().blanks != schema::Blanks::kIgnored) {
    return {};
  }
  SortedSet<NameId> names;
  std::size_t count = 0;
  for (const Factor& factor : old_factors) {
    if (!factor.has_children ||
        !std::all_of(factor.names.begin(), factor.names.end(), [&](NameId name) {
          return name.valid() && !is_disregarded(sides, name) &&
                 is_like_a_child(sides, name, old_rules, new_rules);
        })) {
      continue;
    }
    ++count;
    names = names | SortedSet(factor.names);
  }
  return count > kMostAlternativesToChildren ? names : SortedSet<NameId>();
}

}  // namespace

AttributePlan plan_attributes(const Sides& sides, const AttributeRules& old_rules,
                              std::span<const AttributeRules> new_rules) {
  AttributePlan plan{attribute_names(sides, old_rules, new_rules)};
  std::vector<Factor> factors = factors_of(sides.old_side, old_rules.model());
  if (new_rules.size() == 1) {
    plan.left_in_place = alternatives_to_children(sides, factors, old_rules, new_rules.front());
  }
  std::erase_if(plan.names,
                [&](const NameSample& own) { return plan.left_in_place.contains(own.name); });

  // What only the new side can have is a name that is always absent.
  SortedSet<NameId> new_only;
  for (const AttributeRules& rules : new_rules) {
    for (Factor& factor : factors_of(sides.new_side, rules.model())) {
      for (const NameId name : factor.names) {
        if (name.valid() && old_rules.for_name(name).empty()) new_only.insert(name);
      }
      factors.push_back(std::move(factor));
    }
  }
  if (factors.empty()) return plan;
  std::erase_if(plan.names, [&](const NameSample& own) { return new_only.contains(own.name); });
  plan.names = in_clusters(plan.names, factors);
  for (const NameId name : new_only) plan.names.insert(plan.names.begin(), {name});
  return plan;
}

}  // namespace hedge::compare
