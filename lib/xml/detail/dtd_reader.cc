#include "xml/detail/dtd_reader.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <utility>

#include "base/unicode.h"
#include "base/wording.h"
#include "xml/detail/syntax.h"

namespace hedge::xml {
namespace {

using Place = DtdInput::Place;
using Type = AttributeDeclaration::Type;

constexpr std::array<std::pair<std::string_view, Type>, 9> kAttributeTypes{{
    {"CDATA", Type::kCdata},
    {"ID", Type::kId},
    {"IDREF", Type::kIdref},
    {"IDREFS", Type::kIdrefs},
    {"ENTITY", Type::kEntity},
    {"ENTITIES", Type::kEntities},
    {"NMTOKEN", Type::kNmtoken},
    {"NMTOKENS", Type::kNmtokens},
    {"NOTATION", Type::kNotation},
}};

constexpr std::string_view kPublicIdCharacters =
    "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789 \r\n-'()+,./:=?;!*#@$_%";

[[noreturn]] void fail_unclosed_section(const SourcePosition& position) {
  fail_not_well_formed(position, R"(the conditional section is not closed by "]]>" in the entity )"
                                 "in which it starts");
}

}  // namespace

void fail_not_standalone(const EntityDeclaration& entity) {
  fail_not_well_formed(
      {}, fmt::format(R"(the document says standalone="yes" but uses the entity {}, which is )"
                      R"(declared in external markup; say standalone="no")",
                      quote(entity.name)));
}

DtdReader::DtdReader(const DtdSettings& settings)
    : settings_(settings),
      entities_(settings.budget, [this](std::string_view name) { return entity_in_default(name); }),
      input_(settings, entities_, dtd_) {}

template <class Work>
void DtdReader::explaining_failures(Work work) {
  try {
    work();
  } catch (const SyntaxError& error) {
    throw input_.explain(error);
  } catch (Failure& failure) {
    failure.locate(input_.position());
    throw;
  }
}

Doctype DtdReader::read_doctype(Scanner& document_scanner, const SourceName& document) {
  input_.start_in_document(document_scanner, document);
  Doctype doctype{.position = input_.position()};
  explaining_failures([&] {
    scanner().expect("<!DOCTYPE");
    require_space();
    doctype.name = take_name(scanner(), "the name of the root element");
    if (input_.skip_space() && scanner().peek() != '[' && scanner().peek() != '>') {
      doctype.external_subset = read_external_id(PublicIdAlone::kForbidden);
      input_.skip_space();
    }
    if (scanner().accept("[")) {
      read_declarations();
      scanner().expect("]");
      input_.skip_space();
    }
    scanner().expect(">");
  });
  document_scanner = scanner();
  return doctype;
}

bool DtdReader::is_pristine() const {
  return dtd_.elements.empty() && dtd_.attribute_lists.empty() && dtd_.entities.empty() &&
         dtd_.notations.empty() && !dtd_.has_external_markup && !input_.has_parameter_entities();
}

std::optional<Resolution> DtdReader::locate_external_subset(const Reference& reference) {
  dtd_.has_external_markup = true;
  return input_.locate(reference, settings_.resolver.trust());
}

void DtdReader::read_external_subset(const Resolution& file) {
  dtd_.has_external_markup = true;
  input_.start_in_file(file);
  explaining_failures([&] { read_declarations(); });
}

Dtd DtdReader::finish() {
  for (UndeclaredEntity& undeclared : undeclared_entities_) {
    if (undeclared.markup == Markup::kInternal &&
        (settings_.document.standalone || !dtd_.has_external_markup)) {
      fail_not_well_formed(undeclared.diagnostic.position, undeclared.diagnostic.message);
    }
    dtd_.validity_errors.push_back(std::move(undeclared.diagnostic));
  }
  return std::move(dtd_);
}

void DtdReader::read_declarations() {
  std::vector<OpenSection> sections;
  while (true) {
    settings_.budget.tick();
    input_.skip_space(Place::kBetweenDeclarations);
    input_.start_declaration();
    const bool is_internal = input_.markup() == Markup::kInternal;
    if (scanner().at_end() || (is_internal && scanner().peek() == ']')) break;
    if (scanner().rest().starts_with("<![")) {
      if (is_internal) scanner().fail("a conditional section cannot be in the internal subset");
      open_section(sections);
    } else if (!sections.empty() && scanner().accept("]]>")) {
      close_section(sections.back());
      sections.pop_back();
    } else if (scanner().rest().starts_with("<!--")) {
      take_comment(scanner());
    } else if (scanner().rest().starts_with("<?")) {
      take_instruction(scanner());
    } else {
      read_declaration();
    }
  }
  if (!sections.empty()) fail_unclosed_section(sections.back().position);
}

void DtdReader::read_declaration() {
  const FrameId opened = input_.frame();
  const Declaration start{.position = input_.position(), .markup = input_.markup()};
  if (scanner().accept("<!ELEMENT")) {
    read_element({start});
  } else if (scanner().accept("<!ATTLIST")) {
    read_attribute_list(start.markup);
  } else if (scanner().accept("<!ENTITY")) {
    read_entity({start});
  } else if (scanner().accept("<!NOTATION")) {
    read_notation(start);
  } else {
    scanner().fail_expecting("<!ELEMENT, <!ATTLIST, <!ENTITY or <!NOTATION");
  }
  input_.skip_space();
  scanner().expect(">");
  check_nesting(opened, "a declaration");
}

void DtdReader::open_section(std::vector<OpenSection>& sections) {
  const OpenSection section{input_.frame(), input_.enclosing_frame(), input_.position()};
  scanner().expect("<![");
  input_.skip_space();
  const bool included = accept_keyword("INCLUDE");
  if (!included && !accept_keyword("IGNORE")) scanner().fail_expecting("INCLUDE or IGNORE");
  input_.skip_space();
  scanner().expect("[");
  check_nesting(section.frame, "the brackets of a conditional section");
  if (included) {
    sections.push_back(section);
  } else {
    skip_ignored_section(section);
  }
}

void DtdReader::close_section(const OpenSection& section) {
  if (input_.enclosing_frame() != section.enclosing_frame) fail_unclosed_section(section.position);
  check_nesting(section.frame, "a conditional section");
}

void DtdReader::skip_ignored_section(const OpenSection& section) {
  for (std::size_t depth = 1; depth > 0;) {
    scanner().take_while([](char byte) { return byte != '<' && byte != ']'; });
    if (scanner().accept("<![")) {
      ++depth;
    } else if (scanner().accept("]]>")) {
      --depth;
    } else if (scanner().take(1).empty() && !input_.leave_finished_entity(Place::kInDeclaration)) {
      fail_unclosed_section(section.position);
    }
  }
  close_section(section);
}

void DtdReader::read_element(ElementDeclaration element) {
  require_space();
  element.name = take_name(scanner(), "the name of an element");
  require_space();
  if (accept_keyword("ANY")) {
    element.content = ElementDeclaration::Content::kAny;
  } else if (!accept_keyword("EMPTY")) {
    const FrameId opened = input_.frame();
    if (!scanner().accept("(")) scanner().fail_expecting(R"(EMPTY, ANY or "(")");
    input_.skip_space();
    if (scanner().accept("#PCDATA")) {
      read_mixed_content(element, opened);
    } else {
      read_children(element, opened);
    }
  }
  dtd_.elements.push_back(std::move(element));
}

void DtdReader::read_mixed_content(ElementDeclaration& element, FrameId opened) {
  element.content = ElementDeclaration::Content::kMixed;
  for (input_.skip_space(); scanner().accept("|"); input_.skip_space()) {
    input_.skip_space();
    element.particles.push_back(
        {.name = std::string(take_name(scanner(), "the name of an element"))});
  }
  if (!scanner().accept(")")) {
    scanner().fail_expecting("\"|\" or \")\", since mixed content has the form (#PCDATA | a | b)*");
  }
  check_nesting(opened, "a group");
  if (!scanner().accept("*") && !element.particles.empty()) {
    scanner().fail_expecting(R"("*" after mixed content)");
  }
}

void DtdReader::read_children(ElementDeclaration& element, FrameId opened) {
  element.content = ElementDeclaration::Content::kChildren;
  std::vector<OpenGroup> groups{{opened}};
  while (true) {
    for (input_.skip_space(); scanner().accept("("); input_.skip_space()) {
      groups.push_back({input_.frame()});
      settings_.budget.require(Limit::kNesting, groups.size());
    }
    const std::string_view name = take_name(scanner(), R"(the name of an element or "(")");
    element.particles.push_back({.repeat = read_repeat(), .name = std::string(name)});
    ++groups.back().operands;
    for (input_.skip_space(); scanner().accept(")"); input_.skip_space()) {
      const OpenGroup group = groups.back();
      groups.pop_back();
      check_nesting(group.frame, "a group");
      element.particles.push_back(
          {group.separator == '|' ? Particle::Kind::kChoice : Particle::Kind::kSequence,
           read_repeat(), group.operands});
      if (groups.empty()) return;
      ++groups.back().operands;
    }
    const char separator = scanner().peek();
    if (separator != ',' && separator != '|') scanner().fail_expecting("\",\", \"|\" or \")\"");
    if (const char before = std::exchange(groups.back().separator, separator);
        before != '\0' && before != separator) {
      scanner().fail(R"(one group cannot have both "," and "|"; add parentheses)");
    }
    scanner().take(1);
  }
}

Particle::Repeat DtdReader::read_repeat() {
  if (scanner().accept("?")) return Particle::Repeat::kOptional;
  if (scanner().accept("*")) return Particle::Repeat::kAny;
  return scanner().accept("+") ? Particle::Repeat::kAtLeastOnce : Particle::Repeat::kOnce;
}

void DtdReader::read_attribute_list(Markup markup) {
  require_space();
  const std::string element(take_name(scanner(), "the name of an element"));
  const auto [list, is_new] =
      dtd_.attribute_list_index.try_emplace(element, dtd_.attribute_lists.size());
  if (is_new) dtd_.attribute_lists.push_back({element});
  while (input_.skip_space() && scanner().peek() != '>') {
    AttributeDeclaration attribute{{.position = input_.position(), .markup = markup}};
    attribute.name = take_name(scanner(), R"(the name of an attribute or ">")");
    require_space();
    read_attribute_type(attribute);
    require_space();
    read_attribute_default(attribute);
    if (declared_attributes_.insert(element + " " + attribute.name).second) {
      dtd_.attribute_lists[list->second].attributes.push_back(std::move(attribute));
    }
  }
}

void DtdReader::read_attribute_type(AttributeDeclaration& attribute) {
  attribute.type = Type::kEnumeration;
  if (scanner().peek() != '(') {
    const auto* const named =
        std::find_if(kAttributeTypes.begin(), kAttributeTypes.end(),
                     [&](const auto& type) { return accept_keyword(type.first); });
    if (named == kAttributeTypes.end()) {
      scanner().fail_expecting("an attribute type such as CDATA, ID, NMTOKEN or (yes | no)");
    }
    attribute.type = named->second;
    if (attribute.type != Type::kNotation) return;
    require_space();
  }
  scanner().expect("(");
  do {
    input_.skip_space();
    const std::string_view token = attribute.type == Type::kNotation
                                       ? take_name(scanner(), "the name of a notation")
                                       : scanner().take(name_length(scanner().rest()));
    if (token.empty()) scanner().fail_expecting("a name token");
    attribute.tokens.emplace_back(token);
    input_.skip_space();
  } while (scanner().accept("|"));
  if (!scanner().accept(")")) scanner().fail_expecting("\"|\" or \")\"");
}

void DtdReader::read_attribute_default(AttributeDeclaration& attribute) {
  using Presence = AttributeDeclaration::Presence;
  if (scanner().accept("#IMPLIED")) return;
  if (scanner().accept("#REQUIRED")) {
    attribute.presence = Presence::kRequired;
    return;
  }
  attribute.presence = scanner().accept("#FIXED") ? Presence::kFixed : Presence::kDefaulted;
  if (attribute.presence == Presence::kFixed) require_space();
  std::string value;
  entities_.append_attribute_text(take_quoted(scanner(), "#REQUIRED, #IMPLIED, or a value"), value);
  attribute.value = attribute.type == Type::kCdata ? std::move(value) : collapse_spaces(value);
}

const EntityDeclaration* DtdReader::entity_in_default(std::string_view name) {
  const EntityDeclaration* const entity = dtd_.entity(name);
  if (entity == nullptr) {
    undeclared_entities_.push_back(
        {{.position = input_.position(),
          .rule = "undeclared-entity",
          .message =
              fmt::format("the entity {} is not declared before this default value", quote(name))},
         input_.markup()});
  } else if (settings_.document.standalone && entity->markup == Markup::kExternal &&
             input_.markup() == Markup::kInternal) {
    fail_not_standalone(*entity);
  }
  return entity;
}

void DtdReader::read_entity(EntityDeclaration entity) {
  const std::string base = input_.base();
  require_space();
  const bool is_parameter = scanner().accept("%");
  if (is_parameter) require_space();
  entity.name = take_name_without_colon(scanner(), "the name of an entity");
  require_space();
  if (scanner().peek() == '"' || scanner().peek() == '\'') {
    entity.text = read_entity_value();
  } else {
    entity.reference = read_external_id(PublicIdAlone::kForbidden);
    entity.reference->base = base;
    if (!is_parameter && input_.skip_space() && accept_keyword("NDATA")) {
      require_space();
      entity.notation = take_name(scanner(), "the name of a notation");
    }
  }
  entity.trust = input_.declaration_trust();
  if (is_parameter) {
    input_.declare_parameter_entity(std::move(entity));
  } else if (dtd_.entity_index.try_emplace(entity.name, dtd_.entities.size()).second) {
    dtd_.entities.push_back(std::move(entity));
  }
}

std::string DtdReader::read_entity_value() {
  const FrameId literal = input_.frame();
  const std::size_t start = scanner().offset();
  const char delimiter = scanner().take(1).front();
  std::string value;
  while (true) {
    const char closing = input_.frame() == literal ? delimiter : '%';
    value += scanner().take_while(
        [closing](char byte) { return byte != closing && byte != '%' && byte != '&'; });
    if (scanner().at_end()) {
      if (input_.frame() == literal) scanner().fail_at(start, "the quote is never closed");
      input_.leave_finished_entity(Place::kInLiteral);
    } else if (scanner().peek() == '%') {
      if (!starts_with_name(scanner().rest().substr(1))) {
        scanner().fail(R"("%" must start a reference to a parameter entity; write "&#37;")");
      }
      input_.enter_entity(Place::kInLiteral);
    } else if (scanner().peek() == '&') {
      const ParsedReference reference = parse_reference(scanner().rest());
      const std::string_view written = scanner().take(reference.length);
      if (reference.entity.empty()) {
        append_utf8(value, reference.character);
      } else {
        value += written;
      }
    } else {
      scanner().take(1);
      return value;
    }
  }
}

void DtdReader::read_notation(Declaration notation) {
  require_space();
  notation.name = take_name_without_colon(scanner(), "the name of a notation");
  require_space();
  read_external_id(PublicIdAlone::kAllowed);
  dtd_.notations.push_back(std::move(notation));
}

Reference DtdReader::read_external_id(PublicIdAlone public_id_alone) {
  Reference reference{.base = input_.base(), .position = input_.position()};
  if (accept_keyword("PUBLIC")) {
    require_space();
    const std::size_t start = scanner().offset() + 1;
    const std::string_view public_id = take_quoted(scanner(), "a public identifier");
    if (const std::size_t bad = public_id.find_first_not_of(kPublicIdCharacters);
        bad != std::string_view::npos) {
      scanner().fail_at(start + bad, "this character is not allowed in a public identifier");
    }
    reference.public_id = collapse_space(public_id);
    const bool spaced = input_.skip_space();
    if (public_id_alone == PublicIdAlone::kAllowed && scanner().peek() == '>') return reference;
    if (!spaced) scanner().fail_expecting("a space and a file name or URL");
  } else if (accept_keyword("SYSTEM")) {
    require_space();
  } else {
    scanner().fail_expecting("SYSTEM or PUBLIC");
  }
  reference.location = take_quoted(scanner(), "a file name or URL");
  return reference;
}

bool DtdReader::accept_keyword(std::string_view keyword) {
  return scanner().rest().starts_with(keyword) && name_length(scanner().rest()) == keyword.size() &&
         scanner().accept(keyword);
}

void DtdReader::require_space() {
  if (!input_.skip_space()) scanner().fail_expecting("a space");
}

void DtdReader::check_nesting(FrameId opened, std::string_view what) {
  if (input_.frame() == opened) return;
  dtd_.validity_errors.push_back(
      {.position = input_.position(),
       .rule = "improper-nesting",
       .message = fmt::format("{} must start and end in the same parameter entity, or outside any",
                              what)});
}

}  // namespace hedge::xml
