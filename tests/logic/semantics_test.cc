// Automata, rewrites and models against the meaning of a formula, found by trying every value of
// every variable on every small word and tree.
#include <gtest/gtest.h>

#include <array>

#include "logic/compile.h"
#include "logic/models.h"
#include "logic/syntax.h"
#include "logic/words.h"
#include "support/property.h"
#include "support/small_trees.h"
#include "word/inclusion.h"
#include "word/operations.h"

namespace hedge::logic {
namespace {

using testing::check_property;
using testing::Choices;
using word::LetterId;

constexpr std::size_t kNone = SIZE_MAX;

// The nodes are in document order. A word is a chain of left children.
struct Node {
  LetterId letter;
  std::size_t left = kNone;
  std::size_t right = kNone;
  std::size_t end = 0;  // The first node after its subtree.
};
using World = std::vector<Node>;
// A position's number, a set's bits, or 0 or 1.
using Values = IdVector<VariableId, std::size_t>;

std::size_t value_count(Sort sort, const World& world) {
  if (sort == Sort::kBoolean) return 2;
  return sort == Sort::kPosition ? world.size() : std::size_t{1} << world.size();
}

bool is_true_atom(const Formula& atom, const World& world, const Values& values) {
  const std::size_t x = atom.first.valid() ? values[atom.first] : 0;
  const std::size_t y = atom.second.valid() ? values[atom.second] : 0;
  switch (atom.kind) {
    case Kind::kHolds: return x != 0;
    case Kind::kLetter: return world[x].letter == atom.letter();
    case Kind::kIn: return ((y >> x) & 1U) != 0;
    case Kind::kSubset: return (x & ~y) == 0;
    case Kind::kEqual: return x == y;
    case Kind::kLess: return x < y && y < world[x].end;
    case Kind::kAt: return x == atom.number;
    case Kind::kPlus: return x + atom.number == y;
    case Kind::kLeft: return world[x].left == y;
    case Kind::kRight: return world[x].right == y;
    default: return atom.kind == Kind::kTrue;
  }
}

bool is_true(const Formulas& store, FormulaId id, const World& world, Values& values) {
  const Formula& formula = store[id];
  const auto holds = [&](FormulaId operand) { return is_true(store, operand, world, values); };
  if (formula.operands.empty()) return is_true_atom(formula, world, values);
  if (formula.kind == Kind::kNot) return !holds(formula.operands[0]);
  if (formula.kind == Kind::kIff) return holds(formula.operands[0]) == holds(formula.operands[1]);
  if (!formula.is_quantifier()) {
    return formula.kind == Kind::kAnd
               ? std::all_of(formula.operands.begin(), formula.operands.end(), holds)
               : std::any_of(formula.operands.begin(), formula.operands.end(), holds);
  }
  const bool wanted = formula.kind == Kind::kExists;
  const std::size_t outer = values.grow_to(formula.first);
  bool is_found = false;
  for (std::size_t value = value_count(store.sort(formula.first), world);
       value-- > 0 && !is_found;) {
    values[formula.first] = value;
    is_found = holds(formula.operands[0]) == wanted;
  }
  values[formula.first] = outer;
  return is_found == wanted;
}

World world_of(const word::Word& word) {
  World world;
  for (const LetterId letter : word) {
    const std::size_t next = world.size() + 1;
    world.push_back({letter, next < word.size() ? next : kNone, kNone, word.size()});
  }
  return world;
}

// Reads a tree whose leaves are the missing children, and gives its root.
std::size_t add_subtree(const tree::Tree& tree, std::size_t& next, World& world) {
  const tree::Symbol symbol = tree[next++];
  if (symbol.arity == 0) return kNone;
  const std::size_t node = world.size();
  world.push_back({LetterId(symbol.label.index())});
  const std::size_t left = add_subtree(tree, next, world);
  const std::size_t right = add_subtree(tree, next, world);
  world[node] = {world[node].letter, left, right, world.size()};
  return node;
}

std::vector<World> small_worlds(Structure structure, std::size_t letters) {
  constexpr std::size_t kMostNodes = 3;
  const std::size_t arity = is_branching(structure) ? 2 : 1;
  std::vector<tree::Symbol> symbols{{tree::LabelId(letters), 0}};
  for (const tree::LabelId label : IdRange<tree::LabelId>(letters))
    symbols.push_back({label, arity});
  std::vector<World> worlds;
  for (const tree::Tree& tree : testing::small_trees(symbols, kMostNodes * arity + 1)) {
    if (std::size_t next = 0; is_branching(structure)) {
      add_subtree(tree, next, worlds.emplace_back());
      continue;
    }
    word::Word word;
    for (; word.size() + 1 < tree.size();) word.emplace_back(tree[word.size()].label.index());
    worlds.push_back(world_of(word));
  }
  return worlds;
}

// Random formulas over a few variables, which are bound again and again.
struct Sample {
  Sample(Choices& source, Structure kind) : choices(source), structure(kind) {
    // Three letters leave a code to spare.
    for (const char* name : {"a", "+", "in"}) {
      if (alphabet.size() < 2 || !is_branching(kind)) alphabet.insert(store.letters().intern(name));
    }
  }

  FormulaId atom() {
    const VariableId x = choices.pick(positions);
    const VariableId y = choices.pick(positions);
    const VariableId set = choices.pick(sets);
    const auto number = static_cast<std::uint32_t>(choices.below(3));
    const bool is_tree = is_branching(structure);
    const std::array atoms{
        store.letter(choices.pick(alphabet), x),
        store.in(x, set),
        store.less(x, y),
        store.equal(x, y),
        store.at(x, is_tree ? 0 : number),
        is_tree ? store.left_child(x, y) : store.plus(x, 1, y),
        is_tree ? store.right_child(x, y) : store.plus(x, number, y),
        number == 0 ? store.equal(sets[0], sets[1]) : store.subset(set, choices.pick(sets)),
        store.holds(boolean)};
    return choices.pick(atoms);
  }

  FormulaId quantified(VariableId variable, FormulaId body) {
    return choices.one_in(2) ? store.forall(variable, body) : store.exists(variable, body);
  }

  FormulaId formula(std::size_t depth) {
    const std::size_t form = depth == 0 ? 0 : choices.below(10);
    if (form == 0) return atom();
    const FormulaId first = formula(depth - 1);
    if (form == 1) return store.negate(first);
    if (form <= 3) return quantified(choices.pick(positions), first);
    if (form == 4) return quantified(choices.pick(sets), first);
    const FormulaId second = formula(depth - 1);
    if (form == 5) return store.iff(first, second);
    return form <= 7 ? store.conjoin(first, second) : store.disjoin(first, second);
  }

  // One whose free variables are among `free`.
  FormulaId closed_but_for(const VariableSet& free) {
    FormulaId result = formula(4);
    for (const VariableId variable : store.free_variables(result) - free) {
      result = quantified(variable, result);
    }
    return result;
  }

  Choices& choices;
  Structure structure;
  Budget budget;
  Formulas store;
  word::Alphabet alphabet;
  std::array<VariableId, 3> positions{store.add_variable("x", Sort::kPosition),
                                      store.add_variable("x", Sort::kPosition),
                                      store.add_variable("max", Sort::kPosition)};
  std::array<VariableId, 2> sets{store.add_variable("X", Sort::kSet),
                                 store.add_variable("Y", Sort::kSet)};
  VariableId boolean = store.add_variable("b", Sort::kBoolean);
};

bool runs_to_acceptance(const diagram::Automaton& automaton, const World& world,
                        const std::function<diagram::Valuation(std::size_t)>& bits) {
  std::vector<diagram::StateId> states(world.size());
  const auto state_of = [&](std::size_t node) {
    return node < world.size() ? states[node] : diagram::Automaton::initial();
  };
  if (automaton.input() == diagram::Input::kWords) {
    for (std::size_t node = 0; node < world.size(); ++node) {
      states[node] = automaton.step({state_of(node - 1)}, bits(node));
    }
    return automaton.is_accepting(state_of(world.size() - 1));
  }
  for (std::size_t node = world.size(); node-- > 0;) {
    states[node] =
        automaton.step({state_of(world[node].left), state_of(world[node].right)}, bits(node));
  }
  return automaton.is_accepting(state_of(0));
}

void check_automata(Structure structure, std::size_t runs) {
  const std::vector<World> worlds = small_worlds(structure, is_branching(structure) ? 2 : 3);
  check_property(runs, [&](Choices& choices) {
    Sample sample(choices, structure);
    const VariableId position = sample.positions[1];
    const VariableId set = sample.sets[0];
    const bool is_open = choices.one_in(2);
    const Tracks tracks(sample.alphabet, is_open ? VariableSet{position, set} : VariableSet());
    const FormulaId formula = sample.closed_but_for(tracks.variables());
    SCOPED_TRACE(to_string(sample.store, formula, structure, sample.budget));
    const diagram::Automaton automaton =
        compile(sample.store, formula, structure, tracks, sample.budget);
    const FormulaId core = to_core(sample.store, formula, structure, sample.budget);
    Values values(sample.store.variable_count());
    for (const World& world : worlds) {
      if (is_open && world.empty()) continue;
      if (is_open) values[position] = choices.below(world.size());
      if (is_open) values[set] = choices.below(value_count(Sort::kSet, world));
      const auto bits = [&](std::size_t node) {
        diagram::Valuation letter = tracks.encode(world[node].letter);
        if (is_open) letter[tracks.track_of(position).index()] = values[position] == node;
        if (is_open) letter[tracks.track_of(set).index()] = ((values[set] >> node) & 1U) != 0;
        return letter;
      };
      const bool expected = is_true(sample.store, formula, world, values);
      ASSERT_EQ(runs_to_acceptance(automaton, world, bits), expected);
      ASSERT_EQ(is_true(sample.store, core, world, values), expected);
    }
  });
}

TEST(Semantics, AutomataAgreeWithEvaluationOnAllSmallWords) {
  check_automata(Structure::kWords, 150);
}

TEST(Semantics, AutomataAgreeWithEvaluationOnAllSmallTrees) {
  check_automata(Structure::kTrees, 80);
}

TEST(Semantics, SubstitutionAvoidsCapture) {
  const World world = world_of({LetterId(0), LetterId(1), LetterId(2)});
  check_property(300, [&](Choices& choices) {
    Sample sample(choices, Structure::kWords);
    const FormulaId formula = sample.formula(4);
    const VariableId from = choices.pick(sample.positions);
    const VariableId to = choices.pick(sample.positions);
    const FormulaId result = substitute(sample.store, formula, from, to, sample.budget);
    Values values(sample.store.variable_count());
    for (const VariableId position : sample.positions) values[position] = choices.below(3);
    const bool found = is_true(sample.store, result, world, values);
    values[from] = values[to];
    EXPECT_EQ(found, is_true(sample.store, formula, world, values));
  });
}

TEST(Semantics, ModelsAreTrueAndShortest) {
  const std::vector<World> worlds = small_worlds(Structure::kWords, 3);
  check_property(50, [&](Choices& choices) {
    Sample sample(choices, Structure::kWords);
    const std::vector free{sample.positions[0], sample.positions[2], sample.sets[1]};
    FormulaId formula = sample.closed_but_for(VariableSet(free));
    const std::optional<Model> model = find_model(
        sample.store, {Structure::kWords, formula, Formulas::truth(), free, sample.alphabet},
        sample.budget);
    Values values(sample.store.variable_count());
    for (const Value& value : model ? model->values : std::vector<Value>()) {
      for (const Position& member : value.members) {
        values[value.variable] += value.variable == free.back() ? 1U << member.depth : member.depth;
      }
    }
    EXPECT_TRUE(!model || is_true(sample.store, formula, world_of(model->word), values));
    for (const VariableId variable : free) formula = sample.store.exists(variable, formula);
    for (const World& world : worlds) {
      if (model && world.size() >= model->word.size()) break;
      ASSERT_FALSE(is_true(sample.store, formula, world, values));
    }
  });
}

TEST(Semantics, SentencesSurviveTextAndAutomata) {
  check_property(40, [](Choices& choices) {
    Sample sample(choices, Structure::kWords);
    Formulas& store = sample.store;
    Budget& budget = sample.budget;
    word::Nfa nfa;
    const std::size_t states = choices.below(5);
    const auto any_state = [&] { return word::StateId(choices.below(states)); };
    while (nfa.state_count() < states) nfa.add_state();
    for (const word::StateId state : nfa.states()) {
      if (!choices.one_in(2)) nfa.make_initial(state);
      if (!choices.one_in(2)) nfa.make_final(state);
      nfa.add_edge(state, choices.pick(sample.alphabet), any_state());
      nfa.add_edge(state, choices.pick(sample.alphabet), any_state());
    }
    const auto check = [&](FormulaId sentence, const word::Nfa& expected) {
      const std::string text = to_string(
          store, {Structure::kWords, sentence, Formulas::truth(), {}, sample.alphabet}, budget);
      const FormulaId read = read_specification(text, {}, store, budget).formula;
      const word::Nfa found = to_automaton(store, read, sample.alphabet, budget);
      EXPECT_FALSE(word::find_difference(found, expected, budget)) << text;
      EXPECT_FALSE(word::find_difference(expected, found, budget)) << text;
    };
    check(to_sentence(nfa, store, budget), nfa);
    const FormulaId sentence = sample.closed_but_for({});
    check(sentence, to_automaton(store, sentence, sample.alphabet, budget));
  });
}

}  // namespace
}  // namespace hedge::logic
