#include "typecheck/task.h"

#include "datatype/build.h"

namespace hedge::typecheck {

using compare::LiteralId;
using compare::TypeId;

bool IsAtLeastAsBad::operator()(const Answers& left, const Answers& right) const {
  for (const ProbeId probe : left.ends.ids()) {
    if (left.ends[probe] != kFailed && left.ends[probe] != right.ends[probe]) return false;
  }
  for (const ConstructorId element : left.valid_types.ids()) {
    const TypeSet& own = cursors->types(left.valid_types[element]);
    if (!own.is_subset_of(cursors->types(right.valid_types[element]))) return false;
  }
  return true;
}

TypeId Workshop::narrowed(TypeId type, const datatype::DatatypeRef& test) {
  if (test->accepts_everything()) return type;
  return vocabulary.intern(
      datatype::except(vocabulary.type(type), datatype::except(datatype::any_string(), test)));
}

std::vector<LiteralId> Workshop::worst_texts(TypeId type, std::vector<TypeId> rivals,
                                             const Rule& rule) {
  const auto& [outcomes, doubt] =
      vocabulary.outcomes(type, SortedSet<TypeId>(std::move(rivals)).values());
  if (!doubt.empty()) {
    doubts.warning(rule.position, "undecided-datatype",
                   "a value that the rule writes is not shown to fit its datatype: " + doubt);
  }
  std::vector<LiteralId> texts;
  for (const auto& outcome : outcomes) texts.push_back(outcome.payload);
  return texts;
}

void Workshop::route_text(Task& task, VariableId variable, const ProbeEnds& ends, TypeId source,
                          std::vector<TypeId>& rivals) {
  std::vector<TypeId> destinations;
  for (const ProbeId probe : ends.ids()) {
    if (task.answered.probes[probe].first != variable || ends[probe] == kFailed) continue;
    cursors.add_rivals(ends[probe], rivals);
    destinations.push_back(cursors.type_of_whole(ends[probe]));
    task.ledger.may_gather_ids |= cursors.is_value(ends[probe]) && bookkeeper.is_input_id(source);
  }
  bookkeeper.note_value(task.ledger, source, destinations, Bookkeeper::Route::kVariable);
}

ProbeEnds Workshop::after_text(const Task& task, VariableId variable, ProbeEnds ends,
                               LiteralId text) {
  for (const ProbeId probe : ends.ids()) {
    if (task.answered.probes[probe].first == variable)
      ends[probe] = cursors.after_text(ends[probe], text);
  }
  return ends;
}

compare::Value Workshop::value(TypeId type, LiteralId text) {
  return {type, text, text == vocabulary.example(type) ? compare::Pin::kFree : compare::Pin::kKept};
}

ProbeEnds probe_starts(const Task& task) {
  ProbeEnds starts;
  for (const Probe& probe : task.answered.probes) starts.add(probe.second);
  return starts;
}

}  // namespace hedge::typecheck
