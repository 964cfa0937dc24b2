#include "omega/inclusion.h"

#include <algorithm>
#include <queue>
#include <unordered_map>

#include "base/antichain.h"
#include "base/scc.h"
#include "omega/conversion.h"
#include "omega/determinize.h"
#include "omega/emptiness.h"
#include "omega/graph.h"
#include "omega/lazy.h"
#include "omega/profiles.h"
#include "omega/reduction.h"
#include "omega/simulation.h"
#include "word/lazy.h"

namespace hedge::omega {
namespace {

using word::LetterId;

// Beyond this many sets for one state, the greatest prefixes give way to their union.
constexpr std::size_t kMostGreatestSets = 16;

// An edge of the smaller automaton on one class of letters of the larger.
struct Step {
  Arc arc;
  LetterId letter;
};

// An interned set of states of the larger automaton, with a summary that refutes most inclusions.
struct Set {
  word::StateId id;
  std::uint32_t size = 0;
  std::uint64_t signature = 0;
};

class Sets {
 public:
  Sets(word::Nfa nfa, Budget& budget) : nfa_(std::move(nfa)), subsets_(nfa_, budget) {}

  Set of(word::StateSet members) { return summarize(subsets_.state_of(std::move(members))); }
  Set start() { return summarize(subsets_.start()); }
  Set next(Set set, LetterId letter) {
    return set.size == 0 ? set : summarize(subsets_.next(set.id, letter));
  }
  // The reference lasts until another set is made.
  [[nodiscard]] const word::StateSet& members(Set set) const { return subsets_.key_of(set.id); }

  [[nodiscard]] bool is_subset(Set smaller, Set larger) const {
    if ((smaller.signature & ~larger.signature) != 0) return false;
    return is_exact_ || smaller.id == larger.id || members(smaller).is_subset_of(members(larger));
  }

 private:
  static constexpr std::size_t kSignatureBits = 64;

  Set summarize(word::StateId id) {
    Set& set = summaries_.grow_to(id);
    if (set.id.valid()) return set;
    set.id = id;
    for (const word::StateId member : subsets_.key_of(id)) {
      ++set.size;
      set.signature |= std::uint64_t{1} << (member.index() % kSignatureBits);
    }
    return set;
  }

  word::Nfa nfa_;
  word::SubsetAutomaton subsets_;
  bool is_exact_ = nfa_.state_count() <= kSignatureBits;
  IdVector<word::StateId, Set> summaries_;
};

// For each state of a set, where a word leads from it: q is the member 2q, and if the word can see
// a mark on the way there, 2q + 1 is a member too.
using Context = std::vector<Set>;

struct Below {
  const Sets* sets;
  bool operator()(Set smaller, Set larger) const { return sets->is_subset(smaller, larger); }
  bool operator()(const Context& smaller, const Context& larger) const {
    return std::equal(smaller.begin(), smaller.end(), larger.begin(), *this);
  }
};

struct Above {
  const Sets* sets;
  bool operator()(Set larger, Set smaller) const { return sets->is_subset(smaller, larger); }
};

std::size_t weight_of(Set set) { return set.size; }
std::size_t weight_of(const Context& context) {
  std::size_t weight = 0;
  for (const Set row : context) weight += row.size;
  return weight;
}

using RowId = Id<struct RowTag>;
using Sources = Interner<RowId, word::StateId>;  // The states that the rows of a context are for.
using PathId = Id<struct PathTag>;

// A search for the paths of the smaller automaton that have the least keys among those that end in
// the same state. Light keys are taken first, as they are the least likely to be displaced.
template <class Key>
class LeastPaths {
 public:
  using Basis = Antichain<Key, PathId, Below>;
  struct Path {
    StateId end;
    Key key;
    PathId id;
  };

  explicit LeastPaths(const Sets& sets) : below_{&sets} {}

  // `last` is null for the empty path. The result is invalid if a known path is as good.
  PathId add(StateId end, Key key, PathId before, const Step* last) {
    const PathId id(links_.size());
    const auto displace = [&](const typename Basis::Entry& entry) {
      links_[entry.payload].pending.reset();
    };
    if (!bases_.try_emplace(end, below_).first->second.insert(key, id, displace)) return {};
    agenda_.emplace(weight_of(key), id);
    return links_.add({before, last, end, std::move(key)});
  }

  // A path that has not been extended yet.
  std::optional<Path> take() {
    while (!agenda_.empty()) {
      const PathId id = agenda_.top().second;
      agenda_.pop();
      if (auto key = std::exchange(links_[id].pending, {}))
        return Path{links_[id].end, *std::move(key), id};
    }
    return std::nullopt;
  }

  [[nodiscard]] bool reaches(StateId state) const { return bases_.contains(state); }
  [[nodiscard]] const Basis& basis(StateId state) const { return bases_.at(state); }

  [[nodiscard]] std::vector<const Step*> steps(PathId path) const {
    std::vector<const Step*> backwards;
    for (; path.valid() && links_[path].last != nullptr; path = links_[path].before) {
      backwards.push_back(links_[path].last);
    }
    return {backwards.rbegin(), backwards.rend()};
  }

 private:
  struct Link {
    PathId before;
    const Step* last;
    StateId end;
    std::optional<Key> pending;
  };
  using Weighted = std::pair<std::size_t, PathId>;

  Below below_;
  IdVector<PathId, Link> links_;
  std::unordered_map<StateId, Basis> bases_;
  std::priority_queue<Weighted, std::vector<Weighted>, std::greater<>> agenda_;
};

word::Nfa nfa_of(const Automaton& buchi, const std::vector<LetterClass>& classes) {
  word::Nfa nfa;
  while (nfa.state_count() < buchi.state_count()) nfa.add_state();
  for (const StateId state : buchi.initial_states()) nfa.make_initial(word::StateId(state.index()));
  for (const LetterId letter : IdRange<LetterId>(classes.size())) {
    for (const auto& [source, edge] : classes[letter.index()].arcs) {
      nfa.add_edge(word::StateId(source.index()), letter, word::StateId(edge->target.index()));
    }
  }
  return nfa;
}

// The pairs of states that some word leads to. Only those can matter to a simulation.
Simulators pairs_in_step(const Automaton& left, const Automaton& right, Budget& budget) {
  diagram::Bdds& bdds = left.alphabet().bdds();
  Simulators pairs(left.state_count());
  std::vector<std::pair<StateId, StateId>> agenda;
  const auto add = [&](StateId one, StateId other) {
    pairs[one].insert(other);
    agenda.emplace_back(one, other);
  };
  for (const StateId one : left.initial_states()) {
    for (const StateId other : right.initial_states()) add(one, other);
  }
  while (!agenda.empty()) {
    const auto [one, other] = agenda.back();
    agenda.pop_back();
    for (const Edge& first : left.edges(one)) {
      budget.tick();
      for (const Edge& second : right.edges(other)) {
        if (pairs[first.target].contains(second.target)) continue;
        if (bdds.intersects(first.label, second.label)) add(first.target, second.target);
      }
    }
  }
  return pairs;
}

// A run takes finitely many edges between components, so those may as well be accepting.
Automaton with_accepting_bridges(const Automaton& buchi, Budget& budget) {
  const Components components(buchi, budget);
  return map_edges(buchi, buchi.acceptance(), [&](StateId source, const Edge& edge) {
    return Edge{edge.label, edge.target,
                mark_if(is_accepting(edge) || !components.is_inner(source, edge))};
  });
}

bool is_simulated(const Automaton& left, const Automaton& right, const Simulators& simulators) {
  BitSet<StateId> answers;
  for (const StateId state : right.initial_states()) answers.insert(state);
  const std::vector<StateId> starts = left.initial_states();
  return std::all_of(starts.begin(), starts.end(),
                     [&](StateId state) { return simulators[state].intersects(answers); });
}

// Both are trimmed Büchi automata.
class InclusionSearch {
 public:
  InclusionSearch(const Automaton& smaller, const Automaton& larger, Simulators simulators,
                  Budget& budget)
      : smaller_(smaller),
        alphabet_(smaller.alphabet()),
        budget_(budget),
        simulators_(std::move(simulators)),
        classes_(split_letters(arcs_of(larger), alphabet_)),
        sets_(nfa_of(larger, classes_), budget),
        rows_(flagged_nfa(larger.state_count(), classes_), budget),
        prefixes_(sets_),
        steps_(smaller.state_count()),
        greatest_(smaller.state_count(), Greatest(Above{&sets_})) {}

  std::optional<Lasso> run() {
    if (std::optional<Lasso> found = find_least_prefixes()) return found;
    Arcs arcs = arcs_of(smaller_);
    std::erase_if(arcs, [&](const Arc& arc) { return !prefixes_.reaches(arc.source); });
    Anchors anchors(arcs);
    if (!anchors.advance()) return std::nullopt;
    find_greatest_prefixes();
    do {
      ArcSet allowed;
      for (const Arc& arc : anchors.other_arcs()) allowed.insert(arc.edge);
      for (const Arc& arc : anchors.departures()) allowed.insert(arc.edge);
      for (const auto& bound : greatest_[anchors.state()]) {
        if (auto found = search_periods(anchors.state(), allowed, bound.key)) return found;
      }
    } while (anchors.advance());
    return std::nullopt;
  }

 private:
  using ArcSet = Interner<Id<struct ArcTag>, const Edge*>;
  using Greatest = Antichain<Set, bool, Above>;

  const std::vector<Step>& steps_from(StateId state) {
    std::vector<Step>& steps = steps_[state];
    if (!steps.empty()) return steps;
    for (const Edge& edge : smaller_.edges(state)) {
      for (const LetterId letter : letters_in(edge.label))
        steps.push_back({{state, &edge}, letter});
    }
    return steps;
  }

  const std::vector<LetterId>& letters_in(Label label) {
    std::vector<LetterId>& letters = letters_[label];
    if (!letters.empty()) return letters;
    for (const LetterId letter : IdRange<LetterId>(classes_.size())) {
      budget_.tick();
      if (alphabet_.bdds().intersects(label, classes_[letter.index()].letters))
        letters.push_back(letter);
    }
    return letters;
  }

  Word word_of_steps(const std::vector<const Step*>& steps) {
    Word word;
    for (const Step* step : steps) {
      const Label letters = classes_[step->letter.index()].letters;
      word.push_back(alphabet_.pick(alphabet_.bdds().conjoin(step->arc.edge->label, letters)));
    }
    return word;
  }

  void add_prefix(StateId state, Set set, PathId before, const Step* last) {
    budget_.tick();
    for (const word::StateId member : sets_.members(set)) {
      if (simulators_[state].contains(StateId(member.index()))) return;
    }
    prefixes_.add(state, set, before, last);
  }

  // This may already show a difference: a prefix that the larger automaton cannot read.
  std::optional<Lasso> find_least_prefixes() {
    for (const StateId state : smaller_.initial_states())
      add_prefix(state, sets_.start(), {}, nullptr);
    while (const auto prefix = prefixes_.take()) {
      if (prefix->key.size == 0)
        return completed(word_of_steps(prefixes_.steps(prefix->id)), prefix->end);
      for (const Step& step : steps_from(prefix->end)) {
        add_prefix(step.arc.edge->target, sets_.next(prefix->key, step.letter), prefix->id, &step);
      }
    }
    return std::nullopt;
  }

  // `prefix`, and then any word that the smaller automaton accepts from `state`.
  Lasso completed(const Word& prefix, StateId state) {
    Lasso lasso = find_word(started_at(smaller_, state, budget_), budget_).value();
    lasso.prefix.insert(lasso.prefix.begin(), prefix.begin(), prefix.end());
    return lasso;
  }

  // Any sets will do here, as long as each step from one of them leads into one of them.
  void find_greatest_prefixes() {
    std::priority_queue<std::tuple<std::uint32_t, StateId, word::StateId>> agenda;
    const auto add = [&](StateId state, Set set) {
      budget_.tick();
      Greatest& known = greatest_[state];
      if (!prefixes_.reaches(state) || known.covers(set)) return;
      if (known.size() >= kMostGreatestSets) set = union_of(set, known);
      known.insert(set, true);
      agenda.emplace(set.size, state, set.id);
    };
    for (const StateId state : smaller_.initial_states()) add(state, sets_.start());
    while (!agenda.empty()) {
      const StateId state = std::get<1>(agenda.top());
      const word::StateId id = std::get<2>(agenda.top());
      agenda.pop();
      const auto entry =
          std::find_if(greatest_[state].begin(), greatest_[state].end(),
                       [id](const Greatest::Entry& one) { return one.key.id == id; });
      if (entry == greatest_[state].end()) continue;
      const Set set = entry->key;
      for (const Step& step : steps_from(state))
        add(step.arc.edge->target, sets_.next(set, step.letter));
    }
  }

  Set union_of(Set set, const Greatest& others) {
    word::StateSet members = sets_.members(set);
    for (const auto& other : others) {
      for (const word::StateId member : sets_.members(other.key)) members.insert(member);
    }
    return sets_.of(std::move(members));
  }

  // Looks for a difference whose period leads from `anchor` back to it, and from `bound` into it.
  std::optional<Lasso> search_periods(StateId anchor, const ArcSet& allowed, Set bound) {
    std::vector<std::pair<Set, PathId>> prefixes;
    for (const auto& entry : prefixes_.basis(anchor)) {
      if (sets_.is_subset(entry.key, bound)) prefixes.emplace_back(entry.key, entry.payload);
    }
    if (prefixes.empty()) return std::nullopt;
    Sources sources;
    Context identity;
    for (const word::StateId state : sets_.members(bound)) {
      sources.insert(state);
      identity.push_back(rows_.of({word::StateId(std::size_t{2} * state.index())}));
    }
    LeastPaths<Context> periods(rows_);
    const auto extend = [&](const Context& context, PathId before, const Step& step) {
      const Edge& edge = *step.arc.edge;
      if (!allowed.find(&edge).valid()) return;
      budget_.tick();
      Context next;
      next.reserve(context.size());
      for (const Set row : context) next.push_back(rows_.next(row, step.letter));
      periods.add(edge.target, std::move(next), before, &step);
    };
    for (const Step& step : steps_from(anchor)) {
      if (is_accepting(*step.arc.edge)) extend(identity, {}, step);
    }
    while (const auto period = periods.take()) {
      if (period->end == anchor) {
        if (const PathId prefix = rejected_prefix(prefixes, sources, period->key); prefix.valid()) {
          return Lasso{word_of_steps(prefixes_.steps(prefix)),
                       word_of_steps(periods.steps(period->id))};
        }
      }
      for (const Step& step : steps_from(period->end)) extend(period->key, period->id, step);
    }
    return std::nullopt;
  }

  // Of `prefixes`, one after which the larger automaton rejects the period of `context`.
  PathId rejected_prefix(const std::vector<std::pair<Set, PathId>>& prefixes,
                         const Sources& sources, const Context& context) {
    const std::optional<IdVector<RowId, bool>> accepts = accepting_rows(sources, context);
    if (!accepts) return {};
    for (const auto& [set, prefix] : prefixes) {
      bool is_accepted = false;
      for (const word::StateId state : sets_.members(set))
        is_accepted |= (*accepts)[sources.find(state)];
      if (!is_accepted) return prefix;
    }
    return {};
  }

  // Which sources accept the period's repetition. Nothing if it leads to other states than those.
  std::optional<IdVector<RowId, bool>> accepting_rows(const Sources& sources,
                                                      const Context& context) {
    IdVector<RowId, std::vector<RowId>> successors(context.size());
    IdVector<RowId, std::vector<RowId>> marked(context.size());
    for (const RowId row : sources.ids()) {
      for (const word::StateId member : rows_.members(context[row.index()])) {
        const RowId target = sources.find(word::StateId(member.index() / 2));
        if (!target.valid()) return std::nullopt;
        (member.index() % 2 == 0 ? successors : marked)[row].push_back(target);
      }
    }
    IdVector<RowId, bool> accepts(context.size());
    IdVector<RowId, bool> is_met(context.size());
    for (const std::vector<RowId>& component : strongly_connected_components(successors)) {
      // Its successors outside it have been met, and those inside have not.
      bool is_live = false;
      for (const RowId row : component) {
        for (const RowId target : successors[row]) is_live |= accepts[target];
        for (const RowId target : marked[row]) is_live |= !is_met[target];
      }
      for (const RowId row : component) {
        accepts[row] = is_live;
        is_met[row] = true;
      }
    }
    return accepts;
  }

  const Automaton& smaller_;
  Alphabet& alphabet_;
  Budget& budget_;
  Simulators simulators_;
  std::vector<LetterClass> classes_;
  Sets sets_;
  Sets rows_;
  LeastPaths<Set> prefixes_;
  std::unordered_map<Label, std::vector<LetterId>, Hash> letters_;
  IdVector<StateId, std::vector<Step>> steps_;
  IdVector<StateId, Greatest> greatest_;
};

}  // namespace

std::optional<Lasso> find_difference(const Automaton& smaller, const Automaton& larger,
                                     Budget& budget) {
  if (larger.is_deterministic()) {
    // Its one run on a word can simply be watched.
    return find_word(ProductAutomaton(smaller, complement(larger, budget), budget), budget);
  }
  const Automaton left = merge_bisimilar(to_buchi(smaller, budget), budget);
  const Automaton right = reduce(to_buchi(larger, budget), budget);
  Simulators simulators = direct_simulation(left, with_accepting_bridges(right, budget),
                                            pairs_in_step(left, right, budget), budget);
  // The search would see this too, but only after it has split the alphabet.
  if (is_simulated(left, right, simulators)) return std::nullopt;
  std::optional<Lasso> found = InclusionSearch(left, right, std::move(simulators), budget).run();
  return found ? std::optional(shortened(*std::move(found))) : std::nullopt;
}

}  // namespace hedge::omega
