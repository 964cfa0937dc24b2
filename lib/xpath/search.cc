#include "xpath/search.h"

#include <map>
#include <unordered_map>

#include "base/horn.h"
#include "datatype/analysis.h"
#include "datatype/build.h"
#include "xpath/loosening.h"

namespace hedge::xpath {
namespace {

using PlaceId = Id<struct PlaceTag>;
using GroupId = Id<struct SymbolGroupTag>;

// The content models as one nondeterministic automaton, built on demand. The symbols that lead to
// the same place and look alike to the observer form a group, which many places share.
class Places {
 public:
  struct Edge {
    LabelId label;  // Invalid if the observer does not see the symbols.
    GroupId group;  // Invalid if the edge reads nothing.
    PlaceId target;
  };

  Places(Alphabet& alphabet, Observer& observer)
      : alphabet_(alphabet), store_(alphabet.store()), observer_(observer) {}

  PlaceId start(ExprId model, ExprId gaps) { return places_.intern({model, gaps, false}); }
  [[nodiscard]] bool is_final(PlaceId id) const { return store_.nullable(places_[id].model); }

  GroupId group(std::vector<SymbolId> symbols) { return groups_.intern(std::move(symbols)); }
  [[nodiscard]] std::vector<SymbolId> members(GroupId id) const { return groups_[id]; }

  LabelId label(SymbolId id) {
    const Symbol symbol = alphabet_[id];
    if (symbol.is_visible && !labels_.grow_to(id).valid()) {
      labels_[id] = observer_.label(symbol.kind, alphabet_.name_of(id), symbol.extent);
    }
    return labels_.grow_to(id);
  }

  const std::vector<Edge>& edges(PlaceId id) {
    const auto [entry, is_new] = edges_.try_emplace(id);
    if (is_new) entry->second = make_edges(Place(places_[id]));
    return entry->second;
  }

 private:
  struct Place {
    ExprId model;
    ExprId gaps;
    bool is_after_text;  // Two runs of text in a row would be one node.

    bool operator==(const Place&) const = default;
    [[nodiscard]] std::size_t hash() const { return Hash::of(gaps, is_after_text, model); }
  };

  std::vector<Edge> make_edges(const Place& place) {
    std::vector<Edge> edges;
    ExprId head = place.model;
    ExprId tail = word::kEmptyWord;
    // Skipping an optional head keeps a long sequence of them linear.
    if (store_.op(place.model) == word::Op::kSequence) {
      head = store_.operands(place.model)[0];
      tail = store_.operands(place.model)[1];
      if (store_.nullable(head)) {
        edges.push_back({{}, {}, places_.intern({tail, place.gaps, place.is_after_text})});
      }
    }
    std::map<std::pair<PlaceId, LabelId>, std::vector<SymbolId>> groups;
    const auto add = [&](word::LetterId letter, ExprId rest) {
      const SymbolId id = Alphabet::symbol_of(letter);
      const Symbol symbol = alphabet_[id];
      const bool is_text = symbol.kind == NodeKind::kText && symbol.is_visible;
      if (is_text && place.is_after_text) return;
      const bool is_after_text = kTagKinds.has(symbol.kind) ? place.is_after_text : is_text;
      groups[{places_.intern({rest, place.gaps, is_after_text}), label(id)}].push_back(id);
    };
    for (const word::Step& step : derivatives_.steps(head)) {
      add(step.letter, store_.sequence(step.rest, tail));
    }
    // Where only attributes can come next, a gap can wait until after them.
    if ((store_.signature(head) & ~schema::kAttributeLetters) != 0 || tail == word::kEmptyWord) {
      for (const word::LetterId gap : store_.letters(place.gaps)) add(gap, place.model);
    }
    for (auto& [key, symbols] : groups) {
      edges.push_back({key.second, group(std::move(symbols)), key.first});
    }
    return edges;
  }

  Alphabet& alphabet_;
  word::Expressions& store_;
  Observer& observer_;
  word::Derivatives derivatives_{store_, alphabet_.budget()};
  Interner<PlaceId, Place> places_;
  Interner<GroupId, std::vector<SymbolId>> groups_;
  IdVector<SymbolId, LabelId> labels_;
  std::unordered_map<PlaceId, std::vector<Edge>> edges_;
};

// The children that a draft gives an element, but for those in gaps.
struct Word {
  ExprId model;
  std::vector<SymbolId> symbols;
};

struct Solved {
  Draft draft;                            // It has yet to be completed.
  std::map<compare::NodeId, Word> words;  // The document node has the invalid id.
};

class Search {
 public:
  Search(Alphabet& alphabet, Observer& observer, Loosening& loosening, Side side)
      : alphabet_(alphabet),
        vocabulary_(alphabet.vocabulary()),
        observer_(observer),
        loosening_(loosening),
        side_(side),
        places_(alphabet, observer) {
    atom(Goal());
    const GroupId document = places_.group({Alphabet::kDocument});
    for (const Move& move : moves(observer_.start(), places_.label(Alphabet::kDocument))) {
      if (!observer_.allows_empty(move.siblings)) continue;
      add(kTop, {atom({{}, document, move.children, move.value, alphabet_.id_need()})},
          move.guesses * kGuessCost);
    }
  }

  // Works out the ways to meet goals, until the observer has been asked for moves `patience` times.
  // True if no goal is left.
  bool explore(Count patience) {
    for (; expanded_ < goals_.size() && moves_.size() < patience; ++expanded_) {
      const AtomId head(expanded_);
      const Goal goal = goals_[head];
      goal.place.valid() ? expand_list(head, goal) : expand_node(head, goal);
    }
    return expanded_ == goals_.size();
  }

  std::optional<Solved> smallest() {
    explore(kUnbounded);
    const HornSystem::Solution solution = system_.derive_cheapest();
    if (!solution[kTop].exists()) return std::nullopt;
    return build(solution);
  }

 private:
  static constexpr AtomId kTop{0};

  // Either the rest of a list, from `place` on, or one node out of `group`.
  struct Goal {
    PlaceId place;
    GroupId group;
    StateId state;  // Of the list, or of the node's children.
    ConditionId value;
    IdNeed id_need = IdNeed::kNone;

    bool operator==(const Goal&) const = default;
    [[nodiscard]] std::size_t hash() const { return Hash::of(id_need, place, group, state, value); }
  };

  struct ChosenValue {
    bool exists = false;
    compare::LiteralId literal;  // Invalid if any will do, or if none was found.
    Count cost = 0;
  };

  AtomId atom(const Goal& goal) {
    const auto [id, is_new] = goals_.insert(goal);
    if (is_new) {
      system_.add_atom();
      alphabet_.budget().add_states();
    }
    return id;
  }

  ClauseId add(AtomId head, std::initializer_list<AtomId> parts, Count cost) {
    premises_.clear();
    for (const AtomId part : parts) premises_.push_back({part});
    alphabet_.budget().tick();
    return system_.add_clause(head, premises_, cost);
  }

  const std::vector<Move>& moves(StateId state, LabelId label) {
    const auto [entry, is_new] = moves_.try_emplace({label, state});
    if (is_new) {
      entry->second = label.valid() ? observer_.moves(state, label) : std::vector{Move{{}, state}};
    }
    return entry->second;
  }

  void expand_list(AtomId head, const Goal& goal) {
    const bool needs_id = goal.id_need == IdNeed::kSome;
    if (places_.is_final(goal.place) && !needs_id && observer_.allows_empty(goal.state)) {
      add(head, {}, 0);
      return;
    }
    for (const Places::Edge& edge : places_.edges(goal.place)) {
      if (!edge.group.valid()) {
        add(head, {atom({edge.target, {}, goal.state, {}, goal.id_need})}, 0);
        continue;
      }
      for (const Move& move : moves(goal.state, edge.label)) {
        const auto split = [&](IdNeed first, IdNeed rest) {
          add(head,
              {atom({{}, edge.group, move.children, move.value, first}),
               atom({edge.target, {}, move.siblings, {}, rest})},
              move.guesses * kGuessCost);
        };
        split(IdNeed::kNone, goal.id_need);
        if (needs_id) split(IdNeed::kSome, IdNeed::kNone);
      }
    }
  }

  void expand_node(AtomId head, Goal goal) {
    const std::vector<SymbolId> members = places_.members(goal.group);
    if (members.size() > 1) {
      for (const SymbolId member : members) {
        goal.group = places_.group({member});
        add(head, {atom(goal)}, 0);
      }
      return;
    }
    const Symbol symbol = alphabet_[members.front()];
    const ChosenValue& value = choose_value(symbol, goal.value);
    if (!value.exists) return;
    const bool needs_id = goal.id_need == IdNeed::kSome;
    if (!kParentKinds.has(symbol.kind)) {
      if (!needs_id || symbol.gives_id) add(head, {}, symbol.cost + value.cost);
    } else if (symbol.rule.valid() && !needs_id && observer_.allows_all(goal.state)) {
      const Count content = alphabet_.builder().cost(symbol.rule) - compare::Builder::kNodeCost;
      add(head, {}, add_counts(content, symbol.cost + value.cost));
    } else {
      for (const Filling& filling : alphabet_.fillings(members.front())) {
        const PlaceId start = places_.start(loosening_.apply(filling.model, side_), filling.gaps);
        const ClauseId clause = add(head, {atom({start, {}, goal.state, {}, goal.id_need})},
                                    symbol.cost + value.cost + filling.cost);
        fillings_.emplace(clause, filling);
      }
    }
  }

  const ChosenValue& choose_value(const Symbol& symbol, ConditionId id) {
    const bool is_text = symbol.kind == NodeKind::kText;
    const auto [entry, is_new] = values_.try_emplace({symbol.type, id, is_text});
    if (!is_new) return entry->second;
    if (!id.valid() &&
        (!is_text || !vocabulary_.literal(vocabulary_.example(symbol.type)).text.empty())) {
      return entry->second = {true};
    }
    ValueCondition condition = id.valid() ? observer_.condition(id) : ValueCondition();
    const bool is_leaf = symbol.type.valid();
    condition.inside.insert(condition.inside.begin(),
                            is_leaf ? vocabulary_.type(symbol.type) : datatype::any_string());
    if (is_text) condition.outside.push_back(datatype::empty_string());
    datatype::Finding finding =
        datatype::find_string(condition.inside, condition.outside, alphabet_.budget());
    auto* found = std::get_if<datatype::Found>(&finding);
    // The string value of an element follows from its content, which may not give this one.
    if (found != nullptr && is_leaf)
      return entry->second = {true, vocabulary_.keep(std::move(*found))};
    return entry->second = {!std::holds_alternative<datatype::None>(finding), {}, kGuessCost};
  }

  Solved build(const HornSystem::Solution& solution) {
    Solved solved;
    std::vector<std::pair<AtomId, compare::NodeId>> pending{{kTop, {}}};
    while (!pending.empty()) {
      alphabet_.budget().tick();
      auto [id, parent] = pending.back();
      pending.pop_back();
      const ClauseId clause = solution[id].clause;
      if (goals_[id].group.valid()) parent = add_node(solved, parent, goals_[id], clause);
      const std::span<const HornSystem::Premise> parts = system_.premises(clause);
      for (auto part = parts.rbegin(); part != parts.rend(); ++part) {
        pending.emplace_back(part->atom, parent);
      }
    }
    return solved;
  }

  // Returns the parent of what the premises of `clause` stand for.
  compare::NodeId add_node(Solved& solved, compare::NodeId parent, const Goal& goal,
                           ClauseId clause) {
    const std::vector<SymbolId> members = places_.members(goal.group);
    if (members.size() > 1) return parent;
    const SymbolId id = members.front();
    const Symbol symbol = alphabet_[id];
    if (symbol.rule.valid() || symbol.kind == NodeKind::kNamespace)
      solved.words[parent].symbols.push_back(id);
    if (!kParentKinds.has(symbol.kind)) {
      solved.draft.add_leaf(alphabet_, parent, id, choose_value(symbol, goal.value).literal);
      return parent;
    }
    const auto filling = fillings_.find(clause);
    if (filling == fillings_.end()) return solved.draft.add_element(alphabet_, parent, id, {});
    if (id != Alphabet::kDocument)
      parent = solved.draft.add_element(alphabet_, parent, id, filling->second.body);
    solved.words[parent].model = filling->second.model;
    return parent;
  }

  Alphabet& alphabet_;
  compare::Vocabulary& vocabulary_;
  Observer& observer_;
  Loosening& loosening_;
  Side side_;
  Places places_;
  HornSystem system_;
  Interner<AtomId, Goal> goals_;
  std::size_t expanded_ = 1;
  std::unordered_map<ClauseId, Filling> fillings_;
  std::vector<HornSystem::Premise> premises_;
  std::unordered_map<std::pair<LabelId, StateId>, std::vector<Move>, Hash> moves_;
  std::map<std::tuple<compare::TypeId, ConditionId, bool>, ChosenValue> values_;
};

Outcome refine(Hunt& hunt, Alphabet& alphabet, Observer& observer) {
  constexpr Count kPatience = 5000;
  Loosening loosening(alphabet);
  std::optional<Solved> solved;
  while (true) {
    Search search(alphabet, observer, loosening, Side::kWider);
    // A question that takes many states often has examples everywhere.
    if (!search.explore(kPatience)) {
      Outcome lucky = hunt.try_random_documents();
      if (lucky.kind == Outcome::Kind::kFound) return lucky;
    }
    solved = search.smallest();
    if (!solved) return {Outcome::Kind::kNone};
    // Each model is sharpened once, for the longest word that it does not allow.
    std::map<ExprId, std::size_t> lengths;
    for (const auto& [element, word] : solved->words) {
      if (loosening.is_exploited(word.model, word.symbols)) {
        lengths[word.model] = std::max(lengths[word.model], word.symbols.size());
      }
    }
    if (lengths.empty()) break;
    solved = Search(alphabet, observer, loosening, Side::kNarrower).smallest();
    if (solved) break;
    for (const auto& [model, length] : lengths) loosening.sharpen(model, length);
  }
  solved->draft.complete(alphabet.builder());
  return hunt.confirm(solved->draft);
}

}  // namespace

Outcome find_document(ValidDocuments& documents, Observer& observer, const Interests& interests,
                      Hunt::Check check) {
  Hunt hunt(documents, interests, std::move(check));
  return hunt.run([&](Alphabet& alphabet) { return refine(hunt, alphabet, observer); });
}

}  // namespace hedge::xpath
