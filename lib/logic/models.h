// Satisfiability, with a model. Validity and equivalence are the lack of a model of a negation.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "logic/formula.h"

namespace hedge::logic {

struct Position {
  Count depth = 0;    // In a word, the position's number.
  std::string turns;  // In a tree, the way from the root: a '0' for left and a '1' for right.
};

struct Value {
  VariableId variable;
  // One for a position. A Boolean has position 0 if it is true, and otherwise none.
  std::vector<Position> members;
};

struct Model {
  word::Word word;  // For Structure::kWords.
  std::vector<Value> values;
};

// Values for the variables of `specification` under which its assumption and formula hold. The
// structure is kWs1s, kWs2s or kWords, and a word is a shortest one.
[[nodiscard]] std::optional<Model> find_model(Formulas& store, const Specification& specification,
                                              Budget& budget);

// A line for the word, if the structure has one, and one such as `X = {0, 2}` for each variable.
[[nodiscard]] std::string to_string(const Formulas& store, const Model& model, Structure structure);

}  // namespace hedge::logic
