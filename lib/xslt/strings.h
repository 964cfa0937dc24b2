// Sets of strings: what a value may be. They are datatypes, so the type of an input reaches the
// output unchanged. Where an operation is not exact, its result is larger.
#pragma once

#include <functional>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "compare/vocabulary.h"
#include "xslt/words.h"

namespace hedge::xslt {

using TextSet = compare::TypeId;

// `text` as a pattern of XML Schema that matches just it.
std::string escape_pattern(std::string_view text);

inline constexpr std::string_view kAnyCharacter = R"([\s\S])";
inline constexpr std::string_view kNcNamePattern = R"([\i-[:]][\c-[:]]*)";

class Strings {
 public:
  using List = std::vector<std::string>;

  Strings(compare::Vocabulary& vocabulary, Budget& budget);

  [[nodiscard]] datatype::DatatypeRef type(TextSet set) const { return vocabulary_.type(set); }
  TextSet of(const datatype::DatatypeRef& type) { return vocabulary_.intern(type); }
  TextSet of(const List& texts);
  TextSet just(const std::string& text) { return of(List{text}); }
  TextSet matching(const std::string& pattern);
  // The strings that normalize-space() turns into `text`.
  TextSet padded(const std::string& text);
  // The whole numbers of a range, as XPath writes them.
  TextSet numerals(Bounds range);

  [[nodiscard]] TextSet any() const { return any_; }
  [[nodiscard]] TextSet none() const { return none_; }
  [[nodiscard]] TextSet empty_text() const { return empty_text_; }
  [[nodiscard]] TextSet blanks() const { return blanks_; }  // The empty string too.

  // Null unless the set is plainly finite.
  const List* members(TextSet set);
  [[nodiscard]] bool has(TextSet set, std::string_view text) const {
    return type(set)->accepts(text);
  }
  // These two are true only if that is proved.
  bool includes(TextSet larger, TextSet smaller);
  bool are_disjoint(TextSet left, TextSet right);

  TextSet unite(const std::vector<TextSet>& options);
  // none() if nothing is left.
  TextSet subtract(TextSet set, TextSet excluded);
  TextSet complement(TextSet set) { return subtract(any_, set); }
  TextSet concatenate(const std::vector<TextSet>& parts);
  TextSet normalize_space(TextSet set);
  // The concatenations along the words of `expr`.
  TextSet spell(const Words& words, ExprId expr, const std::function<TextSet(LetterId)>& of_letter);

 private:
  TextSet remove(TextSet set, TextSet excluded);
  TextSet repeat(TextSet set, Bounds rounds);
  TextSet keep(const List& texts, const std::function<bool(const std::string&)>& wanted);
  const std::string& pattern_of(TextSet set);
  std::string find_pattern(TextSet set);

  compare::Vocabulary& vocabulary_;
  Budget& budget_;
  TextSet any_;
  TextSet none_;
  TextSet empty_text_;
  TextSet blanks_;
  std::unordered_map<TextSet, std::optional<List>> members_;
  std::unordered_map<TextSet, std::string> patterns_;
  std::unordered_map<TextSet, TextSet> with_empty_text_;
  std::unordered_map<TextSet, TextSet> normalized_;
  std::unordered_map<std::string, TextSet> by_pattern_;
  std::map<List, TextSet> by_members_;
  std::map<std::pair<TextSet, TextSet>, TextSet> differences_;
};

}  // namespace hedge::xslt
