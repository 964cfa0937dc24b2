#include "schema/automaton.h"

#include <algorithm>

#include "word/derivative.h"
#include "word/operations.h"

namespace hedge::schema {
namespace {

// The contents that an element of the type can have, through `xsi:type` too.
SortedSet<ContentId> possible_contents(const Schema& schema, const ElementType& type) {
  std::vector<ContentId> contents;
  if (type.content.valid()) contents.push_back(type.content);
  if (type.instance && type.instance->types.valid()) {
    for (const NamedContent& named : schema.type_choices[type.instance->types]) {
      contents.push_back(named.content);
    }
  }
  return SortedSet<ContentId>(std::move(contents));
}

}  // namespace

ElementLabels::ElementLabels(std::span<const Schema* const> schemas) {
  std::vector<ExpandedName> names;
  SortedSet<std::string> namespaces;
  for (const Schema* schema : schemas) {
    for (const ElementType& type : schema->elements) {
      names.insert(names.end(), type.names.listed_names().begin(), type.names.listed_names().end());
      for (const std::string& uri : type.names.listed_namespaces()) namespaces.insert(uri);
    }
  }
  const NameClass all_mentioned = NameClass::of_all(std::move(names));
  for (const ExpandedName& name : all_mentioned.listed_names()) {
    mentioned_.intern(name);
    spellings_.intern(to_string(name));
    classes_.add(NameClass::of(name));
  }
  NameClass left = NameClass::any() - all_mentioned;
  for (const std::string& uri : namespaces) {
    spellings_.intern("{" + uri + "}*");
    const tree::LabelId rest = classes_.add(left & NameClass::in_namespace(uri));
    left = left - classes_[rest];
  }
  spellings_.intern("*");
  classes_.add(std::move(left));
}

tree::LabelSet ElementLabels::labels_of(const NameClass& names) const {
  std::vector<tree::LabelId> labels;
  if (names.is_finite()) {
    for (const ExpandedName& name : names.listed_names()) labels.push_back(mentioned_.find(name));
  } else {
    for (const tree::LabelId label : classes_.ids()) {
      const ExpandedName* name = classes_[label].single();
      if (name != nullptr ? names.contains(*name) : names.overlaps(classes_[label])) {
        labels.push_back(label);
      }
    }
  }
  return tree::LabelSet(std::move(labels));
}

tree::LabelId ElementLabels::label_of(const ExpandedName& name) const {
  if (const tree::LabelId own = mentioned_.find(name); own.valid()) return own;
  const tree::LabelId rest = spellings_.find("{" + name.uri + "}*");
  return rest.valid() ? rest : spellings_.find("*");
}

NameClass ElementLabels::names_of(const tree::LabelSet& labels) const {
  NameClass names;
  for (const tree::LabelId label : labels) names = names | classes_[label];
  return names;
}

word::Nfa child_sequences(const Schema& schema, ContentId content, Budget& budget) {
  word::Expressions store(budget.limits());
  word::Substitution only_elements(schema.expressions, store, [&](word::LetterId letter) {
    if (kind_of(letter) != LetterKind::kElement) return word::kEmptyWord;
    return store.letter(word::LetterId(element_of(letter).index()));
  });
  return word::to_automaton(store, only_elements(schema.contents[content].model), budget);
}

tree::HedgeAutomaton element_structure(const Schema& schema, const ElementLabels& labels,
                                       Budget& budget) {
  tree::HedgeAutomaton automaton;
  NameClass root_names;
  for (const ElementId root : schema.roots) root_names = root_names | schema.elements[root].names;
  for (const ElementId id : schema.elements.ids()) {
    const ElementType& type = schema.elements[id];
    const tree::StateId state = automaton.add_state();
    const tree::LabelSet own =
        labels.labels_of(id == schema.undeclared_root ? type.names - root_names : type.names);
    const bool is_fixed = type.value && type.value->kind == ValueConstraint::Kind::kFixed;
    const SortedSet<ContentId> contents = possible_contents(schema, type);
    bool may_be_leaf =
        type.instance && type.instance->nil == Nil::kAllowed && !is_fixed && !contents.empty();
    for (const ContentId content : contents) {
      word::Nfa children = child_sequences(schema, content, budget);
      if (is_fixed) {
        may_be_leaf |= word::accepts(children, {});
      } else {
        automaton.add_rule({own, std::move(children), state});
      }
    }
    if (may_be_leaf) automaton.add_rule({own, word::all_words({}), state});
  }
  for (const ElementId root : schema.roots) automaton.make_final(tree::StateId(root.index()));
  if (schema.undeclared_root.valid()) {
    automaton.make_final(tree::StateId(schema.undeclared_root.index()));
  }
  return automaton;
}

bool has_only_elements(const Schema& schema) {
  const auto is_plain = [&](const Content& content) {
    return content.attributes.empty() && content.blanks == Blanks::kIgnored &&
           (schema.expressions.signature(content.model) & ~kElementLetters) == 0;
  };
  return std::all_of(schema.contents.begin(), schema.contents.end(), is_plain) &&
         std::none_of(schema.elements.begin(), schema.elements.end(), [](const ElementType& type) {
           return type.instance || type.value || !type.constraints.empty();
         });
}

Schema to_schema(const tree::HedgeAutomaton& automaton, const ElementLabels& labels,
                 Budget& budget) {
  Schema schema(budget.limits());
  IdVector<tree::StateId, std::vector<word::ExprId>> types(automaton.state_count());
  for (const tree::HedgeRule& rule : automaton.rules()) {
    const ElementId type =
        schema.elements.add({labels.names_of(rule.labels), schema.contents.add({})});
    types[rule.target].push_back(schema.letter(type));
    if (automaton.is_final(rule.target)) schema.roots.push_back(type);
  }
  word::Expressions over_states(budget.limits());
  word::Substitution over_types(over_states, schema.expressions, [&](word::LetterId letter) {
    return schema.expressions.choice(types[tree::state_of(letter)]);
  });
  for (const ContentId content : schema.contents.ids()) {
    const word::Nfa& children = automaton.rules()[content.index()].children;
    schema.contents[content].model = over_types(word::to_expression(children, over_states, budget));
  }
  return schema;
}

}  // namespace hedge::schema
