// A move cuts a word in two, and the game goes on in the left and the right parts independently. So
// the type of a word for k rounds, which is all that matters of it, is the set of its cuts: a
// letter with the types for k - 1 rounds on either side. Duplicator wins if the types are equal.
//
// Different words of length n differ in type after log n + 2 rounds, which bounds every recursion.
#include "first_order/ehrenfeucht.h"

#include <algorithm>
#include <unordered_map>

#include "first_order/stretch.h"

namespace hedge::first_order {
namespace {

using logic::FormulaId;
using word::LetterId;
using TypeId = Id<struct TypeTag>;

struct Cut {
  LetterId letter;
  TypeId left;
  TypeId right;

  bool operator==(const Cut&) const = default;
  bool operator<(const Cut& other) const {
    return std::tie(letter, left, right) < std::tie(other.letter, other.left, other.right);
  }
  [[nodiscard]] std::size_t hash() const { return Hash::of(left, right, letter); }
};

class Types {
 public:
  explicit Types(Budget& budget) : budget_(budget) { types_.intern(Type()); }

  TypeId of(const word::Word& word, std::size_t rounds) {
    TypeId type = of_empty_word(rounds);
    for (const LetterId letter : word) type = append(type, letter);
    return type;
  }

  [[nodiscard]] const SortedSet<Cut>& cuts(TypeId type) const { return types_[type].cuts; }
  // The type of the same words for one round fewer.
  [[nodiscard]] TypeId coarser(TypeId type) const { return types_[type].coarser; }

  // How many rounds more than necessary the two types have for telling their words apart; -1 if
  // they are equal.
  [[nodiscard]] int slack(TypeId one, TypeId other) const {
    int spare = -1;
    for (; one != other; one = coarser(one), other = coarser(other)) ++spare;
    return spare;
  }

 private:
  // For no rounds all words are alike.
  static constexpr TypeId kTrivial{0};

  struct Type {
    SortedSet<Cut> cuts;
    TypeId coarser;

    bool operator==(const Type&) const = default;
    [[nodiscard]] std::size_t hash() const { return Hash::of(cuts, coarser); }
  };

  TypeId of_empty_word(std::size_t rounds) {
    TypeId type = kTrivial;
    for (; rounds > 0; --rounds) type = types_.intern(Type{{}, type});
    return type;
  }

  TypeId append(TypeId type, LetterId letter) {
    if (type == kTrivial) return type;
    if (const TypeId known = successors_.grow_to(letter).grow_to(type); known.valid()) return known;
    std::vector<Cut> longer = cuts(type).values();
    for (Cut& cut : longer) {
      budget_.tick();
      cut.right = append(cut.right, letter);
    }
    std::size_t rounds_left = 0;
    for (TypeId rest = coarser(type); rest != kTrivial; rest = coarser(rest)) ++rounds_left;
    longer.push_back({letter, coarser(type), of_empty_word(rounds_left)});
    budget_.add_states();
    const TypeId shallow = append(coarser(type), letter);
    const TypeId result = types_.intern(Type{SortedSet<Cut>(std::move(longer)), shallow});
    return successors_[letter][type] = result;
  }

  Budget& budget_;
  Interner<TypeId, Type> types_;
  IdVector<LetterId, IdVector<TypeId, TypeId>> successors_;
};

// Turns Spoiler's strategy into a sentence.
class Strategy {
 public:
  Strategy(const Types& types, logic::Formulas& store, Budget& budget)
      : types_(types), store_(store), budget_(budget), relativizer_(store) {}

  FormulaId sentence(TypeId satisfied, TypeId broken) {
    return formula(separate(satisfied, broken), {});
  }

 private:
  using TestId = Id<struct TestTag>;

  // That some cut has this letter and passes these tests on its two sides; or that none does.
  struct Test {
    bool is_negated;
    LetterId letter;
    std::vector<TestId> left;
    std::vector<TestId> right;
  };

  // A test of the least depth that the first type passes and the second does not.
  TestId separate(TypeId passing, TypeId failing) {
    while (types_.slack(passing, failing) > 0) {
      passing = types_.coarser(passing);
      failing = types_.coarser(failing);
    }
    if (const auto found = separators_.find({passing, failing}); found != separators_.end()) {
      return found->second;
    }
    // Sentences stay short if Spoiler plays in the richer word, and near its middle.
    const SortedSet<Cut> own = types_.cuts(passing) - types_.cuts(failing);
    const SortedSet<Cut> others = types_.cuts(failing) - types_.cuts(passing);
    const bool is_negated = own.size() < others.size();
    const SortedSet<Cut>& moves = is_negated ? others : own;
    const Cut move = *std::max_element(moves.begin(), moves.end(), [&](Cut a, Cut b) {
      return richness(a.left) * richness(a.right) < richness(b.left) * richness(b.right);
    });
    Test test = refute(move, types_.cuts(is_negated ? passing : failing).values());
    test.is_negated = is_negated;
    return separators_[{passing, failing}] = tests_.add(std::move(test));
  }

  [[nodiscard]] std::size_t richness(TypeId type) const { return types_.cuts(type).size() + 1; }

  // A test that `move` passes and no answer does. The test against a close answer often does for
  // the others, so those come first.
  Test refute(Cut move, std::vector<Cut> answers) {
    // Best of all is a side on which the answer is poorer, and then one that few rounds tell apart.
    const auto promise = [&](TypeId own, TypeId theirs) {
      const std::size_t lead = richness(own) - std::min(richness(own), richness(theirs));
      return std::pair(lead, types_.slack(own, theirs));
    };
    const auto on_left = [&](Cut answer) { return promise(move.left, answer.left); };
    const auto on_right = [&](Cut answer) { return promise(move.right, answer.right); };
    std::stable_sort(answers.begin(), answers.end(), [&](Cut a, Cut b) {
      return std::max(on_left(a), on_right(a)) < std::max(on_left(b), on_right(b));
    });
    Test test{false, move.letter, {}, {}};
    for (const Cut answer : answers) {
      if (!fits(test, answer)) continue;
      if (on_left(answer) >= on_right(answer)) {
        test.left.push_back(separate(move.left, answer.left));
      } else {
        test.right.push_back(separate(move.right, answer.right));
      }
    }
    return test;
  }

  bool fits(const Test& test, Cut cut) {
    budget_.tick();
    const auto all_pass = [&](const std::vector<TestId>& tests, TypeId type) {
      return std::all_of(tests.begin(), tests.end(), [&](TestId one) { return passes(type, one); });
    };
    return cut.letter == test.letter && all_pass(test.left, cut.left) &&
           all_pass(test.right, cut.right);
  }

  bool passes(TypeId type, TestId id) {
    if (const auto found = outcomes_.find({type, id}); found != outcomes_.end())
      return found->second;
    const Test& test = tests_[id];
    const SortedSet<Cut>& cuts = types_.cuts(type);
    const bool has_cut =
        std::any_of(cuts.begin(), cuts.end(), [&](Cut cut) { return fits(test, cut); });
    return outcomes_[{type, id}] = has_cut != test.is_negated;
  }

  FormulaId formula(TestId id, Stretch stretch) {
    if (const auto found = formulas_.find({stretch, id}); found != formulas_.end()) {
      return found->second;
    }
    const Test& test = tests_[id];
    const FormulaId has_cut = relativizer_.exists_in(stretch, [&](logic::VariableId cut) {
      std::vector<FormulaId> conditions{store_.letter(test.letter, cut)};
      for (const TestId left : test.left) conditions.push_back(formula(left, stretch.before(cut)));
      for (const TestId right : test.right) conditions.push_back(formula(right, stretch.past(cut)));
      return conditions;
    });
    return formulas_[{stretch, id}] = test.is_negated ? store_.negate(has_cut) : has_cut;
  }

  const Types& types_;
  logic::Formulas& store_;
  Budget& budget_;
  Relativizer relativizer_;
  IdVector<TestId, Test> tests_;
  std::unordered_map<std::pair<TypeId, TypeId>, TestId, Hash> separators_;
  std::unordered_map<std::pair<TypeId, TestId>, bool, Hash> outcomes_;
  std::unordered_map<std::pair<Stretch, TestId>, FormulaId, Hash> formulas_;
};

}  // namespace

std::optional<SpoilerWin> play(const word::Word& first, const word::Word& second, Count rounds,
                               logic::Formulas& store, Budget& budget) {
  if (first == second) return std::nullopt;
  Types types(budget);
  for (std::size_t played = 1; played <= rounds; ++played) {
    const TypeId satisfied = types.of(first, played);
    const TypeId broken = types.of(second, played);
    if (satisfied != broken) {
      return SpoilerWin{played, Strategy(types, store, budget).sentence(satisfied, broken)};
    }
  }
  return std::nullopt;
}

}  // namespace hedge::first_order
