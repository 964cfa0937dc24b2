#pragma once

#include <string>
#include <string_view>

#include "ltl/syntax.h"
#include "support/random_ltl.h"

namespace hedge::ltl {

// A store whose first two propositions are a and b.
struct World {
  static constexpr unsigned kLetters = 4;

  World() {
    store.proposition("a");
    store.proposition("b");
  }

  static omega::Letter letter(std::size_t bits) { return {(bits & 1U) != 0, (bits & 2U) != 0}; }

  static omega::Lasso random_lasso(testing::Choices& choices) {
    omega::Lasso word{omega::Word(choices.below(4)), omega::Word(choices.between(1, 4))};
    for (omega::Letter& one : word.prefix) one = letter(choices.below(kLetters));
    for (omega::Letter& one : word.cycle) one = letter(choices.below(kLetters));
    return word;
  }

  FormulaId read(std::string_view text) { return read_formula(text, {}, store, budget); }
  std::string text(FormulaId formula) { return to_string(formula, store, budget); }
  FormulaId negation(FormulaId formula) { return store.make(Op::kNot, formula); }

  Budget budget;
  omega::Alphabet alphabet{budget};
  Formulas store{alphabet};
};

}  // namespace hedge::ltl
