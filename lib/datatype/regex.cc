#include "datatype/regex.h"

#include <fmt/core.h>

#include <string>
#include <variant>

#include "base/budget.h"
#include "base/scanner.h"
#include "base/wording.h"
#include "datatype/build.h"
#include "datatype/decimal.h"

namespace hedge::datatype {
namespace {

using word::ExprId;

constexpr bool is_one_of(char character, std::string_view options) {
  return options.find(character) != std::string_view::npos;
}

CharSet category(std::string_view name) { return unicode_category(name).value_or(CharSet()); }

// For the small letters among the multi-character escapes.
CharSet escaped_set(char letter) {
  switch (letter) {
    case 's': return CharSet::of(" \t\n\r");
    case 'i': return CharSet(name_start_characters());
    case 'c': return CharSet(name_characters());
    case 'd': {
      static const CharSet digits = category("Nd");
      return digits;
    }
    default: {
      static const CharSet word = ~(category("P") | category("Z") | category("C"));
      return word;
    }
  }
}

class RegexParser {
 public:
  // The scanner skips one byte-order mark, which must not be the pattern's own first character.
  explicit RegexParser(std::string_view source)
      : source_("\xEF\xBB\xBF" + std::string(source)), in_(source_, {}) {}

  Regex parse() && {
    regex_.root = choice();
    if (!in_.at_end()) fail("\")\" has no \"(\"");
    return std::move(regex_);
  }

 private:
  // What an escape or a member of a class stands for. Only a character can end a range.
  using Member = std::variant<char32_t, CharSet>;

  [[noreturn]] void fail(std::string_view problem) const {
    const std::size_t place = count_characters(source_) - count_characters(in_.rest());
    throw SyntaxError({}, "bad-pattern",
                      in_.at_end() ? fmt::format("{} (at its end)", problem)
                                   : fmt::format("{} (at character {})", problem, place));
  }

  [[noreturn]] void fail_unescaped() const {
    fail(fmt::format(R"("{0}" must be written "\{0}" here)", in_.peek()));
  }

  ExprId letter(const CharSet& set) {
    if (plainest_characters(set, 1).empty()) return word::kNothing;
    return regex_.store.letter(regex_.letters.intern(set));
  }

  static CharSet as_set(const Member& member) {
    const auto* character = std::get_if<char32_t>(&member);
    return character != nullptr ? CharSet(*character, *character) : std::get<CharSet>(member);
  }

  ExprId choice() {
    const NestingGuard guard(budget_);
    std::vector<ExprId> branches;
    do {
      std::vector<ExprId> pieces;
      while (!in_.at_end() && !is_one_of(in_.peek(), "|)")) pieces.push_back(quantified(atom()));
      branches.push_back(regex_.store.sequence(pieces));
    } while (in_.accept("|"));
    return regex_.store.choice(branches);
  }

  ExprId atom() {
    if (in_.accept("(")) {
      if (in_.peek() == '?') fail("XML Schema has no groups that start with \"(?\"");
      const ExprId group = choice();
      if (!in_.accept(")")) fail("\")\" is missing");
      return group;
    }
    if (in_.accept("[")) return letter(character_class());
    if (in_.accept(".")) return letter(~CharSet::of("\n\r"));
    if (is_one_of(in_.peek(), "?*+{")) {
      fail(fmt::format(R"("{0}" has nothing to repeat; the character itself is "\{0}")",
                       in_.peek()));
    }
    if (is_one_of(in_.peek(), "]}")) fail_unescaped();
    return letter(as_set(member()));
  }

  ExprId quantified(ExprId body) {
    word::Bounds bounds;
    if (in_.accept("?")) {
      bounds = {0, 1};
    } else if (in_.accept("*")) {
      bounds = {0, kUnbounded};
    } else if (in_.accept("+")) {
      bounds = {1, kUnbounded};
    } else if (in_.accept("{")) {
      bounds = quantity();
    } else {
      return body;
    }
    if (in_.peek() == '?') fail("XML Schema has no reluctant quantifiers");
    return regex_.store.repeat(body, bounds);
  }

  word::Bounds quantity() {
    const std::string_view least = in_.take_while(is_digit);
    if (least.empty()) fail("a number must follow \"{\"");
    const std::string_view most = in_.accept(",") ? in_.take_while(is_digit) : least;
    if (!most.empty() && parse_decimal(most) < parse_decimal(least)) {
      fail(fmt::format("the bounds {} and {} are out of order", least, most));
    }
    if (!in_.accept("}")) fail("\"}\" is missing");
    return {to_count(least), most.empty() ? kUnbounded : to_count(most)};
  }

  // After the opening bracket.
  CharSet character_class() {
    const NestingGuard guard(budget_);
    const bool negated = in_.accept("^");
    const std::size_t start = in_.offset();
    std::vector<CodePointRange> ranges;
    while (!in_.at_end() && in_.peek() != ']' && !in_.rest().starts_with("-[")) {
      const bool at_edge =
          in_.offset() == start || in_.rest().starts_with("-]") || in_.rest().starts_with("--[");
      if (in_.peek() == '-' && !at_edge) fail_unescaped();
      const CharSet part = range();
      ranges.insert(ranges.end(), part.ranges().begin(), part.ranges().end());
    }
    if (in_.offset() == start && !in_.at_end()) fail("a character class is empty");
    CharSet set = negated ? ~CharSet(ranges) : CharSet(ranges);
    if (in_.accept("-[")) set = set - character_class();
    if (!in_.accept("]")) fail("\"]\" is missing");
    return set;
  }

  CharSet range() {
    if (in_.accept("-")) return CharSet::of("-");
    if (in_.peek() == '[') fail_unescaped();
    const Member first = member();
    if (in_.peek() != '-' || in_.rest().size() == 1 || is_one_of(in_.peek(1), "[]") ||
        in_.rest().starts_with("--[")) {
      return as_set(first);
    }
    in_.take(1);
    if (in_.peek() == '-') fail_unescaped();
    const Member last = member();
    const auto* low = std::get_if<char32_t>(&first);
    const auto* high = std::get_if<char32_t>(&last);
    if (low == nullptr || high == nullptr) fail("the ends of a range must be single characters");
    if (*low > *high) fail("the ends of a range are out of order");
    return {*low, *high};
  }

  Member member() {
    if (!in_.accept("\\")) return in_.take_character();
    if (in_.at_end()) fail(R"(a character must follow "\")");
    const char mark = in_.peek();
    if (is_one_of(mark, "\\|.-^?*+{}()[]")) return in_.take_character();
    if (in_.accept("n")) return U'\n';
    if (in_.accept("r")) return U'\r';
    if (in_.accept("t")) return U'\t';
    if (in_.accept("p")) return property();
    if (in_.accept("P")) return ~property();
    if (is_one_of(mark, "sicdw")) return escaped_set(in_.take(1).front());
    if (is_one_of(mark, "SICDW"))
      return ~escaped_set(static_cast<char>(in_.take(1)[0] - 'A' + 'a'));
    std::string shown;
    std::size_t offset = 0;
    append_utf8(shown, std::min(decode_utf8(in_.rest(), offset), kLastCodePoint));
    fail(fmt::format(R"(XML Schema has no escape "\{}"{})", shown,
                     is_one_of(mark, "$/\"'#@&:;,=_<>!%~ ") ? "; leave out the backslash" : ""));
  }

  CharSet property() {
    if (!in_.accept("{")) fail(R"("{" must follow "\p")");
    const std::string_view name = in_.take_while([](char next) { return next != '}'; });
    if (in_.at_end()) fail("\"}\" is missing");
    std::optional<CharSet> set =
        name.starts_with("Is") ? unicode_block(name.substr(2)) : unicode_category(name);
    if (!set) fail(fmt::format("{} is not a Unicode category or block", quote(name)));
    in_.take(1);
    regex_.names_surrogates |= name.ends_with("Surrogates");
    return std::move(*set);
  }

  std::string source_;
  Scanner in_;
  Budget budget_{Limits{.nesting = kDeepestNesting}};
  Regex regex_;
};

}  // namespace

Regex parse_regex(std::string_view source) { return RegexParser(source).parse(); }

}  // namespace hedge::datatype
