// Draws random trees from a grammar.
#pragma once

#include <cstdint>
#include <random>

#include "compare/builder.h"
#include "compare/document.h"

namespace hedge::compare {

class Sampler {
 public:
  // The grammar must have a document.
  Sampler(Builder& builder, std::uint64_t seed)
      : builder_(builder), grammar_(builder.grammar()), random_(seed) {}

  // About `size` nodes are chosen freely; the tree is then completed as cheaply as possible.
  Document draw(std::size_t size);

 private:
  using Word = std::vector<word::CheapestWords::Item>;

  // Not a standard distribution, whose results differ between libraries.
  std::size_t below(std::size_t bound) { return random_() % bound; }

  void draw_element(Document& document, NodeId element);
  BodyId draw_body(ElementId type);
  void draw_word(ExprId expr, Word& word);
  Word shuffle(const Word& left, const Word& right);
  void draw_value(Value& value);

  Builder& builder_;
  Grammar& grammar_;
  std::mt19937_64 random_;
};

}  // namespace hedge::compare
