// Projection is the subset construction, carried down into the diagrams: each branch of the result
// stands for a set of diagrams of the source, and a set of leaves is a state. A branch on a hidden
// track is replaced by both its halves, so any number of tracks go in one pass.
//
// One pass avoids the large automata between tracks; a pass for each track minimises after every
// one. Either may win by orders of magnitude, so when one pass takes long the two take turns.
#include <algorithm>

#include "base/interner.h"
#include "diagram/automaton.h"

namespace hedge::diagram {
namespace {

// The source's states, and after them its branches.
using PartId = Id<struct PartTag>;

struct Part {
  Variable variable;  // Invalid for a state.
  PartId low;
  PartId high;
  bool is_hidden = false;
};

// Interns sets of parts, one at a time. Members are marked as they come and never sorted.
class PartSets {
 public:
  using SetId = Id<struct SetTag>;
  struct Range {
    std::size_t begin;
    std::size_t end;
  };

  explicit PartSets(std::size_t part_count) : marks_(part_count) {}

  // Starts a set, and forgets one that was not kept.
  void open() {
    members_.resize(starts_.back());
    digest_ = 0;
    ++stamp_;
  }
  // False if it was marked since `open`.
  bool mark(PartId part) { return std::exchange(marks_[part], stamp_) != stamp_; }
  // `part` has just been marked.
  void add(PartId part) {
    members_.push_back(part);
    digest_ += mix_hash(0x5BD1E995, part.index()) * 0xC2B2AE3D27D4EB4FULL;
  }

  // The open set's id, and whether it is new.
  std::pair<SetId, bool> close() {
    const auto [id, is_new] = ids_.insert(Candidate{this, SetId(ids_.size())});
    if (is_new) starts_.push_back(members_.size());
    return {id, is_new};
  }

  // Places for `member`, which unlike pointers outlast the making of other sets.
  [[nodiscard]] Range range(SetId set) const {
    return {starts_[set.index()], starts_[set.index() + 1]};
  }
  [[nodiscard]] PartId member(std::size_t place) const { return members_[place]; }

 private:
  // The open set, as a key for the interner, which stores only ids.
  struct Candidate {
    const PartSets* sets;
    SetId id;

    [[nodiscard]] std::size_t hash() const { return sets->digest_ >> 20U; }
    explicit operator SetId() const { return id; }
    bool operator==(SetId stored) const { return sets->is_open_set(stored); }
  };

  [[nodiscard]] bool is_open_set(SetId set) const {
    const auto [begin, end] = range(set);
    if (end - begin != members_.size() - starts_.back()) return false;
    for (std::size_t place = begin; place < end; ++place) {
      if (marks_[members_[place]] != stamp_) return false;
    }
    return true;
  }

  std::vector<PartId> members_;
  std::vector<std::size_t> starts_{0};
  Interner<SetId, SetId> ids_;
  IdVector<PartId, std::uint64_t> marks_;
  std::uint64_t stamp_ = 0;
  std::size_t digest_ = 0;
};

// The verdict of a choice between the two.
Verdict better(Verdict left, Verdict right) {
  if (left == Verdict::kUndefined) return right;
  return right == Verdict::kAccept ? right : left;
}

class Projection {
 public:
  Projection(const Automaton& source, std::span<const Variable> tracks, Padding padding,
             Budget& budget)
      : source_(source),
        budget_(budget),
        parts_(source.state_count()),
        sets_(source.state_count() + source.store().branches().size()),
        worst_(source.has(Verdict::kUndefined) ? Verdict::kUndefined : Verdict::kReject),
        hopeless_(part_of(source.sink(worst_))),
        certain_(part_of(source.sink(Verdict::kAccept))) {
    for (const Branch& branch : source.store().branches()) {
      const bool is_hidden =
          std::find(tracks.begin(), tracks.end(), branch.variable) != tracks.end();
      parts_.add({branch.variable, part_of(branch.low), part_of(branch.high), is_hidden});
    }
    for (const StateId state : source.states()) source_verdicts_.add(source.verdict(state));
    const Input input = source_.input();
    std::vector<StateId> initial{Automaton::initial()};
    if (padding == Padding::kZeros && input == Input::kWords) look_past_the_end();
    if (padding == Padding::kZeros && input == Input::kTrees) initial = states_of_padding();
    open();
    for (const StateId state : initial) gather(part_of(state));
    close();
  }

  // Counts the parts that have been gathered.
  [[nodiscard]] Count work() const { return work_; }

  // Goes on until `work()` passes `limit`, or it has the result. Then the object is spent.
  std::optional<Automaton> advance(Count limit) {
    const Input input = source_.input();
    while (transitions_.size() < place_count(input, states_.size())) {
      if (work_ > limit) return std::nullopt;
      transitions_.push_back(transition(sources_at(input, transitions_.size())));
    }
    sets_ = PartSets(0);
    return minimize({input, std::move(store_), std::move(transitions_), std::move(verdicts_)},
                    budget_);
  }

 private:
  static PartId part_of(StateId state) { return PartId(state.index()); }
  [[nodiscard]] PartId part_of(Diagram diagram) const {
    return PartId(diagram.is_leaf() ? diagram.value() : source_.state_count() + diagram.code());
  }
  [[nodiscard]] StateId state_at(std::size_t place) const {
    return StateId(sets_.member(place).index());
  }

  // Adds the states that `part` leads to when all but the hidden tracks are zero, unless marked.
  void follow_zeros(PartId part, std::vector<StateId>& found) {
    for (; sets_.mark(part); part = parts_[part].low) {
      if (!parts_[part].variable.valid()) {
        found.emplace_back(part.index());
        return;
      }
      if (parts_[part].is_hidden) follow_zeros(parts_[part].high, found);
    }
  }

  // The hidden tracks may go on after the word, so a state is as good as any that padding reaches.
  void look_past_the_end() {
    IdVector<StateId, std::vector<StateId>> predecessors(source_.state_count());
    std::vector<StateId> pending;
    for (const StateId state : source_.states()) {
      budget_.tick();
      sets_.open();
      follow_zeros(part_of(source_.transition({state})), pending);
      for (const StateId next : pending) predecessors[next].push_back(state);
      pending.clear();
    }
    for (const StateId state : source_.states()) pending.push_back(state);
    while (!pending.empty()) {
      const StateId state = pending.back();
      pending.pop_back();
      for (const StateId previous : predecessors[state]) {
        const Verdict improved = better(source_verdicts_[previous], source_verdicts_[state]);
        if (std::exchange(source_verdicts_[previous], improved) != improved) {
          pending.push_back(previous);
        }
      }
    }
  }

  // The hidden tracks may go on below the tree, so a missing child stands for any padding.
  std::vector<StateId> states_of_padding() {
    std::vector<StateId> found;
    sets_.open();
    follow_zeros(part_of(Automaton::initial()), found);
    for (std::size_t place = 0; place < place_count(Input::kTrees, found.size()); ++place) {
      budget_.tick();
      const Sources from = sources_at(Input::kTrees, place);
      follow_zeros(
          part_of(source_.transition({found[from.left.index()], found[from.right.index()]})),
          found);
    }
    return found;
  }

  Diagram transition(Sources from) {
    const auto [begin, end] = sets_.range(states_[from.left]);
    const auto [right_begin, right_end] = sets_.range(states_[from.right]);
    open();
    for (std::size_t left = begin; left < end; ++left) {
      budget_.tick();
      if (source_.input() == Input::kWords) {
        gather(part_of(source_.transition({state_at(left)})));
        continue;
      }
      for (std::size_t right = right_begin; right < right_end; ++right) {
        gather(part_of(source_.transition({state_at(left), state_at(right)})));
      }
    }
    return close();
  }

  void open() {
    sets_.open();
    top_ = {};
    is_certain_ = false;
  }

  void gather(PartId part) {
    ++work_;
    if (part == hopeless_ || !sets_.mark(part)) return;
    const Part& content = parts_[part];
    if (content.is_hidden) {
      gather(content.low);
      gather(content.high);
      return;
    }
    is_certain_ |= part == certain_;
    top_ = std::min(top_, content.variable);
    sets_.add(part);
  }

  // The diagram for the set that has been gathered.
  Diagram close() {
    budget_.tick();
    if (is_certain_) {
      open();
      gather(certain_);
    }
    const auto [set, is_new] = sets_.close();
    if (!is_new) return diagrams_[set];
    diagrams_.add({});
    const Variable variable = top_;
    if (!variable.valid()) return diagrams_[set] = add_state(set);
    const Diagram low = half(set, variable, &Part::low);
    const Diagram high = half(set, variable, &Part::high);
    return diagrams_[set] = store_.append(variable, low, high);
  }

  Diagram half(PartSets::SetId set, Variable variable, PartId Part::*side) {
    const auto [begin, end] = sets_.range(set);
    open();
    for (std::size_t place = begin; place < end; ++place) {
      const PartId part = sets_.member(place);
      gather(parts_[part].variable == variable ? parts_[part].*side : part);
    }
    return close();
  }

  Diagram add_state(PartSets::SetId set) {
    budget_.add_states();
    const auto [begin, end] = sets_.range(set);
    Verdict verdict = worst_;
    for (std::size_t place = begin; place < end; ++place) {
      verdict = better(verdict, source_verdicts_[state_at(place)]);
    }
    verdicts_.add(verdict);
    return Diagram::leaf(states_.add(set).index());
  }

  const Automaton& source_;
  Budget& budget_;
  IdVector<PartId, Part> parts_;
  IdVector<StateId, Verdict> source_verdicts_;
  PartSets sets_;
  // A sink with the worst verdict adds nothing to a set, and an accepting one makes the rest moot.
  Verdict worst_;
  PartId hopeless_;
  PartId certain_;

  // Of the open set.
  Variable top_;
  bool is_certain_ = false;

  Count work_ = 0;
  Diagrams store_;
  std::vector<Diagram> transitions_;
  IdVector<PartSets::SetId, Diagram> diagrams_;
  IdVector<StateId, PartSets::SetId> states_;
  IdVector<StateId, Verdict> verdicts_;
};

}  // namespace

Automaton project(const Automaton& automaton, std::span<const Variable> tracks, Padding padding,
                  Budget& budget) {
  constexpr Count kTurn = 100'000;
  constexpr Count kHeadStartPerBranch = 30;
  Projection at_once(automaton, tracks, padding, budget);
  Count limit = tracks.size() <= 1
                    ? kUnbounded
                    : kTurn + kHeadStartPerBranch * automaton.store().branches().size();
  if (std::optional<Automaton> result = at_once.advance(limit)) return std::move(*result);
  std::optional<Automaton> so_far;
  for (const Variable& track : tracks) {
    Projection one(so_far ? *so_far : automaton, {&track, 1}, padding, budget);
    std::optional<Automaton> next;
    while (!(next = one.advance(one.work() + kTurn))) {
      limit += kTurn;
      if (std::optional<Automaton> result = at_once.advance(limit)) return std::move(*result);
    }
    so_far = std::move(next);
  }
  return std::move(*so_far);
}

}  // namespace hedge::diagram
