// The observer of the documents in which a sentence is false.
//
// It runs the sentence's automaton backwards. A demand on a list of siblings is a set of states
// that the list may evaluate to, and a move is a rectangle in the table of transitions into that
// set. Wide rectangles soon leave a subtree free, where the search need not look any further.
#pragma once

#include <map>

#include "base/bit_set.h"
#include "claims/sentence.h"
#include "xpath/observer.h"

namespace hedge::claims {

class Refuter final : public xpath::Observer {
 public:
  Refuter(const Sentence& sentence, Budget& budget) : sentence_(sentence), budget_(budget) {}

  xpath::StateId start() override { return demands_.intern({{diagram::Automaton::initial()}}); }
  xpath::LabelId label(xpath::NodeKind kind, const ExpandedName& name,
                       xpath::Extent extent) override;
  std::vector<xpath::Move> moves(xpath::StateId state, xpath::LabelId label) override;
  xpath::ValueCondition condition(xpath::ConditionId /*id*/) override { return {}; }
  bool allows_empty(xpath::StateId state) override;
  bool allows_all(xpath::StateId state) override;

 private:
  using States = BitSet<diagram::StateId>;
  // By the state of the children, then by that of the later siblings.
  using Table = std::vector<std::vector<diagram::StateId>>;

  struct Demand {
    States states;
    AttributeBits required = 0;
    AttributeBits forbidden = 0;

    bool operator==(const Demand&) const = default;
    [[nodiscard]] std::size_t hash() const { return Hash::of(states, required, forbidden); }
  };

  struct Label {
    xpath::NodeKind kind;
    word::LetterId letter;   // Of an element.
    AttributeBits bits = 0;  // Of an attribute.

    bool operator==(const Label&) const = default;
    [[nodiscard]] std::size_t hash() const { return Hash::of(letter, kind, bits); }
  };

  const Table& table(word::LetterId letter, AttributeBits present);
  std::vector<States> rows_into(const States& targets, const Table& transitions);
  std::vector<xpath::Move> element_moves(const Demand& demand, word::LetterId letter);

  const Sentence& sentence_;
  Budget& budget_;
  Interner<xpath::StateId, Demand> demands_;
  Interner<xpath::LabelId, Label> labels_;
  std::map<std::pair<word::LetterId, AttributeBits>, Table> tables_;
};

}  // namespace hedge::claims
