// The inference rules of section 6, one for one. The attributes and children that a pattern is
// held against are a subset of their element's, written as a mask.
#include <algorithm>
#include <bit>
#include <map>
#include <tuple>

#include "base/unicode.h"
#include "random_schemas/random_relaxng.h"

namespace hedge::testing {
namespace {

using Kind = Pattern::Kind;
using Mask = unsigned;

constexpr std::size_t kMostItems = 10;

// An attribute has a name, a child element has an element, and a string has neither.
struct Item {
  std::string_view text;
  const ExpandedName* name = nullptr;
  const Element* element = nullptr;
};

using Verdicts = std::map<std::pair<const Element*, std::size_t>, bool>;

class Matcher {
 public:
  // Attributes come first.
  Matcher(const Grammar& grammar, Verdicts& verdicts, std::vector<Item> items)
      : grammar_(grammar), verdicts_(verdicts), items_(std::move(items)) {
    for (std::size_t index = 0; index < items_.size(); ++index) {
      if (items_[index].name != nullptr) attributes_ |= 1U << index;
    }
  }

  bool matches_all(const Pattern& pattern) { return matches(pattern, (1U << items_.size()) - 1); }

 private:
  bool matches(const Pattern& pattern, Mask mask) {
    const auto known = known_.find({&pattern, mask});
    if (known != known_.end()) return known->second;
    const bool result = infer(pattern, mask);
    return known_[{&pattern, mask}] = result;
  }

  bool infer(const Pattern& pattern, Mask mask) {
    const std::vector<Pattern>& operands = pattern.operands;
    switch (pattern.kind) {
      case Kind::kEmpty: return mask == 0;
      case Kind::kNotAllowed: return false;
      case Kind::kText: return has_only_strings(mask);
      case Kind::kChoice: return matches(operands[0], mask) || matches(operands[1], mask);
      case Kind::kOneOrMore:
        return matches(operands[0], mask) || any_split(mask, [&](Mask first, Mask rest) {
                 return first != 0 && rest != 0 && precedes(first, rest) &&
                        matches(operands[0], first) && matches(pattern, rest);
               });
      case Kind::kGroup:
      case Kind::kInterleave:
        return any_split(mask, [&](Mask first, Mask rest) {
          return (pattern.kind == Kind::kInterleave || precedes(first, rest)) &&
                 matches(operands[0], first) && matches(operands[1], rest);
        });
      default: return std::has_single_bit(mask) && matches_item(pattern, mask);
    }
  }

  bool matches_item(const Pattern& pattern, Mask mask) {
    const Item& item = items_[static_cast<std::size_t>(std::countr_zero(mask))];
    if (pattern.kind == Kind::kRef) {
      return item.element != nullptr && matches_element(pattern.definition, *item.element);
    }
    if (pattern.kind == Kind::kAttribute) {
      return item.name != nullptr && pattern.names->contains(*item.name) &&
             matches_weakly(pattern.operands[0], {}, item.text);
    }
    if (!has_only_strings(mask)) return false;
    if (pattern.kind == Kind::kData) {
      return pattern.strings->contains(item.text) &&
             (pattern.operands.empty() || !matches(pattern.operands[0], mask));
    }
    std::vector<Item> tokens;
    for (const std::string_view token : split_at_space(item.text)) tokens.push_back({token});
    return matches_sequence(pattern.operands[0], tokens);
  }

  bool matches_element(std::size_t index, const Element& element) {
    const Grammar::Definition& definition = grammar_.elements[index];
    if (!definition.names->contains(element.name)) return false;
    const auto known = verdicts_.find({&element, index});
    if (known != verdicts_.end()) return known->second;
    std::vector<Item> items;
    for (const auto& [name, value] : element.attributes) items.push_back({value, &name});
    if (element.children.empty())
      return matches_weakly(definition.content, items, element.final_text);
    for (const Element& child : element.children) {
      if (!is_blank(child.text_before)) items.push_back({child.text_before});
      items.push_back({.element = &child});
    }
    if (!is_blank(element.final_text)) items.push_back({element.final_text});
    const bool result = matches_sequence(definition.content, items);
    return verdicts_[{&element, index}] = result;
  }

  // Blank text may also count as no child at all, and no text counts as the empty string.
  bool matches_weakly(const Pattern& pattern, std::vector<Item> attributes, std::string_view text) {
    if (is_blank(text) && matches_sequence(pattern, attributes)) return true;
    attributes.push_back({text});
    return matches_sequence(pattern, attributes);
  }

  bool matches_sequence(const Pattern& pattern, const std::vector<Item>& items) {
    return Matcher(grammar_, verdicts_, items).matches_all(pattern);
  }

  [[nodiscard]] bool has_only_strings(Mask mask) const {
    for (std::size_t index = 0; index < items_.size(); ++index) {
      const Item& item = items_[index];
      if ((mask >> index & 1U) != 0 && (item.name != nullptr || item.element != nullptr))
        return false;
    }
    return true;
  }

  // Whether the children in `first` all come before those in `rest`.
  [[nodiscard]] bool precedes(Mask first, Mask rest) const {
    return static_cast<int>(std::bit_width(first & ~attributes_)) <=
           std::countr_zero(rest & ~attributes_);
  }

  template <class Predicate>
  static bool any_split(Mask mask, Predicate fits) {
    for (Mask first = mask;; first = (first - 1) & mask) {
      if (fits(first, mask & ~first)) return true;
      if (first == 0) return false;
    }
  }

  const Grammar& grammar_;
  Verdicts& verdicts_;
  std::vector<Item> items_;
  Mask attributes_ = 0;
  std::map<std::pair<const Pattern*, Mask>, bool> known_;
};

bool is_too_wide(const Element& element) {
  const auto has_many_tokens = [](const std::string& text) {
    return split_at_space(text).size() > kMostItems;
  };
  std::size_t items = element.attributes.size() + element.children.size() + 1;
  for (const Element& child : element.children) {
    if (!is_blank(child.text_before)) ++items;
  }
  return items > kMostItems || has_many_tokens(element.final_text) ||
         std::any_of(element.attributes.begin(), element.attributes.end(),
                     [&](const auto& attribute) { return has_many_tokens(attribute.second); }) ||
         std::any_of(element.children.begin(), element.children.end(), is_too_wide);
}

}  // namespace

std::optional<bool> naive_match(const Grammar& grammar, const Element& root) {
  if (is_too_wide(root)) return std::nullopt;
  Verdicts verdicts;
  return Matcher(grammar, verdicts, {{.element = &root}}).matches_all(grammar.start);
}

}  // namespace hedge::testing
