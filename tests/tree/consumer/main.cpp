// A program that uses the installed component Hedge::automata.
#include <cstdio>

#include "tree/expression.h"
#include "tree/inclusion.h"
#include "word/classify.h"
#include "word/formats.h"

int main() {
  using namespace hedge;
  Budget budget;

  word::LetterNames letters;
  const word::Language even = word::read_regex("(aa)*", {}, letters, budget);
  const word::Monoid monoid = word::Monoid::syntactic(even.nfa, even.alphabet, budget);
  const bool counts = word::why_not_star_free(monoid, budget).has_value();

  tree::LabelNames labels;
  const auto lists = tree::read_expression("rte 1 cons(a, nil) *nil", {}, labels, budget);
  const auto short_lists = tree::read_expression("rte 1 nil | cons(a, nil)", {}, labels, budget);
  const auto witness = tree::find_difference(lists, short_lists, budget);
  if (witness) std::puts(tree::to_string(*witness, labels).c_str());

  return counts && witness ? 0 : 1;
}
