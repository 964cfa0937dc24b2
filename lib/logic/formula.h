// Formulas of monadic second-order logic over words and binary trees, finite or infinite.
//
// They live in a store that keeps one copy of each, so a formula is a graph and may be far smaller
// than its text. Operands have smaller ids than the formulas that they are in, so a loop over
// `subformulas` works bottom-up with no recursion. There are no terms: readers spell them out.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "base/budget.h"
#include "base/interner.h"
#include "base/sorted_set.h"
#include "word/automaton.h"

namespace hedge::logic {

using FormulaId = Id<struct FormulaTag>;
using VariableId = Id<struct VariableTag>;
using VariableSet = SortedSet<VariableId>;

// What the positions are.
enum class Structure : std::uint8_t {
  kWords,  // Those of a finite word, which may be empty.
  kTrees,  // The nodes of a finite binary tree, which may be empty. Either child may be missing.
  kWs1s,   // The natural numbers; sets are finite.
  kWs2s,   // The nodes of the infinite binary tree; sets are finite.
  kS1s,    // The natural numbers, with all their sets.
  kS2s,    // The nodes of the infinite binary tree, with all their sets.
};

constexpr bool is_branching(Structure structure) {
  return structure == Structure::kTrees || structure == Structure::kWs2s ||
         structure == Structure::kS2s;
}
constexpr bool is_finite(Structure structure) {
  return structure == Structure::kWords || structure == Structure::kTrees;
}

// kFiniteSet differs from kSet only in S1S and S2S.
enum class Sort : std::uint8_t { kBoolean, kPosition, kSet, kFiniteSet };

enum class Kind : std::uint8_t {
  kTrue,
  kFalse,
  kHolds,   // The Boolean variable `first` is true.
  kLetter,  // Position `first` carries `letter()`.
  kIn,      // Position `first` is in the set `second`.
  kSubset,  // The set `first` is a subset of `second`.
  kEqual,   // `first` and `second` are the same position, or the same set.
  kLess,    // `first` is before `second`; in a tree, a proper ancestor of it.
  kAt,      // `first` is the position `number`. In a tree the number is 0, for the root.
  kPlus,    // `first` + `number` = `second`, where the number is not 0. Not in trees.
  kLeft,    // The left child of `first` is `second`.
  kRight,   // The right child of `first` is `second`.
  kNot,
  kAnd,  // Of two or more operands.
  kOr,
  kIff,
  kExists,  // Binds `first`, of any sort, in the one operand. A variable may be bound many times.
  kForall,
};

struct Formula {
  Kind kind = Kind::kTrue;
  VariableId first;
  VariableId second;
  std::uint32_t number = 0;
  std::vector<FormulaId> operands;

  [[nodiscard]] word::LetterId letter() const { return word::LetterId(number); }
  [[nodiscard]] bool is_quantifier() const {
    return kind == Kind::kExists || kind == Kind::kForall;
  }
  bool operator==(const Formula&) const = default;
  [[nodiscard]] std::size_t hash() const { return Hash::of(operands, kind, first, second, number); }
};

// The makers fold constants, double negations and atoms such as `x < x`, and nothing else. Making a
// formula invalidates references into the store.
class Formulas {
 public:
  Formulas();

  // A new variable, whatever its name. Decision diagrams test variables in the order of their ids.
  VariableId add_variable(std::string name, Sort sort);
  // The same variable for the same name and sort: how the free variables of two files match.
  VariableId named_variable(std::string_view name, Sort sort);
  [[nodiscard]] const std::string& name(VariableId variable) const {
    return variables_[variable].first;
  }
  [[nodiscard]] Sort sort(VariableId variable) const { return variables_[variable].second; }
  [[nodiscard]] std::size_t variable_count() const { return variables_.size(); }

  [[nodiscard]] word::LetterNames& letters() { return letters_; }
  [[nodiscard]] const word::LetterNames& letters() const { return letters_; }

  static constexpr FormulaId truth() { return FormulaId(0); }
  static constexpr FormulaId falsity() { return FormulaId(1); }
  FormulaId holds(VariableId boolean);
  FormulaId letter(word::LetterId letter, VariableId position);
  FormulaId in(VariableId position, VariableId set);
  FormulaId subset(VariableId smaller, VariableId larger);
  FormulaId equal(VariableId left, VariableId right);
  FormulaId less(VariableId earlier, VariableId later);
  FormulaId less_or_equal(VariableId earlier, VariableId later);
  FormulaId at(VariableId position, std::uint32_t number);
  FormulaId root(VariableId position) { return at(position, 0); }
  FormulaId plus(VariableId from, std::uint32_t distance, VariableId to);
  FormulaId left_child(VariableId parent, VariableId child);
  FormulaId right_child(VariableId parent, VariableId child);

  FormulaId negate(FormulaId operand);
  FormulaId all_of(std::vector<FormulaId> operands);
  FormulaId any_of(std::vector<FormulaId> operands);
  FormulaId conjoin(FormulaId left, FormulaId right) { return all_of({left, right}); }
  FormulaId disjoin(FormulaId left, FormulaId right) { return any_of({left, right}); }
  FormulaId implies(FormulaId premise, FormulaId conclusion) {
    return disjoin(negate(premise), conclusion);
  }
  FormulaId iff(FormulaId left, FormulaId right);
  FormulaId exists(VariableId variable, FormulaId body);
  FormulaId forall(VariableId variable, FormulaId body);
  // Calls the maker for its kind: for a copy of a formula with some parts changed.
  FormulaId make(Formula formula);

  [[nodiscard]] const Formula& operator[](FormulaId id) const { return formulas_[id]; }
  [[nodiscard]] std::size_t size() const { return formulas_.size(); }
  [[nodiscard]] const VariableSet& free_variables(FormulaId id) const {
    return variable_sets_[free_variables_[id]];
  }
  // Each once, operands first, and so `id` last.
  [[nodiscard]] std::vector<FormulaId> subformulas(FormulaId id) const;

 private:
  using VariableSetId = Id<struct VariableSetTag>;

  FormulaId intern(Formula formula);
  FormulaId relation(Kind kind, VariableId first, VariableId second, std::uint32_t number = 0);
  FormulaId junction(Kind kind, std::vector<FormulaId> operands);

  IdVector<VariableId, std::pair<std::string, Sort>> variables_;
  Interner<Id<struct NameTag>, std::pair<std::string, Sort>> names_;
  std::vector<VariableId> named_;
  word::LetterNames letters_;
  Interner<FormulaId, Formula> formulas_;
  Interner<VariableSetId, VariableSet> variable_sets_;
  IdVector<FormulaId, VariableSetId> free_variables_;
};

// What a file says. Its models are the values of `variables` (and, for words, the word) that
// satisfy `assumption` and `formula`; its counter-models satisfy `assumption` but not `formula`.
struct Specification {
  Structure structure = Structure::kWs1s;
  FormulaId formula = Formulas::truth();
  FormulaId assumption = Formulas::truth();  // What `where`, `assert` and `restrict` require.
  std::vector<VariableId> variables;         // The free ones, as they are declared.
  word::Alphabet alphabet;                   // For kWords and kTrees.
};

// `formula` with `replacement` for each free `variable`. Bound variables are renamed as needed.
[[nodiscard]] FormulaId substitute(Formulas& store, FormulaId formula, VariableId variable,
                                   VariableId replacement, Budget& budget);

// An equivalent formula that is cheaper to compile: negations stand only before atoms, `kIff`
// and `kExists`, there is no `kForall`, and quantifiers have the least scope.
[[nodiscard]] FormulaId simplify(Formulas& store, FormulaId formula, Structure structure,
                                 Budget& budget);

// A simplified formula with few kinds: kTrue, kFalse, kLetter, kIn, kSubset, kEqual (of positions),
// kLess, kAt (0), kPlus (1), kLeft, kRight, kNot, kAnd, kOr and kExists. The two variables of an
// atom differ. A free Boolean variable is used as a set, and is true if that holds position 0.
[[nodiscard]] FormulaId to_core(Formulas& store, FormulaId formula, Structure structure,
                                Budget& budget);

}  // namespace hedge::logic
