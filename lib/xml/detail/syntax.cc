#include "xml/detail/syntax.h"

#include <fmt/core.h>
#include <strings.h>

#include <algorithm>
#include <charconv>

#include "base/unicode.h"
#include "base/wording.h"

namespace hedge::xml {
namespace {

bool is_ascii_name_character(char byte) {
  return (byte >= 'a' && byte <= 'z') || (byte >= 'A' && byte <= 'Z') ||
         (byte >= '0' && byte <= ':') || byte == '-' || byte == '.' || byte == '_';
}

ParsedReference parse_character_reference(std::string_view text) {
  const bool hexadecimal = text.starts_with("&#x");
  const char* const digits = text.data() + (hexadecimal ? 3 : 2);
  const char* const limit = text.data() + text.size();
  std::uint32_t value = 0;
  const char* const end = std::from_chars(digits, limit, value, hexadecimal ? 16 : 10).ptr;
  if (end == digits || end == limit || *end != ';') {
    fail_not_well_formed({}, std::string(kMalformedCharacterReference));
  }
  const auto length = static_cast<std::size_t>(end + 1 - text.data());
  if (!is_xml_character(value)) {
    fail_not_well_formed({}, fmt::format("{} refers to a character that XML does not allow",
                                         quote(text.substr(0, length))));
  }
  return {.length = length, .character = value};
}

std::string_view take_until(Scanner& scanner, std::string_view end, std::size_t start,
                            std::string_view what) {
  const std::size_t length = scanner.rest().find(end);
  if (length == std::string_view::npos) {
    scanner.fail_at(start, fmt::format("{} is never closed", what));
  }
  const std::string_view body = scanner.take(length);
  scanner.take(end.size());
  return body;
}

}  // namespace

void fail_not_well_formed(SourcePosition position, std::string message) {
  throw SyntaxError(std::move(position), "syntax", std::move(message));
}

bool starts_with_name(std::string_view text) {
  std::size_t offset = 0;
  return !text.empty() && is_name_start_character(decode_utf8(text, offset));
}

std::size_t name_length(std::string_view text) {
  std::size_t length = 0;
  while (length < text.size()) {
    std::size_t next = length;
    const char32_t character = decode_utf8(text, next);
    if (character < 0x80 ? !is_ascii_name_character(text[length]) : !is_name_character(character)) {
      break;
    }
    length = next;
  }
  return length;
}

std::optional<std::size_t> find_illegal_character(std::string_view text) {
  for (std::size_t offset = 0; offset < text.size();) {
    const std::size_t start = offset;
    const char32_t character = decode_utf8(text, offset);
    const bool is_common = (character >= ' ' && character < 0x80) || character == '\n';
    if (!is_common && !is_xml_character(character)) return start;
  }
  return std::nullopt;
}

std::string describe_illegal_character(std::string_view text) {
  std::size_t offset = 0;
  const char32_t character = decode_utf8(text, offset);
  if (character != kMalformedUtf8) {
    return fmt::format("the character U+{:04X} is not allowed in XML",
                       static_cast<std::uint32_t>(character));
  }
  return fmt::format(
      "the byte 0x{:02X} is not UTF-8, so the file is probably in Latin-1 or another legacy "
      R"(encoding; save it as UTF-8, or name its encoding, as in <?xml version="1.0" )"
      R"(encoding="ISO-8859-1"?>)",
      static_cast<unsigned char>(text[0]));
}

void check_characters(const Scanner& scanner, std::size_t length) {
  if (const auto offset = find_illegal_character(scanner.rest().substr(0, length))) {
    scanner.fail_at(scanner.offset() + *offset,
                    describe_illegal_character(scanner.rest().substr(*offset)));
  }
}

ParsedReference parse_reference(std::string_view text) {
  if (text.starts_with("&#")) return parse_character_reference(text);
  const std::string_view name = text.substr(1, name_length(text.substr(1)));
  if (!starts_with_name(name) || text.substr(1 + name.size(), 1) != ";") {
    fail_not_well_formed({}, std::string(kStrayAmpersand));
  }
  return {.length = name.size() + 2, .entity = name};
}

std::optional<char> predefined_entity(std::string_view name) {
  if (name == "lt") return '<';
  if (name == "gt") return '>';
  if (name == "amp") return '&';
  if (name == "apos") return '\'';
  if (name == "quot") return '"';
  return std::nullopt;
}

std::string collapse_spaces(std::string_view value) {
  std::string collapsed;
  for (const char byte : value) {
    if (byte != ' ' || (!collapsed.empty() && collapsed.back() != ' ')) collapsed += byte;
  }
  if (collapsed.ends_with(' ')) collapsed.pop_back();
  return collapsed;
}

bool take_space(Scanner& scanner) {
  return !scanner.take_while([](char byte) { return is_xml_space(byte); }).empty();
}

std::string_view take_name(Scanner& scanner, std::string_view what) {
  if (!starts_with_name(scanner.rest())) scanner.fail_expecting(what);
  return scanner.take(name_length(scanner.rest()));
}

std::string_view take_name_without_colon(Scanner& scanner, std::string_view what) {
  const std::size_t start = scanner.offset();
  const std::string_view name = take_name(scanner, what);
  if (name.find(':') != std::string_view::npos) {
    scanner.fail_at(start, fmt::format("{} cannot have a colon, as {} has", what, quote(name)));
  }
  return name;
}

std::string_view take_quoted(Scanner& scanner, std::string_view what) {
  if (scanner.peek() != '"' && scanner.peek() != '\'') {
    scanner.fail_expecting(fmt::format("{} in quotes", what));
  }
  const std::size_t start = scanner.offset();
  return take_until(scanner, scanner.take(1), start, "the quote");
}

std::string_view take_comment(Scanner& scanner) {
  const std::size_t start = scanner.offset();
  scanner.expect("<!--");
  const std::string_view body = take_until(scanner, "--", start, "the comment");
  if (!scanner.accept(">")) {
    scanner.fail_at(scanner.offset() - 2, std::string(kHyphensInComment));
  }
  return body;
}

InstructionText take_instruction(Scanner& scanner) {
  const std::size_t start = scanner.offset();
  scanner.expect("<?");
  const std::string_view target = take_name_without_colon(scanner, "the name of an instruction");
  if (target == "xml" && start > 0) scanner.fail_at(start, std::string(kMisplacedDeclaration));
  if (target.size() == 3 && ::strncasecmp(target.data(), "xml", 3) == 0) {
    scanner.fail_at(start, R"(an XML declaration must start with <?xml version="1.0")");
  }
  if (scanner.accept("?>")) return {target, {}};
  if (!take_space(scanner)) scanner.fail_expecting(R"(a space or "?>")");
  return {target, take_until(scanner, "?>", start, "the processing instruction")};
}

}  // namespace hedge::xml
