// A claim with quantifiers as a deterministic automaton on binary trees, in which the left child of
// an element is its first child and the right one its next sibling.
//
// A letter is a class of element names. Each attribute of the claim has a track.
#pragma once

#include <optional>

#include "claims/syntax.h"
#include "diagram/automaton.h"
#include "logic/compile.h"
#include "xpath/tree.h"

namespace hedge::claims {

// A bit for each attribute pattern of a claim.
using AttributeBits = std::uint32_t;

class Sentence {
 public:
  // Throws LimitReached, also for a claim with more attributes than can be enumerated.
  Sentence(const Claim& claim, Budget& budget);

  [[nodiscard]] const diagram::Automaton& automaton() const { return *automaton_; }
  [[nodiscard]] std::size_t attribute_count() const { return attributes_.size(); }

  [[nodiscard]] word::LetterId letter_of(const ExpandedName& element) const;
  [[nodiscard]] AttributeBits bits_of(const ExpandedName& attribute) const;
  [[nodiscard]] diagram::Valuation encode(word::LetterId letter, AttributeBits present) const;

  [[nodiscard]] bool accepts(const xpath::Tree& tree) const;

 private:
  logic::FormulaId translate(const Part& part, std::vector<logic::FormulaId> operands);
  logic::FormulaId is(logic::VariableId element, const Pattern& pattern);
  logic::FormulaId before(logic::VariableId first, logic::VariableId second);

  const Claim& claim_;
  logic::Formulas formulas_;
  // A name has the letter of the first pattern that it matches. The last matches all.
  std::vector<Pattern> letters_;
  std::vector<std::pair<PatternId, logic::VariableId>> attributes_;
  IdVector<VariableId, logic::VariableId> variables_;
  std::optional<logic::Tracks> tracks_;
  std::optional<diagram::Automaton> automaton_;
};

}  // namespace hedge::claims
