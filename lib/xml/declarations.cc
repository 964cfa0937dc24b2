#include "xml/declarations.h"

#include "base/unicode.h"
#include "xml/detail/syntax.h"

namespace hedge::xml {
namespace {

// A pseudo-attribute's value may hold references to characters and to the predefined entities.
std::string unescape(std::string_view value) {
  std::string text;
  for (std::size_t at = value.find('&'); at != std::string_view::npos; at = value.find('&')) {
    const ParsedReference reference = parse_reference(value.substr(at));
    text += value.substr(0, at);
    if (reference.entity.empty()) {
      append_utf8(text, reference.character);
    } else if (const std::optional<char> character = predefined_entity(reference.entity)) {
      text += *character;
    } else {
      text += value.substr(at, reference.length);
    }
    value.remove_prefix(at + reference.length);
  }
  return text.append(value);
}

}  // namespace

const AttributeList* Dtd::attributes_of(std::string_view element) const {
  const auto found = attribute_list_index.find(element);
  return found == attribute_list_index.end() ? nullptr : &attribute_lists[found->second];
}

const EntityDeclaration* Dtd::entity(std::string_view name) const {
  const auto found = entity_index.find(name);
  return found == entity_index.end() ? nullptr : &entities[found->second];
}

bool Dtd::is_unparsed_entity(std::string_view name) const {
  const EntityDeclaration* const declared = entity(name);
  return declared != nullptr && !declared->notation.empty();
}

std::optional<std::string> Instruction::pseudo_attribute(std::string_view name) const {
  Scanner scanner(data, position.file);
  try {
    for (take_space(scanner); !scanner.at_end(); take_space(scanner)) {
      const std::string_view found = take_name(scanner, "a name");
      take_space(scanner);
      scanner.expect("=");
      take_space(scanner);
      const std::string_view value = take_quoted(scanner, "a value");
      if (found == name) return unescape(value);
    }
  } catch (const SyntaxError&) {
    // Data of any other form is legal, and has no pseudo-attributes.
  }
  return std::nullopt;
}

}  // namespace hedge::xml
