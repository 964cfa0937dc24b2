// Reads the children of a task's input: a cheapest-first search through the input's content model,
// the rule's pattern and the cursors of the probes, all at once.
#include <algorithm>

#include "datatype/build.h"
#include "typecheck/search.h"

namespace hedge::typecheck {

using compare::LiteralId;
using compare::TypeId;
using word::ExprId;

class Search::ChildSearch {
 public:
  ChildSearch(Search& search, TaskId id)
      : search_(search), shop_(search.shop_), id_(id), task_(search.task(id)), rule_(*task_.rule) {}

  std::vector<Reading> run(ExprId model) && {
    const PlaceId start =
        places_.intern({model, rule_.pattern, Last::kNothing, probe_starts(task_)});
    arrivals_.add({.size = 0});
    if (rule_.kind == Rule::Kind::kEpsilon) {
      read_element(start, task_.type, task_.name, word::kEmptyWord);
    } else {
      read_bare_text(start, model);
      agenda_.emplace(0, start);
    }
    while (!agenda_.empty()) {
      const auto [size, place] = agenda_.top();
      agenda_.pop();
      if (size == arrivals_[place].size) expand(place);
    }
    return std::move(readings_);
  }

 private:
  using PlaceId = Id<struct ChildPlaceTag>;
  // Texts never follow each other, and one that stands alone is judged by other rules.
  enum class Last : std::uint8_t { kNothing, kFirstText, kElement, kLaterText, kBareText };
  struct Place {
    ExprId model;
    ExprId pattern;
    Last last;
    ProbeEnds ends;

    bool operator==(const Place&) const = default;
    [[nodiscard]] std::size_t hash() const { return Hash::of(model, pattern, last, ends); }
  };
  // The last child on the cheapest way to a place.
  struct Arrival {
    PlaceId from;
    word::LetterId letter;  // Invalid for blanks that the rule does not read.
    Example element;
    compare::Value text;
    Count size = kUnbounded;
  };

  void reach(Place place, Arrival arrival) {
    shop_.budget.tick();
    arrival.size =
        add_counts(arrivals_[arrival.from].size, std::max<Count>(arrival.element.size, 1));
    const PlaceId id = places_.intern(std::move(place));
    shop_.budget.require(Limit::kStates, places_.size(), rule_.position);
    if (arrival.size >= arrivals_.grow_to(id).size) return;
    arrivals_[id] = arrival;
    agenda_.emplace(arrival.size, id);
  }

  void expand(PlaceId id) {
    const ExprId model = places_[id].model;
    const Last last = places_[id].last;
    if (last > Last::kFirstText && shop_.input.store().nullable(model) &&
        search_.patterns_.is_final(places_[id].pattern) && ended_.insert(places_[id].ends).is_new) {
      readings_.push_back(reading_to(id));
    }
    for (const auto& [letter, rest] : search_.input_steps(model)) {
      if (schema::kind_of(letter) == schema::LetterKind::kElement) {
        const schema::ElementId type = schema::element_of(letter);
        for (const compare::NameId name : search_.names_of(type))
          read_element(id, type, name, rest);
      } else if ((last == Last::kNothing || last == Last::kElement) &&
                 shop_.input.rule(schema::text_of(letter)).type->accepts_everything()) {
        for (const word::Step& step : search_.patterns_.steps(places_[id].pattern)) {
          if (rule_.captures[step.letter].state != kText) continue;
          read_text(
              id, step.letter, shop_.cursors.nonblank_type(),
              {rest, step.rest, last == Last::kNothing ? Last::kFirstText : Last::kLaterText});
        }
      }
    }
  }

  void read_bare_text(PlaceId start, ExprId model) {
    const TypeId type = shop_.input.bare_text(model, shop_.input.body(task_.body).blanks).allowed;
    const Place end{word::kEmptyWord, word::kEmptyWord, Last::kBareText, places_[start].ends};
    datatype::DatatypeRef unread = datatype::blank_strings();
    bool is_all_read = false;
    for (const word::LetterId letter : search_.patterns_.letters_for_bare_text(rule_)) {
      read_text(start, letter, type, end);
      unread = datatype::except(unread, rule_.captures[letter].type);
      is_all_read |= rule_.captures[letter].type->accepts_everything();
    }
    if (is_all_read || !search_.patterns_.is_final(rule_.pattern)) return;
    if (unread->accepts("") && shop_.vocabulary.type(type)->accepts("")) return reach(end, {start});
    for (const LiteralId text : shop_.worst_texts(shop_.narrowed(type, unread), {}, rule_)) {
      reach(end, {.from = start, .text = {type, text, compare::Pin::kKept}});
    }
  }

  void read_text(PlaceId from, word::LetterId letter, TypeId type, Place next) {
    const VariableId variable = rule_.captures[letter].variable;
    const ProbeEnds ends = places_[from].ends;
    std::vector<TypeId> rivals;
    shop_.route_text(task_, variable, ends, type, rivals);
    for (const LiteralId text : shop_.worst_texts(shop_.narrowed(type, rule_.captures[letter].type),
                                                  std::move(rivals), rule_)) {
      next.ends = shop_.after_text(task_, variable, ends, text);
      reach(next, {from, letter, {}, shop_.value(type, text)});
    }
  }

  void read_element(PlaceId from, schema::ElementId type, compare::NameId name, ExprId rest) {
    for (const word::Step& step : search_.patterns_.steps(places_[from].pattern)) {
      const StateId state = rule_.captures[step.letter].state;
      const VariableId variable = rule_.captures[step.letter].variable;
      if (state == kText) continue;
      const bool is_dropped = !variable.valid() || rule_.count_uses(variable) == 0;
      for (const TaskId child : search_.tasks_for(type, name, state)) {
        search_.task(child).users.insert(id_);
        for (const auto& [answers, example] : search_.task(child).outcomes) {
          if (is_dropped) task_.ledger.dropped_children.insert(type);
          Place next{rest, step.rest, Last::kElement, places_[from].ends};
          if (write_child(child, answers, variable, next.ends)) {
            reach(std::move(next), {from, step.letter, example});
          }
        }
      }
    }
  }

  // False if the child has yet to answer a question.
  bool write_child(TaskId child, const Answers& answers, VariableId variable, ProbeEnds& ends) {
    bool is_answered = true;
    for (const ProbeId probe : ends.ids()) {
      if (task_.answered.probes[probe].first != variable) continue;
      ends[probe] = search_.write(child, search_.task(child).rule->output, answers, ends[probe]);
      is_answered &= ends[probe].valid();
    }
    return is_answered;
  }

  Reading reading_to(PlaceId id) {
    Reading reading{places_[id].ends, {}, {}, arrivals_[id].size};
    for (; arrivals_[id].from.valid(); id = arrivals_[id].from) {
      const Arrival& arrival = arrivals_[id];
      if (arrival.letter.valid()) reading.steps.push_back({arrival.letter, arrival.element.step});
      if (arrival.element.node.valid()) {
        reading.nodes.push_back(arrival.element.node);
      } else if (arrival.text.literal.valid()) {
        reading.nodes.push_back(search_.forest_.add({.text = arrival.text}));
      }
    }
    std::reverse(reading.nodes.begin(), reading.nodes.end());
    std::reverse(reading.steps.begin(), reading.steps.end());
    return reading;
  }

  Search& search_;
  Workshop& shop_;
  TaskId id_;
  Task& task_;
  const Rule& rule_;
  Interner<PlaceId, Place> places_;
  IdVector<PlaceId, Arrival> arrivals_;
  std::priority_queue<std::pair<Count, PlaceId>, std::vector<std::pair<Count, PlaceId>>,
                      std::greater<>>
      agenda_;
  Interner<Id<struct EndTag>, ProbeEnds> ended_;
  std::vector<Reading> readings_;
};

std::vector<Search::Reading> Search::read_children(TaskId id, ExprId model) {
  return ChildSearch(*this, id).run(model);
}

}  // namespace hedge::typecheck
