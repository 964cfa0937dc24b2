#include "xml/detail/sax_errors.h"

#include <fmt/core.h>
#include <libxml/parser.h>

#include "base/unicode.h"
#include "base/wording.h"
#include "xml/detail/syntax.h"

namespace hedge::xml {
namespace {

std::string_view fixed_wording(int code) {
  switch (code) {
    case XML_ERR_DOCUMENT_END:
      return "only comments and processing instructions may follow the root element";
    case XML_ERR_RESERVED_XML_NAME: return kMisplacedDeclaration;
    case XML_ERR_ENTITYREF_SEMICOL_MISSING: return kStrayAmpersand;
    case XML_ERR_LT_IN_ATTRIBUTE:
      return R"("<" is not allowed in an attribute value; write "&lt;", or close the quote)";
    case XML_ERR_ATTRIBUTE_NOT_STARTED: return "an attribute value must be in quotes";
    case XML_ERR_ATTRIBUTE_WITHOUT_VALUE: return R"(an attribute needs "=" and a value in quotes)";
    case XML_ERR_SPACE_REQUIRED: return "expected a space, or the end of the tag";
    case XML_ERR_GT_REQUIRED: return R"(expected ">" to end the tag)";
    case XML_ERR_MISPLACED_CDATA_END: return R"("]]>" is not allowed in text; write "]]&gt;")";
    case XML_ERR_HYPHEN_IN_COMMENT: return kHyphensInComment;
    case XML_ERR_INVALID_HEX_CHARREF:
    case XML_ERR_INVALID_DEC_CHARREF:
    case XML_ERR_INVALID_CHARREF: return kMalformedCharacterReference;
    case XML_NS_ERR_QNAME:
      return "a name may have one colon at most, between a prefix and a local name";
    case XML_ERR_INTERNAL_ERROR:
      return "this is neither a tag, a comment, a CDATA section nor a processing instruction";
    default: return {};
  }
}

// The first line, without the name of a function of libxml2, and starting in lower case.
std::string tidy(std::string_view message) {
  if (message.starts_with("xmlParse")) message.remove_prefix(message.find(' ') + 1);
  std::string text(trim_space(message.substr(0, message.find('\n'))));
  if (text.size() > 1 && text[0] >= 'A' && text[0] <= 'Z' && text[1] >= 'a') text[0] += 'a' - 'A';
  return text;
}

std::string describe_open_element(const SaxError& error, TextWindow& window) {
  if (window.name() == SourceName()) return quote(error.open_element);
  return fmt::format("{} from line {}", quote(error.open_element),
                     window.open_element_position().line);
}

Complaint explain_end(const SaxError& error, TextWindow& window) {
  const std::string_view whole = error.in_entity ? "entity" : "file";
  if (!window.has_open_element()) {
    return {window.end(), fmt::format("the {} ends in the middle of markup", whole)};
  }
  return {window.end(), fmt::format("the {} ends before the element {} is closed", whole,
                                    describe_open_element(error, window))};
}

Complaint explain_mismatch(const SaxError& error, TextWindow& window) {
  const Offset tag = window.find_before(error.offset, "</");
  const std::string_view rest = window.from(tag + 2);
  const std::string found = quote(rest.substr(0, name_length(rest)));
  if (!window.has_open_element()) {
    return {tag, fmt::format("the end tag {} has no start tag in the same entity", found)};
  }
  return {tag, fmt::format("the end tag {} does not match the open element {}", found,
                           describe_open_element(error, window))};
}

}  // namespace

Complaint explain(const SaxError& error, TextWindow& window) {
  constexpr std::size_t kLongestCharacter = 4;
  const std::string_view ahead = window.from(error.offset);
  if (find_illegal_character(ahead.substr(0, kLongestCharacter)) == 0U) {
    return {error.offset, describe_illegal_character(ahead)};
  }
  if (error.code == XML_ERR_TAG_NAME_MISMATCH && error.offset <= window.end()) {
    return explain_mismatch(error, window);
  }
  if (error.message.starts_with("xmlParseCharRef")) {
    return {window.find_before(error.offset, "&"),
            "this refers to a character that XML does not allow"};
  }
  if (ahead.empty() && (error.code != XML_ERR_DOCUMENT_END || window.has_open_element()) &&
      error.code < XML_NS_ERR_XML_NAMESPACE) {
    return explain_end(error, window);
  }
  if (error.code == XML_ERR_NAME_REQUIRED) {
    const std::string_view before = window.from(error.offset - 1);
    if (before.starts_with('&')) return {error.offset - 1, std::string(kStrayAmpersand)};
    if (before.starts_with('<')) {
      return {error.offset - 1, R"("<" must start a tag; write "&lt;" for the character itself)"};
    }
    return {error.offset, R"(expected the name of an attribute, ">" or "/>")"};
  }
  if (error.code == XML_ERR_ATTRIBUTE_REDEFINED || error.code == XML_NS_ERR_ATTRIBUTE_REDEFINED) {
    return {window.find_before(error.offset, "<"),
            fmt::format("the attribute {} is given twice", quote(error.subject))};
  }
  const std::string_view wording = fixed_wording(error.code);
  return {error.offset, wording.empty() ? tidy(error.message) : std::string(wording)};
}

}  // namespace hedge::xml
