// Sets of characters, the named ones of Unicode, and the classes that several sets cut out.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "base/ids.h"
#include "base/unicode.h"

namespace hedge::datatype {

class CharSet {
 public:
  CharSet() = default;
  // The ranges may overlap and come in any order.
  explicit CharSet(std::span<const CodePointRange> ranges);
  CharSet(char32_t first, char32_t last) : ranges_{{first, last}} {}
  static CharSet of(std::string_view characters);

  [[nodiscard]] bool contains(char32_t character) const;
  [[nodiscard]] bool empty() const { return ranges_.empty(); }
  // Sorted, with gaps between them.
  [[nodiscard]] const std::vector<CodePointRange>& ranges() const { return ranges_; }

  CharSet operator~() const;
  CharSet operator|(const CharSet& other) const;
  CharSet operator-(const CharSet& other) const { return ~(~*this | other); }
  CharSet operator&(const CharSet& other) const { return *this - ~other; }

  bool operator==(const CharSet&) const = default;
  [[nodiscard]] std::size_t hash() const;

 private:
  std::vector<CodePointRange> ranges_;
};

// By the names that patterns use, such as "Lu" and "BasicLatin".
std::optional<CharSet> unicode_category(std::string_view name);
std::optional<CharSet> unicode_block(std::string_view name);

// How odd a character looks in an example, from 1 for letters and digits.
unsigned oddness(char32_t character);
// The least odd XML characters of `set`, the plainest first; at most `most` of them.
std::vector<char32_t> plainest_characters(const CharSet& set, std::size_t most);

using ClassId = Id<struct CharClassTag>;

// The coarsest classes of characters such that each of some sets is a union of classes.
class Partition {
 public:
  explicit Partition(std::span<const CharSet> sets);

  [[nodiscard]] std::size_t size() const { return first_members_.size(); }
  [[nodiscard]] ClassId class_of(char32_t character) const {
    return character < ascii_.size() ? ascii_[character] : classes_[piece_of(character)];
  }
  [[nodiscard]] char32_t first_member(ClassId id) const { return first_members_[id]; }
  [[nodiscard]] std::vector<CharSet> classes() const;

 private:
  [[nodiscard]] std::size_t piece_of(char32_t character) const;

  std::array<ClassId, 128> ascii_;
  std::vector<char32_t> starts_;  // Of the pieces between the ends of all ranges.
  std::vector<ClassId> classes_;  // Of the pieces.
  IdVector<ClassId, char32_t> first_members_;
};

}  // namespace hedge::datatype
