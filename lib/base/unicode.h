// UTF-8, and the classes of characters that XML 1.0 (fifth edition) defines.
#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace hedge {

inline constexpr char32_t kLastCodePoint = 0x10FFFF;
inline constexpr char32_t kMalformedUtf8 = 0xFFFFFFFF;

struct CodePointRange {
  char32_t first;
  char32_t last;
  bool operator==(const CodePointRange&) const = default;
};

char32_t decode_multibyte_utf8(std::string_view text, std::size_t& offset);

// The character at `offset`, which moves past it; kMalformedUtf8 skips one byte.
inline char32_t decode_utf8(std::string_view text, std::size_t& offset) {
  const auto lead = static_cast<unsigned char>(text[offset]);
  if (lead >= 0x80) return decode_multibyte_utf8(text, offset);
  ++offset;
  return lead;
}

void append_utf8(std::string& text, char32_t character);
std::size_t count_characters(std::string_view utf8);

// Each is sorted.
std::span<const CodePointRange> xml_characters();
std::span<const CodePointRange> name_start_characters();
std::span<const CodePointRange> name_characters();

bool is_xml_character(char32_t character);
bool is_name_start_character(char32_t character);
bool is_name_character(char32_t character);

bool is_name(std::string_view text);
bool is_ncname(std::string_view text);
bool is_nmtoken(std::string_view text);

constexpr bool is_xml_space(char character) {
  return character == ' ' || character == '\n' || character == '\t' || character == '\r';
}

// True for the empty string too.
inline bool is_blank(std::string_view text) {
  for (const char character : text) {
    if (!is_xml_space(character)) return false;
  }
  return true;
}

std::string_view trim_space(std::string_view text);
std::vector<std::string_view> split_at_space(std::string_view text);
// Trims the text and turns each run of white space into one space.
std::string collapse_space(std::string_view text);

}  // namespace hedge
