// The tableau, the search for a model and model checking, against independent translations.
#include <fmt/core.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <cstdlib>
#include <random>
#include <sstream>

#include "base/files.h"
#include "ltl/kripke.h"
#include "ltl/satisfiability.h"
#include "ltl/tableau.h"
#include "support/scratch_folder.h"
#include "world.h"

namespace hedge::ltl {
namespace {

using omega::Automaton;
using omega::StateId;
using testing::check_property;
using testing::Choices;
using testing::random_ltl;

bool overlap(const omega::AbstractAutomaton& one, const omega::AbstractAutomaton& other,
             Budget& budget) {
  return find_accepting_run(omega::ProductAutomaton(one, other, budget), budget).has_value();
}

// The construction of Vardi and Wolper. A state gives every subformula a truth value, and guesses
// those that the next state gives to the temporal ones. It needs no normal form.
class VardiWolper {
 public:
  VardiWolper(FormulaId formula, World& world)
      : world_(world), parts_(world.store.subformulas(formula)) {
    std::copy_if(parts_.begin(), parts_.end(), std::back_inserter(temporal_), [&](FormulaId part) {
      const Op op = world.store[part].op;
      return op >= Op::kUntil || (op >= Op::kNext && op <= Op::kAlways);
    });
  }

  [[nodiscard]] std::size_t state_count() const { return World::kLetters << temporal_.size(); }

  [[nodiscard]] Automaton automaton() const {
    Automaton result(world_.alphabet, omega::Acceptance::generalized_buchi(temporal_.size()));
    for (std::size_t code = 0; code < state_count(); ++code) result.add_state();
    for (const StateId target : result.states()) {
      const Values values = values_in(target);
      if (values[parts_.back()]) result.make_initial(target);
      std::size_t guesses = 0;
      omega::Marks marks;
      for (std::size_t at = 0; at < temporal_.size(); ++at) {
        const Node& node = world_.store[temporal_[at]];
        if (values[node.op == Op::kNext ? node.left : temporal_[at]]) guesses |= 1U << at;
        // Fulfilled if its value does not rest on the guess that must not last for ever.
        const bool is_least = is_eventuality(node.op);
        if (node.op == Op::kNext || values[temporal_[at]] != is_least ||
            value_of(node, values, !is_least) == is_least) {
          marks.insert(omega::Mark(at));
        }
      }
      for (std::size_t bits = 0; bits < World::kLetters; ++bits) {
        result.add_edge(StateId(guesses * World::kLetters + bits),
                        {world_.alphabet.only(World::letter(bits)), target, marks});
      }
    }
    return result;
  }

 private:
  using Values = IdVector<FormulaId, bool>;

  static bool value_of(const Node& node, const Values& values, bool later) {
    const bool a = node.left.valid() && values[node.left];
    const bool b = node.right.valid() && values[node.right];
    // In the order of the operators.
    const std::array outcomes{false,
                              true,
                              false,
                              !a,
                              later,
                              a || later,
                              a && later,
                              a && b,
                              a || b,
                              !a || b,
                              a == b,
                              a != b,
                              b || (a && later),
                              b || (a && later),
                              b && (a || later),
                              b && (a || later)};
    return outcomes[static_cast<std::size_t>(node.op)];
  }

  [[nodiscard]] Values values_in(StateId state) const {
    Values values(world_.store.size());
    for (const FormulaId part : parts_) {
      const Node& node = world_.store[part];
      const auto place = std::find(temporal_.begin(), temporal_.end(), part) - temporal_.begin();
      values[part] =
          node.op == Op::kProposition
              ? (state.index() >> node.proposition.index() & 1U) != 0
              : value_of(node, values, (state.index() / World::kLetters >> place & 1U) != 0);
    }
    return values;
  }

  World& world_;
  std::vector<FormulaId> parts_;
  std::vector<FormulaId> temporal_;
};

TEST(Tableau, AgreesWithEvaluation) {
  check_property(150, [](Choices& choices) {
    World world;
    const FormulaId formula = random_ltl(choices, world.store, 4);
    const Tableau lazy(formula, world.store, world.budget);
    for (int round = 0; round < 4; ++round) {
      const omega::Lasso word = World::random_lasso(choices);
      EXPECT_EQ(accepts(lazy, word, world.budget), holds(formula, word, world.store, world.budget))
          << world.text(formula) << " on " << to_string(word, world.alphabet);
    }
  });
}

TEST(Tableau, AgreesWithVardiWolper) {
  check_property(50, [](Choices& choices) {
    World world;
    const FormulaId formula = random_ltl(choices, world.store, 3);
    SCOPED_TRACE(world.text(formula));
    const omega::Lasso word = World::random_lasso(choices);
    for (const FormulaId side : {formula, world.negation(formula)}) {
      const Automaton plain = VardiWolper(side, world).automaton();
      const Automaton opposite = to_automaton(world.negation(side), world.store, world.budget);
      EXPECT_FALSE(overlap(plain, opposite, world.budget));
      EXPECT_NE(accepts(plain, word, world.budget), accepts(opposite, word, world.budget));
      EXPECT_EQ(find_model(side, world.store, world.budget).has_value(),
                find_accepting_run(plain, world.budget).has_value());
    }
  });
}

// Conjunctions under `G` are often unsatisfiable for reasons that only cycles show.
TEST(Satisfiability, AgreesWithTheTableau) {
  check_property(250, [](Choices& choices) {
    World world;
    FormulaId formula = random_ltl(choices, world.store, 3);
    for (std::size_t more = choices.below(4); more > 0; --more) {
      const FormulaId rule = world.store.make(Op::kAlways, random_ltl(choices, world.store, 3));
      formula = world.store.make(Op::kAnd, formula,
                                 choices.one_in(3) ? world.store.make(Op::kNext, rule) : rule);
    }
    SCOPED_TRACE(world.text(formula));
    if (const auto model = find_model(formula, world.store, world.budget)) {
      EXPECT_TRUE(holds(formula, *model, world.store, world.budget));
    } else {
      EXPECT_FALSE(find_accepting_run(Tableau(formula, world.store, world.budget), world.budget));
    }
  });
}

Kripke random_kripke(Choices& choices) {
  Kripke system{IdVector<StateId, Kripke::State>(choices.between(1, 4)), {StateId(0)}};
  for (Kripke::State& state : system.states) {
    for (const omega::Proposition proposition : IdRange<omega::Proposition>(2)) {
      if (choices.one_in(2)) state.propositions.insert(proposition);
    }
    state.successors.resize(choices.below(3));
    for (StateId& successor : state.successors)
      successor = StateId(choices.below(system.states.size()));
  }
  return system;
}

TEST(ModelChecking, AgreesWithVardiWolper) {
  check_property(120, [](Choices& choices) {
    World world;
    const FormulaId formula = random_ltl(choices, world.store, 3);
    const Kripke system = random_kripke(choices);
    const Automaton paths =
        to_automaton(system, world.alphabet.propositions(), world.alphabet, world.budget);
    const auto run = find_violation(system, formula, world.store, world.budget);
    ASSERT_EQ(
        run.has_value(),
        overlap(paths, VardiWolper(world.negation(formula), world).automaton(), world.budget));
    if (!run) return;
    EXPECT_FALSE(holds(formula, word_of(*run, world.alphabet), world.store, world.budget));
    std::vector<omega::Run::Step> steps = run->prefix;
    for (int lap = 0; lap < 2; ++lap)
      steps.insert(steps.end(), run->cycle.begin(), run->cycle.end());
    EXPECT_EQ(steps.front().state, StateId(0));
    for (std::size_t at = 1; at < steps.size(); ++at) {
      const auto edges = paths.edges(steps[at - 1].state);
      EXPECT_TRUE(std::any_of(edges.begin(), edges.end(), [&](const omega::Edge& edge) {
        return edge.target == steps[at].state;
      }));
    }
  });
}

// Spin as Debian builds it has no `X`. Its syntax is a part of Spot's.
std::string spin_formula(std::minstd_rand& random, int depth) {
  if (depth == 0) return random() % 2 == 0 ? "a" : "b";
  constexpr std::array kMarks{"!", "[]", "<>", "&&", "||", "U", "V", "->"};
  const std::size_t choice = random() % kMarks.size();
  const std::string left = choice < 3 ? "" : spin_formula(random, depth - 1);
  return fmt::format("({} {} {})", left, kMarks[choice], spin_formula(random, depth - 1));
}

// Reads the next never claim. An `assert` or a `skip` accepts whatever follows.
Automaton read_claim(std::istream& lines, World& world) {
  Automaton claim(world.alphabet);
  Interner<StateId, std::string> names;
  const auto state_named = [&](const std::string& name) {
    if (names.insert(name).is_new) claim.add_state();
    return names.find(name);
  };
  const omega::Marks accepting{omega::Mark(0)};
  const StateId sink = state_named("accept_all");
  claim.add_edge(sink, {diagram::kTrue, sink, accepting});
  std::vector<std::string> labels;  // Of the current state, which may have two.
  for (std::string line; std::getline(lines, line) && line != "}";) {
    if (line.ends_with(':')) labels.push_back(line.substr(0, line.size() - 1));
    if (line.ends_with("_init:")) claim.make_initial(state_named(labels.back()));
    if (line.ends_with("od;")) labels.clear();
    if (!line.starts_with("\t::")) continue;
    const std::size_t start = line.find('(');
    const FormulaId guard = world.read(line.substr(start, line.find(" -> ") - start));
    const StateId target =
        line.ends_with('}') ? sink : state_named(line.substr(line.rfind(' ') + 1));
    const omega::Marks marks = labels.front().starts_with("accept") ? accepting : omega::Marks();
    for (std::size_t bits = 0; bits < World::kLetters; ++bits) {
      if (!holds(guard, {{}, {World::letter(bits)}}, world.store, world.budget)) continue;
      for (const std::string& label : labels) {
        claim.add_edge(state_named(label),
                       {world.alphabet.only(World::letter(bits)), target, marks});
      }
    }
  }
  return claim;
}

TEST(Tableau, AgreesWithSpin) {
  if (std::system("command -v spin >/dev/null") != 0) GTEST_SKIP() << "spin is not installed";
  std::minstd_rand random(1);
  std::vector<std::string> texts;
  std::string script = "set -e\n";
  while (texts.size() < 100) {
    texts.push_back(spin_formula(random, 3));
    texts.push_back("!" + texts.back());
  }
  for (const std::string& text : texts) script += fmt::format("spin -f '{}'\n", text);
  const testing::ScratchFolder folder;
  const std::string command =
      fmt::format("sh '{}' >'{}'", folder.write("run.sh", script), folder.path_of("claims"));
  ASSERT_EQ(std::system(command.c_str()), 0);
  std::istringstream claims(read_file(folder.path_of("claims")));
  for (const std::string& text : texts) {
    World world;
    const FormulaId formula = world.read(text);
    const Automaton theirs = read_claim(claims, world);
    EXPECT_FALSE(
        overlap(theirs, Tableau(world.negation(formula), world.store, world.budget), world.budget))
        << text;
    const std::optional<omega::Lasso> model = find_model(formula, world.store, world.budget);
    EXPECT_TRUE(model ? accepts(theirs, *model, world.budget)
                      : !find_accepting_run(theirs, world.budget))
        << text;
  }
}

}  // namespace
}  // namespace hedge::ltl
