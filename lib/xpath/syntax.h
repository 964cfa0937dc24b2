// XPath 1.0 expressions as they are written, with abbreviations spelled out and prefixes resolved.
//
// The terms of an expression lie in one vector, each after its operands, so a loop over the ids
// works bottom-up. No term is deeper than Limits::nesting, so a recursive walk is bounded too.
#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "base/budget.h"
#include "base/diagnostic.h"
#include "base/ids.h"
#include "base/names.h"

namespace hedge::xpath {

using TermId = Id<struct TermTag>;

enum class Axis : std::uint8_t {
  kAncestor,
  kAncestorOrSelf,
  kAttribute,
  kChild,
  kDescendant,
  kDescendantOrSelf,
  kFollowing,
  kFollowingSibling,
  kNamespace,
  kParent,
  kPreceding,
  kPrecedingSibling,
  kSelf,
};

std::string_view to_string(Axis axis);
// Whether positions on the axis count against document order.
bool is_reverse(Axis axis);

struct NodeTest {
  enum class Kind : std::uint8_t {
    kName,         // `name`
    kNamespace,    // `prefix:*`: only `name.uri` is set.
    kAnyName,      // `*`
    kNode,         // `node()`
    kText,         // `text()`
    kComment,      // `comment()`
    kInstruction,  // `processing-instruction()`: `name.local` is the target, or empty for any.
  };

  Kind kind = Kind::kNode;
  ExpandedName name;

  bool operator==(const NodeTest&) const = default;
};

// Bytes of the text of the expression.
struct Span {
  std::size_t begin = 0;
  std::size_t end = 0;
};

// `.` is self::node(), `..` is parent::node(), and `//` adds the step descendant-or-self::node().
struct Step {
  Axis axis = Axis::kChild;
  NodeTest test;
  std::vector<TermId> predicates;
  Span span;
};

enum class TermKind : std::uint8_t {
  // Two or more operands.
  kOr,
  kAnd,
  kUnion,
  // Two operands.
  kEqual,
  kNotEqual,
  kLess,
  kLessOrEqual,
  kGreater,
  kGreaterOrEqual,
  kAdd,
  kSubtract,
  kMultiply,
  kDivide,
  kModulo,
  // One operand.
  kNegate,
  // `steps`, which start at the only operand, or at the context node if there is none.
  kPath,
  kRoot,      // `/`, alone or as the operand of an absolute path.
  kFilter,    // The first operand, filtered by the others as predicates: `(a | b)[1]`.
  kCall,      // Of the function `name`, which may be any; the operands are its arguments.
  kVariable,  // `name`
  kLiteral,   // `literal`
  kNumber,    // `number`
};

// Parentheses leave no term of their own.
struct Term {
  TermKind kind = TermKind::kRoot;
  std::vector<TermId> operands;
  std::vector<Step> steps;
  ExpandedName name;
  std::string literal;
  double number = 0;
  Span span;

  // Whether this is a call of the function of that name in no namespace.
  [[nodiscard]] bool calls(std::string_view function) const {
    return kind == TermKind::kCall && name.uri.empty() && name.local == function;
  }
};

struct Expression {
  std::string text;
  SourcePosition start;  // Of the text.
  IdVector<TermId, Term> terms;
  TermId top;

  const Term& operator[](TermId id) const { return terms[id]; }
  // A part of the expression, as it was written.
  [[nodiscard]] std::string_view text_of(Span span) const;
  [[nodiscard]] std::string_view text_of(TermId id) const { return text_of(terms[id].span); }
  // `start`, moved on by `offset` bytes of the text as far as its line and column are known.
  [[nodiscard]] SourcePosition position_at(std::size_t offset) const;
};

// A scope made from a table. The prefix `xml` is always bound.
class Prefixes : public NamespaceScope {
 public:
  void bind(std::string prefix, std::string uri) { uris_[std::move(prefix)] = std::move(uri); }
  [[nodiscard]] std::optional<std::string_view> uri_of(std::string_view prefix) const override;

 private:
  std::map<std::string, std::string, std::less<>> uris_;
};

// What number() makes of a string: NaN unless it is a decimal numeral without plus sign or
// exponent.
double to_number(std::string_view text);

// Throws SyntaxError, placed by Expression::position_at, if `text` is no expression or has a prefix
// that `scope` does not bind. A name without a prefix is in no namespace, whatever `scope` says.
// Functions and the types of operands are not checked.
Expression parse(std::string_view text, const NamespaceScope& scope, const SourcePosition& start,
                 Budget& budget);

}  // namespace hedge::xpath
