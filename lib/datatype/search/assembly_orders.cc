// The machines for bounds and values of the ordered types. Wherever the digits of a text can be
// compared with those of a constant they are; only the other texts are left to an oracle.
#include <algorithm>
#include <cmath>

#include "datatype/search/assembly.h"
#include "datatype/search/landmarks.h"
#include "datatype/search/lexical.h"

namespace hedge::datatype {

// The texts whose value stands in a passing order to some constant.
Machine* Assembly::comparing(Primitive primitive, const std::vector<OrderedValue>& constants,
                             Orders passing) {
  distinguish("0123456789+-.");
  Machines options;
  if (primitive == Primitive::kDecimal) {
    for (const OrderedValue& constant : constants) {
      options.push_back(keep(comparison_machine(std::get<Decimal>(constant), passing)));
    }
    return any(std::move(options));
  }
  const auto passes = [=](std::string_view text) {
    const std::optional<OrderedValue> value = parse_ordered(primitive, text);
    return value &&
           std::any_of(constants.begin(), constants.end(), [&](const OrderedValue& constant) {
             return passing.has(compare(*value, constant));
           });
  };
  const Oracle judge{is_real(primitive) ? Primitive::kDouble : primitive, passes, valuation_};
  Machine* const syntax =
      matching(is_real(primitive) ? spelled(Spelling::kWithExponent) : lexical_space(primitive));
  const bool is_bound = passing.less != passing.greater;
  Machine* const guessed = is_bound && !is_calendar(primitive)
                               ? by_sign(syntax, constants.front(), passing, judge)
                               : oracle(syntax, judge);
  if (is_real(primitive)) {
    for (const OrderedValue& constant : constants) {
      options.push_back(rounding_to(primitive, std::get<double>(constant), passing));
    }
    std::vector<std::string> specials = {"INF", "-INF", "NaN"};
    std::erase_if(specials, [&](const std::string& text) { return !passes(text); });
    return any({all({matching(lexical_space(Primitive::kDecimal)), any(std::move(options))}),
                literals(std::move(specials)), guessed});
  }
  std::vector<OrderedValue>& known = families_[primitive].constants;
  known.insert(known.end(), constants.begin(), constants.end());
  if (primitive == Primitive::kDuration) return guessed;
  for (const OrderedValue& constant : constants) {
    options.push_back(comparing_moments(primitive, std::get<Moment>(constant), passing, guessed));
  }
  return any(std::move(options));
}

// For a bound on numbers with exponents, or on durations. It often admits all the texts of one sign
// or none, which then need no oracle.
Machine* Assembly::by_sign(Machine* syntax, const OrderedValue& constant, Orders passing,
                           const Oracle& judge) {
  const auto* duration = std::get_if<Duration>(&constant);
  Machine* const zero = matching(spelled(Spelling::kZero));
  Machine* const minus = matching(spelled(Spelling::kNegative));
  Machines options;
  if (judge.passes(duration != nullptr ? "P0D" : "0")) options.push_back(zero);
  Machine* const guessed = oracle(syntax, judge);
  for (const bool negative : {false, true}) {
    const std::string sign = negative ? "-" : "";
    // A number that is not written as zero may still round to it.
    const bool nearest_passes = judge.passes(
        duration != nullptr
            ? sign + spell_duration(0, Decimal::unit(duration->lengths[0].places() + 1))
            : "0");
    const bool furthest_passes = duration != nullptr ? (negative ? passing.less : passing.greater)
                                                     : judge.passes(sign + "INF");
    Machines parts = {negated(zero), negative ? minus : negated(minus)};
    if (nearest_passes != furthest_passes) parts.push_back(guessed);
    if (nearest_passes || furthest_passes) options.push_back(all(std::move(parts)));
  }
  return all({syntax, any(std::move(options))});
}

// Without an exponent, a number rounds to the constant if it lies between two decimal numbers.
Machine* Assembly::rounding_to(Primitive primitive, double constant, Orders passing) {
  if (std::isnan(constant)) return any({});
  Machines parts;
  for (const Side side : {Side::kLower, Side::kUpper}) {
    const bool is_lower = side == Side::kLower;
    const bool beyond_passes = is_lower ? passing.less : passing.greater;
    if (beyond_passes == passing.equal) continue;
    const std::optional<Decimal> edge = rounding_edge(primitive, constant, side);
    if (!edge) {
      if (beyond_passes) return any({});
      continue;
    }
    families_[Primitive::kDouble].constants.emplace_back(*edge);
    const bool edge_passes =
        parse_real(primitive, edge->text()) == constant ? passing.equal : beyond_passes;
    const bool below_passes = is_lower == beyond_passes;
    parts.push_back(keep(comparison_machine(*edge, {below_passes, edge_passes, !below_passes})));
  }
  return all(std::move(parts));
}

// Without a zone or in UTC, the fields of a text settle its order. With an offset they do so only
// far enough from the constant.
Machine* Assembly::comparing_moments(Primitive primitive, const Moment& constant, Orders passing,
                                     Machine* guessed) {
  const std::string earliest =
      spell_moment(Primitive::kGYear, constant.seconds - Decimal(3 * kSecondsPerDay));
  if (earliest.front() == '-') return guessed;
  const auto judged = [&](std::int64_t margin, Machine* nearby) {
    Machine* const before =
        locally_beyond(primitive, constant.seconds - Decimal(margin), Side::kLower);
    Machine* const after =
        locally_beyond(primitive, constant.seconds + Decimal(margin), Side::kUpper);
    Machines options;
    if (passing.less) options.push_back(before);
    if (passing.greater) options.push_back(after);
    if (nearby != nullptr) options.push_back(all({negated(before), negated(after), nearby}));
    return any(std::move(options));
  };
  Machine* const alike = judged(0, passing.equal ? all({}) : nullptr);
  Machine* const unlike = judged(kWidestShift, nullptr);
  Machine* const utc = matching(spelled(Spelling::kUtc));
  Machine* const offset = matching(spelled(Spelling::kWithOffset));
  return any({all({constant.zoned ? unlike : alike, negated(utc), negated(offset)}),
              all({constant.zoned ? alike : unlike, utc}),
              all({judged(constant.zoned ? kWidestShift : 2 * kWidestShift, guessed), offset})});
}

// The texts whose fields, read without the zone, are strictly on that side of `instant`.
Machine* Assembly::locally_beyond(Primitive primitive, const Decimal& instant, Side side) {
  const bool earlier = side == Side::kLower;
  std::string text = spell_moment(primitive, instant);
  const Decimal start = parse_moment(primitive, text).value_or(Moment()).seconds;
  // A type without a year may have no value that near, and then its spelling has wrapped around.
  if (start > instant || instant - start >= Decimal(period_of(primitive))) {
    return (start < instant) == earlier ? all({}) : any({});
  }
  if (earlier && text.ends_with("T00:00:00")) {
    text = spell_moment(Primitive::kDate, instant - Decimal(1)) + "T24:00:00";
  }
  Machine* const beyond =
      keep(calendar_machine(primitive, text, {earlier, earlier && start < instant, !earlier}));
  if (primitive != Primitive::kTime) return beyond;
  // As a time, 24:00:00 is the first value rather than the last.
  Machine* const end_of_day = matching(spelled(Spelling::kEndOfDay));
  return earlier && text != "00:00:00" ? any({beyond, end_of_day})
                                       : all({beyond, negated(end_of_day)});
}

}  // namespace hedge::datatype
