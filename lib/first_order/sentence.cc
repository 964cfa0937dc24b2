// From a star-free expression to a sentence: a concatenation says that some position cuts the
// stretch in two, and the Boolean operations stay what they are.
#include <algorithm>
#include <unordered_map>

#include "first_order/star_free.h"
#include "first_order/stretch.h"

namespace hedge::first_order {
namespace {

using logic::FormulaId;
using logic::VariableId;

class Translator {
 public:
  Translator(Expressions& expressions, logic::Formulas& store, Budget& budget)
      : expressions_(expressions), store_(store), budget_(budget), relativizer_(store) {}

  // That the letters of `stretch` spell a word of `expr`.
  FormulaId spells(ExprId expr, Stretch stretch) {
    if (const auto found = known_.find({stretch, expr}); found != known_.end())
      return found->second;
    const NestingGuard guard(budget_);
    budget_.tick();
    const FormulaId formula = translate(expr, stretch);
    return known_[{stretch, expr}] = formula;
  }

 private:
  FormulaId translate(ExprId expr, Stretch stretch) {
    if (expr == kNothing) return logic::Formulas::falsity();
    if (expr == kEmptyWord) {
      return store_.negate(
          relativizer_.exists_in(stretch, [](VariableId) { return std::vector<FormulaId>(); }));
    }
    const Expression node = expressions_[expr];
    if (node.op == Op::kLetters) return concatenation({expr}, stretch);
    if (node.op == Op::kConcatenation) return concatenation(node.operands, stretch);
    std::vector<FormulaId> operands;
    operands.reserve(node.operands.size());
    for (const ExprId operand : node.operands) operands.push_back(spells(operand, stretch));
    if (node.op == Op::kComplement) return store_.negate(operands[0]);
    return node.op == Op::kUnion ? store_.any_of(operands) : store_.all_of(operands);
  }

  // Cuts near the middle, which keeps the depth logarithmic, and at a letter if there is one.
  FormulaId concatenation(const std::vector<ExprId>& items, Stretch stretch) {
    const auto join = [&](auto first, auto last) {
      return expressions_.join(Op::kConcatenation, {first, last});
    };
    const auto middle = items.begin() + std::ssize(items) / 2;
    const auto letter = nearest_letter(items, middle);
    if (letter != items.end()) {
      return relativizer_.exists_in(stretch, [&](VariableId cut) {
        return std::vector{carries(*letter, cut),
                           spells(join(items.begin(), letter), stretch.before(cut)),
                           spells(join(letter + 1, items.end()), stretch.past(cut))};
      });
    }
    const ExprId head = join(items.begin(), middle);
    const ExprId tail = join(middle, items.end());
    const FormulaId cut_inside = relativizer_.exists_in(stretch, [&](VariableId cut) {
      return std::vector{spells(head, stretch.through(cut)), spells(tail, stretch.past(cut))};
    });
    return expressions_.nullable(head) ? store_.disjoin(spells(tail, stretch), cut_inside)
                                       : cut_inside;
  }

  using Place = std::vector<ExprId>::const_iterator;
  [[nodiscard]] Place nearest_letter(const std::vector<ExprId>& items, Place middle) const {
    auto best = items.end();
    for (auto item = items.begin(); item != items.end(); ++item) {
      if (expressions_[*item].op != Op::kLetters) continue;
      if (best == items.end() || std::abs(item - middle) < std::abs(best - middle)) best = item;
    }
    return best;
  }

  FormulaId carries(ExprId letters, VariableId position) {
    if (expressions_[letters].letters == expressions_.alphabet()) return logic::Formulas::truth();
    std::vector<FormulaId> options;
    for (const word::LetterId letter : expressions_[letters].letters) {
      options.push_back(store_.letter(letter, position));
    }
    return store_.any_of(std::move(options));
  }

  Expressions& expressions_;
  logic::Formulas& store_;
  Budget& budget_;
  Relativizer relativizer_;
  std::unordered_map<std::pair<Stretch, ExprId>, FormulaId, Hash> known_;
};

}  // namespace

bool is_first_order(const logic::Formulas& store, FormulaId formula) {
  const std::vector<FormulaId> parts = store.subformulas(formula);
  const auto is_position = [&](VariableId variable) {
    return !variable.valid() || store.sort(variable) == logic::Sort::kPosition;
  };
  return std::all_of(parts.begin(), parts.end(), [&](FormulaId part) {
    return is_position(store[part].first) && is_position(store[part].second);
  });
}

std::size_t quantifier_depth(const logic::Formulas& store, FormulaId formula) {
  IdVector<FormulaId, std::size_t> depths(store.size());
  for (const FormulaId part : store.subformulas(formula)) {
    for (const FormulaId operand : store[part].operands) {
      depths[part] = std::max(depths[part], depths[operand]);
    }
    if (store[part].is_quantifier()) ++depths[part];
  }
  return depths[formula];
}

FormulaId to_sentence(StarFree expression, logic::Formulas& store, Budget& budget) {
  return Translator(expression.store, store, budget).spells(expression.root, {});
}

}  // namespace hedge::first_order
