// Validation. Each kind of type has one judge, which both the fast check and the explanation use.
#include <algorithm>

#include "base/unicode.h"
#include "datatype/model.h"

namespace hedge::datatype {
namespace {

// A judge of an atomic or list type is given normalised text.
using Judge = Fault (*)(const Model&, std::string_view, const NamespaceScope&);

inline Fault judge_length(const Model& type, Count length) {
  if (length < type.length.min) return Fault::kTooShort;
  return length > type.length.max ? Fault::kTooLong : Fault::kNone;
}

inline bool matches_patterns(const Model& type, std::string_view text) {
  for (const PatternRef& pattern : type.patterns) {
    if (!pattern->matches(text)) return false;
  }
  return true;
}

[[gnu::noinline]] bool has_hashed_value(const ValueSet& values, std::string_view value) {
  return values.find(value).valid();
}

inline bool has_value(const Model& type, std::string_view value) {
  return type.short_values.has_room() && ShortText::can_hold(value)
             ? type.short_values.contains(ShortText(value))
             : has_hashed_value(type.values, value);
}

[[gnu::noinline]] bool has_value_of(const Model& type, std::string_view text,
                                    const NamespaceScope& scope) {
  return has_value(type, value_of(type, text, scope));
}

inline bool is_enumerated(const Model& type, std::string_view text, const NamespaceScope& scope) {
  return !type.enumeration || has_value_of(type, text, scope);
}

// The facets that every type can have.
inline Fault judge_common(const Model& type, std::string_view text, const NamespaceScope& scope) {
  if (!is_enumerated(type, text, scope)) return Fault::kEnumeration;
  return matches_patterns(type, text) ? Fault::kNone : Fault::kPattern;
}

inline Fault judge_text(const Model& type, std::string_view text, const NamespaceScope& /*scope*/) {
  if (type.enumeration && !has_value(type, text)) return Fault::kEnumeration;
  if (type.syntax != nullptr && !type.syntax->matches(text)) return Fault::kSyntax;
  if (!matches_patterns(type, text)) return Fault::kPattern;
  // A character takes one to four bytes, so there is seldom a need to count.
  if (type.length.includes({(text.size() + 3) / 4, text.size()})) return Fault::kNone;
  return judge_length(type, count_characters(text));
}

Fault judge_boolean(const Model& type, std::string_view text, const NamespaceScope& scope) {
  if (text != "true" && text != "false" && text != "1" && text != "0") return Fault::kSyntax;
  return judge_common(type, text, scope);
}

inline Fault judge_decimal(const Model& type, std::string_view text, const NamespaceScope& scope) {
  const std::optional<DecimalView> number = parse_decimal(text, type.numeral);
  if (!number) return Fault::kSyntax;
  const auto breaks = [&](const std::optional<Bound>& bound) {
    return bound && !bound->admits(*number <=> std::get_if<Decimal>(&bound->value)->view());
  };
  if (breaks(type.lower)) return Fault::kTooLow;
  if (breaks(type.upper)) return Fault::kTooHigh;
  if (number->fraction.size() > type.fraction_digits) return Fault::kFractionDigits;
  const std::size_t digits = number->whole.size() + number->fraction.size();
  if (digits > type.total_digits) return Fault::kTotalDigits;
  return judge_common(type, text, scope);
}

Fault judge_ordered(const Model& type, std::string_view text, const NamespaceScope& scope) {
  const std::optional<OrderedValue> value = parse_ordered(type.primitive, text);
  if (!value) return Fault::kSyntax;
  const auto breaks = [&](const std::optional<Bound>& bound) {
    return bound && !bound->admits(compare(*value, bound->value));
  };
  if (breaks(type.lower)) return Fault::kTooLow;
  if (breaks(type.upper)) return Fault::kTooHigh;
  return judge_common(type, text, scope);
}

// Without bounds, the value of a date or duration need not be worked out.
Fault judge_any_moment(const Model& type, std::string_view text, const NamespaceScope& scope) {
  return is_moment(type.primitive, text) ? judge_common(type, text, scope) : Fault::kSyntax;
}

Fault judge_any_duration(const Model& type, std::string_view text, const NamespaceScope& scope) {
  return is_duration(text) ? judge_common(type, text, scope) : Fault::kSyntax;
}

Fault judge_binary(const Model& type, std::string_view text, const NamespaceScope& scope) {
  const std::optional<Count> octets = count_octets(type.primitive, text);
  if (!octets) return Fault::kSyntax;
  const Fault fault = judge_length(type, *octets);
  return fault != Fault::kNone ? fault : judge_common(type, text, scope);
}

Fault judge_qualified(const Model& type, std::string_view text, const NamespaceScope& scope) {
  const std::optional<PrefixedName> name = split_qname(text);
  if (!name) return Fault::kSyntax;
  if (name->prefix == "xmlns" || !scope.uri_of(name->prefix)) return Fault::kPrefix;
  return judge_common(type, text, scope);
}

[[gnu::noinline]] Fault judge_list(const Model& type, std::string_view text,
                                   const NamespaceScope& scope) {
  Count count = 0;
  std::string_view rest = text;
  for (std::string_view item; !(item = take_token(rest, type.white_space)).empty(); ++count) {
    if (!type.members[0]->accepts(item, scope)) return Fault::kItem;
  }
  const Fault fault = judge_length(type, count);
  return fault != Fault::kNone ? fault : judge_common(type, text, scope);
}

[[gnu::noinline]] Fault judge_union(const Model& type, std::string_view text,
                                    const NamespaceScope& scope) {
  if (std::none_of(type.members.begin(), type.members.end(),
                   [&](const DatatypeRef& member) { return member->accepts(text, scope); })) {
    return Fault::kNoMember;
  }
  if (!is_enumerated(type, text, scope)) return Fault::kEnumeration;
  if (type.patterns.empty()) return Fault::kNone;
  std::string buffer;
  text = normalize_space(text, governing_type(type, text, scope).white_space, buffer);
  return matches_patterns(type, text) ? Fault::kNone : Fault::kPattern;
}

[[gnu::noinline]] Fault judge_except(const Model& type, std::string_view text,
                                     const NamespaceScope& scope) {
  if (!type.members[0]->accepts(text, scope)) return Fault::kNoMember;
  if (type.members[1]->accepts(text, scope)) return Fault::kExcluded;
  return is_enumerated(type, text, scope) ? Fault::kNone : Fault::kEnumeration;
}

[[gnu::noinline]] Fault judge_tokens(const Model& type, std::string_view text,
                                     const NamespaceScope& scope) {
  if (!is_enumerated(type, text, scope)) return Fault::kEnumeration;
  // A thread borrows the type's deriver, or makes one if another thread has it.
  const auto exchange = [&](std::unique_ptr<Deriver> given) {
    const std::lock_guard lock(type.mutex);
    return std::exchange(type.token_deriver, std::move(given));
  };
  std::unique_ptr<Deriver> deriver = exchange(nullptr);
  if (!deriver) {
    deriver = std::make_unique<Deriver>(type.token_expression->store, type.token_expression->root);
  }
  word::ExprId state = deriver->start();
  for (std::string_view item; !(item = take_token(text, type.white_space)).empty();) {
    state = deriver->derive(state, [&](word::LetterId letter) {
      return type.members[letter.index()]->accepts(item, scope);
    });
  }
  const bool complete = deriver->store().nullable(state);
  if (!deriver->is_full()) exchange(std::move(deriver));
  return complete ? Fault::kNone : Fault::kTokenOrder;
}

template <Judge kJudge>
[[gnu::noinline]] Fault judge_raw(const Model& type, std::string_view text,
                                  const NamespaceScope& scope) {
  std::string buffer;
  return kJudge(type, normalize_space(text, type.white_space, buffer), scope);
}

template <Judge kJudge>
[[gnu::flatten]] bool check_spaced(const Model& type, std::string_view text,
                                   const NamespaceScope& scope) {
  const bool is_normal = type.white_space == WhiteSpace::kPreserve || !has_space(text);
  return (is_normal ? kJudge(type, text, scope) : judge_raw<kJudge>(type, text, scope)) ==
         Fault::kNone;
}

// For types whose values have no white space in them: text that passes as it is needs no more.
template <Judge kJudge>
[[gnu::flatten]] bool check_spaceless(const Model& type, std::string_view text,
                                      const NamespaceScope& scope) {
  return kJudge(type, text, scope) == Fault::kNone ||
         (has_space(text) && judge_raw<kJudge>(type, text, scope) == Fault::kNone);
}

struct Validation {
  Judge judge;
  Datatype::Check check;
};

template <Judge kJudge>
constexpr Validation kSpaced = {judge_raw<kJudge>, check_spaced<kJudge>};
template <Judge kJudge>
constexpr Validation kSpaceless = {judge_raw<kJudge>, check_spaceless<kJudge>};

Validation validation_of(const Model& type) {
  switch (type.variety) {
    case Variety::kList: return kSpaced<judge_list>;
    case Variety::kUnion: return kSpaced<judge_union>;
    case Variety::kExcept: return kSpaced<judge_except>;
    case Variety::kTokens: return kSpaced<judge_tokens>;
    case Variety::kAtomic: break;
  }
  const Primitive primitive = type.primitive;
  // The values of an enumeration are normalised, so a text that equals one is too.
  if (is_textual(primitive)) return type.enumeration ? kSpaceless<judge_text> : kSpaced<judge_text>;
  if (is_binary(primitive)) return kSpaced<judge_binary>;
  if (is_qualified(primitive)) return kSpaceless<judge_qualified>;
  if (primitive == Primitive::kBoolean) return kSpaceless<judge_boolean>;
  if (primitive == Primitive::kDecimal) return kSpaceless<judge_decimal>;
  if (is_real(primitive) || type.lower || type.upper) return kSpaceless<judge_ordered>;
  return is_calendar(primitive) ? kSpaceless<judge_any_moment> : kSpaceless<judge_any_duration>;
}

}  // namespace

Fault find_fault(const Model& type, std::string_view text, const NamespaceScope& scope) {
  return validation_of(type).judge(type, text, scope);
}

Datatype::Check choose_check(const Model& type) { return validation_of(type).check; }

Count length_of(const Model& type, std::string_view text) {
  if (is_binary(type.primitive)) return count_octets(type.primitive, text).value_or(0);
  if (type.variety == Variety::kAtomic) return count_characters(text);
  Count count = 0;
  while (!take_token(text, type.white_space).empty()) ++count;
  return count;
}

}  // namespace hedge::datatype
