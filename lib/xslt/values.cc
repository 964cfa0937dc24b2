// The strings and numbers that terms give, and the tests on them.

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "base/tuples.h"
#include "base/unicode.h"
#include "datatype/build.h"
#include "xslt/evaluator.h"

namespace hedge::xslt {
namespace {

using datatype::FacetKind;

// libxml2 writes and reads exponents, though XPath has none.
constexpr const char* kAnyNumber = R"(-?[0-9]+(\.[0-9]+)?(e[+\-][0-9]+)?|NaN|-?Infinity)";
constexpr const char* kPlainNumeral = R"(\s*-?([0-9]+(\.[0-9]*)?|\.[0-9]+)\s*)";
constexpr const char* kPossibleNumeral = R"(\s*-?[0-9.]*([eE][+\-]?[0-9]*)?\s*)";
constexpr std::size_t kLongestLiteral = 1000;

// The outcomes that a comparison of two numbers can have.
enum Order : std::uint8_t { kBelow = 1, kSame = 2, kAbove = 4, kUnordered = 8 };

unsigned orders_passing(Operator sign) {
  switch (sign) {
    case Operator::kEqual: return kSame;
    case Operator::kLess: return kBelow;
    case Operator::kLessOrEqual: return kBelow | kSame;
    case Operator::kGreater: return kAbove;
    case Operator::kGreaterOrEqual: return kAbove | kSame;
    default: return kBelow | kAbove | kUnordered;
  }
}

unsigned orders_between(Bounds left, Bounds right) {
  return (left.min < right.max ? kBelow : 0) | (left.max > right.min ? kAbove : 0) |
         (left.min <= right.max && right.min <= left.max ? kSame : 0);
}

bool is_equality(Operator sign) { return sign == Operator::kEqual || sign == Operator::kNotEqual; }

std::vector<std::string> characters_of(std::string_view text) {
  std::vector<std::string> characters;
  for (std::size_t offset = 0; offset < text.size();) {
    append_utf8(characters.emplace_back(), decode_utf8(text, offset));
  }
  return characters;
}

std::string translate(std::string_view text, std::string_view from, std::string_view to) {
  const std::vector<std::string> sources = characters_of(from);
  std::vector<std::string> images = characters_of(to);
  images.resize(sources.size());
  std::string result;
  for (const std::string& character : characters_of(text)) {
    const auto found = std::find(sources.begin(), sources.end(), character);
    result += found == sources.end() ? character : *(images.begin() + (found - sources.begin()));
  }
  return result;
}

// The arguments of substring() after the first are whole numbers.
std::string apply(const Term& call, const std::vector<std::string>& arguments) {
  const std::string& text = arguments[0];
  if (call.calls("translate")) return translate(text, arguments[1], arguments[2]);
  if (call.calls("substring")) {
    const Count first = std::stoull(arguments[1]);
    const Count end = arguments.size() > 2 ? first + std::stoull(arguments[2]) : kUnbounded;
    std::string part;
    Count position = 0;
    for (const std::string& character : characters_of(text)) {
      if (++position >= first && position < end) part += character;
    }
    return part;
  }
  const std::size_t place = text.find(arguments[1]);
  if (place == std::string::npos) return "";
  return call.calls("substring-before") ? text.substr(0, place)
                                        : text.substr(place + arguments[1].size());
}

}  // namespace

std::optional<Evaluator::Condition> Evaluator::as_condition(TermId test) {
  if (const auto known = conditions_.find(test); known != conditions_.end()) return known->second;
  const Term& term = terms_[test];
  std::optional<Condition> found;
  if (term.type == Type::kString) {
    found = equality(test, "");
    std::swap(found->passing, found->failing);
  } else if (term.calls("string-length")) {
    found = as_condition(terms_.call("string", {term.operands[0]}));
  } else if (term.op == Op::kCompare) {
    found = compare_with_constant(term);
  } else if (term.calls("contains") || term.calls("starts-with")) {
    const Term& part = terms_[term.operands[1]];
    if (part.op == Op::kLiteral && part.text.size() <= kLongestLiteral) {
      const std::string any = std::string(kAnyCharacter) + '*';
      const TextSet passing =
          strings_.matching((term.calls("contains") ? any : "") + escape_pattern(part.text) + any);
      found = {term.operands[0], passing, strings_.complement(passing)};
    }
  }
  if (found && terms_[found->subject].calls("string")) {
    found->subject = terms_[found->subject].operands[0];
  }
  return conditions_[test] = found;
}

Evaluator::Condition Evaluator::equality(TermId subject, const std::string& text) {
  const bool is_normalized = terms_[subject].calls("normalize-space");
  const TextSet passing = is_normalized ? strings_.padded(text) : strings_.just(text);
  return {is_normalized ? terms_[subject].operands[0] : subject, passing,
          strings_.complement(passing)};
}

std::optional<Evaluator::Condition> Evaluator::compare_with_constant(const Term& comparison) {
  TermId subject = comparison.operands[0];
  const Term& left = terms_[subject];
  const Term& right = terms_[comparison.operands[1]];
  const bool is_text =
      subject == Terms::kSelf || left.type == Type::kString || left.type == Type::kFragment;
  if (is_text && right.op == Op::kLiteral && is_equality(comparison.sign)) {
    Condition found = equality(subject, right.text);
    if (comparison.sign == Operator::kNotEqual) std::swap(found.passing, found.failing);
    return found;
  }
  if (left.calls("string-length") && right.as_count()) {
    return compare_length(left.operands[0], comparison.sign, *right.as_count());
  }
  if (!is_text && !left.calls("number")) return std::nullopt;
  if (right.op != Op::kNumber && right.op != Op::kLiteral) return std::nullopt;
  const double number = right.op == Op::kNumber ? right.number : xpath::to_number(right.text);
  if (left.calls("number") || left.calls("normalize-space")) subject = left.operands[0];
  constexpr double kTooLarge = 1e9;
  const bool is_plain = number == std::floor(number) && std::abs(number) < kTooLarge;
  const Type type = terms_[subject].type;
  if (!is_plain || type == Type::kBoolean || type == Type::kUnknown || type == Type::kNumber) {
    return std::nullopt;
  }
  return compare_with_number(subject, comparison.sign, number);
}

Evaluator::Condition Evaluator::compare_length(TermId subject, Operator sign, Count length) {
  const unsigned passing = orders_passing(sign);
  const auto of_length = [&](Count least, const std::string& most) {
    return strings_.matching(fmt::format("{}{{{},{}}}", kAnyCharacter, least, most));
  };
  // Whether there is any character at all can be asked through normalize-space() too.
  const unsigned if_empty = length == 0 ? kSame : kBelow;
  const unsigned if_filled = orders_between({1, kUnbounded}, {length, length});
  const bool empty_passes = (passing & if_empty) != 0;
  if (length <= 1 && (passing & if_filled) == (empty_passes ? 0 : if_filled)) {
    Condition found = equality(subject, "");
    if (!empty_passes) std::swap(found.passing, found.failing);
    return found;
  }
  std::map<bool, std::vector<TextSet>> sides;
  if (length > 0)
    sides[(passing & kBelow) != 0].push_back(of_length(0, std::to_string(length - 1)));
  sides[(passing & kSame) != 0].push_back(of_length(length, std::to_string(length)));
  sides[(passing & kAbove) != 0].push_back(of_length(length + 1, ""));
  return {subject, strings_.unite(sides[true]), strings_.unite(sides[false])};
}

// A numeral that is very near the number may round to it, so that is left open.
Evaluator::Condition Evaluator::compare_with_number(TermId subject, Operator sign, double number) {
  constexpr double kNear = 1e-4;
  const auto numerals = [&](std::vector<datatype::FacetSource> facets) {
    facets.push_back({FacetKind::kPattern, kPlainNumeral});
    Diagnostics unused;
    return strings_.of(datatype::restrict(datatype::builtin("decimal"), facets, unused));
  };
  const auto bound = [](FacetKind kind, double value) {
    return datatype::FacetSource{kind, fmt::format("{:.4f}", value)};
  };
  const unsigned passing = orders_passing(sign);
  std::map<bool, std::vector<TextSet>> sides;
  const auto add = [&](Order order, TextSet set) { sides[(passing & order) != 0].push_back(set); };
  const bool joins_below = ((passing & kBelow) != 0) == ((passing & kSame) != 0);
  const bool joins_above = ((passing & kAbove) != 0) == ((passing & kSame) != 0);
  add(kBelow, numerals({bound(FacetKind::kMaxInclusive, joins_below ? number : number - kNear)}));
  add(kAbove, numerals({bound(FacetKind::kMinInclusive, joins_above ? number : number + kNear)}));
  if (!joins_below && !joins_above) {
    add(kSame, numerals({bound(FacetKind::kMinInclusive, number),
                         bound(FacetKind::kMaxInclusive, number)}));
  }
  add(kUnordered, strings_.complement(strings_.matching(kPossibleNumeral)));
  add(kUnordered, strings_.blanks());
  return {subject, strings_.unite(sides[true]), strings_.unite(sides[false])};
}

Cases Evaluator::split_by_value(TermId test, const Condition& condition, NodeId id) {
  if (condition.subject == Terms::kSelf &&
      (form(id).is_leaf() || input_.is_simple(nodes_[id].form))) {
    return split_own_value(condition, id);
  }
  // A string is taken from the first node of a path, so the test can be moved there.
  const TermId path = condition.subject;
  if (path != Terms::kSelf && terms_[path].traits.is_downward) {
    const bool is_single =
        words_.count(select_with_pieces(path, id, Surroundings::kUnknown), any_letter).max <= 1;
    const TermId first =
        is_single ? path : terms_.make({Op::kFilter, {path, terms_.number(1)}, Terms::kSelf});
    const TermId moved = terms_.call("boolean", {terms_.replace(test, path, Terms::kSelf)});
    if (strings_.has(condition.failing, "")) return split(terms_.where(first, moved), id);
    if (strings_.has(condition.passing, "")) {
      return split(terms_.negation(terms_.where(first, terms_.negation(moved))), id);
    }
  }
  const TextSet text = text_of(path, id);
  Cases cases;
  if (!strings_.includes(condition.failing, text)) cases.yes = {id};
  if (!strings_.includes(condition.passing, text)) cases.no = {id};
  return cases;
}

Cases Evaluator::split_own_value(const Condition& condition, NodeId id) {
  const FormId whole = nodes_[id].form;
  const auto value_without = [&](FormId leaf, TextSet excluded) {
    return input_.with_value(leaf, strings_.subtract(input_[leaf].value, excluded));
  };
  const LetterTest is_text = [&](LetterId own) { return input_[form_of(own)].kind == Kind::kText; };
  const auto without = [&](TextSet excluded) {
    if (input_[whole].is_leaf()) return value_without(whole, excluded);
    const ExprId shape = words_.map(input_[whole].shape, [&](LetterId own) {
      const FormId left = is_text(own) ? value_without(form_of(own), excluded) : form_of(own);
      return left.valid() ? words_.letter(letter_for(left)) : kNothing;
    });
    return input_.with_shape(whole,
                             strings_.has(excluded, "") ? words_.with(shape, is_text) : shape);
  };
  const FormId passing = without(condition.failing);
  return narrowed(id, passing, without(condition.passing));
}

Cases Evaluator::split_by_comparison(const Term& comparison, NodeId id) {
  const TermId left = comparison.operands[0];
  const TermId right = comparison.operands[1];
  std::optional<Bounds> left_range = range_of(left, id);
  std::optional<Bounds> right_range = range_of(right, id);
  // position() is to last() - n as n is to the number of nodes that follow.
  const Term& size = terms_[right];
  const bool is_difference = size.op == Op::kArithmetic && size.sign == Operator::kSubtract;
  if (terms_[left].calls("position") &&
      terms_[is_difference ? size.operands[0] : right].calls("last")) {
    left_range = is_difference ? range_of(size.operands[1], id) : Bounds{0, 0};
    right_range = nodes_[id].rank.following;
  }
  unsigned orders = kBelow | kSame | kAbove | kUnordered;
  const auto is_string = [&](TermId own) {
    return terms_[own].type == Type::kString || own == Terms::kSelf;
  };
  if (left_range && right_range) {
    orders = orders_between(*left_range, *right_range);
  } else if (is_equality(comparison.sign) && is_string(left) && is_string(right)) {
    const TextSet one = text_of(left, id);
    const TextSet other = text_of(right, id);
    const Strings::List* members = strings_.members(one);
    if (one == other && members != nullptr && members->size() == 1) orders = kSame;
    if (strings_.are_disjoint(one, other)) orders = kUnordered;
  }
  Cases cases;
  // No comparison holds for an empty node-set, unless it is made a Boolean.
  std::vector<TermId> paths;
  for (const auto& [own, other] : {std::pair(left, right), std::pair(right, left)}) {
    if (terms_[own].type == Type::kNodes && terms_[other].type <= Type::kNumber)
      paths.push_back(own);
  }
  if ((orders & orders_passing(comparison.sign)) != 0) cases.yes = split_chain(paths, true, id).yes;
  if ((orders & ~orders_passing(comparison.sign)) != 0 || cases.yes.empty()) cases.no = {id};
  return cases;
}

// Nothing unless the term is a whole number that is not negative.
std::optional<Bounds> Evaluator::range_of(TermId term, NodeId id) {
  const Term& own = terms_[term];
  const Rank rank = nodes_[id].rank;
  if (const std::optional<Count> count = own.as_count()) return Bounds{*count, *count};
  if (own.calls("position")) return rank.position;
  if (own.calls("last")) return rank.position + rank.following;
  if (own.calls("string-length")) return Bounds{0, kUnbounded};
  if (own.calls("xsl:count")) return Bounds{1, kUnbounded};
  if (own.calls("count")) {
    return words_.count(select_with_pieces(own.operands[0], id, Surroundings::kUnknown),
                        any_letter);
  }
  if (own.op == Op::kFrozen && own.type == Type::kNumber) return values_[own.value].range;
  if (own.op != Op::kArithmetic ||
      (own.sign != Operator::kAdd && own.sign != Operator::kSubtract)) {
    return std::nullopt;
  }
  words_.budget().tick();
  const std::optional<Bounds> left = range_of(own.operands[0], id);
  const std::optional<Bounds> right = left ? range_of(own.operands[1], id) : std::nullopt;
  if (!right || (own.sign == Operator::kSubtract && right->max > left->min)) return std::nullopt;
  if (own.sign == Operator::kAdd) return *left + *right;
  return Bounds{left->min - right->max,
                left->max == kUnbounded ? kUnbounded : left->max - right->min};
}

TextSet Evaluator::text_of(TermId term, NodeId id) {
  if (const auto known = texts_.find({term, id}); known != texts_.end()) return known->second;
  const NestingGuard guard(words_.budget());
  const TextSet text = as_tested(term, id, compute_text(term, id));
  return texts_[{term, id}] = text;
}

TextSet Evaluator::as_tested(TermId term, NodeId id, TextSet text) {
  for (const auto& [test, answer] : Facts(facts_[nodes_[id].facts])) {
    const std::optional<Condition> condition = as_condition(test);
    if (!condition || condition->subject != term) continue;
    text = strings_.subtract(text, answer ? condition->failing : condition->passing);
  }
  return text;
}

TextSet Evaluator::compute_text(TermId term, NodeId id) {
  const Term& own = terms_[term];
  if (own.op == Op::kLiteral) return strings_.just(own.text);
  if (own.type == Type::kNodes) {
    return of_first(term, id,
                    [&](NodeId first) { return input_.string_value(nodes_[first].form); });
  }
  if (own.op == Op::kFrozen) return values_[own.value].text;
  if (own.type == Type::kBoolean) {
    const Cases cases = split(term, id);
    return strings_.unite({cases.yes.empty() ? strings_.none() : strings_.just("true"),
                           cases.no.empty() ? strings_.none() : strings_.just("false")});
  }
  if (const std::optional<Bounds> range = range_of(term, id)) return strings_.numerals(*range);
  constexpr double kSmallest = 1e-4;
  constexpr double kLargest = 1e9;
  if (own.op == Op::kNumber && std::abs(own.number) > kSmallest &&
      std::abs(own.number) < kLargest) {
    constexpr std::size_t kSureDigits = 12;
    const std::string numeral = fmt::format("{}", own.number);
    if (numeral.size() <= kSureDigits) return strings_.just(numeral);
  }
  return own.type == Type::kNumber ? strings_.matching(kAnyNumber) : call_for_text(own, id);
}

TextSet Evaluator::of_first(TermId path, NodeId id, const std::function<TextSet(NodeId)>& text) {
  const ExprId nodes = select_with_pieces(path, id, Surroundings::kUnknown);
  std::vector<TextSet> options;
  if (words_.nullable(nodes)) options.push_back(strings_.empty_text());
  for (const LetterId first : words_.outermost_letters(nodes, End::kFront)) {
    options.push_back(text(id_of<NodeId>(first)));
  }
  return strings_.unite(options);
}

TextSet Evaluator::name_of(std::string_view function, NodeId id) {
  if (function == "generate-id") return strings_.matching("[A-Za-z][A-Za-z0-9]*");
  const NameClass& names = input_.names(nodes_[id].form);
  const ExpandedName* name = names.single();
  if (names.empty()) return strings_.empty_text();
  if (function == "namespace-uri")
    return name != nullptr ? strings_.just(name->uri) : strings_.any();
  if (form(id).kind == Kind::kNamespace) return strings_.any();
  const TextSet any_name = strings_.matching(std::string(kNcNamePattern));
  const TextSet local = name != nullptr ? strings_.just(name->local) : any_name;
  if (function == "local-name" || (names - NameClass::in_namespace("")).empty()) return local;
  std::optional<std::string> prefix = input_.written_prefix(nodes_[id].form);
  if (name != nullptr && name->uri == kXmlNamespace) prefix = "xml";
  if (prefix && prefix->empty()) return local;
  const TextSet prefixed =
      strings_.concatenate({prefix ? strings_.just(*prefix) : any_name, strings_.just(":"), local});
  return prefix ? prefixed : strings_.unite({local, prefixed});
}

TextSet Evaluator::call_for_text(const Term& call, NodeId id) {
  constexpr std::size_t kMostCombinations = 1000;
  if (call.calls("name") || call.calls("local-name") || call.calls("namespace-uri") ||
      call.calls("generate-id")) {
    return of_first(call.operands[0], id, [&](NodeId first) { return name_of(call.text, first); });
  }
  std::vector<TextSet> arguments;
  arguments.reserve(call.operands.size());
  for (const TermId operand : call.operands) arguments.push_back(text_of(operand, id));
  if (call.calls("string") || call.calls("concat")) return strings_.concatenate(arguments);
  if (call.calls("normalize-space")) return strings_.normalize_space(arguments[0]);
  if (!call.calls("translate") && !call.text.starts_with("substring")) return strings_.any();

  const auto is_count = [&](TermId own) { return terms_[own].as_count().has_value(); };
  const bool has_counts = std::all_of(call.operands.begin() + 1, call.operands.end(), is_count);
  // translate() leaves alone the white space around a listed value, if it does not name any.
  const bool keeps_space = call.calls("translate") && strings_.members(arguments[0]) == nullptr &&
                           strings_.includes(strings_.matching(R"(\S*)"), arguments[1]);
  if (keeps_space) arguments[0] = strings_.normalize_space(arguments[0]);
  std::vector<std::span<const std::string>> lists;
  Count combinations = call.calls("substring") && !has_counts ? kUnbounded : 1;
  for (const TextSet argument : arguments) {
    const Strings::List* members = strings_.members(argument);
    combinations = multiply_counts(combinations, members != nullptr ? members->size() : kUnbounded);
    if (members != nullptr) lists.emplace_back(*members);
  }
  if (combinations <= kMostCombinations) {
    Strings::List results;
    for (Tuples<std::string> tuple(lists); tuple; ++tuple) results.push_back(apply(call, *tuple));
    if (!keeps_space) return strings_.of(results);
    std::vector<TextSet> options;
    for (const std::string& text : results)
      options.push_back(strings_.padded(collapse_space(text)));
    return strings_.unite(options);
  }
  if (!call.calls("substring") || arguments.size() < 3 || !has_counts) return strings_.any();
  return strings_.matching(
      fmt::format("{}{{0,{}}}", kAnyCharacter, *terms_[call.operands[2]].as_count()));
}

Value Evaluator::evaluate(TermId term, NodeId id) {
  const Term& own = terms_[term];
  if (own.op == Op::kFrozen && own.type != Type::kNodes) return values_[own.value];
  if (own.type != Type::kNodes) return {own.type, text_of(term, id), {}, range_of(term, id)};
  const ExprId nodes = select_with_pieces(term, id, Surroundings::kKnown);
  return {Type::kNodes, {}, words_.map(nodes, [&](LetterId at) {
            return letter(detached(id_of<NodeId>(at)));
          })};
}

TermId Evaluator::freeze(const Value& value, std::string label) {
  return terms_.make({.op = Op::kFrozen,
                      .text = std::move(label),
                      .value = values_.intern(value),
                      .type = value.type});
}

}  // namespace hedge::xslt
