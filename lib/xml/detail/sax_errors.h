// Puts libxml2's errors into the words of someone who wants to mend the document.
#pragma once

#include <string>
#include <string_view>

#include "xml/detail/text_window.h"

namespace hedge::xml {

// The name of the element that holds an entity's content while it is parsed.
inline constexpr std::string_view kWrapperStartTag = "<entity.content>";
inline constexpr std::string_view kWrapperEndTag = "</entity.content>";

struct SaxError {
  int code = 0;
  std::string_view message;
  std::string subject;            // The name that the message is about, if any.
  std::string_view open_element;  // The local name of the innermost.
  Offset offset = 0;
  bool in_entity = false;
};

struct Complaint {
  Offset offset;
  std::string message;
};

Complaint explain(const SaxError& error, TextWindow& window);

}  // namespace hedge::xml
