// The translation of truth values and comparisons. A function that returns nothing has no exact
// translation for its term.
#include <cmath>

#include "base/unicode.h"
#include "xpath/translation.h"

namespace hedge::xpath {
namespace {

using schema::NameClass;
using Test = StringTest::Kind;

// The relation with its operands exchanged.
TermKind mirrored(TermKind relation) {
  switch (relation) {
    case TermKind::kLess: return TermKind::kGreater;
    case TermKind::kLessOrEqual: return TermKind::kGreaterOrEqual;
    case TermKind::kGreater: return TermKind::kLess;
    case TermKind::kGreaterOrEqual: return TermKind::kLessOrEqual;
    default: return relation;
  }
}

bool is_equality(TermKind kind) { return kind == TermKind::kEqual || kind == TermKind::kNotEqual; }

StringTest numeric_test(Test kind, TermKind relation, double number) {
  return {.kind = kind,
          .relation = is_equality(relation) ? TermKind::kEqual : relation,
          .number = number,
          .is_negated = relation == TermKind::kNotEqual};
}

}  // namespace

Value Translator::constant(TermId id) {
  return evaluate(expression_, id, empty_tree_, Tree::kDocument, budget_);
}

Formula Translator::predicate(TermId id, const Context& context) {
  const Type type = expression_.type_of(id);
  if (type == Type::kUnknown) return unknown(id);
  if (type != Type::kNumber) return condition(id, context);
  const std::optional<Formula> exact = compare_position(TermKind::kEqual, id, context);
  return exact ? *exact : unknown(id);
}

Formula Translator::condition(TermId id, const Context& context) {
  if (expression_.is_constant(id)) return to_boolean(constant(id)) ? kTrue : kFalse;
  const std::optional<Formula> exact = exact_condition(id, context);
  return exact ? *exact : guess(id);
}

std::optional<Formula> Translator::exact_condition(TermId id, const Context& context) {
  const Term& term = expression_[id];
  switch (expression_.type_of(id)) {
    case Type::kNodes:
      if (!expression_.facts[id].is_traceable) return std::nullopt;
      return routes_.can(select(id, context.kinds).route);
    case Type::kString: return string_passes(id, {.is_negated = true}, context.kinds);
    case Type::kNumber:
      if (!term.calls("count") && !term.calls("string-length")) return std::nullopt;
      return compare_number(id, TermKind::kGreater, 0, context);
    case Type::kUnknown: return std::nullopt;
    case Type::kBoolean: break;
  }
  if (term.kind == TermKind::kCall) return call(id, context);
  if (term.kind != TermKind::kAnd && term.kind != TermKind::kOr) return comparison(id, context);
  std::vector<Formula> parts;
  parts.reserve(term.operands.size());
  for (const TermId operand : term.operands) parts.push_back(condition(operand, context));
  return term.kind == TermKind::kAnd ? formulas_.all(std::move(parts))
                                     : formulas_.any(std::move(parts));
}

std::optional<Formula> Translator::call(TermId id, const Context& context) {
  const Term& term = expression_[id];
  if (term.calls("not") || term.calls("boolean")) {
    return condition(term.operands[0], context).negated_if(term.calls("not"));
  }
  if (!expression_.is_constant(term.operands.back())) return std::nullopt;
  const std::string text = to_string(constant(term.operands.back()), empty_tree_);
  if (term.calls("lang")) return language(id, text);
  if (!term.calls("contains") && !term.calls("starts-with")) return std::nullopt;
  return string_passes(term.operands[0],
                       {term.calls("contains") ? Test::kContains : Test::kStartsWith, text},
                       context.kinds);
}

// It is true of the tag itself, false without any, and otherwise a guess.
Formula Translator::language(TermId id, const std::string& tag) {
  const Step step{Axis::kAttribute, {NodeTest::Kind::kName, {std::string(kXmlNamespace), "lang"}}};
  const Formula is_attribute = node_test(step, {NodeKind::kAttribute});
  const Route nearest{
      Leg::loop(Direction::kParent, !formulas_.next(Direction::kChild, is_attribute)),
      Leg::step(Direction::kChild), Leg::test(is_attribute)};
  return formulas_.any({routes_.can(nearest, value_passes({.text = tag}, {NodeKind::kAttribute})),
                        formulas_.all({routes_.can(nearest), guess(id)})});
}

Formula Translator::comparison(TermId id, const Context& context) {
  TermKind relation = expression_[id].kind;
  TermId left = expression_[id].operands[0];
  TermId right = expression_[id].operands[1];
  const auto either_is = [&](Type type) {
    return expression_.type_of(left) == type || expression_.type_of(right) == type;
  };
  if (either_is(Type::kBoolean) && is_equality(relation)) {
    const Formula second = condition(right, context).negated_if(relation == TermKind::kNotEqual);
    return formulas_.choose(condition(left, context), second, !second);
  }
  if (either_is(Type::kBoolean) || either_is(Type::kUnknown)) return guess(id);
  if (expression_.is_constant(left) || expression_[right].calls("position")) {
    std::swap(left, right);
    relation = mirrored(relation);
  }
  std::optional<Formula> exact;
  if (expression_[left].calls("position")) {
    exact = compare_position(relation, right, context);
  } else if (expression_.is_constant(right)) {
    exact = compare_with(left, relation, constant(right), context);
  }
  if (exact) return *exact;
  // Nothing compares with an empty node-set.
  std::vector<Formula> needs{guess(id)};
  for (const TermId side : {left, right}) {
    if (expression_.type_of(side) == Type::kNodes) needs.push_back(condition(side, context));
  }
  return formulas_.all(std::move(needs));
}

std::optional<Formula> Translator::compare_with(TermId id, TermKind relation, const Value& value,
                                                const Context& context) {
  const double number = to_number(value, empty_tree_);
  if (std::isinf(number)) return std::nullopt;
  const Type type = expression_.type_of(id);
  if (type == Type::kNumber) return compare_number(id, relation, number, context);
  StringTest test = numeric_test(Test::kNumber, relation, number);
  if (const auto* text = std::get_if<std::string>(&value);
      text != nullptr && is_equality(relation)) {
    test = {.text = *text, .is_negated = test.is_negated};
  }
  if (type == Type::kString) return string_passes(id, test, context.kinds);
  if (!expression_.facts[id].is_traceable) return std::nullopt;
  const Selection nodes = select(id, context.kinds);
  return routes_.can(nodes.route, value_passes(test, nodes.kinds));
}

std::optional<Formula> Translator::compare_number(TermId id, TermKind relation, double number,
                                                  const Context& context) {
  const Term& term = expression_[id];
  if (term.calls("string-length") || term.calls("number")) {
    const Test kind = term.calls("number") ? Test::kNumber : Test::kLength;
    return argument_passes(term, numeric_test(kind, relation, number), context.kinds);
  }
  if (term.calls("count") && expression_.facts[term.operands[0]].is_traceable) {
    const Selection nodes = select(term.operands[0], context.kinds);
    return count_is(relation, number, [&](Count count) { return at_least(count, nodes, id); });
  }
  constexpr double kLargestSize = 16;
  if (!term.calls("last") || number > kLargestSize) return std::nullopt;
  return count_is(relation, number - 1, [&](Count others) {
    std::vector<Formula> splits;
    for (Count before = 0; before <= others; ++before) {
      splits.push_back(formulas_.all(
          {at_least(before, context.before, id), at_least(others - before, context.after, id)}));
    }
    return formulas_.any(std::move(splits));
  });
}

// A position is told by the number of nodes before it, or of those after it.
std::optional<Formula> Translator::compare_position(TermKind relation, TermId other,
                                                    const Context& context) {
  const auto count_of = [&](const Neighbours& side, TermKind own, double number) {
    return count_is(own, number, [&](Count count) { return at_least(count, side, other); });
  };
  const Term& term = expression_[other];
  if (expression_.is_constant(other)) {
    return count_of(context.before, relation, to_number(constant(other), empty_tree_) - 1);
  }
  if (term.calls("last")) return count_of(context.after, mirrored(relation), 0);
  if (term.kind != TermKind::kSubtract || !expression_[term.operands[0]].calls("last") ||
      !expression_.is_constant(term.operands[1])) {
    return std::nullopt;
  }
  return count_of(context.after, mirrored(relation),
                  to_number(constant(term.operands[1]), empty_tree_));
}

// `reaches` says that the count is at least some number.
Formula Translator::count_is(TermKind relation, double number,
                             const std::function<Formula(Count)>& reaches) {
  if (relation == TermKind::kNotEqual) return !count_is(TermKind::kEqual, number, reaches);
  const word::Bounds bounds = counts_that_are(relation, number);
  if (bounds.min > bounds.max) return kFalse;
  return formulas_.all(
      {reaches(bounds.min), bounds.max == kUnbounded ? kTrue : !reaches(bounds.max + 1)});
}

std::optional<Formula> Translator::string_passes(TermId id, StringTest test, Kinds context) {
  const Term& term = expression_[id];
  if (expression_.type_of(id) == Type::kNodes) {
    return first_has(id, "value", test, context,
                     [&](Kinds kinds) { return value_passes(test, kinds); });
  }
  if (term.calls("string") || term.calls("normalize-space")) {
    test.normalizes_space |= term.calls("normalize-space");
    return argument_passes(term, test, context);
  }
  if (!term.calls("local-name") && !term.calls("name") && !term.calls("namespace-uri")) {
    return std::nullopt;
  }
  if (term.operands.empty()) return name_passes(id, test);
  return first_has(term.operands[0], term.name.local, test, context,
                   [&](Kinds) { return name_passes(id, test); });
}

std::optional<Formula> Translator::argument_passes(const Term& call, const StringTest& test,
                                                   Kinds context) {
  if (call.operands.empty()) return value_passes(test, context);
  return string_passes(call.operands[0], test, context);
}

// A node-set gives the string of its first node. Which that is matters only if they differ.
std::optional<Formula> Translator::first_has(TermId nodes, const std::string& what,
                                             const StringTest& test, Kinds context,
                                             const NodeProperty& property) {
  if (!expression_.facts[nodes].is_traceable) return std::nullopt;
  Selection selection = select(nodes, context);
  const std::optional<Formula> wanted = property(selection.kinds);
  if (!wanted) return std::nullopt;
  if (const auto& run = selection.run; run && run->has_one_origin && run->axis == Axis::kChild) {
    interests_.sees_order = true;
    selection.route.resize(run->legs_before);
    append(selection.route, *routes_.nth(run->axis, run->from, run->member, 1));
    selection.is_single = true;
  }
  const bool if_empty = target_.string_types[test]->accepts("") != test.is_negated;
  const Formula unlike_empty = wanted->negated_if(if_empty);
  Formula differs = routes_.can(selection.route, unlike_empty);
  if (!selection.is_single) {
    const Formula comes_first = guess(nodes, what + test.key());
    differs = formulas_.all(
        {differs, formulas_.any({!routes_.can(selection.route, !unlike_empty), comes_first})});
  }
  return differs.negated_if(if_empty);
}

// The value of an element is that of its only text, if it has no more than one.
Formula Translator::value_passes(const StringTest& test, Kinds kinds) {
  const datatype::DatatypeRef& type = target_.string_types[test];
  const Formula own = formulas_.value(type);
  if (!kinds.meets(kParentKinds)) return own.negated_if(test.is_negated);
  interests_.sees_text = interests_.sees_order = true;
  const auto within = [&](Formula goal) {
    return formulas_.loop(Direction::kChild, kTrue, kTrue, goal);
  };
  const Formula is_text = formulas_.is({NodeKind::kText});
  const Route to_second_holder{Leg::step(Direction::kChild), Leg::test(within(is_text)),
                               Leg::step(Direction::kRight), Leg::loop(Direction::kRight)};
  const Formula has_several = within(routes_.can(to_second_holder, within(is_text)));
  const bool if_empty = type->accepts("");
  const Formula by_text =
      within(formulas_.all({is_text, own.negated_if(if_empty)})).negated_if(if_empty);
  const Formula is_direct = formulas_.any({!formulas_.is(kParentKinds), has_several});
  return formulas_.choose(is_direct, own, by_text).negated_if(test.is_negated);
}

Formula Translator::local_name_passes(TermId call, const StringTest& test) {
  const Formula passes = formulas_.label({.local_name = target_.string_types[test]});
  if (test.kind == Test::kEquals) {
    if (is_ncname(test.text)) interests_.local_names.insert(test.text);
    return passes;
  }
  return formulas_.choose(formulas_.label({.needs_endless_name = true}),
                          guess(call, "local " + test.key()), passes);
}

// Only the prefixes that a document uses are unknown.
std::optional<Formula> Translator::name_passes(TermId call, const StringTest& test) {
  const auto in_namespace = [&](const std::string& uri) {
    interests_.namespaces.insert(uri);
    return formulas_.label({.names = NameClass::in_namespace(uri)});
  };
  if (expression_[call].calls("namespace-uri")) {
    if (test.kind != Test::kEquals || test.normalizes_space) return std::nullopt;
    return in_namespace(test.text).negated_if(test.is_negated);
  }
  const Formula local = local_name_passes(call, test);
  if (expression_[call].calls("local-name")) return local.negated_if(test.is_negated);
  Formula prefixed = guess(call, test.key());
  if (test.kind == Test::kEquals) {
    const StringTest local_part{.text = test.text.substr(test.text.find(':') + 1)};
    prefixed = formulas_.all({local_name_passes(call, local_part), prefixed});
  }
  return formulas_.choose(in_namespace(""), local, prefixed).negated_if(test.is_negated);
}

}  // namespace hedge::xpath
