#include "omega_tree/operations.h"

#include <algorithm>

#include "omega_tree/construction.h"
#include "omega_tree/emptiness.h"
#include "omega_tree/layers.h"
#include "omega_tree/reduction.h"

namespace hedge::omega_tree {
namespace {

// Makes one parity condition of two. The priority of a step is that of the major condition,
// refined, if it is even, by the least minor priority since the major was last that low. If both
// are Büchi conditions, this is the usual flag.
class Conjunction {
 public:
  // That least minor priority, for each even major one but the greatest priority.
  using Memory = std::vector<Priority>;

  Conjunction(PriorityRange left, PriorityRange right)
      : is_left_major_(slots(left) <= slots(right)),
        major_(is_left_major_ ? left : right),
        minor_(is_left_major_ ? right : left) {}

  [[nodiscard]] Memory start() const {
    Memory memory(slots(major_), minor_.greatest);
    return memory;
  }

  Priority step(Priority left, Priority right, Memory& memory) const {
    const Priority major = is_left_major_ ? left : right;
    const Priority minor = is_left_major_ ? right : left;
    Priority refinement = major % 2 == 0 ? minor : 1;
    Priority level = 2 * major_.least;
    for (Priority& least : memory) {
      least = std::min(least, minor);
      if (level == major) refinement = least;
      if (level >= major) least = minor_.greatest;
      level += 2;
    }
    return major * 2 * (minor_.greatest / 2 + 1) + refinement;
  }

 private:
  static std::size_t slots(PriorityRange range) { return (range.greatest + 1) / 2 - range.least; }

  bool is_left_major_;
  PriorityRange major_;
  PriorityRange minor_;
};

struct ProductState {
  StateId left;
  StateId right;
  Conjunction::Memory memory;

  bool operator==(const ProductState&) const = default;
  [[nodiscard]] std::size_t hash() const { return Hash::of(memory, left, right); }
};

class Product {
 public:
  Product(const Automaton& left, const Automaton& right, Budget& budget)
      : left_(left, budget), right_(right, budget) {}

  Automaton build(Budget& budget) const {
    Alphabet& alphabet = left_.automaton().alphabet();
    Construction<ProductState> pairs(alphabet, budget);
    return pairs.build(
        enter(Automaton::initial(), Automaton::initial()), [&](const ProductState& pair) {
          for (const Rule& left : left_.automaton().rules(pair.left)) {
            for (const Rule& right : right_.automaton().rules(pair.right)) {
              pairs.add_rule(alphabet.bdds().conjoin(left.label, right.label),
                             [&](std::size_t side) {
                               return follow(pair, left.branches[side], right.branches[side]);
                             });
            }
          }
        });
  }

 private:
  [[nodiscard]] Conjunction conjunction(StateId left, StateId right) const {
    return {left_.range(left), right_.range(right)};
  }

  [[nodiscard]] ProductState enter(StateId left, StateId right) const {
    return {left, right, conjunction(left, right).start()};
  }

  [[nodiscard]] BranchTo<ProductState> follow(const ProductState& from, Branch left,
                                              Branch right) const {
    if (!left_.is_on_cycle(from.left, left) || !right_.is_on_cycle(from.right, right)) {
      return {enter(left.target, right.target), 0};
    }
    ProductState to{left.target, right.target, from.memory};
    const Priority priority =
        conjunction(from.left, from.right).step(left.priority, right.priority, to.memory);
    return {std::move(to), priority};
  }

  Layers left_;
  Layers right_;
};

}  // namespace

Automaton all_trees(Alphabet& alphabet) {
  Automaton automaton(alphabet);
  const Branch loop{Automaton::initial(), 0};
  automaton.set_rules(loop.target, {{alphabet.all(), {loop, loop}}});
  return automaton;
}

Automaton unite(const Automaton& left, const Automaton& right, Budget& budget) {
  using Place = std::pair<const Automaton*, StateId>;
  Construction<Place> places(left.alphabet(), budget);
  const auto copy_rules = [&](const Automaton& automaton, StateId state) {
    for (const Rule& rule : automaton.rules(state)) {
      places.add_rule(rule.label, [&](std::size_t side) {
        const Branch& branch = rule.branches[side];
        return BranchTo<Place>{{&automaton, branch.target}, branch.priority};
      });
    }
  };
  return places.build({nullptr, {}}, [&](Place place) {
    if (place.first != nullptr) return copy_rules(*place.first, place.second);
    copy_rules(left, Automaton::initial());
    copy_rules(right, Automaton::initial());
  });
}

Automaton intersect(const Automaton& left, const Automaton& right, Budget& budget) {
  return Layers(Product(left, right, budget).build(budget), budget).automaton();
}

Automaton project(const Automaton& automaton, std::span<const omega::Proposition> propositions) {
  diagram::Bdds& bdds = automaton.alphabet().bdds();
  const diagram::Bdd hidden = bdds.variable_set(propositions);
  return relabel(automaton, automaton.alphabet(),
                 [&](Label label) { return bdds.exists(label, hidden); });
}

Automaton relabel(const Automaton& automaton, Alphabet& alphabet,
                  const std::function<Label(Label)>& image) {
  Automaton result(alphabet);
  while (result.state_count() < automaton.state_count()) result.add_state();
  for (const StateId state : automaton.states()) {
    std::vector<Rule> rules = automaton.rules(state);
    for (Rule& rule : rules) rule.label = image(rule.label);
    result.set_rules(state, std::move(rules));
  }
  return result;
}

std::optional<RegularTree> find_difference(const Automaton& smaller, const Automaton& larger,
                                           Budget& budget) {
  const Automaton others = reduce(complement(reduce(larger, budget), budget), budget);
  return find_tree(intersect(smaller, others, budget), budget);
}

}  // namespace hedge::omega_tree
