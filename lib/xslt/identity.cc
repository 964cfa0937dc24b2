#include "xslt/identity.h"

#include <fmt/core.h>

#include <algorithm>

#include "base/wording.h"
#include "datatype/analysis.h"
#include "xslt/flow.h"
#include "xslt/scope_graph.h"

namespace hedge::xslt {
namespace {

using datatype::DatatypeRef;
using datatype::Role;
using schema::IdentityConstraint;
using Forms = SortedSet<FormId>;
using Parts = SortedSet<PartId>;

// Whether every token of every value has the role.
bool is_wholly(const datatype::Datatype& type, Role role) {
  const datatype::Description& whole = type.description();
  const bool is_list = whole.variety == datatype::Variety::kList && role == Role::kIdRef;
  return (is_list ? whole.members.front()->description() : whole).role == role;
}

Forms holders_of(const Sites& sites) {
  std::vector<FormId> all;
  for (const auto& [site, supply] : sites)
    all.insert(all.end(), supply.holders.begin(), supply.holders.end());
  return Forms(std::move(all));
}

template <class Range, class Test>
bool holds_for_all(const Range& range, const Test& test) {
  return std::all_of(range.begin(), range.end(), test);
}

class IdentityCheck {
 public:
  IdentityCheck(const compare::Sides& sides, const Results& results, Outputs& outputs)
      : target_(sides.new_side),
        results_(results),
        outputs_(outputs),
        input_(outputs.input),
        source_(outputs.input.schema().grammar),
        meetings_(compare::find_meetings(sides)) {
    for (const compare::Meeting& meeting : meetings_.elements) {
      const PartId element = results.elements[meeting.old_type];
      const schema::ElementType& type = target_.rule(meeting.new_type);
      if (type.value || (type.instance && type.instance->nil == schema::Nil::kAllowed)) {
        unsure_.insert(element);
      }
      for (const compare::BodyMeetingId id : meeting.bodies)
        note_values(element, meetings_.bodies[id]);
    }
  }

  void run() {
    check_ids();
    for (const compare::Meeting& meeting : meetings_.elements) {
      const std::vector<schema::ConstraintId>& constraints =
          target_.rule(meeting.new_type).constraints;
      for (const schema::ConstraintId id : constraints) {
        check_constraint(results_.elements[meeting.old_type], id, constraints);
      }
    }
  }

 private:
  // Sites whose values are made in the same way, as the key says.
  using Groups = std::map<std::tuple<bool, std::string, std::string>, Sites>;

  // A constraint of the output schema in one scope.
  struct Table {
    const IdentityConstraint* constraint;
    PartId scope;
    Parts records;
    std::vector<Sites> fields;
    bool is_complete = true;  // Each site is such a field wherever it stands.
  };

  void doubt(const std::string& message, const Parts& sites, std::vector<Origin> more = {}) {
    constexpr std::size_t kMostShown = 4;
    for (std::size_t index = 0; index < std::min(sites.size(), kMostShown); ++index) {
      std::vector<Origin> origins{outputs_.parts[sites.values()[index]].origin};
      origins.insert(origins.end(), more.begin(), more.end());
      outputs_.warn("undecided-identity", message, std::move(origins));
    }
  }

  void note_values(PartId element, const compare::BodyMeeting& bodies) {
    const compare::Body& body = target_.body(bodies.new_body);
    std::size_t ids = 0;
    for (const compare::Use& use : body.uses) {
      const schema::AttributeRule& rule = target_.rule(use.rule);
      if (rule.type->may_have(Role::kId)) ++ids;
      if (!rule.value) continue;
      defaulted_ = defaulted_ | rule.names;
      if (target_.checks(*rule.type, Role::kIdRef))
        doubt("a default value refers to an ID", {element});
    }
    for (const compare::ValueMeeting& value : bodies.values) {
      if (!value.old_letter.valid()) continue;
      if (!value.attribute.valid()) {
        types_[element].push_back(value.new_type);
        continue;
      }
      for (const PartId site : results_.attributes[schema::attribute_of(value.old_letter)]) {
        types_[site].push_back(value.new_type);
      }
      if (target_.schema().id_rules == schema::IdRules::kOnePerElement &&
          value.new_type->may_have(Role::kId) && body.find(value.attribute) == nullptr &&
          ++ids > 1) {
        doubt(outputs_.describe(element) + " may have two IDs", {element});
      }
    }
  }

  Parts sites_in_role(Role role) {
    std::vector<PartId> found;
    for (const auto& [site, types] : types_) {
      const auto lacks_role = [&](const DatatypeRef& type) { return !target_.checks(*type, role); };
      if (!holds_for_all(types, lacks_role)) found.push_back(site);
    }
    return Parts(std::move(found));
  }

  // The type of an attribute, or of the text of an element without child elements; or null.
  DatatypeRef type_of(FormId holder) {
    if (!input_[holder].is_leaf() && input_.is_simple(holder)) {
      for (const FormId child : input_.children(holder)) {
        if (input_[child].kind == Kind::kText) holder = child;
      }
    }
    const TextSet declared = input_.source(holder).declared;
    return declared.valid() ? outputs_.strings.type(declared) : nullptr;
  }

  bool all_have_role(const Forms& holders, Role role) {
    return holds_for_all(holders, [&](FormId holder) {
      const DatatypeRef type = type_of(holder);
      return type && source_.checks(*type, role) && is_wholly(*type, role) &&
             (input_[holder].is_leaf() || !source_.rule(input_.source(holder).element).value);
    });
  }

  Forms input_ids() {
    std::vector<FormId> found;
    for (const FormId base : input_.bases()) {
      const TextSet declared = input_.source(base).declared;
      if (!declared.valid() || !source_.checks(*outputs_.strings.type(declared), Role::kId))
        continue;
      const std::vector<FormId>& parents = input_.source(base).parents;
      if (!parents.empty())
        found.push_back(input_[base].kind == Kind::kText ? parents.front() : base);
    }
    return Forms(std::move(found));
  }

  // How often a part can stand in one result, up to 2.
  Bounds occurrences(PartId site) {
    std::map<PartId, Bounds> counts{{site, {1, 1}}};
    for (bool has_grown = true; std::exchange(has_grown, false);) {
      std::vector<PartId> holders{outputs_.document};
      holders.insert(holders.end(), results_.elements.begin(), results_.elements.end());
      for (const PartId holder : holders) {
        const Bounds own = weigh(holder, [&](PartId child) {
          return counts.contains(child) ? counts[child] : Bounds{0, 0};
        });
        const Bounds capped{std::min<Count>(own.min, 2), std::min<Count>(own.max, 2)};
        if (holder == site || capped.max == 0) continue;
        has_grown |=
            std::exchange(counts.try_emplace(holder, Bounds{0, 0}).first->second, capped) != capped;
      }
    }
    return counts.try_emplace(outputs_.document, Bounds{0, 0}).first->second;
  }

  // The sum of the weights of the attributes and children of a part.
  Bounds weigh(PartId holder, const std::function<Bounds(PartId)>& weight) {
    Words& words = outputs_.words;
    return words.count(words.map(outputs_.content_of(holder),
                                 [&](LetterId own) {
                                   return words.repeat(words.letter(own),
                                                       weight(id_of<PartId>(own)));
                                 }),
                       any_letter);
  }

  TextSet values_of(PartId site) {
    return outputs_.strings.normalize_space(outputs_.spell(outputs_.content_of(site)));
  }

  void check_ids() {
    const Parts ids = sites_in_role(Role::kId);
    Groups groups;
    std::vector<std::pair<TextSet, PartId>> fixed;
    for (const PartId site : ids) {
      const std::optional<Supply> supply = supply_of(outputs_, site);
      const auto is_plain_id = [](const DatatypeRef& type) {
        return !type->may_have(Role::kId) || is_wholly(*type, Role::kId);
      };
      const bool is_plain = holds_for_all(types_[site], is_plain_id) && !unsure_.contains(site);
      if (is_plain && supply && !supply->holders.empty() &&
          (supply->is_generated || all_have_role(supply->holders, Role::kId))) {
        groups[{supply->is_generated, supply->prefix, supply->suffix}][site] = *supply;
      } else if (is_plain && occurrences(site).max <= 1) {
        fixed.emplace_back(values_of(site), site);
      } else {
        return doubt(fmt::format("the ID in {} is not shown to be unique", outputs_.describe(site)),
                     {site});
      }
    }
    check_distinct(groups, fixed);
    for (const PartId site : sites_in_role(Role::kIdRef)) check_reference(site, groups, fixed);
    for (const PartId site : sites_in_role(Role::kEntity)) {
      if (outputs_.strings.includes(outputs_.strings.of(target_.schema().unparsed_entities),
                                    values_of(site))) {
        continue;
      }
      doubt(
          outputs_.describe(site) + " may name an unparsed entity, which the result cannot declare",
          {site});
    }
  }

  void check_distinct(const Groups& groups, std::vector<std::pair<TextSet, PartId>> kinds) {
    for (const auto& [key, sites] : groups) {
      std::vector<TextSet> values;
      std::vector<PartId> members;
      for (const auto& site : sites) {
        values.push_back(values_of(site.first));
        members.push_back(site.first);
      }
      if (spread_of(outputs_, outputs_.document, sites) != Spread::kOnce) {
        doubt("an ID of the input may be written twice", Parts(members));
      }
      kinds.emplace_back(outputs_.strings.unite(values), members.front());
    }
    for (std::size_t later = 1; later < kinds.size(); ++later) {
      for (std::size_t earlier = 0; earlier < later; ++earlier) {
        if (outputs_.strings.are_disjoint(kinds[earlier].first, kinds[later].first)) continue;
        const Origin other = outputs_.parts[kinds[earlier].second].origin;
        doubt("this ID may equal one that is made at " + to_string(outputs_.position(other)),
              {kinds[later].second}, {other});
      }
    }
  }

  [[nodiscard]] bool is_surely_id(PartId site) const {
    return !results_.overwritten.contains(site) &&
           holds_for_all(types_.at(site),
                         [](const DatatypeRef& type) { return is_wholly(*type, Role::kId); });
  }

  void check_reference(PartId site, const Groups& groups,
                       const std::vector<std::pair<TextSet, PartId>>& fixed) {
    for (const auto& [values, id] : fixed) {
      const Strings::List* names = outputs_.strings.members(values);
      if (names != nullptr && names->size() == 1 && values == values_of(site) && is_surely_id(id) &&
          occurrences(id).min > 0) {
        return;
      }
    }
    const std::optional<Supply> supply = supply_of(outputs_, site);
    const auto group = supply && !supply->holders.empty() && !unsure_.contains(site)
                           ? groups.find({supply->is_generated, supply->prefix, supply->suffix})
                           : groups.end();
    if (group != groups.end()) {
      const bool refers = !supply->is_generated && all_have_role(supply->holders, Role::kIdRef);
      const bool is_bare = supply->prefix.empty() && supply->suffix.empty();
      const auto is_one_token = [&](FormId holder) {
        return type_of(holder)->description().variety == datatype::Variety::kAtomic;
      };
      const auto [entry, is_new] =
          covered_.try_emplace({&group->second, refers ? Forms() : supply->holders});
      if (is_new) {
        Sites sure = group->second;
        std::erase_if(sure, [&](const auto& own) { return !is_surely_id(own.first); });
        entry->second =
            covers(outputs_, outputs_.document, sure, refers ? input_ids() : supply->holders);
      }
      if (entry->second && (!refers || is_bare || holds_for_all(supply->holders, is_one_token)))
        return;
    }
    doubt(outputs_.describe(site) + " is not shown to refer to an ID of the result", {site});
  }

  ScopeGraph<PartId> result_graph(PartId scope) {
    return {
        scope, [&](PartId parent) {
          std::vector<ScopeGraph<PartId>::Child> children;
          for (const LetterId letter : outputs_.words.letters(outputs_.content_of(parent))) {
            const Part& part = outputs_.part(letter);
            if (part.kind != Kind::kElement && part.kind != Kind::kAttribute) continue;
            children.push_back({id_of<PartId>(letter), &part.names, part.kind == Kind::kAttribute});
          }
          return children;
        }};
  }

  ScopeGraph<FormId> input_graph(FormId scope) {
    return {scope, [&](FormId parent) {
              std::vector<ScopeGraph<FormId>::Child> children;
              for (const FormId child : input_.children(parent)) {
                const Kind kind = input_[child].kind;
                if (kind != Kind::kElement && kind != Kind::kAttribute) continue;
                children.push_back({child, &input_.names(child), kind == Kind::kAttribute});
              }
              return children;
            }};
  }

  // How many nodes the path reaches from a part, from its step `index` on.
  Bounds count_along(PartId from, const schema::KeyPath& path, std::size_t index) {
    const bool is_last = index == path.children.size();
    if (is_last && !path.attribute) return {1, 1};
    const NameClass& names = is_last ? *path.attribute : path.children[index];
    return weigh(from, [&](PartId id) {
      const Part& child = outputs_.parts[id];
      if (child.kind != (is_last ? Kind::kAttribute : Kind::kElement) ||
          !child.names.overlaps(names)) {
        return Bounds{0, 0};
      }
      const Bounds own = is_last ? Bounds{1, 1} : count_along(id, path, index + 1);
      return (child.names - names).empty() ? own : Bounds{0, own.max};
    });
  }

  // Nothing unless each record has the fields that it must have, read from the input as they are.
  std::optional<Table> table_of(PartId scope, const IdentityConstraint& constraint) {
    const ScopeGraph<PartId> graph = result_graph(scope);
    Table table{&constraint, scope, graph.select(constraint.selector)};
    for (const schema::KeyExpression& field : constraint.fields) {
      const schema::KeyPath& path = field.alternatives.front();
      const bool is_needed = constraint.kind == IdentityConstraint::Kind::kKey ||
                             (path.attribute && path.attribute->overlaps(defaulted_));
      const auto has_one = [&](PartId record) {
        return field.alternatives.size() == 1 && path.start == schema::KeyPath::Start::kSelf &&
               Bounds{is_needed ? 1U : 0U, 1}.includes(count_along(record, path, 0));
      };
      if (!holds_for_all(table.records, has_one)) return std::nullopt;
      Sites& sites = table.fields.emplace_back();
      for (const PartId site : graph.select(table.records, field)) {
        const std::optional<Supply> supply = supply_of(outputs_, site);
        if (!supply || supply->holders.empty() || supply->is_generated || !supply->prefix.empty() ||
            !supply->suffix.empty() || unsure_.contains(site) || !compares_alike(site, *supply)) {
          return std::nullopt;
        }
        sites[site] = *supply;
        table.is_complete &= graph.is_always_field(site, constraint.selector, field);
      }
    }
    return table;
  }

  // Whether two values are equal at the site exactly if they are in the input.
  bool compares_alike(PartId site, const Supply& supply) {
    const auto is_alike = [&](FormId holder, const datatype::Datatype& now) {
      const DatatypeRef was = type_of(holder);
      if (!was ||
          (!input_[holder].is_leaf() && source_.rule(input_.source(holder).element).value)) {
        return false;
      }
      const datatype::Description& old = was->description();
      const bool is_trimmed = old.white_space == datatype::WhiteSpace::kCollapseSpaces &&
                              old.primitive == datatype::Primitive::kString;
      if (is_trimmed && now.description().primitive == datatype::Primitive::kString) return true;
      return datatype::compare_values_alike(*was, now) &&
             (!supply.is_normalized || old.white_space == datatype::WhiteSpace::kCollapse);
    };
    return !types_[site].empty() && holds_for_all(types_[site], [&](const DatatypeRef& now) {
      return holds_for_all(supply.holders, [&](FormId holder) { return is_alike(holder, *now); });
    });
  }

  // Whether the fields of each record of `table` are those of one record of `original`.
  bool mirrors(const Table& table, const IdentityConstraint& original,
               const ScopeGraph<FormId>& graph) {
    if (original.fields.size() != table.fields.size()) return false;
    const Forms records = graph.select(original.selector);
    for (std::size_t index = 0; index < table.fields.size(); ++index) {
      const auto is_field = [&](FormId holder) {
        return graph.is_always_field(holder, original.selector, original.fields[index]);
      };
      const auto reads_own_record = [&](PartId record) {
        return records.contains(outputs_.evaluator.form(outputs_.parts[record].origin.node).base) &&
               spread_of(outputs_, record, table.fields[index]) != Spread::kAstray;
      };
      if (!holds_for_all(holders_of(table.fields[index]), is_field) ||
          (table.fields.size() > 1 &&
           (graph.can_nest(records) || !holds_for_all(table.records, reads_own_record)))) {
        return false;
      }
    }
    return true;
  }

  // Whether the context node of a scope, or else each document element, has a constraint that will
  // do.
  bool has_original(PartId scope,
                    const std::function<bool(const IdentityConstraint&, const ScopeGraph<FormId>&,
                                             FormId)>& will_do) {
    const FormId context = outputs_.evaluator.form(outputs_.parts[scope].origin.node).base;
    const std::vector<FormId> scopes =
        context == input_.root() ? input_.children(context) : std::vector{context};
    return holds_for_all(scopes, [&](FormId own) {
      if (!input_.source(own).element.valid())
        return input_[own].kind >= Kind::kComment && own != context;
      const ScopeGraph<FormId> graph = input_graph(own);
      return !holds_for_all(source_.rule(input_.source(own).element).constraints,
                            [&](schema::ConstraintId id) {
                              return !will_do(source_.schema().constraints[id], graph, own);
                            });
    });
  }

  bool is_unique(const Table& table) {
    const auto is_read_once = [&](const Sites& sites) {
      return spread_of(outputs_, table.scope, sites) == Spread::kOnce;
    };
    for (const Sites& sites : table.fields) {
      if (sites.empty() || (all_have_role(holders_of(sites), Role::kId) && is_read_once(sites)))
        return true;
    }
    return is_read_once(table.fields.front()) &&
           has_original(table.scope,
                        [&](const IdentityConstraint& original, const auto& graph, FormId) {
                          return original.kind != IdentityConstraint::Kind::kKeyRef &&
                                 mirrors(table, original, graph);
                        });
  }

  bool is_satisfied(const Table& references, const Table& keys) {
    const Sites& from = references.fields.front();
    if (from.empty()) return true;
    if (!keys.is_complete || spread_of(outputs_, references.scope, from) == Spread::kAstray)
      return false;
    const FormId context = outputs_.evaluator.form(outputs_.parts[keys.scope].origin.node).base;
    const bool is_whole_input =
        context == input_.root() || input_.source(context).parents == std::vector{input_.root()};
    const auto is_one_reference = [&](FormId holder) {
      return type_of(holder)->description().role == Role::kIdRef;
    };
    if (keys.fields.size() == 1 && is_whole_input &&
        all_have_role(holders_of(from), Role::kIdRef) &&
        holds_for_all(holders_of(from), is_one_reference)) {
      return covers(outputs_, keys.scope, keys.fields.front(), input_ids());
    }
    return has_original(
        keys.scope, [&](const IdentityConstraint& original, const auto& graph, FormId own) {
          if (original.kind != IdentityConstraint::Kind::kKeyRef) return false;
          const IdentityConstraint& key = source_.schema().constraints[original.referenced];
          const bool is_beside = SortedSet(source_.rule(input_.source(own).element).constraints)
                                     .contains(original.referenced);
          const auto has_all_fields = [&](PartId record) {
            return holds_for_all(keys.constraint->fields, [&](const schema::KeyExpression& field) {
              return count_along(record, field.alternatives.front(), 0).min == 1;
            });
          };
          return is_beside && !graph.can_nest({own}) && mirrors(references, original, graph) &&
                 mirrors(keys, key, graph) &&
                 (keys.fields.size() == 1 || holds_for_all(keys.records, has_all_fields)) &&
                 covers(outputs_, keys.scope, keys.fields.front(),
                        graph.select(graph.select(key.selector), key.fields.front()));
        });
  }

  void check_constraint(PartId scope, schema::ConstraintId id,
                        const std::vector<schema::ConstraintId>& beside) {
    const IdentityConstraint& constraint = target_.schema().constraints[id];
    const Parts records = result_graph(scope).select(constraint.selector);
    if (records.empty()) return;
    const std::optional<Table> table = table_of(scope, constraint);
    const bool refers = constraint.kind == IdentityConstraint::Kind::kKeyRef;
    if (table && !refers && is_unique(*table)) return;
    std::vector<Origin> targets;
    if (table && refers && SortedSet(beside).contains(constraint.referenced)) {
      const std::optional<Table> keys =
          table_of(scope, target_.schema().constraints[constraint.referenced]);
      if (keys && is_satisfied(*table, *keys)) return;
      // Of two keys, one may be dropped.
      if (keys && !keys->records.empty())
        targets.assign(2, outputs_.parts[*keys->records.begin()].origin);
    }
    const bool is_key = constraint.kind == IdentityConstraint::Kind::kKey;
    doubt(fmt::format("the {} {} of the output schema is not shown to hold",
                      refers   ? "keyref"
                      : is_key ? "key"
                               : "unique constraint",
                      quote(constraint.name.local)),
          records, std::move(targets));
  }

  compare::Grammar& target_;
  const Results& results_;
  Outputs& outputs_;
  Input& input_;
  compare::Grammar& source_;
  compare::Meetings meetings_;
  std::map<PartId, std::vector<DatatypeRef>> types_;  // That the output schema may give a site.
  Parts unsure_;         // Elements whose text may be replaced by a default, or be nil.
  NameClass defaulted_;  // Attributes that have a default somewhere.
  std::map<std::pair<const Sites*, Forms>, bool> covered_;
};

}  // namespace

void check_identities(const compare::Sides& sides, const Results& results, Outputs& outputs) {
  if (sides.new_side.has_identity_constraints()) IdentityCheck(sides, results, outputs).run();
}

}  // namespace hedge::xslt
