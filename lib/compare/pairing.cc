#include "compare/pairing.h"

#include <algorithm>
#include <set>

namespace hedge::compare {

std::vector<ChildMatch> match_children(const Sides& sides, ExprId old_model,
                                       std::span<const ExprId> new_models) {
  Grammar& new_side = sides.new_side;
  std::vector<std::pair<NameId, ElementId>> named;
  std::vector<ElementId> wide;
  std::vector<const schema::NameClass*> classes;
  for (const LetterId letter :
       new_side.store().letters(new_side.store().choice(new_models), schema::kElementLetters)) {
    const ElementId type = schema::element_of(letter);
    classes.push_back(&new_side.rule(type).names);
    if (new_side.name_of(type).valid()) {
      named.emplace_back(new_side.name_of(type), type);
    } else {
      wide.push_back(type);
    }
  }
  std::sort(named.begin(), named.end());
  const auto rivals_for = [&](NameId name) {
    std::vector<ElementId> rivals;
    for (auto entry = std::lower_bound(named.begin(), named.end(), std::pair(name, ElementId(0)));
         entry != named.end() && entry->first == name; ++entry) {
      rivals.push_back(entry->second);
    }
    std::copy_if(wide.begin(), wide.end(), std::back_inserter(rivals),
                 [&](ElementId type) { return new_side.matches(type, name); });
    return rivals;
  };

  std::vector<ChildMatch> matches;
  for (const LetterId letter : sides.old_side.store().letters(old_model, schema::kElementLetters)) {
    const ElementId type = schema::element_of(letter);
    if (const NameId name = sides.old_side.name_of(type); name.valid()) {
      matches.push_back({type, name, rivals_for(name)});
      continue;
    }
    const schema::NameClass& names = sides.old_side.rule(type).names;
    std::set<std::vector<ElementId>> seen;
    for (const NameSample& sample : sides.vocabulary.samples(names, classes)) {
      std::vector<ElementId> rivals = rivals_for(sample.name);
      if (seen.insert(rivals).second || (rivals.empty() && names.is_finite())) {
        matches.push_back({type, sample.name, std::move(rivals)});
      }
    }
  }
  return matches;
}

std::vector<ChildMatch> match_roots(const Sides& sides) {
  const ExprId new_start = sides.new_side.start();
  std::vector<ChildMatch> matches = match_children(
      sides, sides.builder.usable_part(sides.old_side.start()), std::span(&new_start, 1));
  const ElementId undeclared = sides.new_side.schema().undeclared_root;
  for (ChildMatch& match : matches) {
    // Unless the old type may demand `xsi:type`, the new schema's leniency cannot save it.
    const schema::ElementType& type = sides.old_side.rule(match.type);
    if (match.rivals.empty() && undeclared.valid() && (!type.instance || !type.content.valid())) {
      match.rivals.push_back(undeclared);
    }
  }
  return matches;
}

AttributeRules::AttributeRules(Grammar& grammar, BodyId body, ExprId model)
    : grammar_(&grammar), body_(&grammar.body(body)), model_(model) {
  for (const LetterId letter : grammar.store().letters(model, schema::kAttributeLetters)) {
    in_model_.push_back(schema::attribute_of(letter));
  }
}

std::vector<AttributeId> AttributeRules::for_name(NameId name) const {
  if (const Use* use = body_->find(name)) return {use->rule};
  std::vector<AttributeId> matching;
  std::copy_if(in_model_.begin(), in_model_.end(), std::back_inserter(matching),
               [&](AttributeId rule) { return grammar_->matches(rule, name); });
  return matching;
}

std::vector<NameSample> attribute_names(const Sides& sides, const AttributeRules& old_rules,
                                        std::span<const AttributeRules> new_rules) {
  std::vector<NameSample> names;
  Interner<Id<struct SeenTag>, NameId> seen;
  const auto add = [&](NameSample sample) {
    const ExpandedName& name = sides.vocabulary.name(sample.name);
    const bool is_declaration =
        sides.old_side.schema().name_matching == schema::NameMatching::kExpanded &&
        (name.uri == kXmlnsNamespace || (name.uri.empty() && name.local == "xmlns"));
    if (!is_declaration && seen.insert(sample.name).is_new) names.push_back(sample);
  };
  for (const Use& use : old_rules.body().uses) add({use.name});
  for (const AttributeRules& rules : new_rules) {
    for (const Use& use : rules.body().uses) {
      if (use.is_required()) add({use.name});
    }
  }

  std::vector<AttributeId> wide;
  for (const AttributeId rule : old_rules.in_model()) {
    if (const NameId name = sides.old_side.name_of(rule); name.valid()) {
      add({name});
    } else {
      wide.push_back(rule);
    }
  }
  if (wide.empty()) return names;

  std::vector<const schema::NameClass*> classes;
  const auto list_classes = [&](const Grammar& grammar, const AttributeRules& rules) {
    for (const Use& use : rules.body().uses) classes.push_back(&grammar.rule(use.rule).names);
    for (const AttributeId rule : rules.in_model()) classes.push_back(&grammar.rule(rule).names);
  };
  list_classes(sides.old_side, old_rules);
  for (const AttributeRules& rules : new_rules) list_classes(sides.new_side, rules);
  for (const AttributeId rule : wide) {
    for (const NameSample& sample :
         sides.vocabulary.samples(sides.old_side.rule(rule).names, classes)) {
      add(sample);
    }
  }
  return names;
}

bool is_disregarded(const Sides& sides, NameId name) {
  const ExpandedName& expanded = sides.vocabulary.name(name);
  return is_xsi(expanded, "schemaLocation") || is_xsi(expanded, "noNamespaceSchemaLocation") ||
         (sides.xsi_type == Regard::kIgnored && is_xsi(expanded, "type"));
}

}  // namespace hedge::compare
