// Says what a type expects, and why it rejects a text.
#include "datatype/phrases.h"

#include <fmt/core.h>

#include <algorithm>

#include "base/unicode.h"
#include "base/wording.h"
#include "datatype/build.h"

namespace hedge::datatype {
namespace {

constexpr std::size_t kMostListed = 12;

struct Form {
  std::string_view builtin;
  std::string_view noun;
  std::string_view hint;
};

constexpr Form kForms[] = {
    {"boolean", R"("true", "false", "1" or "0")", ""},
    {"decimal", "a decimal number", ", such as -1.25"},
    {"integer", "an integer", ""},
    {"float", "a floating-point number", ", such as 1.25, 3E8, INF or NaN"},
    {"double", "a floating-point number", ", such as 1.25, 3E8, INF or NaN"},
    {"duration", "a duration", ", such as P1Y2M3DT4H5M6S"},
    {"dateTime", "a date and time", " that exists, written like 2024-12-31T23:59:00"},
    {"time", "a time", " of day, written like 23:59:00"},
    {"date", "a date", " that exists, written like 2024-12-31"},
    {"gYearMonth", "a year and month", ", written like 2024-12"},
    {"gYear", "a year", ", written like 2024"},
    {"gMonthDay", "a day of the year", ", written like --12-31"},
    {"gDay", "a day of the month", ", written like ---31"},
    {"gMonth", "a month", ", written like --12"},
    {"hexBinary", "hexadecimal data", ", with two digits for each byte"},
    {"base64Binary", "Base64 data", R"(, in groups of four characters, padded with "=")"},
    {"anyURI", "a URI",
     R"(, with two hexadecimal digits after each "%", at most one "#", and an early ":" only between a scheme and the rest)"},
    {"QName", "a qualified name", ", such as name or prefix:name"},
    {"NOTATION", "the name of a notation", ""},
    {"language", "a language tag", ", such as en or pt-BR"},
    {"NMTOKEN", "a name token", R"(, made of letters, digits, ".", "-", "_" and ":")"},
    {"NCName", "an XML name without a colon",
     R"(, which starts with a letter or "_" and has no spaces)"},
    {"Name", "an XML name", R"(, which starts with a letter or "_" and has no spaces)"}};

Form form_of(const Model& type) {
  for (std::string_view name = type.builtin; !name.empty(); name = builtin_base(name)) {
    for (const Form& form : kForms) {
      if (form.builtin == name) return form;
    }
  }
  return {"string", "text", ""};
}

std::string counted(Count count, std::string_view unit) {
  return fmt::format("{} {}{}", count, unit, count == 1 ? "" : "s");
}

std::string_view length_unit(const Model& type) {
  if (type.variety != Variety::kAtomic) return "item";
  return is_binary(type.primitive) ? "byte" : "character";
}

std::string bound_phrase(const Bound& bound, Primitive primitive) {
  constexpr std::string_view kPhrases[2][4] = {
      {"at most", "less than", "at least", "greater than"},
      {"no later than", "before", "no earlier than", "after"}};
  const auto index =
      static_cast<std::size_t>(bound.kind) - static_cast<std::size_t>(FacetKind::kMaxInclusive);
  return fmt::format("{} {}", kPhrases[is_calendar(primitive) ? 1 : 0][index], bound.text);
}

std::string range_phrase(const Model& type) {
  if (type.lower && type.upper && type.lower->inclusive() && type.upper->inclusive()) {
    return fmt::format(" from {} to {}", type.lower->text, type.upper->text);
  }
  std::vector<std::string> parts;
  if (type.lower) parts.push_back(bound_phrase(*type.lower, type.primitive));
  if (type.upper) parts.push_back(bound_phrase(*type.upper, type.primitive));
  return parts.empty() ? "" : " that is " + list_of(parts, "and");
}

std::string length_phrase(const Model& type) {
  const auto [least, most] = type.length;
  const std::string_view unit = length_unit(type);
  if (type.length == kAnyLength) return "";
  if (least == most) return " of " + counted(least, unit);
  if (most == kUnbounded) return " of at least " + counted(least, unit);
  if (least == 0) return " of at most " + counted(most, unit);
  return fmt::format(" of {} to {}", least, counted(most, unit));
}

// The phrases for the members of a union, or for the values of an enumeration, which may be many.
void add_alternatives(const Model& type, std::vector<std::string>& phrases) {
  if (type.enumeration) {
    for (const Literal& literal : *type.enumeration) phrases.push_back(quote_value(type, literal));
  } else if (type.is_plain_union()) {
    for (const DatatypeRef& member : type.members) add_alternatives(member->model(), phrases);
  } else {
    phrases.push_back(expectation(type));
  }
}

void add_spellings(const Model& type, std::vector<std::string>& spellings) {
  if (type.enumeration) {
    for (const Literal& literal : *type.enumeration) spellings.push_back(literal.text);
  } else if (type.variety == Variety::kUnion || type.variety == Variety::kTokens) {
    for (const DatatypeRef& member : type.members) add_spellings(member->model(), spellings);
  }
}

std::string suggestion(const Model& type, std::string_view text) {
  std::vector<std::string> spellings;
  add_spellings(type, spellings);
  if (spellings.size() < 2 || is_ordered(type.primitive)) return "";
  if (std::find(spellings.begin(), spellings.end(), text) != spellings.end()) return "";
  return did_you_mean(text, spellings);
}

std::string token_phrase(const Model& type) {
  std::vector<std::string> phrases;
  for (const DatatypeRef& member : type.members) {
    std::string phrase = member->expectation();
    if (std::find(phrases.begin(), phrases.end(), phrase) == phrases.end()) {
      phrases.push_back(std::move(phrase));
    }
    if (phrases.size() > kMostListed) break;
  }
  return phrases.empty() ? "an empty list"
                         : fmt::format("a list made of {}", list_of(phrases, "or"));
}

class Explanation {
 public:
  Explanation(const Model& type, std::string_view text, const NamespaceScope& scope)
      : type_(type), raw_(text), scope_(scope) {
    std::string buffer;
    text_ = normalize_space(text, governing_type(type, text, scope).white_space, buffer);
  }

  [[nodiscard]] std::string sentence() const {
    const Fault fault = find_fault(type_, raw_, scope_);
    if (fault == Fault::kNone) return quote(text_) + " is valid";
    const bool is_listed = type_.enumeration && !type_.enumeration->empty();
    if (type_.name.empty() && (is_listed || type_.builtin.empty() || type_.builtin == "string")) {
      return fmt::format("{} is not allowed: {}", quote(text_), reason(fault));
    }
    // An anonymous restriction goes by the name of its base, which may well have the value.
    const bool is_own = !type_.name.empty() || fault == Fault::kSyntax;
    return fmt::format("{} is not {} {}: {}", quote(text_), is_own ? "a valid" : "an allowed",
                       shown_name(type_), reason(fault));
  }

 private:
  [[nodiscard]] std::string reason(Fault fault) const {
    switch (fault) {
      case Fault::kSyntax:
        return fmt::format("it must be {}{}", form_of(type_).noun, form_of(type_).hint);
      case Fault::kPrefix:
        return fmt::format("the prefix {} is not declared",
                           quote(text_.substr(0, text_.find(':'))));
      case Fault::kTooShort:
        return wrong_length(FacetKind::kMinLength, "at least", type_.length.min);
      case Fault::kTooLong: return wrong_length(FacetKind::kMaxLength, "at most", type_.length.max);
      case Fault::kPattern: return wrong_pattern();
      case Fault::kEnumeration: return wrong_value();
      case Fault::kTooLow: return out_of_bounds(type_.lower);
      case Fault::kTooHigh: return out_of_bounds(type_.upper);
      case Fault::kTotalDigits:
        return fmt::format("it may have at most {} (totalDigits)",
                           counted(type_.total_digits, "digit"));
      case Fault::kFractionDigits:
        return fmt::format("it may have at most {} after the point (fractionDigits)",
                           counted(type_.fraction_digits, "digit"));
      case Fault::kItem: return wrong_item();
      case Fault::kExcluded: return "it must not be " + type_.members[1]->expectation();
      case Fault::kTokenOrder: return wrong_token();
      default: return no_member();
    }
  }

  [[nodiscard]] std::string wrong_length(FacetKind kind, std::string_view limit,
                                         Count count) const {
    const bool exact = type_.find(FacetKind::kLength) != nullptr;
    return fmt::format(
        "it has {} and must have {} {} ({})", counted(length_of(type_, text_), length_unit(type_)),
        exact ? "exactly" : limit, count, to_string(exact ? FacetKind::kLength : kind));
  }

  [[nodiscard]] std::string wrong_pattern() const {
    const auto failed =
        std::find_if(type_.patterns.begin(), type_.patterns.end() - 1,
                     [&](const PatternRef& pattern) { return !pattern->matches(text_); });
    const std::string& source = (*failed)->source();
    const std::string_view trimmed = trim_space(text_);
    std::string_view remark;
    if (source.starts_with('^') || source.ends_with('$')) {
      remark = R"(, in which "^" and "$" are ordinary characters)";
    } else if (trimmed != text_ && (*failed)->matches(trimmed)) {
      remark = ", and the white space around it counts";
    }
    return fmt::format("it must match the pattern {}{}", quote(source), remark);
  }

  [[nodiscard]] std::string wrong_value() const {
    const std::size_t count = type_.values.size();
    if (count == 0) return "the type has no values (enumeration)";
    if (count == 1) return "it must be " + expectation(type_);
    const std::string allowed =
        count > kMostListed ? fmt::format("one of {} values", count) : expectation(type_);
    return fmt::format("it must be {} (enumeration){}", allowed, suggestion(type_, text_));
  }

  [[nodiscard]] std::string out_of_bounds(const std::optional<Bound>& bound) const {
    const std::optional<OrderedValue> value = parse_ordered(type_.primitive, text_);
    if (!bound || !value) return "";
    std::string_view remark;
    if (compare(*value, bound->value) == std::partial_ordering::unordered) {
      if (is_calendar(type_.primitive)) remark = ", and only one of the two has a time zone";
      if (type_.primitive == Primitive::kDuration) remark = ", however long the months are";
    }
    return fmt::format("it must be {} ({}){}", bound_phrase(*bound, type_.primitive),
                       to_string(bound->kind), remark);
  }

  [[nodiscard]] std::string wrong_item() const {
    std::string_view rest = text_;
    std::size_t number = 1;
    std::string_view item = take_token(rest, type_.white_space);
    for (; !rest.empty() && type_.members[0]->accepts(item, scope_); ++number) {
      item = take_token(rest, type_.white_space);
    }
    return fmt::format("in item {}, {}", number, type_.members[0]->explain(item, scope_));
  }

  [[nodiscard]] std::string wrong_token() const {
    Deriver deriver(type_.token_expression->store, type_.token_expression->root);
    word::ExprId state = deriver.start();
    std::string_view rest = text_;
    std::string_view item;
    std::size_t number = 1;
    for (; !(item = take_token(rest, type_.white_space)).empty(); ++number) {
      const word::ExprId next = deriver.derive(state, [&](word::LetterId letter) {
        return type_.members[letter.index()]->accepts(item, scope_);
      });
      if (next == word::kNothing) break;
      state = next;
    }
    std::vector<DatatypeRef> options;
    for (const word::LetterId letter : deriver.first_letters(state)) {
      options.push_back(type_.members[letter.index()]);
    }
    if (options.empty()) return fmt::format("the list must end before item {}", number);
    const DatatypeRef wanted = any_of(options);
    if (item.empty()) return fmt::format("item {} is missing: {}", number, wanted->expectation());
    return fmt::format("in item {}, {}", number, wanted->explain(item, scope_));
  }

  [[nodiscard]] std::string no_member() const {
    if (type_.members.empty()) return "no value is";
    if (type_.members.size() == 1 || type_.variety == Variety::kExcept) {
      const Model& member = type_.member(0);
      return Explanation(member, raw_, scope_).reason(find_fault(member, raw_, scope_));
    }
    return fmt::format("it must be {}{}", expectation(type_), suggestion(type_, trim_space(text_)));
  }

  const Model& type_;
  std::string_view raw_;
  const NamespaceScope& scope_;
  std::string text_;
};

}  // namespace

std::string quote_value(const Model& type, const Literal& literal) {
  if (!is_qualified(type.primitive)) return quote(literal.text);
  const std::optional<ExpandedName> name = literal.bindings.expand(literal.text);
  return quote(name ? to_string(*name) : literal.text);
}

std::string shown_name(const Model& type) {
  if (!type.name.empty() || type.builtin.empty()) return type.name;
  return (type.white_space == WhiteSpace::kCollapseSpaces ? "" : "xs:") + std::string(type.builtin);
}

std::string expectation(const Model& type) {
  std::vector<std::string> phrases;
  if (type.enumeration) {
    add_alternatives(type, phrases);
    return phrases.empty() ? "nothing" : list_of(phrases, "or", kMostListed);
  }
  std::string phrase;
  switch (type.variety) {
    case Variety::kAtomic:
      phrase = std::string(form_of(type).noun) + range_phrase(type) + length_phrase(type);
      break;
    case Variety::kList:
      phrase =
          fmt::format("a list{}, each item {}", length_phrase(type), expectation(type.member(0)));
      break;
    case Variety::kUnion:
      for (const DatatypeRef& member : type.members) add_alternatives(member->model(), phrases);
      phrase = phrases.empty() ? "nothing" : list_of(phrases, "or", kMostListed);
      break;
    case Variety::kExcept:
      return fmt::format("{} other than {}", expectation(type.member(0)),
                         expectation(type.member(1)));
    case Variety::kTokens: return token_phrase(type);
  }
  if (!type.patterns.empty()) phrase += " matching " + quote(type.patterns.back()->source());
  return phrase;
}

std::string Datatype::explain(std::string_view text, const NamespaceScope& scope) const {
  return Explanation(*model_, text, scope).sentence();
}

std::string Datatype::expectation() const { return datatype::expectation(*model_); }

}  // namespace hedge::datatype
