#include "xml/escape.h"

namespace hedge::xml {
namespace {

std::string_view reference_for(char character) {
  switch (character) {
    case '&': return "&amp;";
    case '<': return "&lt;";
    case '>': return "&gt;";
    case '"': return "&quot;";
    case '\t': return "&#9;";
    case '\n': return "&#10;";
    default: return "&#13;";
  }
}

std::string escape(std::string_view text, std::string_view special) {
  std::string escaped;
  escaped.reserve(text.size());
  for (const char character : text) {
    if (special.find(character) == std::string_view::npos) {
      escaped += character;
    } else {
      escaped += reference_for(character);
    }
  }
  return escaped;
}

}  // namespace

std::string escape_text(std::string_view text) { return escape(text, "&<>\r"); }

std::string escape_attribute(std::string_view value) { return escape(value, "&<\"\t\n\r"); }

}  // namespace hedge::xml
