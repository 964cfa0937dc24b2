// Works out what went wrong when an element is not allowed, and how to go on so that one mistake
// gives one message. Where the mistake could be one of several, the next state allows for them all.
//
// Nothing here depends on the document, so a mistake that is repeated is analysed once.
#pragma once

#include <cstdint>
#include <tuple>
#include <vector>

#include "validate/automaton.h"
#include "validate/model_questions.h"

namespace hedge::validate {

// What a state expects.
struct Outlook {
  word::ExprId rest;   // Of any candidate.
  word::ExprId model;  // The whole of it.
  schema::NameClass next;
  schema::NameClass named_next;  // Without what only wildcards match.
  schema::NameClass named_in_model;
  std::vector<Need> missing;
  std::vector<datatype::DatatypeRef> texts;
  bool may_end = false;
  // After something that may have been meant for the first missing element.
  State* after_stand_in = nullptr;
};

struct Repair {
  enum class Fault : std::uint8_t { kWrongNamespace, kUnknown, kPremature, kMisplaced };

  Fault fault = Fault::kMisplaced;
  NameId meant;               // If a near miss was found.
  std::vector<Need> skipped;  // For kPremature.
  Count most_allowed = 0;     // In the parent.
  Count shared_bound = 0;
  State* child = nullptr;
  State* after = nullptr;  // Unless the element is surplus, which changes nothing.

  [[nodiscard]] bool is_surplus(Count ordinal) const {
    return most_allowed > 0 && ordinal > most_allowed;
  }
};

// How an element may stand to another within one parent.
enum class Order : std::uint8_t { kUnrelated, kOnlyBefore, kExclusive };

// Among the finite class `names`: the one that differs from `name` only in its namespace, and the
// one that `name` may be a slip for. Null if there is none.
const ExpandedName* in_other_namespace(const ExpandedName& name, const schema::NameClass& names);
const ExpandedName* near_miss(const ExpandedName& name, const schema::NameClass& names);

class Recovery {
 public:
  Recovery(Automaton& automaton, Names& names) : automaton_(automaton), names_(names) {}

  const Outlook& outlook(State& state);
  const Repair& repair(State& parent, NameId name);
  Order order(State& parent, NameId name, NameId other);
  const schema::NameClass& parents(NameId name);

  // When the automaton is flushed.
  void clear();

 private:
  Outlook make_outlook(State& state);
  Repair make_repair(State& parent, NameId name);
  Repair read_as(State& parent, NameId meant);
  State& after_leap(State& parent, Letters types);
  State& start_by_name(State& parent, NameId name);
  State& either(State& state, const std::vector<Candidate>& alternatives);

  Automaton& automaton_;
  Names& names_;
  Memo<StateId, Outlook> outlooks_;
  Memo<NameId, schema::NameClass> parents_;
  Memo<std::uint64_t, Repair> repairs_;
  Memo<std::tuple<StateId, NameId, NameId>, Order> orders_;
};

}  // namespace hedge::validate
