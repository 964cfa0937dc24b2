// Positive normal form. Each subformula is rewritten once, together with its negation, so the
// result is of linear size in the store even where `<->` doubles its operands.
#include <utility>

#include "ltl/formula.h"

namespace hedge::ltl {
namespace {

// The operator that a negation turns this one into.
Op dual(Op op) {
  switch (op) {
    case Op::kAnd: return Op::kOr;
    case Op::kOr: return Op::kAnd;
    case Op::kEventually: return Op::kAlways;
    case Op::kAlways: return Op::kEventually;
    case Op::kUntil: return Op::kRelease;
    case Op::kRelease: return Op::kUntil;
    case Op::kWeakUntil: return Op::kStrongRelease;
    case Op::kStrongRelease: return Op::kWeakUntil;
    default: return op;
  }
}

// Makes formulas in normal form, and applies the laws that can only shorten them. Every law has a
// dual. The comments give the one on the side of `&`, `G` and `R`.
class Simplifier {
 public:
  explicit Simplifier(Formulas& store) : store_(store) {}

  FormulaId make(Op op, FormulaId left, FormulaId right = {}) {
    switch (op) {
      case Op::kAnd:
      case Op::kOr: return junction(op, left, right);
      case Op::kAlways:
      case Op::kEventually: return modality(op, left);
      case Op::kRelease:
      case Op::kUntil: return release(op, left, right);
      case Op::kWeakUntil:
      case Op::kStrongRelease: return weak_until(op, left, right);
      default: return is_constant(left) || is_limit(left) ? left : store_.make(op, left);
    }
  }

 private:
  struct Side {
    Op always;
    Op release;
    FormulaId top;
    FormulaId bottom;
  };

  static Side side_of(Op op) {
    if (op == Op::kAnd || op == Op::kAlways || op == Op::kRelease || op == Op::kWeakUntil) {
      return {Op::kAlways, Op::kRelease, kTrue, kFalse};
    }
    return {Op::kEventually, Op::kUntil, kFalse, kTrue};
  }

  static bool is_constant(FormulaId formula) { return formula == kTrue || formula == kFalse; }

  // Is it `outer` applied to its dual, as `F G a` is?
  [[nodiscard]] bool alternates(FormulaId formula, Op outer) const {
    return store_[formula].op == outer && store_[store_[formula].left].op == dual(outer);
  }

  // No prefix of a word matters to `F G a` or `G F a`.
  [[nodiscard]] bool is_limit(FormulaId formula) const {
    return alternates(formula, Op::kEventually) || alternates(formula, Op::kAlways);
  }

  [[nodiscard]] bool is_negation_of(FormulaId negation, FormulaId formula) const {
    return store_[negation].op == Op::kNot && store_[negation].left == formula;
  }

  FormulaId junction(Op op, FormulaId left, FormulaId right) {
    const Side side = side_of(op);
    if (left == side.top || right == side.bottom || left == right) return right;
    if (right == side.top || left == side.bottom) return left;
    if (is_negation_of(left, right) || is_negation_of(right, left)) return side.bottom;
    // F G a & F G b = F G(a & b)
    if (const Op outer = dual(side.always); alternates(left, outer) && alternates(right, outer)) {
      const auto body = [&](FormulaId limit) { return store_[store_[limit].left].left; };
      return modality(outer, modality(side.always, store_.make(op, body(left), body(right))));
    }
    return store_.make(op, left, right);
  }

  // G(a R b) = G b and G G a = G a
  FormulaId modality(Op op, FormulaId body) {
    while (store_[body].op == side_of(op).release) body = store_[body].right;
    if (is_constant(body) || is_limit(body) || store_[body].op == op) return body;
    return store_.make(op, body);
  }

  // false R b = G b, a R G b = G b and a R (a R b) = a R b
  FormulaId release(Op op, FormulaId left, FormulaId right) {
    const Side side = side_of(op);
    if (left == side.bottom) return modality(side.always, right);
    const Node inner = store_[right];
    if (is_constant(right) || is_limit(right) || left == side.top || left == right ||
        inner.op == side.always || (inner.op == op && inner.left == left)) {
      return right;
    }
    return store_.make(op, left, right);
  }

  // a W false = G a
  FormulaId weak_until(Op op, FormulaId left, FormulaId right) {
    const Side side = side_of(op);
    if (right == side.bottom) return modality(side.always, left);
    if (left == side.top || right == side.top) return side.top;
    if (left == side.bottom || left == right) return right;
    return store_.make(op, left, right);
  }

  Formulas& store_;
};

struct Forms {
  FormulaId positive;
  FormulaId negative;

  Forms operator!() const { return {negative, positive}; }
};

}  // namespace

FormulaId positive_normal_form(FormulaId formula, Formulas& store, Budget& budget) {
  Simplifier simplifier(store);
  const auto apply = [&](Op op, Forms left, Forms right) {
    return Forms{simplifier.make(op, left.positive, right.positive),
                 simplifier.make(dual(op), left.negative, right.negative)};
  };
  const auto differ = [&](Forms left, Forms right) {
    const auto one_of = [&](Forms first, Forms second) {
      const FormulaId both = simplifier.make(Op::kAnd, first.positive, second.positive);
      return simplifier.make(Op::kOr, both,
                             simplifier.make(Op::kAnd, first.negative, second.negative));
    };
    return Forms{one_of(left, !right), one_of(left, right)};
  };
  IdVector<FormulaId, Forms> forms(store.size());
  for (const FormulaId part : store.subformulas(formula)) {
    budget.tick();
    const Node node = store[part];
    const Forms left = node.left.valid() ? forms[node.left] : Forms();
    const Forms right = node.right.valid() ? forms[node.right] : Forms();
    switch (node.op) {
      case Op::kFalse: forms[part] = {kFalse, kTrue}; break;
      case Op::kTrue: forms[part] = {kTrue, kFalse}; break;
      case Op::kProposition: forms[part] = {part, store.make(Op::kNot, part)}; break;
      case Op::kNot: forms[part] = !left; break;
      case Op::kImplies: forms[part] = apply(Op::kOr, !left, right); break;
      case Op::kXor: forms[part] = differ(left, right); break;
      case Op::kEquivalent: forms[part] = !differ(left, right); break;
      default: forms[part] = apply(node.op, left, right);
    }
  }
  return forms[formula].positive;
}

}  // namespace hedge::ltl
