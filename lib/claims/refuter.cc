#include "claims/refuter.h"

namespace hedge::claims {
namespace {

using xpath::Move;
using xpath::NodeKind;
using States = BitSet<diagram::StateId>;

struct Rectangle {
  States children;
  States siblings;
};

// Rectangles that cover exactly the cells of `rows`. A row that is a union of others needs none.
std::vector<Rectangle> cover(const std::vector<States>& rows, Budget& budget) {
  Interner<Id<struct RowTag>, States> distinct;
  for (const States& row : rows) distinct.intern(row);
  std::vector<Rectangle> rectangles;
  States::Builder covered;
  for (const States& row : distinct) {
    for (const States& other : distinct) {
      budget.tick();
      if (other == row || !other.is_subset_of(row)) continue;
      for (const diagram::StateId state : other) covered.insert(state);
    }
    if (covered.take() == row) continue;
    Rectangle& rectangle = rectangles.emplace_back(Rectangle{{}, row});
    for (const diagram::StateId state : IdRange<diagram::StateId>(rows.size())) {
      if (row.is_subset_of(rows[state.index()])) rectangle.children.insert(state);
    }
  }
  return rectangles;
}

}  // namespace

xpath::LabelId Refuter::label(NodeKind kind, const ExpandedName& name, xpath::Extent /*extent*/) {
  if (kind == NodeKind::kElement) return labels_.intern({kind, sentence_.letter_of(name)});
  return labels_.intern({kind, {}, kind == NodeKind::kAttribute ? sentence_.bits_of(name) : 0});
}

bool Refuter::allows_empty(xpath::StateId state) {
  const Demand& demand = demands_[state];
  return demand.required == 0 && demand.states.contains(diagram::Automaton::initial());
}

bool Refuter::allows_all(xpath::StateId state) {
  const Demand& demand = demands_[state];
  return (demand.required | demand.forbidden) == 0 &&
         demand.states.size() == sentence_.automaton().state_count();
}

std::vector<Move> Refuter::moves(xpath::StateId state, xpath::LabelId label) {
  Demand demand = demands_[state];
  const Label own = labels_[label];
  if (own.kind == NodeKind::kElement) return element_moves(demand, own.letter);
  if (own.kind == NodeKind::kDocument) {
    States rejecting;
    for (const diagram::StateId id : sentence_.automaton().states()) {
      if (!sentence_.automaton().is_accepting(id)) rejecting.insert(id);
    }
    return {{demands_.intern({rejecting}), state}};
  }
  if ((own.bits & demand.forbidden) != 0) return {};
  demand.required &= ~own.bits;
  return {{{}, demands_.intern(demand)}};
}

const Refuter::Table& Refuter::table(word::LetterId letter, AttributeBits present) {
  Table& transitions = tables_[{letter, present}];
  if (!transitions.empty()) return transitions;
  const diagram::Automaton& automaton = sentence_.automaton();
  const diagram::Valuation bits = sentence_.encode(letter, present);
  for (const diagram::StateId children : automaton.states()) {
    budget_.add_states(automaton.state_count());
    std::vector<diagram::StateId>& row = transitions.emplace_back();
    for (const diagram::StateId siblings : automaton.states()) {
      row.push_back(automaton.step({children, siblings}, bits));
    }
  }
  return transitions;
}

std::vector<States> Refuter::rows_into(const States& targets, const Table& transitions) {
  std::vector<States> rows;
  for (const std::vector<diagram::StateId>& cells : transitions) {
    budget_.add_states();
    States& row = rows.emplace_back();
    for (const diagram::StateId siblings : sentence_.automaton().states()) {
      if (targets.contains(cells[siblings.index()])) row.insert(siblings);
    }
  }
  return rows;
}

std::vector<Move> Refuter::element_moves(const Demand& demand, word::LetterId letter) {
  const AttributeBits combinations = 1U << sentence_.attribute_count();
  std::vector<std::vector<States>> rows;
  AttributeBits relevant = 0;
  for (AttributeBits present = 0; present < combinations; ++present) {
    rows.push_back(rows_into(demand.states, table(letter, present)));
    for (AttributeBits bit = 1; bit <= present; bit <<= 1U) {
      if (rows[present] != rows[present & ~bit]) relevant |= bit;
    }
  }
  std::vector<Move> found;
  for (AttributeBits present = 0; present < combinations; ++present) {
    if ((present & ~relevant) != 0) continue;
    for (const auto& [children, siblings] : cover(rows[present], budget_)) {
      found.push_back({demands_.intern({children, present, relevant & ~present}),
                       demands_.intern({siblings, demand.required, demand.forbidden})});
    }
  }
  return found;
}

}  // namespace hedge::claims
