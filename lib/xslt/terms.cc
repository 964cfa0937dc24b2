#include "xslt/terms.h"

#include <fmt/core.h>

#include <array>
#include <cmath>

#include "base/wording.h"

namespace hedge::xslt {
namespace {

constexpr std::size_t kMany = SIZE_MAX;

struct Function {
  // kContext: the context node stands in for a missing argument.
  enum Flag : std::uint8_t { kPlain = 0, kContext = 1, kTakesNodes = 2, kUsesFocus = 4 };

  std::string_view name;
  Type type;
  std::size_t fewest;
  std::size_t most;
  unsigned flags = kPlain;
};

constexpr unsigned kOfNode = Function::kContext | Function::kTakesNodes;
constexpr auto kFunctions = std::to_array<Function>({
    {"boolean", Type::kBoolean, 1, 1},
    {"ceiling", Type::kNumber, 1, 1},
    {"concat", Type::kString, 2, kMany},
    {"contains", Type::kBoolean, 2, 2},
    {"count", Type::kNumber, 1, 1, Function::kTakesNodes},
    {"current", Type::kNodes, 0, 0},
    {"document", Type::kNodes, 1, 2},
    {"element-available", Type::kBoolean, 1, 1},
    {"false", Type::kBoolean, 0, 0},
    {"floor", Type::kNumber, 1, 1},
    {"format-number", Type::kString, 2, 3},
    {"function-available", Type::kBoolean, 1, 1},
    {"generate-id", Type::kString, 0, 1, kOfNode},
    {"id", Type::kNodes, 1, 1, Function::kUsesFocus},
    {"key", Type::kNodes, 2, 2, Function::kUsesFocus},
    {"lang", Type::kBoolean, 1, 1, Function::kUsesFocus},
    {"last", Type::kNumber, 0, 0, Function::kUsesFocus},
    {"local-name", Type::kString, 0, 1, kOfNode},
    {"name", Type::kString, 0, 1, kOfNode},
    {"namespace-uri", Type::kString, 0, 1, kOfNode},
    {"normalize-space", Type::kString, 0, 1, Function::kContext},
    {"not", Type::kBoolean, 1, 1},
    {"number", Type::kNumber, 0, 1, Function::kContext},
    {"position", Type::kNumber, 0, 0, Function::kUsesFocus},
    {"round", Type::kNumber, 1, 1},
    {"starts-with", Type::kBoolean, 2, 2},
    {"string", Type::kString, 0, 1, Function::kContext},
    {"string-length", Type::kNumber, 0, 1, Function::kContext},
    {"substring", Type::kString, 2, 3},
    {"substring-after", Type::kString, 2, 2},
    {"substring-before", Type::kString, 2, 2},
    {"sum", Type::kNumber, 1, 1, Function::kTakesNodes},
    {"system-property", Type::kUnknown, 1, 1},
    {"translate", Type::kString, 3, 3},
    {"true", Type::kBoolean, 0, 0},
    {"unparsed-entity-uri", Type::kString, 1, 1, Function::kUsesFocus},
});

const Function* find_function(std::string_view name) {
  const auto* found = std::find_if(kFunctions.begin(), kFunctions.end(),
                                   [&](const Function& own) { return own.name == name; });
  return found == kFunctions.end() ? nullptr : found;
}

Operator mirrored(Operator sign) {
  switch (sign) {
    case Operator::kLess: return Operator::kGreater;
    case Operator::kLessOrEqual: return Operator::kGreaterOrEqual;
    case Operator::kGreater: return Operator::kLess;
    case Operator::kGreaterOrEqual: return Operator::kLessOrEqual;
    default: return sign;
  }
}

Type type_of(const Term& term) {
  switch (term.op) {
    case Op::kSelf:
    case Op::kRoot:
    case Op::kStep:
    case Op::kFilter:
    case Op::kUnion: return Type::kNodes;
    case Op::kArithmetic:
    case Op::kNumber: return Type::kNumber;
    case Op::kLiteral: return Type::kString;
    case Op::kVariable: return term.text == kCurrent ? Type::kNodes : Type::kUnknown;
    case Op::kFrozen: return term.type;
    case Op::kCall: {
      const Function* function = find_function(term.text);
      return function != nullptr ? function->type : Type::kUnknown;
    }
    default: return Type::kBoolean;
  }
}

bool is_constant(const Term& term) { return term.op == Op::kLiteral || term.op == Op::kNumber; }

bool is_any_descendant_or_self(const xpath::Step& step) {
  return step.axis == Axis::kDescendantOrSelf && step.test == NodeTest() && step.predicates.empty();
}

double default_priority(const xpath::Term& path) {
  constexpr double kSpecific = 0.5;
  if (!path.operands.empty() || path.steps.size() != 1 || !path.steps[0].predicates.empty()) {
    return kSpecific;
  }
  const NodeTest& test = path.steps[0].test;
  if (!test.name.local.empty()) return 0;
  return test.kind == NodeTest::Kind::kNamespace ? -kSpecific / 2 : -kSpecific;
}

}  // namespace

bool Term::operator==(const Term& other) const {
  return std::tie(op, operands, next, axis, test, sign, text, number, value) ==
         std::tie(other.op, other.operands, other.next, other.axis, other.test, other.sign,
                  other.text, other.number, other.value);
}

std::size_t Term::hash() const {
  return Hash::of(op, operands, next, axis, test.kind, test.name, sign, text, number, value);
}

std::optional<Count> Term::as_count() const {
  constexpr double kTooLarge = 1e9;
  const bool is_count =
      op == Op::kNumber && number >= 0 && number < kTooLarge && number == std::floor(number);
  return is_count ? std::optional(static_cast<Count>(number)) : std::nullopt;
}

// The terms of one expression, lowered bottom-up.
class Terms::Lowering {
 public:
  Lowering(Terms& terms, const xpath::Expression& source) : terms_(terms), source_(source) {
    for (const xpath::Term& term : source.terms) lowered_.add(lower(term));
  }

  [[nodiscard]] TermId top() const { return lowered_[source_.top]; }

  void add_alternatives(xpath::TermId id, std::vector<Alternative>& found) {
    const xpath::Term& term = source_[id];
    if (term.kind == Operator::kUnion) {
      for (const xpath::TermId operand : term.operands) add_alternatives(operand, found);
      return;
    }
    const bool is_path = term.kind == Operator::kPath;
    Alternative pattern;
    if (!is_path || !term.operands.empty()) pattern = anchor(is_path ? term.operands[0] : id);
    Axis link = Axis::kParent;
    for (const xpath::Step& step : term.steps) {
      if (is_any_descendant_or_self(step) && pattern.test.valid() && &step != &term.steps.back()) {
        link = Axis::kAncestor;
      } else {
        pattern = extend(pattern.test, std::exchange(link, Axis::kParent), step);
      }
    }
    pattern.priority = default_priority(term);
    found.push_back(pattern);
  }

 private:
  [[noreturn]] void fail(xpath::Span span, const char* rule, std::string message) const {
    throw SyntaxError(source_.position_at(span.begin), rule, std::move(message));
  }
  [[noreturn]] void reject_pattern(xpath::Span span) const {
    fail(span, "bad-pattern", quote(source_.text_of(span)) + " may not stand in a pattern");
  }

  std::vector<TermId> lowered(const std::vector<xpath::TermId>& ids) const {
    std::vector<TermId> found;
    found.reserve(ids.size());
    for (const xpath::TermId id : ids) found.push_back(lowered_[id]);
    return found;
  }

  TermId lower(const xpath::Term& term) {
    std::vector<TermId> operands = lowered(term.operands);
    switch (term.kind) {
      case Operator::kOr: return terms_.join(Op::kOr, operands);
      case Operator::kAnd: return terms_.join(Op::kAnd, operands);
      case Operator::kUnion: return terms_.join(Op::kUnion, operands);
      case Operator::kRoot: return terms_.make({.op = Op::kRoot});
      case Operator::kLiteral: return terms_.literal(term.literal);
      case Operator::kNumber: return terms_.number(term.number);
      case Operator::kVariable:
        return terms_.make({.op = Op::kVariable, .text = to_string(term.name)});
      case Operator::kFilter: return terms_.make({Op::kFilter, operands, kSelf});
      case Operator::kCall: return lower_call(term, std::move(operands));
      case Operator::kPath: {
        TermId path = kSelf;
        for (auto own = term.steps.rbegin(); own != term.steps.rend(); ++own) {
          path = terms_.step(own->axis, own->test, lowered(own->predicates), path);
        }
        return operands.empty() ? path : terms_.then(operands[0], path);
      }
      default: break;
    }
    if (term.kind == Operator::kNegate && terms_[operands[0]].op == Op::kNumber) {
      return terms_.number(0 - terms_[operands[0]].number);
    }
    const Op op = term.kind <= Operator::kGreaterOrEqual ? Op::kCompare : Op::kArithmetic;
    return terms_.make({.op = op, .operands = operands, .sign = term.kind});
  }

  TermId lower_call(const xpath::Term& term, std::vector<TermId> arguments) {
    if (!term.name.uri.empty()) return terms_.call(to_string(term.name), std::move(arguments));
    const std::string& name = term.name.local;
    const Function* function = find_function(name);
    if (function == nullptr) {
      std::vector<std::string> known;
      known.reserve(kFunctions.size());
      for (const Function& own : kFunctions) known.emplace_back(own.name);
      fail(term.span, "unknown-function",
           fmt::format("XSLT 1.0 has no function {}{}", quote(name), did_you_mean(name, known)));
    }
    if (arguments.size() < function->fewest || arguments.size() > function->most) {
      fail(term.span, "wrong-arguments",
           fmt::format("{}() cannot take {} argument{}", name, arguments.size(),
                       arguments.size() == 1 ? "" : "s"));
    }
    if (arguments.empty() && (function->flags & Function::kContext) != 0) arguments = {kSelf};
    if (name == "current") return terms_.make({.op = Op::kVariable, .text = std::string(kCurrent)});
    return name == "not" ? terms_.negation(arguments[0]) : terms_.call(name, std::move(arguments));
  }

  // The start of a pattern: `/`, id() or key().
  Alternative anchor(xpath::TermId id) {
    if (source_[id].kind == Operator::kRoot) {
      const TermId is_root = terms_.make({.op = Op::kIsRoot});
      return {is_root, is_root};
    }
    if (!source_[id].calls("id") && !source_[id].calls("key")) reject_pattern(source_[id].span);
    const TermId nodes = lowered_[id];
    const TermId with_this = terms_.call("count", {terms_.join(Op::kUnion, {kSelf, nodes})});
    return {terms_.make({Op::kCompare, {with_this, terms_.call("count", {nodes})}})};
  }

  // The pattern that ends in `step`, where `link` leads to a node that passes `before`.
  Alternative extend(TermId before, Axis link, const xpath::Step& step) {
    if (step.axis != Axis::kChild && step.axis != Axis::kAttribute) reject_pattern(step.span);
    const TermId guard = terms_.make({.op = Op::kIs, .axis = step.axis, .test = step.test});
    std::vector<TermId> tests{guard};
    if (before.valid() && (link == Axis::kParent || terms_[before].op != Op::kIsRoot)) {
      tests.push_back(terms_.step(link, {}, {before}));
    }
    const TermId from_parent = terms_.step(step.axis, step.test, lowered(step.predicates));
    const Term& made = terms_[from_parent];
    if (terms_.is_positional(made)) {
      tests.push_back(terms_.make({Op::kPasses, {from_parent}}));
    } else {
      tests.insert(tests.end(), made.operands.begin(), made.operands.end());
    }
    return {terms_.join(Op::kAnd, tests), guard};
  }

  Terms& terms_;
  const xpath::Expression& source_;
  IdVector<xpath::TermId, TermId> lowered_;
};

Terms::Terms(Budget& budget) : budget_(budget) { add({}); }

TermId Terms::lower(const xpath::Expression& expression) {
  return Lowering(*this, expression).top();
}

std::vector<Alternative> Terms::lower_pattern(const xpath::Expression& pattern) {
  for (const xpath::Term& term : pattern.terms) {
    if (term.calls("current")) {
      throw SyntaxError(pattern.position_at(term.span.begin), "bad-pattern",
                        "current() may not stand in a pattern");
    }
  }
  std::vector<Alternative> found;
  Lowering(*this, pattern).add_alternatives(pattern.top, found);
  return found;
}

TermId Terms::add(Term term) {
  if (const TermId known = ids_.find(term); known.valid()) return known;
  budget_.add_states();
  term.type = type_of(term);
  derive_traits(term);
  budget_.require(Limit::kNesting, term.traits.depth);
  terms_.push_back(term);
  return ids_.intern(std::move(term));
}

void Terms::derive_traits(Term& term) const {
  const Function* function = term.op == Op::kCall ? find_function(term.text) : nullptr;
  const unsigned flags = function != nullptr ? function->flags : 0;
  Traits traits{.has_variable = term.op == Op::kVariable,
                .has_frozen = term.op == Op::kFrozen,
                .is_impure = term.op == Op::kCall && function == nullptr};
  traits.uses_focus = (term.op <= Op::kPasses && term.op != Op::kFilter && term.op != Op::kUnion) ||
                      traits.is_impure || (flags & Function::kUsesFocus) != 0;
  traits.ranks = {term.calls("position") || term.calls("last"), term.calls("last")};
  traits.is_downward = term.op == Op::kSelf || term.op == Op::kUnion || term.is_step(Axis::kSelf) ||
                       term.is_step(Axis::kChild) || term.is_step(Axis::kAttribute) ||
                       term.is_step(Axis::kDescendantOrSelf);
  const auto inherit = [&](const Traits& part) {
    traits.depth = std::max(traits.depth, part.depth + 1);
    traits.has_variable |= part.has_variable;
    traits.has_frozen |= part.has_frozen;
    traits.is_impure |= part.is_impure;
    traits.is_mistyped |= part.is_mistyped;
  };
  for (const TermId& id : term.operands) {
    const Term& part = (*this)[id];
    inherit(part.traits);
    const bool is_start = term.op == Op::kFilter && &id == term.operands.data();
    if (term.next.valid() && !is_start) continue;  // A predicate has a focus of its own.
    traits.uses_focus |= part.traits.uses_focus;
    traits.ranks.add(part.traits.ranks);
    traits.is_downward &= part.traits.is_downward;
    if (is_start || term.op == Op::kUnion || (flags & Function::kTakesNodes) != 0) {
      traits.is_mistyped |= part.type != Type::kNodes && part.type != Type::kUnknown;
    }
  }
  if (term.next.valid()) {
    inherit((*this)[term.next].traits);
    traits.is_downward &= (*this)[term.next].traits.is_downward;
  }
  // In `position() < 3` and `last() - 1`, the number says how many places matter.
  const bool may_count = term.op == Op::kCompare || term.sign == Operator::kSubtract;
  if (may_count && traits.ranks.any() && (*this)[term.operands[1]].as_count()) {
    const Count places = std::min(*(*this)[term.operands[1]].as_count(), Ranks::kMost);
    traits.ranks.add(term.op == Op::kCompare ? Ranks{places, 0} : Ranks{0, places + 1});
  }
  term.traits = traits;
}

TermId Terms::make(Term term) {
  if (term.op == Op::kStep) return make_step(std::move(term));
  if (term.op == Op::kFilter) return make_filter(std::move(term));
  if (term.op == Op::kCompare) return make_comparison(std::move(term));
  const bool is_idle = term.calls("string") && (*this)[term.operands[0]].type == Type::kString;
  return is_idle ? term.operands[0] : add(std::move(term));
}

TermId Terms::call(std::string function, std::vector<TermId> arguments) {
  return make({.op = Op::kCall, .operands = std::move(arguments), .text = std::move(function)});
}

TermId Terms::join(Op op, std::vector<TermId> operands) {
  return operands.size() == 1 ? operands[0] : make({op, std::move(operands)});
}

TermId Terms::step(Axis axis, const NodeTest& test, std::vector<TermId> predicates, TermId next) {
  return make({Op::kStep, std::move(predicates), next, axis, test});
}

TermId Terms::then(TermId path, TermId rest) {
  if (rest == kSelf) return path;
  Term term = (*this)[path];
  if (term.op == Op::kSelf) return rest;
  if (term.op == Op::kUnion) {
    for (TermId& operand : term.operands) operand = then(operand, rest);
  } else if (term.next.valid()) {
    term.next = then(term.next, rest);
  } else {
    return add({Op::kFilter, {path}, rest});
  }
  return make(std::move(term));
}

TermId Terms::where(TermId path, TermId predicate) {
  return then(path, step(Axis::kSelf, {}, {predicate}));
}

TermId Terms::replace(TermId term, TermId part, TermId image) {
  if (term == part) return image;
  Term changed = (*this)[term];
  if (changed.type == Type::kNodes) return term;
  for (TermId& operand : changed.operands) operand = replace(operand, part, image);
  return make(std::move(changed));
}

TermId Terms::along(Axis axis, TermId step) {
  Term moved = (*this)[step];
  moved.axis = axis;
  return make(std::move(moved));
}

bool Terms::is_positional(const Term& term) const {
  return std::any_of(term.operands.begin() + (term.op == Op::kFilter ? 1 : 0), term.operands.end(),
                     [&](TermId id) {
                       return (*this)[id].traits.ranks.any() || (*this)[id].type == Type::kUnknown;
                     });
}

bool Terms::stays(TermId path) const {
  while ((*this)[path].is_step(Axis::kSelf)) path = (*this)[path].next;
  return path == kSelf;
}

bool Terms::takes_one_step(TermId path) const {
  const Term& term = (*this)[path];
  if (term.op == Op::kUnion) {
    return std::all_of(term.operands.begin(), term.operands.end(),
                       [&](TermId operand) { return takes_one_step(operand); });
  }
  return (term.is_step(Axis::kChild) || term.is_step(Axis::kAttribute)) && stays(term.next);
}

// `[2]` is short for `[position() = 2]`.
void Terms::number_predicates(Term& term) {
  for (std::size_t index = term.op == Op::kFilter ? 1 : 0; index < term.operands.size(); ++index) {
    TermId& predicate = term.operands[index];
    if ((*this)[predicate].type != Type::kNumber) continue;
    predicate = make({Op::kCompare, {call("position", {}), predicate}});
  }
}

// Of the axes that lead down more than one level, this leaves only descendant-or-self.
TermId Terms::make_step(Term term) {
  number_predicates(term);
  const bool takes_all = term.test == NodeTest() && term.operands.empty();
  if (term.axis == Axis::kSelf && takes_all) return term.next;
  const bool is_deep = term.axis == Axis::kDescendant || term.axis == Axis::kDescendantOrSelf;
  if (is_deep && is_positional(term)) {
    term.operands.insert(term.operands.begin(), step(term.axis, term.test, {}));
    return add({Op::kFilter, term.operands, term.next});
  }
  if (term.axis == Axis::kDescendant) {
    term.axis = Axis::kDescendantOrSelf;
    return step(Axis::kChild, {}, {}, make(std::move(term)));
  }
  const Term& next = (*this)[term.next];
  if (is_deep && takes_all && next.is_step(Axis::kChild) && !is_positional(next)) {
    return along(Axis::kDescendant, term.next);
  }
  if (term.axis == Axis::kAncestorOrSelf && !is_positional(term)) {
    return join(Op::kUnion, {step(Axis::kAncestor, term.test, term.operands, term.next),
                             step(Axis::kSelf, term.test, term.operands, term.next)});
  }
  return add(std::move(term));
}

TermId Terms::make_filter(Term term) {
  number_predicates(term);
  const TermId start = term.operands[0];
  if (!is_positional(term)) {
    const TermId rest =
        step(Axis::kSelf, {}, {term.operands.begin() + 1, term.operands.end()}, term.next);
    return rest == kSelf ? start : then(start, rest);
  }
  Term single = (*this)[start];
  if (!single.is_step(Axis::kChild) || single.next != kSelf) return add(std::move(term));
  single.operands.insert(single.operands.end(), term.operands.begin() + 1, term.operands.end());
  single.next = term.next;
  return make(std::move(single));
}

// Puts position() on the left and a constant on the right.
TermId Terms::make_comparison(Term term) {
  if (is_constant((*this)[term.operands[0]]) ? !is_constant((*this)[term.operands[1]])
                                             : (*this)[term.operands[1]].calls("position")) {
    std::swap(term.operands[0], term.operands[1]);
    term.sign = mirrored(term.sign);
  }
  const TermId subject = term.operands[0];
  const Term& left = (*this)[subject];
  const Term& right = (*this)[term.operands[1]];
  if (left.type == Type::kNodes && subject != kSelf && is_constant(right)) {
    term.operands[0] = kSelf;
    return call("boolean", {where(subject, add(std::move(term)))});
  }
  if (left.calls("count") && right.as_count() && *right.as_count() < Ranks::kMost) {
    return compare_count(left.operands[0], term.sign, *right.as_count());
  }
  return add(std::move(term));
}

TermId Terms::compare_count(TermId path, Operator sign, Count count) {
  const auto at_least = [&](Count least) {
    if (least == 0) return truth(true);
    if (least == 1 && (*this)[path].type == Type::kNodes) return call("boolean", {path});
    return call("boolean",
                {make({Op::kFilter, {path, number(static_cast<double>(least))}, kSelf})});
  };
  switch (sign) {
    case Operator::kGreater: return at_least(count + 1);
    case Operator::kGreaterOrEqual: return at_least(count);
    case Operator::kLess: return negation(at_least(count));
    case Operator::kLessOrEqual: return negation(at_least(count + 1));
    default: break;
  }
  const TermId exactly = join(Op::kAnd, {at_least(count), negation(at_least(count + 1))});
  return sign == Operator::kEqual ? exactly : negation(exactly);
}

}  // namespace hedge::xslt
