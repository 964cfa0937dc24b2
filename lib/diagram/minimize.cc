// Moore's refinement on decision diagrams. A diagram's signature names the function that it becomes
// when each state in it is replaced by that state's class, and states stay together while their
// transitions have the same signatures.
//
// When a class splits, its largest part keeps the number. So a round recomputes only the signatures
// above a state that has moved. Those mention a new class, and cannot equal any that stay.
#include <algorithm>

#include "base/interner.h"
#include "diagram/automaton.h"

namespace hedge::diagram {
namespace {

using ClassId = Id<struct ClassTag>;

class Refinement {
 public:
  Refinement(const Automaton& automaton, Budget& budget)
      : automaton_(automaton),
        budget_(budget),
        branches_(automaton.store().branches()),
        signatures_(branches_.size() + automaton.state_count()),
        is_stale_(signatures_.size(), 1) {
    Interner<ClassId, Verdict> verdicts;
    for (const StateId state : automaton.states()) {
      move(state, verdicts.intern(automaton.verdict(state)));
    }
    class_count_ = verdicts.size();
  }

  Automaton run() {
    if (class_count_ == 1) {
      return Automaton::constant(automaton_.input(), automaton_.verdict(Automaton::initial()));
    }
    std::size_t before = 0;
    while (before < class_count_ && class_count_ < automaton_.state_count()) {
      before = class_count_;
      update_signatures();
      split_classes();
    }
    return quotient();
  }

 private:
  // A state, compared by its class and the signatures of its transitions.
  struct Behaviour {
    const Refinement* refinement;
    StateId state;
    std::size_t digest;

    [[nodiscard]] std::size_t hash() const { return digest; }
    bool operator==(const Behaviour& other) const {
      return digest == other.digest && refinement->behave_alike(state, other.state);
    }
  };

  static constexpr std::uint32_t kMostSignatures = 1U << 30U;

  [[nodiscard]] std::size_t slot_of(Diagram diagram) const {
    return diagram.is_leaf() ? branches_.size() + diagram.value() : diagram.code();
  }
  [[nodiscard]] std::size_t slot_of(StateId state) const {
    return branches_.size() + state.index();
  }
  [[nodiscard]] ClassId class_of(StateId state) const {
    return ClassId(signatures_[slot_of(state)].value());
  }
  void move(StateId state, ClassId to) {
    signatures_[slot_of(state)] = Diagram::leaf(to.index());
    is_stale_[slot_of(state)] = 1;
  }

  // A state has one transition on words. On trees it has two for each state that may be its
  // sibling.
  [[nodiscard]] std::size_t transitions_per_state() const {
    return automaton_.input() == Input::kWords ? 1 : 2 * automaton_.state_count();
  }
  [[nodiscard]] std::size_t transition_slot(StateId state, std::size_t which) const {
    const StateId sibling(which / 2);
    return slot_of(
        automaton_.transition(which % 2 == 0 ? Sources{state, sibling} : Sources{sibling, state}));
  }

  [[nodiscard]] bool behave_alike(StateId left, StateId right) const {
    for (std::size_t which = 0; which < transitions_per_state(); ++which) {
      if (signatures_[transition_slot(left, which)] != signatures_[transition_slot(right, which)]) {
        return false;
      }
    }
    return class_of(left) == class_of(right);
  }

  void update_signatures() {
    if (next_signature_ > kMostSignatures) {
      next_signature_ = 0;
      std::fill(is_stale_.begin(), is_stale_.end(), 1);
    }
    fresh_.reset(fresh_.size());
    for (std::size_t code = 0; code < branches_.size(); ++code) {
      const Branch& branch = branches_[code];
      const std::size_t low = slot_of(branch.low);
      const std::size_t high = slot_of(branch.high);
      is_stale_[code] = is_stale_[low] | is_stale_[high];
      if (is_stale_[code] == 0) continue;
      budget_.tick();
      const Branch key{branch.variable, signatures_[low], signatures_[high]};
      signatures_[code] = key.low == key.high ? key.low : fresh_.find_or_add(key, [this] {
        return Diagram::from_code(next_signature_++);
      });
    }
  }

  // A part is the states of a class whose signatures stayed, under the number of that class, or
  // those with one new behaviour.
  [[nodiscard]] IdVector<StateId, ClassId> find_parts() const {
    Interner<ClassId, Behaviour> behaviours;
    IdVector<StateId, ClassId> parts(automaton_.state_count());
    const std::size_t count = transitions_per_state();
    for (const StateId state : automaton_.states()) {
      budget_.tick();
      std::size_t digest = mix_hash(0, class_of(state).index());
      bool is_stale = false;
      for (std::size_t which = 0; which < count; ++which) {
        const std::size_t slot = transition_slot(state, which);
        digest = mix_hash(digest, signatures_[slot].code());
        is_stale |= is_stale_[slot] != 0;
      }
      parts[state] = is_stale
                         ? ClassId(class_count_ + behaviours.intern({this, state, digest}).index())
                         : class_of(state);
    }
    return parts;
  }

  void split_classes() {
    const IdVector<StateId, ClassId> parts = find_parts();
    IdVector<ClassId, std::uint32_t> sizes(class_count_ + automaton_.state_count());
    IdVector<ClassId, ClassId> largest(class_count_);
    for (const StateId state : automaton_.states()) {
      ClassId& leader = largest[class_of(state)];
      ++sizes[parts[state]];
      if (!leader.valid() || sizes[parts[state]] > sizes[leader]) leader = parts[state];
    }
    IdVector<ClassId, ClassId> numbers(sizes.size());
    for (const StateId state : automaton_.states()) {
      is_stale_[slot_of(state)] = 0;
      if (largest[class_of(state)] == parts[state]) continue;
      ClassId& number = numbers[parts[state]];
      if (!number.valid()) number = ClassId(class_count_++);
      move(state, number);
    }
  }

  Automaton quotient() {
    Interner<StateId, ClassId> classes;
    IdVector<StateId, StateId> members;
    IdVector<StateId, Verdict> verdicts;
    for (const StateId state : automaton_.states()) {
      const auto [merged, is_new] = classes.insert(class_of(state));
      move(state, ClassId(merged.index()));
      if (!is_new) continue;
      members.add(state);
      verdicts.add(automaton_.verdict(state));
    }
    std::fill_n(is_stale_.begin(), branches_.size(), 1);
    fresh_.reset(fresh_.size());
    std::vector<Diagram> transitions(place_count(automaton_.input(), members.size()));
    for (std::size_t place = 0; place < transitions.size(); ++place) {
      const Sources from = sources_at(automaton_.input(), place);
      transitions[place] = copy(automaton_.transition({members[from.left], members[from.right]}));
    }
    return {automaton_.input(), std::move(result_), std::move(transitions), std::move(verdicts)};
  }

  // Makes the diagram's signature a diagram of the result.
  Diagram copy(Diagram diagram) {
    const std::size_t slot = slot_of(diagram);
    if (diagram.is_leaf() || is_stale_[slot] == 0) return signatures_[slot];
    budget_.tick();
    const Branch& branch = branches_[slot];
    const Diagram low = copy(branch.low);
    const Diagram high = copy(branch.high);
    const auto append = [&] { return result_.append(branch.variable, low, high); };
    is_stale_[slot] = 0;
    signatures_[slot] =
        low == high ? low : fresh_.find_or_add({branch.variable, low, high}, append);
    return signatures_[slot];
  }

  const Automaton& automaton_;
  Budget& budget_;
  const std::vector<Branch>& branches_;
  // These have a slot for each branch, and then for each state: the leaf of its class.
  std::vector<Diagram> signatures_;
  std::vector<std::uint8_t> is_stale_;
  Memo fresh_;  // The signatures of this round.
  std::uint32_t next_signature_ = 0;
  std::size_t class_count_ = 0;
  Diagrams result_;
};

}  // namespace

Automaton minimize(const Automaton& automaton, Budget& budget) {
  return Refinement(automaton, budget).run();
}

}  // namespace hedge::diagram
