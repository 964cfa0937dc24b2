#include "typecheck/attributes.h"

#include <algorithm>

namespace hedge::typecheck {
namespace {

using compare::LiteralId;
using compare::NameId;
using compare::NameSample;
using compare::TypeId;
using schema::AttributeId;
using word::ExprId;

class OpeningSearch {
 public:
  OpeningSearch(Task& task, const Judges& judges, Workshop& workshop)
      : task_(task),
        rule_(*task.rule),
        judges_(judges),
        shop_(workshop),
        own_(workshop.input, task.body, workshop.input.body(task.body).model) {}

  std::vector<Opening> run() {
    Opening start{own_.body().model, {}, probe_starts(task_), {}};
    for (const Judge& judge : judges_) start.judge_rests.add(judge.attributes.body().model);
    openings_.push_back(std::move(start));
    for (const NameSample& sample : names()) {
      // Further names of an endless kind matter for as long as they lead to new states.
      for (std::size_t number = 0;; ++number) {
        const std::size_t known = openings_.size();
        step(shop_.vocabulary.sibling(sample.name, number));
        if (sample.extent != NameSample::Extent::kEndless || openings_.size() == known) break;
      }
    }
    for (Opening& opening : openings_) opening.input_rest = shop_.input.close(opening.input_rest);
    return std::move(openings_);
  }

 private:
  // Those that the input may have, split by all that can tell them apart, and those whose absence
  // matters. `xsi:type` comes first, since it leaves few judges.
  std::vector<NameSample> names() {
    std::vector<NameSample> found;
    std::vector<schema::NameClass> mentioned;
    const auto mention = [&](const ExpandedName& name) {
      found.push_back({shop_.vocabulary.intern(name)});
      mentioned.push_back(schema::NameClass::of(name));
    };
    for (const AttributeTest& test : rule_.tests) mention(test.name);
    for (const std::optional<ExpandedName>& attribute : rule_.variables) {
      if (attribute) mention(*attribute);
    }
    for (const Constructor& element : rule_.constructors) mentioned.push_back(element.copied);
    std::vector<const schema::NameClass*> classes;
    classes.reserve(mentioned.size());
    for (const schema::NameClass& names : mentioned) classes.push_back(&names);
    const auto add_rules = [&](const compare::Grammar& grammar,
                               const compare::AttributeRules& rules) {
      for (const compare::Use& use : rules.body().uses) {
        classes.push_back(&grammar.rule(use.rule).names);
        if (&rules == &own_ || use.is_required()) found.push_back({use.name});
      }
      for (const AttributeId rule : rules.in_model()) classes.push_back(&grammar.rule(rule).names);
    };
    add_rules(shop_.input, own_);
    for (const Judge& judge : judges_) add_rules(shop_.output, judge.attributes);
    for (const AttributeId rule : own_.in_model()) {
      const std::vector<NameSample> more =
          shop_.vocabulary.samples(shop_.input.rule(rule).names, classes);
      found.insert(found.end(), more.begin(), more.end());
    }
    SortedSet<NameId> seen;
    std::erase_if(found, [&](const NameSample& sample) { return !seen.insert(sample.name); });
    std::stable_partition(found.begin(), found.end(), [&](const NameSample& sample) {
      return compare::is_xsi(shop_.vocabulary.name(sample.name), "type");
    });
    return found;
  }

  [[nodiscard]] bool can_occur(const ExpandedName& name) const {
    return name.uri != kXmlnsNamespace && name != ExpandedName{"", "xmlns"} &&
           !is_schema_hint(name) &&
           !(shop_.xsi_type == compare::Regard::kIgnored && compare::is_xsi(name, "type"));
  }

  void step(NameId name) {
    const ExpandedName& expanded = shop_.vocabulary.name(name);
    const AttributeTest* test = rule_.test_of(expanded);
    const compare::Use* use = own_.body().find(name);
    const std::vector<Opening> before = std::exchange(openings_, {});
    known_ = {};
    if ((use == nullptr || !use->is_required() || is_schema_hint(expanded)) &&
        (test == nullptr || test->presence == schema::Presence::kOptional)) {
      for (Opening opening : before) {
        judge(opening, name, {});
        keep(std::move(opening));
      }
    }
    if (!can_occur(expanded)) return;
    for (const AttributeId rule : own_.for_name(name)) {
      for (Opening opening : before) {
        if (use == nullptr) {
          opening.input_rest = shop_.input.derivatives().derive_anywhere(
              opening.input_rest, word::LetterFilter::only(schema::to_letter(rule)));
        }
        if (opening.input_rest != word::kNothing) add_values(opening, name, rule, test);
      }
    }
  }

  void add_values(const Opening& opening, NameId name, AttributeId rule,
                  const AttributeTest* test) {
    const TypeId declared = shop_.input.type_of(rule);
    const TypeId type = test == nullptr ? declared : shop_.narrowed(declared, test->allowed);
    if (!shop_.vocabulary.example(type).valid()) return;
    const VariableId variable = variable_for(name);
    std::vector<TypeId> rivals = copies_judged_by(opening, name);
    if (!rivals.empty() || !variable.valid()) {
      shop_.bookkeeper.note_value(task_.ledger, declared, rivals,
                                  Bookkeeper::Route::kCopiedAttribute);
    }
    if (variable.valid()) shop_.route_text(task_, variable, opening.ends, declared, rivals);
    if (shop_.bookkeeper.is_input_id(declared) &&
        shop_.input.schema().id_rules != schema::IdRules::kOnePerElement) {
      id_names_.insert(name);
      task_.ledger.may_gather_ids |= id_names_.size() > 1;
    }
    for (const LiteralId text : shop_.worst_texts(type, std::move(rivals), rule_)) {
      Opening next = opening;
      judge(next, name, text);
      next.ends = shop_.after_text(task_, variable, std::move(next.ends), text);
      next.example.push_back({rule, name, shop_.value(declared, text)});
      keep(std::move(next));
    }
  }

  [[nodiscard]] VariableId variable_for(NameId name) const {
    for (const VariableId variable : rule_.variables.ids()) {
      if (rule_.variables[variable] == shop_.vocabulary.name(name)) return variable;
    }
    return {};
  }

  [[nodiscard]] bool is_copied_for(const Judge& judge, NameId name) const {
    return rule_.constructors[judge.element].copied.contains(shop_.vocabulary.name(name));
  }

  std::vector<TypeId> copies_judged_by(const Opening& opening, NameId name) {
    std::vector<TypeId> types;
    for (const JudgeId id : judges_.ids()) {
      if (opening.judge_rests[id] == word::kNothing || !is_copied_for(judges_[id], name)) continue;
      for (const AttributeId rule : judges_[id].attributes.for_name(name)) {
        types.push_back(shop_.output.type_of(rule));
      }
    }
    return types;
  }

  // `text` is invalid if the input lacks the attribute.
  void judge(Opening& opening, NameId name, LiteralId text) {
    const auto assigns_name = [&](const Assignment& assignment) {
      return assignment.name == shop_.vocabulary.name(name);
    };
    for (const JudgeId id : judges_.ids()) {
      const Judge& judge = judges_[id];
      ExprId& rest = opening.judge_rests[id];
      const std::vector<Assignment>& assignments = rule_.constructors[judge.element].assignments;
      if (rest == word::kNothing ||
          std::any_of(assignments.begin(), assignments.end(), assigns_name)) {
        continue;
      }
      if (!text.valid() || !is_copied_for(judge, name)) {
        rest = without_attribute(judge, rest, name);
        continue;
      }
      SortedSet<AttributeId> accepting;
      for (const AttributeId rule : judge.attributes.for_name(name)) {
        if (shop_.vocabulary.accepts(shop_.output.type_of(rule), text)) accepting.insert(rule);
      }
      rest = after_attribute(judge, rest, name, accepting, shop_);
    }
  }

  void keep(Opening opening) {
    shop_.budget.tick();
    if (!known_.insert({opening.input_rest, opening.judge_rests, opening.ends}).is_new) return;
    openings_.push_back(std::move(opening));
  }

  Task& task_;
  const Rule& rule_;
  const Judges& judges_;
  Workshop& shop_;
  compare::AttributeRules own_;
  std::vector<Opening> openings_;
  Interner<Id<struct KnownTag>, std::tuple<ExprId, IdVector<JudgeId, ExprId>, ProbeEnds>> known_;
  SortedSet<NameId> id_names_;
};

}  // namespace

Judges find_judges(const Task& task, Workshop& workshop) {
  compare::Grammar& output = workshop.output;
  Judges judges;
  for (const ConstructorId element : task.made_names.ids()) {
    for (const schema::ElementId type : task.answered.types) {
      if (!output.matches(type, task.made_names[element])) continue;
      for (const compare::BodyId body : output.bodies(type)) {
        judges.add({element, type, compare::AttributeRules(output, body, output.body(body).model)});
      }
    }
  }
  return judges;
}

std::vector<Opening> find_openings(Task& task, const Judges& judges, Workshop& workshop) {
  if (task.body.valid()) return OpeningSearch(task, judges, workshop).run();
  // An ε-rule copies no attribute.
  Opening only{{}, {}, probe_starts(task), {}};
  for (const Judge& judge : judges) {
    const std::vector<Assignment>& assignments = task.rule->constructors[judge.element].assignments;
    const auto is_missing = [&](const compare::Use& use) {
      return use.is_required() &&
             std::none_of(assignments.begin(), assignments.end(), [&](const auto& one) {
               return one.name == workshop.vocabulary.name(use.name);
             });
    };
    const compare::Body& body = judge.attributes.body();
    only.judge_rests.add(
        std::any_of(body.uses.begin(), body.uses.end(), is_missing) ? word::kNothing : body.model);
  }
  return {only};
}

ExprId after_attribute(const Judge& judge, ExprId rest, NameId name,
                       const SortedSet<AttributeId>& accepting, Workshop& workshop) {
  if (accepting.empty()) return word::kNothing;
  if (judge.attributes.body().find(name) != nullptr) return rest;
  const auto accepts = [&](word::LetterId letter) {
    return accepting.contains(schema::attribute_of(letter));
  };
  return workshop.output.derivatives().derive_anywhere(rest, {accepts, schema::kAttributeLetters});
}

ExprId without_attribute(const Judge& judge, ExprId rest, NameId name) {
  const compare::Use* use = judge.attributes.body().find(name);
  return use != nullptr && use->is_required() ? word::kNothing : rest;
}

}  // namespace hedge::typecheck
