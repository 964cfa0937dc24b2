// Context-free grammars with counted repetition, the common form of all that has a Parikh image.
//
// A rule yields at most one letter, and then its items in order. So a derivation can be read as a
// word, or as a tree whose nodes are the rules with letters.
#pragma once

#include <vector>

#include "tree/analysis.h"
#include "tree/hedge.h"
#include "word/automaton.h"

namespace hedge::arith {

using NonterminalId = Id<struct NonterminalTag>;
using RuleId = Id<struct GrammarRuleTag>;

struct Item {
  NonterminalId nonterminal;
  word::Bounds bounds{};  // How often it stands here. No algorithm unrolls this.
};

struct Rule {
  NonterminalId head;
  word::LetterId letter;  // Invalid for none.
  std::vector<Item> items;
};

struct Grammar {
  // Every grammar has this nonterminal. Items may name it.
  static constexpr NonterminalId kStart{0};

  NonterminalId add_nonterminal() { return NonterminalId(nonterminal_count++); }

  std::size_t nonterminal_count = 1;
  IdVector<RuleId, Rule> rules;
};

// Each has linear size. The letter for a label is the one of the same index.
[[nodiscard]] Grammar to_grammar(const word::Nfa& automaton);
[[nodiscard]] Grammar to_grammar(const tree::WordGrammar& grammar);
[[nodiscard]] Grammar to_grammar(const tree::HedgeAutomaton& automaton);

}  // namespace hedge::arith
