// The small productions of XML 1.0 that the prolog, the DTD and entity values have in common.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

#include "base/diagnostic.h"
#include "base/scanner.h"

namespace hedge::xml {

[[noreturn]] void fail_not_well_formed(SourcePosition position, std::string message);

inline constexpr std::string_view kByteOrderMark = "\xEF\xBB\xBF";

bool starts_with_name(std::string_view text);
// The length in bytes of the run of name characters that `text` starts with.
std::size_t name_length(std::string_view text);

// The offset of the first thing in `text` that is not the UTF-8 of an XML character.
std::optional<std::size_t> find_illegal_character(std::string_view text);
// Says what is wrong with the illegal character that `text` starts with.
std::string describe_illegal_character(std::string_view text);
// Fails unless the next `length` bytes of `scanner` are XML characters.
void check_characters(const Scanner& scanner, std::size_t length);

// A reference to a character or a general entity.
struct ParsedReference {
  std::size_t length = 0;
  char32_t character = 0;
  std::string_view entity;  // Empty for a character reference.
};

// `text` starts with `&`. Throws a SyntaxError without a position.
ParsedReference parse_reference(std::string_view text);
// The character that `lt`, `amp` and their like stand for.
std::optional<char> predefined_entity(std::string_view name);

// Trims spaces and joins their runs. Other white space stays: it came from character references.
std::string collapse_spaces(std::string_view value);

// Each of these moves past what it returns, or fails.
bool take_space(Scanner& scanner);
std::string_view take_name(Scanner& scanner, std::string_view what);
std::string_view take_name_without_colon(Scanner& scanner, std::string_view what);
std::string_view take_quoted(Scanner& scanner, std::string_view what);
std::string_view take_comment(Scanner& scanner);

struct InstructionText {
  std::string_view target;
  std::string_view data;
};
InstructionText take_instruction(Scanner& scanner);

// Faults that both libxml2 and our own readers can meet.
inline constexpr std::string_view kStrayAmpersand =
    R"("&" must start a reference that ends in ";"; write "&amp;" for the character itself)";
inline constexpr std::string_view kMalformedCharacterReference =
    R"(a character reference must look like "&#233;" or "&#xE9;")";
inline constexpr std::string_view kHyphensInComment = R"("--" is not allowed inside a comment)";
inline constexpr std::string_view kMisplacedDeclaration =
    "the XML declaration must be the very first thing in the file: remove the blank lines, spaces "
    "or other text before it";

}  // namespace hedge::xml
