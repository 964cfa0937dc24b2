// The letters of content models: element types, text rules and attribute rules in one alphabet.
#pragma once

#include <cstdint>

#include "base/ids.h"
#include "word/expression.h"

namespace hedge::schema {

using ElementId = Id<struct ElementTag>;
using TextId = Id<struct TextTag>;
using AttributeId = Id<struct AttributeTag>;

// The kind lies in a letter's two lowest bits, so a signature tells which kinds occur.
enum class LetterKind : std::uint8_t { kElement, kText, kAttribute };

inline constexpr word::Signature kElementLetters = 0x1111111111111111;
inline constexpr word::Signature kTextLetters = kElementLetters << 1U;
inline constexpr word::Signature kAttributeLetters = kElementLetters << 2U;

constexpr word::LetterId to_letter(LetterKind kind, std::size_t index) {
  return word::LetterId(index << 2U | static_cast<std::size_t>(kind));
}
constexpr word::LetterId to_letter(ElementId id) {
  return to_letter(LetterKind::kElement, id.index());
}
constexpr word::LetterId to_letter(TextId id) { return to_letter(LetterKind::kText, id.index()); }
constexpr word::LetterId to_letter(AttributeId id) {
  return to_letter(LetterKind::kAttribute, id.index());
}

constexpr LetterKind kind_of(word::LetterId letter) {
  return static_cast<LetterKind>(letter.index() & 3U);
}
constexpr ElementId element_of(word::LetterId letter) { return ElementId(letter.index() >> 2U); }
constexpr TextId text_of(word::LetterId letter) { return TextId(letter.index() >> 2U); }
constexpr AttributeId attribute_of(word::LetterId letter) {
  return AttributeId(letter.index() >> 2U);
}

}  // namespace hedge::schema
