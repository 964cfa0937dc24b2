#include "base/unicode.h"

#include <algorithm>

namespace hedge {
namespace {

constexpr CodePointRange kXmlCharacters[] = {
    {0x9, 0xA}, {0xD, 0xD}, {0x20, 0xD7FF}, {0xE000, 0xFFFD}, {0x10000, kLastCodePoint}};

constexpr CodePointRange kNameStartCharacters[] = {
    {':', ':'},       {'A', 'Z'},       {'_', '_'},       {'a', 'z'},
    {0xC0, 0xD6},     {0xD8, 0xF6},     {0xF8, 0x2FF},    {0x370, 0x37D},
    {0x37F, 0x1FFF},  {0x200C, 0x200D}, {0x2070, 0x218F}, {0x2C00, 0x2FEF},
    {0x3001, 0xD7FF}, {0xF900, 0xFDCF}, {0xFDF0, 0xFFFD}, {0x10000, 0xEFFFF}};

constexpr CodePointRange kNameCharacters[] = {
    {'-', '.'},       {'0', ':'},       {'A', 'Z'},        {'_', '_'},       {'a', 'z'},
    {0xB7, 0xB7},     {0xC0, 0xD6},     {0xD8, 0xF6},      {0xF8, 0x37D},    {0x37F, 0x1FFF},
    {0x200C, 0x200D}, {0x203F, 0x2040}, {0x2070, 0x218F},  {0x2C00, 0x2FEF}, {0x3001, 0xD7FF},
    {0xF900, 0xFDCF}, {0xFDF0, 0xFFFD}, {0x10000, 0xEFFFF}};

bool contains(std::span<const CodePointRange> ranges, char32_t character) {
  for (const CodePointRange& range : ranges) {
    if (character <= range.last) return character >= range.first;
  }
  return false;
}

constexpr bool is_continuation(char byte) {
  return (static_cast<unsigned char>(byte) & 0xC0U) == 0x80;
}

}  // namespace

char32_t decode_multibyte_utf8(std::string_view text, std::size_t& offset) {
  constexpr char32_t kSmallest[] = {0, 0x80, 0x800, 0x10000};
  const auto lead = static_cast<unsigned char>(text[offset++]);
  if (lead < 0xC0 || lead > 0xF4) return kMalformedUtf8;
  const std::size_t trailing = lead >= 0xF0 ? 3 : lead >= 0xE0 ? 2 : 1;
  if (text.size() - offset < trailing) return kMalformedUtf8;
  char32_t character = lead & (0x3FU >> trailing);
  for (const char byte : text.substr(offset, trailing)) {
    if (!is_continuation(byte)) return kMalformedUtf8;
    character = character << 6U | (static_cast<unsigned char>(byte) & 0x3FU);
  }
  const bool is_surrogate = character >= 0xD800 && character <= 0xDFFF;
  if (character < kSmallest[trailing] || character > kLastCodePoint || is_surrogate) {
    return kMalformedUtf8;
  }
  offset += trailing;
  return character;
}

void append_utf8(std::string& text, char32_t character) {
  constexpr char32_t kLeads[] = {0, 0xC0, 0xE0, 0xF0};
  unsigned trailing = character < 0x80 ? 0 : character < 0x800 ? 1 : character < 0x10000 ? 2 : 3;
  text += static_cast<char>(kLeads[trailing] | character >> (6 * trailing));
  while (trailing-- > 0) text += static_cast<char>(0x80U | (character >> (6 * trailing) & 0x3FU));
}

std::size_t count_characters(std::string_view utf8) {
  return utf8.size() -
         static_cast<std::size_t>(std::count_if(utf8.begin(), utf8.end(), is_continuation));
}

std::span<const CodePointRange> xml_characters() { return kXmlCharacters; }
std::span<const CodePointRange> name_start_characters() { return kNameStartCharacters; }
std::span<const CodePointRange> name_characters() { return kNameCharacters; }

bool is_xml_character(char32_t character) { return contains(kXmlCharacters, character); }
bool is_name_start_character(char32_t character) {
  return contains(kNameStartCharacters, character);
}
bool is_name_character(char32_t character) { return contains(kNameCharacters, character); }

bool is_nmtoken(std::string_view text) {
  for (std::size_t offset = 0; offset < text.size();) {
    if (!is_name_character(decode_utf8(text, offset))) return false;
  }
  return !text.empty();
}

bool is_name(std::string_view text) {
  std::size_t offset = 0;
  return is_nmtoken(text) && is_name_start_character(decode_utf8(text, offset));
}

bool is_ncname(std::string_view text) {
  return is_name(text) && text.find(':') == std::string_view::npos;
}

std::string_view trim_space(std::string_view text) {
  while (!text.empty() && is_xml_space(text.front())) text.remove_prefix(1);
  while (!text.empty() && is_xml_space(text.back())) text.remove_suffix(1);
  return text;
}

std::vector<std::string_view> split_at_space(std::string_view text) {
  std::vector<std::string_view> tokens;
  for (text = trim_space(text); !text.empty(); text = trim_space(text)) {
    tokens.emplace_back(text.begin(), std::find_if(text.begin(), text.end(), is_xml_space));
    text.remove_prefix(tokens.back().size());
  }
  return tokens;
}

std::string collapse_space(std::string_view text) {
  std::string collapsed;
  for (const char character : trim_space(text)) {
    if (!is_xml_space(character)) {
      collapsed += character;
    } else if (collapsed.back() != ' ') {
      collapsed += ' ';
    }
  }
  return collapsed;
}

}  // namespace hedge
