#include "datatype/char_set.h"

#include <unicode/uchar.h>

#include <algorithm>
#include <string>
#include <unordered_map>

#include "base/hash.h"
#include "base/sorted_set.h"

namespace hedge::datatype {
namespace {

struct CategoryRange {
  CodePointRange range;
  std::uint32_t mask;
};

const std::vector<CategoryRange>& category_ranges() {
  static const std::vector<CategoryRange> table = [] {
    std::vector<CategoryRange> ranges;
    auto* sink = &ranges;
    u_enumCharTypes(
        [](const void* context, UChar32 start, UChar32 limit, UCharCategory category) -> UBool {
          (*static_cast<std::vector<CategoryRange>* const*>(context))
              ->push_back({{static_cast<char32_t>(start), static_cast<char32_t>(limit - 1)},
                           U_MASK(category)});
          return 1;
        },
        &sink);
    return ranges;
  }();
  return table;
}

struct OldBlock {
  std::string_view name;
  CodePointRange range;
};

// Where XML Schema 1.0, which follows Unicode 3.1, differs from the Unicode of today.
constexpr OldBlock kOldBlocks[] = {{"CJKUnifiedIdeographsExtensionA", {0x3400, 0x4DB5}},
                                   {"CJKUnifiedIdeographsExtensionB", {0x20000, 0x2A6D6}},
                                   {"HangulSyllables", {0xAC00, 0xD7A3}},
                                   {"ArabicPresentationForms-B", {0xFE70, 0xFEFE}},
                                   {"Specials", {0xFEFF, 0xFEFF}},
                                   {"Specials", {0xFFF0, 0xFFFD}},
                                   {"PrivateUse", {0xE000, 0xF8FF}},
                                   {"PrivateUse", {0xF0000, 0xFFFFD}},
                                   {"PrivateUse", {0x100000, 0x10FFFD}}};

// From the plainest characters to the oddest; the last tier holds all the rest.
struct Tier {
  CodePointRange range;
  unsigned oddness;
};
constexpr Tier kTiers[] = {{{'a', 'z'}, 1},      {{'1', '9'}, 1},    {{'0', '0'}, 1},
                           {{'A', 'Z'}, 1},      {{'-', '.'}, 2},    {{'_', '_'}, 2},
                           {{'(', '/'}, 3},      {{'!', '~'}, 3},    {{' ', ' '}, 4},
                           {{0xC0, 0xD7FF}, 12}, {{'\n', '\n'}, 20}, {{0, kLastCodePoint}, 24}};

}  // namespace

CharSet::CharSet(std::span<const CodePointRange> ranges) {
  std::vector<CodePointRange> sorted(ranges.begin(), ranges.end());
  std::stable_sort(sorted.begin(), sorted.end(), [](CodePointRange left, CodePointRange right) {
    return left.first < right.first;
  });
  for (const CodePointRange range : sorted) {
    if (!ranges_.empty() && range.first <= ranges_.back().last + 1) {
      ranges_.back().last = std::max(ranges_.back().last, range.last);
    } else {
      ranges_.push_back(range);
    }
  }
}

CharSet CharSet::of(std::string_view characters) {
  std::vector<CodePointRange> ranges;
  for (std::size_t at = 0; at < characters.size();) {
    const char32_t character = decode_utf8(characters, at);
    ranges.push_back({character, character});
  }
  return CharSet(ranges);
}

bool CharSet::contains(char32_t character) const {
  const auto found = std::partition_point(
      ranges_.begin(), ranges_.end(), [&](CodePointRange range) { return range.last < character; });
  return found != ranges_.end() && found->first <= character;
}

CharSet CharSet::operator~() const {
  CharSet rest;
  char32_t next = 0;
  for (const CodePointRange range : ranges_) {
    if (range.first > next) rest.ranges_.push_back({next, range.first - 1});
    next = range.last + 1;
  }
  if (next <= kLastCodePoint) rest.ranges_.push_back({next, kLastCodePoint});
  return rest;
}

CharSet CharSet::operator|(const CharSet& other) const {
  std::vector<CodePointRange> both = ranges_;
  both.insert(both.end(), other.ranges_.begin(), other.ranges_.end());
  return CharSet(both);
}

std::size_t CharSet::hash() const {
  std::size_t seed = 0;
  for (const CodePointRange range : ranges_) seed = Hash::of(seed, range.first, range.last);
  return seed;
}

std::optional<CharSet> unicode_category(std::string_view name) {
  constexpr std::string_view kNames =
      " L Lu Ll Lt Lm Lo M Mn Mc Me N Nd Nl No P Pc Pd Ps Pe Pi Pf Po Z Zs Zl Zp S Sm Sc Sk So C Cc"
      " Cf Co Cn ";
  const std::string text(name);
  if (name.size() > 2 || kNames.find(' ' + text + ' ') == std::string_view::npos) return {};
  const auto mask =
      static_cast<std::uint32_t>(u_getPropertyValueEnum(UCHAR_GENERAL_CATEGORY_MASK, text.c_str()));
  std::vector<CodePointRange> ranges;
  for (const CategoryRange& entry : category_ranges()) {
    if ((entry.mask & mask) != 0) ranges.push_back(entry.range);
  }
  return CharSet(ranges);
}

std::optional<CharSet> unicode_block(std::string_view name) {
  std::vector<CodePointRange> ranges;
  for (const OldBlock& block : kOldBlocks) {
    if (block.name == name) ranges.push_back(block.range);
  }
  if (!ranges.empty()) return CharSet(ranges);
  // ICU ignores case, spaces and underscores in names; patterns do not.
  if (name.empty() || name.front() < 'A' || name.front() > 'Z' ||
      name.find_first_of(" _") != std::string_view::npos) {
    return std::nullopt;
  }
  const std::int32_t block = u_getPropertyValueEnum(UCHAR_BLOCK, std::string(name).c_str());
  if (block <= UBLOCK_NO_BLOCK) return std::nullopt;
  constexpr char32_t kAlignment = 16;
  const auto is_inside = [&](char32_t at) {
    return ublock_getCode(static_cast<UChar32>(at)) == block;
  };
  char32_t first = 0;
  while (first <= kLastCodePoint && !is_inside(first)) first += kAlignment;
  char32_t end = first;
  while (end <= kLastCodePoint && is_inside(end)) end += kAlignment;
  return first == end ? CharSet() : CharSet(first, end - 1);
}

unsigned oddness(char32_t character) {
  return std::find_if(std::begin(kTiers), std::end(kTiers) - 1,
                      [&](const Tier& tier) {
                        return character >= tier.range.first && character <= tier.range.last;
                      })
      ->oddness;
}

std::vector<char32_t> plainest_characters(const CharSet& set, std::size_t most) {
  std::vector<char32_t> found;
  for (const Tier& tier : kTiers) {
    if (!found.empty() && tier.oddness > oddness(found.front())) break;
    for (const CodePointRange range : set.ranges()) {
      if (range.first > tier.range.last) break;
      const char32_t last = std::min(range.last, tier.range.last);
      for (char32_t at = std::max(range.first, tier.range.first); at <= last; ++at) {
        if (!is_xml_character(at) || std::count(found.begin(), found.end(), at) > 0) continue;
        found.push_back(at);
        if (found.size() == most) return found;
      }
    }
  }
  return found;
}

Partition::Partition(std::span<const CharSet> sets) {
  std::vector<char32_t> ends = {0};
  for (const CharSet& set : sets) {
    for (const CodePointRange range : set.ranges()) {
      ends.push_back(range.first);
      if (range.last < kLastCodePoint) ends.push_back(range.last + 1);
    }
  }
  starts_ = SortedSet(std::move(ends)).values();

  // Each set gives new labels to the pieces inside it; pieces that end up alike form a class.
  std::vector<std::size_t> labels(starts_.size());
  std::size_t label_count = 1;
  for (const CharSet& set : sets) {
    std::unordered_map<std::size_t, std::size_t> renamed;
    for (const CodePointRange range : set.ranges()) {
      for (std::size_t piece = piece_of(range.first);
           piece < starts_.size() && starts_[piece] <= range.last; ++piece) {
        labels[piece] = renamed.try_emplace(labels[piece], label_count++).first->second;
      }
    }
  }
  std::unordered_map<std::size_t, std::size_t> numbers;
  for (std::size_t piece = 0; piece < starts_.size(); ++piece) {
    const auto [entry, is_new] = numbers.try_emplace(labels[piece], numbers.size());
    if (is_new) first_members_.add(starts_[piece]);
    classes_.emplace_back(entry->second);
  }
  for (char32_t character = 0; character < ascii_.size(); ++character) {
    ascii_[character] = classes_[piece_of(character)];
  }
}

std::size_t Partition::piece_of(char32_t character) const {
  return static_cast<std::size_t>(std::upper_bound(starts_.begin(), starts_.end(), character) -
                                  starts_.begin() - 1);
}

std::vector<CharSet> Partition::classes() const {
  std::vector<std::vector<CodePointRange>> ranges(size());
  for (std::size_t piece = 0; piece < starts_.size(); ++piece) {
    const char32_t last = piece + 1 < starts_.size() ? starts_[piece + 1] - 1 : kLastCodePoint;
    ranges[classes_[piece].index()].push_back({starts_[piece], last});
  }
  return {ranges.begin(), ranges.end()};
}

}  // namespace hedge::datatype
