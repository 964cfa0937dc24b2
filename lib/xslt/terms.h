// XPath expressions and patterns in the form that the analysis works on.
//
// Terms are interned, so that two places which ask the same question have the same id, and they are
// rewritten as they are made, so that few kinds of question remain: `a = 'x'` becomes the path
// `a[. = 'x']`, `count(a) > 1` becomes `a[2]`, and a pattern becomes a test on the node it matches.
#pragma once

#include <algorithm>
#include <cstdint>
#include <deque>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "base/budget.h"
#include "base/interner.h"
#include "xpath/syntax.h"

namespace hedge::xslt {

using TermId = Id<struct TermTag>;
using ValueId = Id<struct ValueTag>;
using xpath::Axis;
using xpath::NodeTest;
using Operator = xpath::TermKind;

enum class Op : std::uint8_t {
  kSelf,
  kRoot,
  kStep,    // Along `axis`, with the operands as predicates, and on by `next`.
  kFilter,  // The first operand, with the others as predicates, and on by `next`.
  kUnion,
  kIs,      // Whether the node is of a kind that `axis` leads to, and passes `test`.
  kIsRoot,  // Whether it is the root node.
  kPasses,  // Whether the operand, a step, selects the node from its parent.
  kOr,
  kAnd,
  kNot,
  kCompare,
  kArithmetic,
  kCall,  // Of the function `text`.
  kLiteral,
  kNumber,
  kVariable,  // Called `text`. current() is one too.
  kFrozen,    // A value that was worked out elsewhere; `text` tells it from others like it.
};

enum class Type : std::uint8_t { kNodes, kString, kNumber, kBoolean, kFragment, kUnknown };

// How many places at either end of a list of nodes must be told apart.
struct Ranks {
  static constexpr Count kMost = 6;

  Count front = 0;
  Count back = 0;

  [[nodiscard]] bool any() const { return front + back > 0; }
  void add(Ranks other) { *this = {std::max(front, other.front), std::max(back, other.back)}; }
};

// What follows from the parts of a term.
struct Traits {
  Ranks ranks;  // None unless the context position or size matters.
  Count depth = 1;
  bool uses_focus = false;  // The context node, position or size.
  bool has_variable = false;
  bool has_frozen = false;
  bool is_impure = false;    // It calls an extension function.
  bool is_mistyped = false;  // It takes something else for a node-set.
  bool is_downward = false;  // A path on the self, child, attribute and descendant axes.
};

struct Term {
  Op op = Op::kSelf;
  std::vector<TermId> operands;
  TermId next;
  Axis axis = Axis::kSelf;
  NodeTest test;
  Operator sign = Operator::kEqual;
  std::string text;
  double number = 0;
  ValueId value;
  Type type = Type::kUnknown;  // Only a frozen term needs to be given its type.
  Traits traits;

  bool operator==(const Term& other) const;
  [[nodiscard]] std::size_t hash() const;
  [[nodiscard]] bool calls(std::string_view function) const {
    return op == Op::kCall && text == function;
  }
  [[nodiscard]] bool is_step(Axis along) const { return op == Op::kStep && axis == along; }
  [[nodiscard]] bool looks_aside() const {
    return is_step(Axis::kPrecedingSibling) || is_step(Axis::kFollowingSibling);
  }
  // The value of a number that is 0, 1, 2 and so on, below 10^9.
  [[nodiscard]] std::optional<Count> as_count() const;
};

// One side of a `|` in a pattern.
struct Alternative {
  TermId test;
  TermId guard;  // The kIs or kIsRoot term that `test` starts with; invalid if there is none.
  double priority = 0;
};

inline constexpr std::string_view kCurrent = "current()";

class Terms {
 public:
  static constexpr TermId kSelf{0};

  explicit Terms(Budget& budget);

  // References stay valid.
  const Term& operator[](TermId id) const { return terms_[id.index()]; }

  // Both throw SyntaxError: for a call that XSLT 1.0 does not have, and for what is no pattern.
  TermId lower(const xpath::Expression& expression);
  std::vector<Alternative> lower_pattern(const xpath::Expression& pattern);

  TermId make(Term term);
  TermId literal(std::string text) { return make({.op = Op::kLiteral, .text = std::move(text)}); }
  TermId number(double value) { return make({.op = Op::kNumber, .number = value}); }
  TermId call(std::string function, std::vector<TermId> arguments);
  TermId truth(bool value) { return call(value ? "true" : "false", {}); }
  TermId join(Op op, std::vector<TermId> operands);
  TermId negation(TermId operand) { return make({.op = Op::kNot, .operands = {operand}}); }
  TermId step(Axis axis, const NodeTest& test, std::vector<TermId> predicates, TermId next = kSelf);
  // `path/rest`, and `path/self::node()[predicate]`.
  TermId then(TermId path, TermId rest);
  TermId where(TermId path, TermId predicate);
  // `term` with `image` for `part`, where that is an argument of its calls and operators.
  TermId replace(TermId term, TermId part, TermId image);
  // `step`, moved to another axis.
  TermId along(Axis axis, TermId step);

  // Whether a predicate of the step or filter may depend on positions.
  [[nodiscard]] bool is_positional(const Term& term) const;
  // Whether the term is the root, followed by `next`.
  [[nodiscard]] bool is_absolute(const Term& term) const {
    return term.op == Op::kFilter && term.operands.size() == 1 &&
           (*this)[term.operands[0]].op == Op::kRoot;
  }
  // Whether the path can select nothing but the context node.
  [[nodiscard]] bool stays(TermId path) const;
  // Whether it can select nothing but children and attributes of the context node.
  [[nodiscard]] bool takes_one_step(TermId path) const;

 private:
  class Lowering;

  TermId add(Term term);
  void derive_traits(Term& term) const;
  void number_predicates(Term& term);
  TermId make_step(Term term);
  TermId make_filter(Term term);
  TermId make_comparison(Term term);
  TermId compare_count(TermId path, Operator sign, Count count);

  Budget& budget_;
  Interner<TermId, Term> ids_;
  std::deque<Term> terms_;
};

}  // namespace hedge::xslt
