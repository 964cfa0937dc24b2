#include "logic/atoms.h"

#include <bit>

namespace hedge::logic {
namespace {

using diagram::Automaton;
using diagram::Diagram;
using diagram::Diagrams;
using diagram::Input;
using diagram::StateId;
using diagram::Variable;
using diagram::Verdict;

// What an atom reads at one position.
struct Bits {
  bool first;
  bool second;
  bool has_letter;
};

// The letter tracks, ahead of all others, choose between two diagrams.
Diagram if_letter(std::size_t place, std::size_t letters, Diagram then, Diagram otherwise,
                  Diagrams& store) {
  const Diagram if_greater = place + 1 == letters ? then : otherwise;
  Diagram rest = then;
  for (std::size_t track = tracks_for_letters(letters); track-- > 0; place /= 2) {
    rest = place % 2 != 0 ? store.branch(Variable(track), otherwise, rest)
                          : store.branch(Variable(track), rest, if_greater);
  }
  return rest;
}

// A `Machine` has a hashable `State` whose default is the initial one, `step` and `verdict`.
template <class Machine>
Automaton build(const Machine& machine, const Atom& atom, Input input, std::size_t letters,
                Budget& budget) {
  Interner<StateId, typename Machine::State> states;
  states.intern({});
  std::vector<Variable> tracks{std::min(atom.first, atom.second)};
  if (atom.second.valid()) tracks.push_back(std::max(atom.first, atom.second));
  const std::uint32_t first_bit = tracks.front() == atom.first ? 1 : 2;
  const auto transition = [&](diagram::Sources from, Diagrams& store) {
    const auto given = [&](bool has_letter) {
      const auto successor = [&](std::uint32_t row) {
        const Bits bits{(row & first_bit) != 0, (row & ~first_bit) != 0, has_letter};
        return states.intern(machine.step(states[from.left], states[from.right], bits));
      };
      return diagram::tabulate(tracks, successor, store);
    };
    const Diagram then = given(true);
    if (atom.kind != Kind::kLetter || letters == 1) return then;
    return if_letter(atom.number, letters, then, given(false), store);
  };
  return diagram::explore(
      input, transition, [&](StateId state) { return machine.verdict(states[state]); }, budget);
}

// Whether an atom about sets fails at a position with these bits.
bool is_violated(const Atom& atom, Bits bits) {
  return atom.kind == Kind::kSubset ? bits.first && !bits.second : bits.first != bits.second;
}

struct WordMachine {
  // A count of positions, until the verdict is settled.
  using State = Count;
  static constexpr State kYes = kUnbounded;
  static constexpr State kNo = kUnbounded - 1;

  const Atom& atom;

  static State settle(bool holds) { return holds ? kYes : kNo; }

  [[nodiscard]] State step(State state, State /*right*/, Bits bits) const {
    if (state >= kNo) return state;
    if (atom.sort == Sort::kBoolean) return settle(bits.first);
    if (atom.sort != Sort::kPosition) return is_violated(atom, bits) ? kNo : state;
    switch (atom.kind) {
      case Kind::kAt:
        if (state == atom.number) return settle(bits.first);
        return bits.first ? kNo : state + 1;
      case Kind::kPlus:
        if (state == atom.number) return settle(bits.second);
        if (bits.second) return kNo;
        return state > 0 || bits.first ? state + 1 : state;
      case Kind::kLess: return bits.first || bits.second ? settle(!bits.second) : state;
      case Kind::kEqual:
        return bits.first || bits.second ? settle(bits.first == bits.second) : state;
      default:
        return bits.first ? settle(atom.kind == Kind::kIn ? bits.second : bits.has_letter) : state;
    }
  }

  [[nodiscard]] Verdict verdict(State state) const {
    const bool holds = state == kYes || (state != kNo && atom.sort >= Sort::kSet);
    return holds ? Verdict::kAccept : Verdict::kReject;
  }
};

struct TreeMachine {
  // What is known of a subtree. Each count is of the marks of one position variable.
  struct State {
    int firsts = 0;
    int seconds = 0;
    bool is_first_at_top = false;
    bool is_second_at_top = false;
    bool is_decided = false;  // A node bears the atom out or, if it is about sets, refutes it.

    bool operator==(const State&) const = default;
    [[nodiscard]] std::size_t hash() const {
      return Hash::of(firsts + 3 * seconds, is_first_at_top, is_second_at_top, is_decided);
    }
  };

  const Atom& atom;

  [[nodiscard]] bool is_first_position() const { return atom.sort == Sort::kPosition; }
  [[nodiscard]] bool is_second_position() const {
    return is_first_position() && atom.second.valid() && atom.kind != Kind::kIn;
  }
  [[nodiscard]] bool is_about_root() const {
    return atom.kind == Kind::kAt || atom.kind == Kind::kHolds;
  }

  [[nodiscard]] bool decides(const State& left, const State& right, Bits bits) const {
    if (atom.sort >= Sort::kSet) return is_violated(atom, bits);
    if (!bits.first || is_about_root()) return false;
    switch (atom.kind) {
      case Kind::kLess: return left.seconds + right.seconds > 0;
      case Kind::kLeft: return left.is_second_at_top;
      case Kind::kRight: return right.is_second_at_top;
      default: return atom.second.valid() ? bits.second : bits.has_letter;
    }
  }

  [[nodiscard]] State step(const State& left, const State& right, Bits bits) const {
    const State next{left.firsts + right.firsts + (is_first_position() && bits.first ? 1 : 0),
                     left.seconds + right.seconds + (is_second_position() && bits.second ? 1 : 0),
                     is_about_root() && bits.first,
                     (atom.kind == Kind::kLeft || atom.kind == Kind::kRight) && bits.second,
                     left.is_decided || right.is_decided || decides(left, right, bits)};
    return next.firsts > 1 || next.seconds > 1 ? State{2} : next;
  }

  [[nodiscard]] Verdict verdict(const State& state) const {
    if ((is_first_position() && state.firsts != 1) ||
        (is_second_position() && state.seconds != 1)) {
      return Verdict::kUndefined;
    }
    const bool holds =
        is_about_root() ? state.is_first_at_top : state.is_decided != (atom.sort >= Sort::kSet);
    return holds ? Verdict::kAccept : Verdict::kReject;
  }
};

struct Counter {
  using State = int;

  static State step(State marks, State /*right*/, Bits bits) {
    return bits.first && marks < 2 ? marks + 1 : marks;
  }
  static Verdict verdict(State marks) { return marks == 1 ? Verdict::kAccept : Verdict::kReject; }
};

}  // namespace

std::size_t tracks_for_letters(std::size_t letters) {
  return letters == 0 ? 0 : static_cast<std::size_t>(std::bit_width(letters - 1));
}

Automaton automaton_of(const Atom& atom, Input input, std::size_t letters, Budget& budget) {
  if (atom.kind == Kind::kLetter && atom.number >= letters) {
    return Automaton::constant(input, Verdict::kReject);
  }
  return input == Input::kWords ? build(WordMachine{atom}, atom, input, letters, budget)
                                : build(TreeMachine{atom}, atom, input, letters, budget);
}

Automaton exactly_once(Variable track, Budget& budget) {
  return build(Counter(), {Kind::kTrue, Sort::kPosition, track, {}}, Input::kWords, 0, budget);
}

}  // namespace hedge::logic
