#include "xslt/strings.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "base/sorted_set.h"
#include "base/unicode.h"
#include "datatype/analysis.h"
#include "datatype/build.h"

// Walks over datatypes recurse, as far as datatype::kDeepestNesting allows.
namespace hedge::xslt {
namespace {

using datatype::DatatypeRef;
using datatype::Description;
using datatype::FacetKind;
using datatype::Primitive;
using datatype::Variety;
using datatype::WhiteSpace;

constexpr std::size_t kMostMembers = 1000;
constexpr std::size_t kLongestPattern = 4000;
constexpr std::string_view kAnything = R"([\s\S]*)";
constexpr std::string_view kUnnormalized = R"(\s[\s\S]*|[\s\S]*\s|[\s\S]*(\s\s|[\t\n\r])[\s\S]*)";

// The spellings of the built-in types, from the narrowest on.
constexpr auto kUsualPatterns = std::to_array<std::string_view>({
    R"([0-9]+)",
    R"(\+?[0-9]+)",
    R"([+\-]?[0-9]+)",
    R"([+\-]?([0-9]+(\.[0-9]*)?|\.[0-9]+))",
    R"(true|false|0|1)",
    kNcNamePattern,
    R"(\i\c*)",
    R"(\c+)",
    R"(\S+)",
});

bool is_proved_empty(const datatype::Finding& finding) {
  return std::holds_alternative<datatype::None>(finding);
}

DatatypeRef restricted(std::string_view base, const std::vector<datatype::FacetSource>& facets) {
  Diagnostics unused;
  return datatype::restrict(datatype::builtin(base), facets, unused);
}

// The listed values of a type whose values are strings; false if it is not such a type.
bool add_listed(const DatatypeRef& type, Strings::List& listed) {
  const Description& parts = type->description();
  if (parts.variety == Variety::kExcept) return add_listed(parts.members[0], listed);
  if (parts.variety == Variety::kUnion) {
    return std::all_of(parts.members.begin(), parts.members.end(),
                       [&](const DatatypeRef& member) { return add_listed(member, listed); });
  }
  if (parts.primitive != Primitive::kString || !parts.enumeration) return false;
  for (const datatype::Literal& literal : *parts.enumeration) listed.push_back(literal.text);
  return true;
}

bool treats_space(const DatatypeRef& type, bool (*wanted)(WhiteSpace)) {
  const Description& parts = type->description();
  if (parts.variety != Variety::kUnion && parts.variety != Variety::kExcept) {
    return wanted(parts.white_space) || type->accepts_everything();
  }
  return std::all_of(parts.members.begin(), parts.members.end(),
                     [&](const DatatypeRef& member) { return treats_space(member, wanted); });
}

// Whether a string belongs exactly if it does after normalize-space().
bool ignores_space(const DatatypeRef& type) {
  return treats_space(type, [](WhiteSpace own) { return own == WhiteSpace::kCollapse; });
}

std::string alternatives(const Strings::List& texts) {
  std::string pattern;
  for (const std::string& text : texts) {
    pattern += (&text == texts.data() ? "" : "|") + escape_pattern(text);
  }
  return pattern;
}

const Description& without_exceptions(const DatatypeRef& type) {
  const Description& parts = type->description();
  return parts.variety == Variety::kExcept ? without_exceptions(parts.members[0]) : parts;
}

// The most characters that the facets allow, as the end of a quantifier.
std::string longest(const Description& parts) {
  for (const FacetKind kind : {FacetKind::kLength, FacetKind::kMaxLength}) {
    const datatype::Facet* facet = parts.find(kind);
    if (facet != nullptr && parts.primitive == Primitive::kString) return facet->value;
  }
  return "";
}

}  // namespace

std::string escape_pattern(std::string_view text) {
  std::string pattern;
  for (const char character : text) {
    if (std::string_view(R"(\|.?*+(){}[]-^)").find(character) != std::string_view::npos) {
      pattern += '\\';
    }
    pattern += character;
  }
  return pattern;
}

Strings::Strings(compare::Vocabulary& vocabulary, Budget& budget)
    : vocabulary_(vocabulary),
      budget_(budget),
      any_(of(datatype::any_string())),
      none_(of(datatype::nothing())),
      empty_text_(of(datatype::empty_string())),
      blanks_(of(datatype::blank_strings())) {
  patterns_[any_] = kAnything;
  patterns_[blanks_] = R"(\s*)";
  by_pattern_[std::string(kAnything)] = any_;
}

TextSet Strings::of(const List& texts) {
  if (texts.empty()) return none_;
  const auto [entry, is_new] = by_members_.try_emplace(SortedSet(texts).values());
  if (!is_new) return entry->second;
  std::vector<DatatypeRef> options;
  for (const std::string& text : entry->first) {
    options.push_back(datatype::single_value(datatype::any_string(), text));
  }
  return entry->second = of(datatype::any_of(options));
}

TextSet Strings::matching(const std::string& pattern) {
  if (pattern.size() > kLongestPattern) return any_;
  if (const auto known = by_pattern_.find(pattern); known != by_pattern_.end())
    return known->second;
  const TextSet set = of(restricted("string", {{FacetKind::kPattern, pattern}}));
  patterns_.try_emplace(set, pattern);
  return by_pattern_[pattern] = set;
}

TextSet Strings::padded(const std::string& text) {
  if (collapse_space(text) != text) return none_;
  return of(datatype::single_value(datatype::builtin("token"), text));
}

TextSet Strings::numerals(Bounds range) {
  constexpr Count kMostListed = 20;
  constexpr Count kLargestNodeSet = INT32_MAX;
  if (range.max - range.min < kMostListed) {
    List texts;
    for (Count value = range.min; value <= range.max; ++value)
      texts.push_back(std::to_string(value));
    return of(texts);
  }
  const TextSet numbers = of(
      restricted("integer", {{FacetKind::kMinInclusive, std::to_string(range.min)},
                             {FacetKind::kMaxInclusive,
                              std::to_string(std::clamp(kLargestNodeSet, range.min, range.max))}}));
  const std::string digits = range.min == 0 ? "0|[1-9][0-9]*" : "[1-9][0-9]*";
  const TextSet set = subtract(numbers, complement(matching(digits)));
  patterns_.try_emplace(set, digits);
  return set;
}

const Strings::List* Strings::members(TextSet set) {
  const auto [entry, is_new] = members_.try_emplace(set);
  List listed;
  if (is_new &&
      treats_space(type(set), [](WhiteSpace own) { return own == WhiteSpace::kPreserve; }) &&
      add_listed(type(set), listed)) {
    std::erase_if(listed, [&](const std::string& text) { return !has(set, text); });
    entry->second = std::move(listed);
  }
  return entry->second ? &*entry->second : nullptr;
}

TextSet Strings::keep(const List& texts, const std::function<bool(const std::string&)>& wanted) {
  List kept;
  std::copy_if(texts.begin(), texts.end(), std::back_inserter(kept), wanted);
  return of(kept);
}

bool Strings::includes(TextSet larger, TextSet smaller) {
  return subtract(smaller, larger) == none_;
}

bool Strings::are_disjoint(TextSet left, TextSet right) { return subtract(left, right) == left; }

TextSet Strings::unite(const std::vector<TextSet>& options) {
  const SortedSet<TextSet> distinct = SortedSet(options) - SortedSet{none_};
  const bool has_empty_text = distinct.contains(empty_text_);
  std::vector<DatatypeRef> types;
  for (TextSet option : distinct) {
    if (option == empty_text_) continue;
    if (has_empty_text && with_empty_text_.contains(option)) option = with_empty_text_[option];
    if (type(option)->accepts_everything()) return any_;
    types.push_back(type(option));
  }
  const auto is_empty_too = [](const DatatypeRef& own) { return own->accepts(""); };
  if (has_empty_text && std::none_of(types.begin(), types.end(), is_empty_too)) {
    types.push_back(type(empty_text_));
  }
  return types.empty() ? none_ : of(datatype::any_of(types));
}

TextSet Strings::subtract(TextSet set, TextSet excluded) {
  if (set == excluded || type(excluded)->accepts_everything()) return none_;
  if (set == none_ || excluded == none_) return set;
  const std::pair key(set, excluded);
  if (const auto known = differences_.find(key); known != differences_.end()) return known->second;
  const TextSet left = remove(set, excluded);
  if (excluded == empty_text_ && left != set) with_empty_text_.try_emplace(left, set);
  return differences_[key] = left;
}

// Gives `set` itself if nothing of it is excluded.
TextSet Strings::remove(TextSet set, TextSet excluded) {
  const DatatypeRef whole = type(set);
  const DatatypeRef gone = type(excluded);
  const auto remains = [&](const std::string& text) {
    return whole->accepts(text) && !gone->accepts(text);
  };
  // Whether a text is a QName depends on more than the text.
  if (whole->uses_scope() && excluded != empty_text_ && excluded != blanks_) {
    return of(datatype::except(whole, gone));
  }
  if (const List* texts = members(set)) {
    return std::all_of(texts->begin(), texts->end(), remains) ? set : keep(*texts, remains);
  }
  const Description& hole = gone->description();
  if (hole.variety == Variety::kExcept && hole.members[0]->accepts_everything()) {
    const TextSet kept = of(hole.members[1]);
    if (const List* texts = members(kept)) return keep(*texts, remains);
    if (includes(set, kept)) return kept;
  }
  const List* few = members(excluded);
  const bool is_untouched =
      few != nullptr ? std::none_of(few->begin(), few->end(),
                                    [&](const std::string& text) { return has(set, text); })
                     : is_proved_empty(datatype::find_string(std::array{whole, gone}, {}, budget_));
  if (is_untouched) return set;
  if (is_proved_empty(datatype::find_difference(whole, gone, budget_))) return none_;
  const Description& parts = whole->description();
  if (parts.variety != Variety::kExcept) return of(datatype::except(whole, gone));
  return of(
      datatype::except(parts.members[0], datatype::any_of(std::array{parts.members[1], gone})));
}

TextSet Strings::concatenate(const std::vector<TextSet>& parts) {
  std::vector<TextSet> filled = parts;
  std::erase(filled, empty_text_);
  if (filled.size() <= 1) return filled.empty() ? empty_text_ : filled[0];
  std::optional<List> texts = List{""};
  for (const TextSet part : filled) {
    if (part == none_) return none_;
    const List* own = members(part);
    if (!texts || own == nullptr || texts->size() * own->size() > kMostMembers) {
      texts.reset();
      continue;
    }
    for (const std::string& head : std::exchange(*texts, {})) {
      for (const std::string& tail : *own) texts->push_back(head + tail);
    }
  }
  const auto is_short = [](const std::string& text) { return text.size() <= kLongestPattern; };
  if (texts && std::all_of(texts->begin(), texts->end(), is_short)) return of(*texts);
  const auto all_are = [&](auto wanted) {
    return std::all_of(filled.begin(), filled.end(), wanted);
  };
  const bool may_be_empty = all_are([&](TextSet part) { return has(part, ""); });
  if (may_be_empty && !all_are([&](TextSet part) { return part != any_; })) return any_;
  if (may_be_empty && all_are([&](TextSet part) { return includes(blanks_, part); }))
    return blanks_;
  std::string pattern;
  for (const TextSet part : filled) pattern += '(' + pattern_of(part) + ')';
  return matching(pattern);
}

TextSet Strings::repeat(TextSet set, Bounds rounds) {
  if (set == empty_text_ || set == any_) return set;
  const bool may_be_empty = rounds.min == 0 || has(set, "");
  if (rounds.max == 1) return may_be_empty ? unite({set, empty_text_}) : set;
  const TextSet filled = subtract(set, empty_text_);
  for (const TextSet closed : {any_, blanks_}) {
    if (filled == subtract(closed, empty_text_)) return may_be_empty ? closed : filled;
  }
  return matching(fmt::format("({}){{{},{}}}", pattern_of(set), rounds.min,
                              rounds.max == kUnbounded ? "" : std::to_string(rounds.max)));
}

TextSet Strings::normalize_space(TextSet set) {
  if (const auto known = normalized_.find(set); known != normalized_.end()) return known->second;
  const DatatypeRef whole = type(set);
  const Description& parts = whole->description();
  const TextSet unnormalized = matching(std::string(kUnnormalized));
  const auto collapses = [](WhiteSpace own) { return own >= WhiteSpace::kCollapse; };
  TextSet result;
  List listed;
  if (add_listed(whole, listed)) {
    if (const List* exact = members(set)) listed = *exact;
    for (std::string& text : listed) text = collapse_space(text);
    result = keep(listed,
                  [&](const std::string& own) { return !ignores_space(whole) || has(set, own); });
  } else if (parts.variety == Variety::kExcept && !ignores_space(whole)) {
    result = are_disjoint(set, unnormalized) ? set : normalize_space(of(parts.members[0]));
  } else if (treats_space(whole, collapses) || are_disjoint(set, unnormalized)) {
    result = subtract(set, unnormalized);
  } else {
    result =
        subtract(matching(fmt::format("{}{{0,{}}}", kAnyCharacter, longest(parts))), unnormalized);
  }
  if (has(result, "") && are_disjoint(set, blanks_)) result = subtract(result, empty_text_);
  return normalized_[set] = result;
}

const std::string& Strings::pattern_of(TextSet set) {
  if (const auto known = patterns_.find(set); known != patterns_.end()) return known->second;
  std::string pattern = find_pattern(set);
  return patterns_[set] = std::move(pattern);
}

// Guesses a pattern from the description, and has the guess checked.
std::string Strings::find_pattern(TextSet set) {
  if (const List* texts = members(set)) return alternatives(*texts);
  const DatatypeRef whole = type(set);
  const Description& parts = without_exceptions(whole);
  List guesses;
  if (List listed; add_listed(whole, listed)) guesses.push_back(alternatives(listed));
  for (const datatype::Facet& facet : parts.facets) {
    if (facet.kind == FacetKind::kPattern) guesses.push_back(facet.value);
  }
  if (parts.variety == Variety::kUnion) {
    guesses.emplace_back();
    for (const DatatypeRef& member : parts.members) {
      guesses.back() += (guesses.back().empty() ? "(" : "|(") + pattern_of(of(member)) + ')';
    }
  }
  if (parts.white_space >= WhiteSpace::kCollapse) {
    guesses.insert(guesses.end(), kUsualPatterns.begin(), kUsualPatterns.end());
  }
  const int fewest = has(set, "") ? 0 : 1;
  guesses.push_back(fmt::format("{}{{{},{}}}", kAnyCharacter, fewest, longest(parts)));
  for (const std::string& guess : guesses) {
    for (const std::string& pattern : {guess, R"(\s*()" + guess + R"()\s*)"}) {
      const TextSet guessed = matching(pattern);
      if (is_proved_empty(datatype::find_difference(whole, type(guessed), budget_))) {
        return guessed == any_ ? std::string(kAnything) : pattern;
      }
    }
  }
  return fmt::format("{}{{{},}}", kAnyCharacter, fewest);
}

TextSet Strings::spell(const Words& words, ExprId expr,
                       const std::function<TextSet(LetterId)>& of_letter) {
  std::unordered_map<ExprId, TextSet> done{{kNothing, none_}, {kEmptyWord, empty_text_}};
  const std::function<TextSet(ExprId)> visit = [&](ExprId own) {
    if (const auto known = done.find(own); known != done.end()) return known->second;
    budget_.tick();
    std::vector<TextSet> parts;
    for (const ExprId part : words.parts(own)) parts.push_back(visit(part));
    TextSet set;
    switch (words.op(own)) {
      case word::Op::kLetter: set = of_letter(words.letter_of(own)); break;
      case word::Op::kChoice: set = unite(parts); break;
      case word::Op::kSequence: set = concatenate(parts); break;
      case word::Op::kRepeat: set = repeat(parts[0], words.bounds(own)); break;
      default:
        std::erase(parts, empty_text_);
        if (parts.size() <= 1) return done[own] = concatenate(parts);
        parts.clear();
        for (const LetterId letter : words.letters(own)) parts.push_back(of_letter(letter));
        set = repeat(unite(parts), {words.nullable(own) ? 0U : 1U, kUnbounded});
    }
    return done[own] = set;
  };
  return visit(expr);
}

}  // namespace hedge::xslt
