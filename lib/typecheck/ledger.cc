#include "typecheck/ledger.h"

#include <algorithm>
#include <array>

#include "datatype/description.h"

namespace hedge::typecheck {
namespace {

using compare::TypeId;
using datatype::Datatype;
using datatype::Role;
using Entries = std::span<const Bookkeeper::Entry>;

constexpr std::array kRoles{Role::kId, Role::kIdRef, Role::kEntity};

// Whether each token of a value that both accept has the same role in both.
bool has_same_roles(const Datatype& was, const Datatype& now) {
  const auto role_of_all = [](const Datatype& type) {
    const datatype::Description& own = type.description();
    return own.variety == datatype::Variety::kList ? own.members[0]->description().role : own.role;
  };
  return was == now || (role_of_all(was) != Role::kNone && role_of_all(was) == role_of_all(now));
}

// Null if there is none.
const Rule* first_with(Entries entries, bool Ledger::*flag) {
  const auto found = std::find_if(entries.begin(), entries.end(),
                                  [flag](const auto& entry) { return entry.ledger->*flag; });
  return found == entries.end() ? nullptr : found->rule;
}

template <class Predicate>
const Rule* first_rule(Entries entries, Predicate is_wanted) {
  const auto found = std::find_if(entries.begin(), entries.end(),
                                  [&](const auto& entry) { return is_wanted(*entry.rule); });
  return found == entries.end() ? nullptr : found->rule;
}

bool copies(const Rule& rule) {
  schema::NameClass used;
  bool overlaps = false;
  const auto use = [&](const schema::NameClass& names) {
    overlaps |= used.overlaps(names);
    used = used | names;
  };
  for (const Constructor& element : rule.constructors) use(element.copied);
  for (const VariableId variable : rule.variables.ids()) {
    if (rule.count_uses(variable) > 1) return true;
    if (const auto& attribute = rule.variables[variable]) use(schema::NameClass::of(*attribute));
  }
  return overlaps;
}

const Rule* first_to_lose_ids(Entries entries, compare::Builder& inputs) {
  compare::Grammar& grammar = inputs.grammar();
  std::vector<word::ExprId> dropped;
  for (const Bookkeeper::Entry& entry : entries) {
    for (const auto type : entry.ledger->dropped_children) dropped.push_back(grammar.letter(type));
  }
  const SortedSet<word::LetterId> holders(
      inputs.able_to_hold(grammar.store().choice(dropped),
                          [&](word::LetterId letter) { return inputs.mark_ids(letter); }));
  for (const auto& [rule, ledger] : entries) {
    if (ledger->loses_ids) return rule;
    for (const schema::ElementId type : ledger->dropped_children) {
      if (holders.contains(schema::to_letter(type))) return rule;
    }
  }
  return nullptr;
}

// Whether a value can leave the scope of the element that it was in.
bool passes_values_up(const Rule& rule) {
  return std::any_of(rule.output.begin(), rule.output.end(),
                     [](const Item& item) { return std::holds_alternative<VariableId>(item); });
}

}  // namespace

bool Bookkeeper::is_input_id(TypeId type) const {
  return input_.checks(*input_.vocabulary().type(type), Role::kId);
}

void Bookkeeper::note_value(Ledger& ledger, TypeId source, std::span<const TypeId> destinations,
                            Route route) const {
  const Datatype& was = *input_.vocabulary().type(source);
  ledger.loses_ids |= is_input_id(source) && destinations.empty();
  for (const TypeId destination : destinations) {
    if (!destination.valid()) {
      ledger.loses_ids |= is_input_id(source);
      continue;
    }
    const Datatype& now = *output_.vocabulary().type(destination);
    ledger.has_ids |= output_.checks(now, Role::kId);
    ledger.has_references |= output_.checks(now, Role::kIdRef);
    ledger.has_entities |= output_.checks(now, Role::kEntity);
    ledger.loses_ids |=
        is_input_id(source) && !(output_.checks(now, Role::kId) && has_same_roles(was, now));
    for (const Role role : kRoles) {
      ledger.invents_tokens |=
          output_.checks(now, role) && !(input_.checks(was, role) && has_same_roles(was, now));
    }
    (route == Route::kVariable ? ledger.has_qnames_in_variables
                               : ledger.has_qnames_in_attributes) |= now.uses_scope();
  }
}

void Bookkeeper::note_constant(Ledger& ledger, TypeId destination) const {
  if (!destination.valid()) return;
  const Datatype& now = *output_.vocabulary().type(destination);
  ledger.invents_qnames |= now.uses_scope();
  for (const Role role : kRoles) ledger.invents_tokens |= output_.checks(now, role);
}

void Bookkeeper::audit_qnames(Entries entries, const Transducer& transducer,
                              Diagnostics& doubts) const {
  const auto doubt = [&](const Rule* rule, const std::string& message) {
    if (rule != nullptr) doubts.warning(rule->position, "undecided-qname", message);
  };
  doubt(first_with(entries, &Ledger::invents_qnames),
        "the rule writes a constant QName, whose prefix the input may or may not declare");
  const bool has_moving_qnames = first_with(entries, &Ledger::has_qnames_in_variables) != nullptr;
  if (has_moving_qnames) {
    doubt(first_rule(entries, passes_values_up),
          "the rule may move a QName out of the scope of its namespace declaration");
  }
  if (!has_moving_qnames && first_with(entries, &Ledger::has_qnames_in_attributes) == nullptr)
    return;
  const auto changes_default_namespace = [&](const Rule& rule) {
    return std::any_of(
        rule.constructors.begin(), rule.constructors.end(), [&](const Constructor& made) {
          return made.name && transducer.prefix_of(made.name->uri).empty() &&
                 !(rule.names - schema::NameClass::in_namespace(made.name->uri)).empty();
        });
  };
  doubt(
      first_rule(entries, changes_default_namespace),
      "the rule changes the default namespace, and with it the meaning of QNames such as the value "
      "of xsi:type; give the new namespace a prefix, or use --ignore-xsi-type");
}

// IDs stay unique if they all were IDs and nothing is copied. References stay good if they all were
// references and no ID is lost.
void Bookkeeper::audit_identity(Entries entries, compare::Builder& inputs,
                                Diagnostics& doubts) const {
  const auto doubt = [&](const Rule* rule, const std::string& message) {
    if (rule != nullptr) doubts.warning(rule->position, "undecided-identity", message);
  };
  doubt(first_with(entries, &Ledger::invents_tokens),
        "the rule makes an ID, IDREF or ENTITY of a value that was not one");
  if (first_with(entries, &Ledger::has_ids) != nullptr) {
    doubt(first_rule(entries, copies), "the rule copies a part of the input, which may hold an ID");
    if (output_.schema().id_rules == schema::IdRules::kOnePerElement) {
      doubt(first_with(entries, &Ledger::may_gather_ids),
            "the rule may give an element two ID attributes");
    }
  }
  if (first_with(entries, &Ledger::has_references) != nullptr) {
    doubt(first_to_lose_ids(entries, inputs),
          "the rule may drop an ID to which an IDREF of the output refers");
  }
  audit_declarations(first_with(entries, &Ledger::has_entities) != nullptr, doubts);
}

void Bookkeeper::audit_declarations(bool has_entities, Diagnostics& doubts) const {
  const schema::Schema& output = output_.schema();
  for (const schema::IdentityConstraint& constraint : output.constraints) {
    doubts.warning(
        constraint.position, "undecided-identity",
        "the constraint " + constraint.name.local + " is not shown to hold in the output");
  }
  const auto doubt_default = [&](const auto& rule, const Datatype& type) {
    if (!rule.value || !(output_.checks(type, Role::kIdRef) || output_.checks(type, Role::kEntity)))
      return;
    doubts.warning(rule.position, "undecided-identity",
                   "the default value is not shown to refer to anything in the output");
  };
  for (const schema::AttributeRule& rule : output.attributes) doubt_default(rule, *rule.type);
  for (const schema::ElementType& rule : output.elements) {
    if (!rule.value || !rule.content.valid()) continue;
    for (const word::LetterId letter :
         output.expressions.letters(output.contents[rule.content].model, schema::kTextLetters)) {
      doubt_default(rule, *output.texts[schema::text_of(letter)].type);
    }
  }
  if (has_entities && !SortedSet<std::string>(input_.schema().unparsed_entities)
                           .is_subset_of(SortedSet<std::string>(output.unparsed_entities))) {
    doubts.warning({output.source}, "undecided-identity",
                   "the output schema lacks an unparsed entity that the input may name");
  }
}

}  // namespace hedge::typecheck
