#include "claims/evaluation.h"

#include <algorithm>

namespace hedge::claims {
namespace {

using xpath::Axis;
using xpath::NodeKind;
using xpath::Tree;
using xpath::TreeNodeId;
using Kind = Part::Kind;

std::vector<TreeNodeId> elements_of(const Tree& tree) {
  std::vector<TreeNodeId> elements = tree.along(Axis::kDescendant, Tree::kDocument);
  std::erase_if(elements, [&](TreeNodeId id) { return tree[id].kind != NodeKind::kElement; });
  return elements;
}

Count count(const Claim& claim, PathId path, const Tree& tree, Budget& budget) {
  IdVector<TreeNodeId, bool> is_selected(tree[Tree::kDocument].end.index());
  is_selected[Tree::kDocument] = true;
  for (const PathStep& step : claim.paths[path]) {
    const Pattern& pattern = claim.patterns[step.pattern];
    const NodeKind kind = pattern.is_attribute ? NodeKind::kAttribute : NodeKind::kElement;
    // Parents come first, so this flag can spread downwards in the same pass.
    IdVector<TreeNodeId, bool> is_origin =
        std::exchange(is_selected, IdVector<TreeNodeId, bool>(is_selected.size()));
    for (const TreeNodeId id : tree.ids()) {
      budget.tick();
      if (id == Tree::kDocument || !is_origin[tree[id].parent]) continue;
      is_selected[id] = tree[id].kind == kind && pattern.matches(tree[id].name);
      if (step.depth == PathStep::Depth::kAny) is_origin[id] = true;
    }
  }
  return static_cast<Count>(std::count(is_selected.begin(), is_selected.end(), true));
}

bool has_attribute(const Tree& tree, TreeNodeId element, const Pattern& pattern) {
  const std::vector<TreeNodeId> attributes = tree.along(Axis::kAttribute, element);
  return std::any_of(attributes.begin(), attributes.end(),
                     [&](TreeNodeId id) { return pattern.matches(tree[id].name); });
}

class Evaluator {
 public:
  Evaluator(const Claim& claim, const Tree& tree, Budget& budget)
      : claim_(claim),
        tree_(tree),
        budget_(budget),
        elements_(elements_of(tree)),
        places_(claim.variables.size()),
        sets_(claim.variables.size()) {}

  bool holds(PartId id) {
    budget_.tick();
    const Part& part = claim_.parts[id];
    const std::vector<PartId>& operands = part.operands;
    const auto operand_holds = [&](PartId operand) { return holds(operand); };
    switch (part.kind) {
      case Kind::kNot: return !holds(operands[0]);
      case Kind::kAnd: return std::all_of(operands.begin(), operands.end(), operand_holds);
      case Kind::kOr: return std::any_of(operands.begin(), operands.end(), operand_holds);
      case Kind::kIff: return holds(operands[0]) == holds(operands[1]);
      case Kind::kSome:
        return claim_.variables[part.first] == Sort::kSet ? some_set(part) : some_element(part);
      case Kind::kEqual: return value_of(part.sums[0]) == value_of(part.sums[1]);
      case Kind::kLess: return value_of(part.sums[0]) < value_of(part.sums[1]);
      case Kind::kIs: return claim_.patterns[part.pattern].matches(tree_[element(part.first)].name);
      case Kind::kHas:
        return has_attribute(tree_, element(part.first), claim_.patterns[part.pattern]);
      case Kind::kIn: return sets_[part.second][places_[part.first]];
      default: return are_related(part.kind, element(part.first), element(part.second));
    }
  }

 private:
  [[nodiscard]] TreeNodeId element(VariableId variable) const {
    return elements_[places_[variable]];
  }

  bool some_element(const Part& part) {
    for (places_[part.first] = 0; places_[part.first] < elements_.size(); ++places_[part.first]) {
      if (holds(part.operands[0])) return true;
    }
    return false;
  }

  // The sets are taken in the order of binary numbers.
  bool some_set(const Part& part) {
    std::vector<bool>& members = sets_[part.first];
    members.assign(elements_.size(), false);
    while (!holds(part.operands[0])) {
      const auto absent = std::find(members.begin(), members.end(), false);
      if (absent == members.end()) return false;
      std::fill(members.begin(), absent, false);
      *absent = true;
    }
    return true;
  }

  [[nodiscard]] bool are_related(Kind kind, TreeNodeId first, TreeNodeId second) const {
    const bool is_before = tree_[first].parent == tree_[second].parent && first < second;
    switch (kind) {
      case Kind::kSame: return first == second;
      case Kind::kChildOf: return tree_[first].parent == second;
      case Kind::kInside: return second < first && first < tree_[second].end;
      case Kind::kBefore: return is_before;
      default:
        return is_before &&
               *std::lower_bound(elements_.begin(), elements_.end(), tree_[first].end) == second;
    }
  }

  arith::Integer value_of(const Sum& sum) {
    arith::Integer total;
    for (const auto& [factor, counted] : sum.summands) {
      total += counted.valid() ? factor * count(claim_, counted, tree_, budget_) : factor;
    }
    return sum.modulus == 0 ? total : modulo(total, sum.modulus);
  }

  const Claim& claim_;
  const Tree& tree_;
  Budget& budget_;
  std::vector<TreeNodeId> elements_;
  IdVector<VariableId, std::size_t> places_;  // In `elements_`.
  IdVector<VariableId, std::vector<bool>> sets_;
};

}  // namespace

Count evaluation_cost(const Claim& claim, const Tree& tree) {
  const Count elements = elements_of(tree).size();
  const Count sets = elements < 64 ? Count{1} << elements : kLargestCount;
  IdVector<PartId, Count> costs;
  for (const Part& part : claim.parts) {
    Count cost = 1;
    for (const PartId operand : part.operands) cost = add_counts(cost, costs[operand]);
    if (part.kind == Kind::kSome) {
      cost = multiply_counts(cost, claim.variables[part.first] == Sort::kSet ? sets : elements);
    }
    costs.add(cost);
  }
  return costs[claim.top];
}

bool is_true(const Claim& claim, const Tree& tree, Budget& budget) {
  return Evaluator(claim, tree, budget).holds(claim.top);
}

}  // namespace hedge::claims
