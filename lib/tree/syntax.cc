#include "tree/syntax.h"

namespace hedge::tree {

RankedAlphabet read_alphabet(Lexer& lexer, LabelNames& names, Budget& budget) {
  RankedAlphabet alphabet;
  if (!lexer.accept_mark("%alphabet")) return alphabet;
  read_arguments(lexer, [&] {
    const LabelId label = names.intern(lexer.name_or_string("a label"));
    lexer.expect_mark("/");
    const Count arity = lexer.number();
    budget.require(Limit::kStates, arity, lexer.position());
    alphabet.insert({label, arity});
  });
  return alphabet;
}

std::string alphabet_statement(const RankedAlphabet& alphabet, const LabelNames& names) {
  const auto spell = [&](Symbol symbol) {
    return name_literal(names[symbol.label]) + "/" + std::to_string(symbol.arity);
  };
  return "%alphabet(" + joined(alphabet, ", ", spell) + ")\n";
}

}  // namespace hedge::tree
