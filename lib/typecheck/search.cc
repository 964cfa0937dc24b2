#include "typecheck/search.h"

#include <algorithm>

#include "datatype/build.h"

namespace hedge::typecheck {
namespace {

using compare::NameId;
using schema::ElementId;
using word::ExprId;

// Forgets what concerns only the inside of the new elements, which no other task can see.
void hide_inner_answers(const Task& task, Answers& answers, Cursors& cursors) {
  const auto is_outermost = [&output = task.rule->output](const Item& item) {
    return std::find(output.begin(), output.end(), item) != output.end();
  };
  for (const ProbeId probe : answers.ends.ids()) {
    if (!is_outermost(task.answered.probes[probe].first)) answers.ends[probe] = kFailed;
  }
  for (const ConstructorId element : answers.valid_types.ids()) {
    if (!is_outermost(element)) answers.valid_types[element] = cursors.intern({});
  }
}

}  // namespace

Search::Search(const Transducer& transducer, Workshop& workshop)
    : transducer_(transducer), shop_(workshop), patterns_(transducer, workshop.budget) {
  for (const Rule& rule : transducer.rules) name_classes_.push_back(&rule.names);
  for (const schema::ElementType& type : shop_.output.schema().elements) {
    name_classes_.push_back(&type.names);
  }
  document_start_ = shop_.cursors.start_content(shop_.output.start(), schema::Blanks::kIgnored);
  for (const ElementId root : shop_.input.schema().roots) {
    for (const NameId name : names_of(root)) {
      for (const StateId state : transducer.final_states) {
        for (const TaskId id : tasks_for(root, name, state)) task(id).is_root = true;
      }
    }
  }
}

const std::vector<NameId>& Search::names_of(ElementId type) {
  const auto [entry, is_new] = names_.try_emplace(type);
  if (is_new) {
    for (const compare::NameSample& sample :
         shop_.vocabulary.samples(shop_.input.rule(type).names, name_classes_)) {
      entry->second.push_back(sample.name);
    }
  }
  return entry->second;
}

const std::vector<TaskId>& Search::tasks_for(ElementId type, NameId name, StateId state) {
  const auto [entry, is_new] = goals_.try_emplace({type, name, state});
  if (!is_new) return entry->second;
  for (const RuleId id : transducer_.rules.ids()) {
    const Rule& rule = transducer_.rules[id];
    if (rule.target != state || !rule.names.contains(shop_.vocabulary.name(name))) continue;
    IdVector<ConstructorId, NameId> made_names;
    for (const Constructor& element : rule.constructors) {
      made_names.add(element.name ? shop_.vocabulary.intern(*element.name) : name);
    }
    for (const compare::BodyId body : rule.kind == Rule::Kind::kEpsilon
                                          ? std::vector<compare::BodyId>(1)
                                          : shop_.input.bodies(type)) {
      shop_.budget.add_states();
      entry->second.emplace_back(tasks_.size());
      tasks_.push_back({type,
                        name,
                        body,
                        &rule,
                        id,
                        made_names,
                        {},
                        {},
                        Antichain<Answers, Example, IsAtLeastAsBad>({&shop_.cursors})});
      enqueue(entry->second.back());
    }
  }
  return entry->second;
}

const std::vector<word::Step>& Search::input_steps(ExprId model) {
  const auto [entry, is_new] = input_steps_.try_emplace(model);
  if (is_new) entry->second = shop_.input.derivatives().steps(model);
  return entry->second;
}

void Search::enqueue(TaskId id) {
  if (!std::exchange(task(id).is_queued, true)) agenda_.push(id);
}

std::optional<Search::Suspect> Search::next_suspect() {
  while (suspects_.empty() && !agenda_.empty()) {
    const TaskId id = agenda_.front();
    agenda_.pop();
    task(id).is_queued = false;
    work_on(id);
    if (task(id).is_root) check_root(id);
  }
  if (suspects_.empty()) return std::nullopt;
  const Example example = suspects_.back();
  suspects_.pop_back();
  Suspect suspect{{}, {steps_, example.step}};
  suspect.input.root = suspect.input.copy_in(forest_, example.node, shop_.budget);
  return suspect;
}

std::vector<Bookkeeper::Entry> Search::ledgers() const {
  std::vector<Bookkeeper::Entry> entries;
  for (const Task& one : tasks_) {
    if (!one.outcomes.empty()) entries.push_back({one.rule, &one.ledger});
  }
  return entries;
}

void Search::check_root(TaskId id) {
  for (const auto& [answers, example] : task(id).outcomes) {
    const CursorId end = write(id, task(id).rule->output, answers, document_start_);
    if (end.valid() && !shop_.cursors.can_end(end) && suspected_.insert(example.step)) {
      suspects_.push_back(example);
    }
  }
}

void Search::work_on(TaskId id) {
  Task& own = task(id);
  if (own.asked.types.size() > own.answered.types.size() ||
      own.asked.probes.size() > own.answered.probes.size()) {
    own.answered = own.asked;
    own.outcomes = decltype(own.outcomes)({&shop_.cursors});
    own.ledger = {};
  }
  const Judges judges = find_judges(own, shop_);
  std::map<ExprId, std::vector<Reading>> readings;
  for (const Opening& opening : find_openings(own, judges, shop_)) {
    const auto [entry, is_new] = readings.try_emplace(opening.input_rest);
    if (is_new) entry->second = read_children(id, opening.input_rest);
    for (const Reading& reading : entry->second) {
      shop_.budget.tick();
      if (std::optional<Answers> answers = evaluate(id, judges, opening, reading)) {
        record(id, std::move(*answers), opening, reading);
      }
    }
  }
}

// Nothing if a question came up that the task has yet to answer.
std::optional<Answers> Search::evaluate(TaskId id, const Judges& judges, const Opening& opening,
                                        const Reading& reading) {
  const Task& own = task(id);
  Answers answers{{}, reading.ends};
  for (const ProbeId probe : answers.ends.ids()) {
    if (own.rule->variables[own.answered.probes[probe].first])
      answers.ends[probe] = opening.ends[probe];
  }
  bool is_complete = true;
  for (const ConstructorId element : own.rule->constructors.ids()) {
    const Constructor& constructor = own.rule->constructors[element];
    TypeSet valid_types;
    for (const JudgeId judge : judges.ids()) {
      if (judges[judge].element != element) continue;
      ExprId rest = opening.judge_rests[judge];
      for (const Assignment& assignment : constructor.assignments) {
        if (!rest.valid() || rest == word::kNothing) break;
        rest = after_assignment(id, assignment, judges[judge], rest, answers);
      }
      if (rest == word::kNothing) continue;
      const schema::Blanks blanks = judges[judge].attributes.body().blanks;
      const CursorId end =
          rest.valid() ? write(id, constructor.content, answers,
                               shop_.cursors.start_content(shop_.output.close(rest), blanks))
                       : CursorId();
      is_complete &= end.valid();
      if (end.valid() && shop_.cursors.can_end(end)) valid_types.insert(judges[judge].type);
    }
    answers.valid_types.add(shop_.cursors.intern(std::move(valid_types)));
  }
  if (!is_complete) return std::nullopt;
  hide_inner_answers(own, answers, shop_.cursors);
  return answers;
}

// Invalid if the answers do not tell.
ExprId Search::after_assignment(TaskId id, const Assignment& assignment, const Judge& judge,
                                ExprId rest, const Answers& answers) {
  if (is_schema_hint(assignment.name) &&
      judge.attributes.body().nil != compare::Body::Nil::kOrdinary) {
    return rest;
  }
  const auto value_under = [&](compare::TypeId type) {
    return write(id, {&assignment.value, 1}, answers, shop_.cursors.start_value(type));
  };
  const NameId name = shop_.vocabulary.intern(assignment.name);
  const std::vector<schema::AttributeId> rules = judge.attributes.for_name(name);
  CursorId end =
      rules.empty() ? value_under(shop_.vocabulary.intern(datatype::nothing())) : kFailed;
  SortedSet<schema::AttributeId> accepting;
  for (const schema::AttributeId rule : rules) {
    end = value_under(shop_.output.type_of(rule));
    if (!end.valid()) break;
    if (shop_.cursors.can_end(end)) accepting.insert(rule);
  }
  if (!end.valid()) return {};
  return shop_.cursors.has_text(end) ? after_attribute(judge, rest, name, accepting, shop_)
                                     : without_attribute(judge, rest, name);
}

CursorId Search::write(TaskId id, std::span<const Item> items, const Answers& answers,
                       CursorId cursor) {
  Task& own = task(id);
  Cursors& cursors = shop_.cursors;
  for (const Item& item : items) {
    if (cursor == kFailed) break;
    if (const auto* text = std::get_if<std::string>(&item)) {
      const auto [entry, is_new] = constants_.try_emplace(text);
      if (is_new) entry->second = shop_.vocabulary.keep({*text});
      shop_.bookkeeper.note_constant(own.ledger, cursors.type_of_whole(cursor));
      cursor = cursors.after_text(cursor, entry->second);
    } else if (const auto* variable = std::get_if<VariableId>(&item)) {
      const ProbeId probe = own.asked.probes.intern({*variable, cursor});
      cursor = probe.index() < answers.ends.size() ? answers.ends[probe] : CursorId();
    } else {
      const ConstructorId element = std::get<ConstructorId>(item);
      const TypeSet& expected = cursors.expected(cursor, own.made_names[element]);
      own.ledger.loses_ids |= cursors.is_value(cursor);
      const bool is_answered = expected.is_subset_of(own.answered.types);
      if (!is_answered) own.asked.types = own.asked.types | expected;
      cursor =
          is_answered ? cursors.after_element(cursor, answers.valid_types[element]) : CursorId();
    }
    if (!cursor.valid()) {
      enqueue(id);
      break;
    }
  }
  return cursor;
}

void Search::record(TaskId id, Answers answers, const Opening& opening, const Reading& reading) {
  Task& own = task(id);
  if (own.outcomes.covers(answers)) return;
  shop_.budget.add_states();
  const compare::NodeId node = own.rule->kind == Rule::Kind::kEpsilon
                                   ? reading.nodes.front()
                                   : forest_.add({.type = own.type,
                                                  .body = own.body,
                                                  .name = own.name,
                                                  .pin = compare::Pin::kKept,
                                                  .attributes = opening.example,
                                                  .children = reading.nodes});
  own.outcomes.insert(std::move(answers), {node, steps_.add({own.rule_id, reading.steps}),
                                           add_counts(reading.size, 1 + opening.example.size())});
  for (const TaskId user : own.users) enqueue(user);
}

}  // namespace hedge::typecheck
