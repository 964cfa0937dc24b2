#include "typecheck/domain.h"

#include "datatype/build.h"
#include "word/derivative.h"

namespace hedge::typecheck {
namespace {

using schema::ElementId;

void follow_epsilon_rules(const Transducer& transducer,
                          IdVector<StateId, SortedSet<ElementId>>& types, Budget& budget) {
  for (bool has_grown = true; std::exchange(has_grown, false);) {
    for (const Rule& rule : transducer.rules) {
      budget.tick();
      if (rule.kind != Rule::Kind::kEpsilon) continue;
      const SortedSet<ElementId>& source = types[rule.captures.begin()->state];
      has_grown |= !source.is_subset_of(types[rule.target]);
      types[rule.target] = types[rule.target] | source;
    }
  }
}

}  // namespace

schema::Schema domain_of(const Transducer& transducer, Budget& budget) {
  schema::Schema domain(budget.limits());
  domain.source = transducer.source;
  word::Expressions& store = domain.expressions;
  IdVector<StateId, SortedSet<ElementId>> types(transducer.state_count);
  IdVector<schema::ContentId, const Rule*> rules;
  for (const Rule& rule : transducer.rules) {
    if (rule.kind == Rule::Kind::kEpsilon) continue;
    types[rule.target].insert(domain.elements.add(
        {.names = rule.names, .content = rules.add(&rule), .position = rule.position}));
  }
  follow_epsilon_rules(transducer, types, budget);

  IdVector<StateId, word::ExprId> child_in_state;
  for (const SortedSet<ElementId>& options : types) {
    std::vector<word::ExprId> letters;
    for (const ElementId type : options) letters.push_back(domain.letter(type));
    child_in_state.add(store.choice(letters));
  }

  const word::ExprId other_attributes = store.star(
      domain.letter(domain.attributes.add({schema::NameClass::any(), datatype::any_string()})));
  for (const Rule* rule : rules) {
    word::Substitution over_types(transducer.patterns, store, [&](word::LetterId letter) {
      const Capture& capture = rule->captures[letter];
      return capture.type ? domain.letter(domain.texts.add({capture.type, rule->position}))
                          : child_in_state[capture.state];
    });
    schema::Content content{.model = store.sequence(other_attributes, over_types(rule->pattern)),
                            .position = rule->position};
    for (const AttributeTest& test : rule->tests) {
      content.attributes.push_back(
          {domain.attributes.add({schema::NameClass::of(test.name), test.allowed}), test.presence});
    }
    domain.contents.add(std::move(content));
  }

  SortedSet<ElementId> roots;
  for (const StateId state : transducer.final_states) roots = roots | types[state];
  domain.roots = roots.values();
  return domain;
}

}  // namespace hedge::typecheck
