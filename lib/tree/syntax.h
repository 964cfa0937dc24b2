// Pieces of syntax that the `.rtg`, `.rte` and `.btt` formats share.
#pragma once

#include <string>
#include <string_view>
#include <utility>

#include "base/lexer.h"
#include "tree/ranked.h"

namespace hedge::tree {

// Reads `(a, b, ...)`, `()` or nothing.
template <class ReadArgument>
void read_arguments(Lexer& lexer, ReadArgument read_argument) {
  if (!lexer.accept_mark("(") || lexer.accept_mark(")")) return;
  do {
    read_argument();
  } while (lexer.accept_mark(","));
  if (!lexer.accept_mark(")")) lexer.fail_expecting("\",\" or \")\"");
}

template <class Range, class Spell>
std::string joined(const Range& items, std::string_view separator, Spell spell) {
  std::string text;
  std::string_view before;
  for (const auto& item : items) text.append(std::exchange(before, separator)).append(spell(item));
  return text;
}

// What read_arguments reads.
template <class Range, class Spell>
std::string arguments(const Range& items, Spell spell) {
  return items.empty() ? "" : "(" + joined(items, ", ", spell) + ")";
}

inline std::string state_name(StateId state) { return "q" + std::to_string(state.index()); }

// Reads `%alphabet(f/2, a/0)`, if that comes next.
RankedAlphabet read_alphabet(Lexer& lexer, LabelNames& names, Budget& budget);
std::string alphabet_statement(const RankedAlphabet& alphabet, const LabelNames& names);

}  // namespace hedge::tree
