// The syntax of expressions in `.ha` and `.btt` files: `,`, `|` and `&` between terms, and `?`,
// `*`, `+` and `{m,n}` after them. What stands for a letter is up to the format.
#pragma once

#include <functional>
#include <string>
#include <string_view>

#include "base/budget.h"
#include "base/lexer.h"
#include "word/expression.h"

namespace hedge::word {

class ModelParser {
 public:
  // `atom` reads any operand other than `empty`, `nothing` and a model in parentheses.
  ModelParser(Lexer& lexer, Expressions& store, Budget& budget, std::function<ExprId()> atom)
      : lexer_(lexer), store_(store), budget_(budget), atom_(std::move(atom)) {}

  ExprId model();
  // An operand and its repetitions.
  ExprId term();
  // A model in parentheses, or `()`.
  ExprId group();

 private:
  Lexer& lexer_;
  Expressions& store_;
  Budget& budget_;
  std::function<ExprId()> atom_;
};

// Reads `?`, `*`, `+`, `{n}`, `{m,}` or `{m,n}` into `bounds`, if one comes next.
bool accept_repetition(Lexer& lexer, Bounds& bounds);

struct Notation {
  std::string_view sequence = ", ";  // If empty, a sequence binds more tightly than a choice.
  std::string_view choice = " | ";
  std::string_view interleave = " & ";
  std::string_view empty_word = "empty";
  std::string_view nothing = "nothing";
};

// Shared operands are written out each time, within Limit::kSchemaSize.
[[nodiscard]] std::string to_text(const Expressions& store, ExprId expr,
                                  const std::function<std::string(LetterId)>& spell, Budget& budget,
                                  const Notation& notation = {});

}  // namespace hedge::word
