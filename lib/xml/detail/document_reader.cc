#include "xml/detail/document_reader.h"

#include <fmt/core.h>

#include <algorithm>
#include <functional>

#include "base/unicode.h"
#include "base/wording.h"
#include "xml/detail/dtd_reader.h"
#include "xml/detail/prolog_reader.h"
#include "xml/detail/syntax.h"

namespace hedge::xml {

DocumentReader::DocumentReader(Supply supply, const SourceName& name, Handler& handler,
                               const ParseSettings& settings)
    : handler_(&handler),
      deepest_(settings.budget.limits().depth),
      completer_(settings.symbols),
      settings_(settings),
      window_(Decoder(std::move(supply), name, TextRole::kDocument)),
      entities_(settings.budget, [this](std::string_view entity) { return find_entity(entity); }) {}

void DocumentReader::pull() {
  read_prolog_if_complete();
  root_parser_->pull();
  handler_->end_document();
}

void DocumentReader::push() {
  if ((root_parser_ || read_prolog_if_complete()) && root_parser_->push()) handler_->end_document();
}

bool DocumentReader::read_prolog_if_complete() {
  for (Progress progress = window_.fill(); progress != Progress::kEnded;
       progress = window_.fill()) {
    if (progress == Progress::kStarved) return false;
    // Each attempt starts from the beginning, so the next waits for a quarter more.
    const std::string_view text = window_.from(0);
    if (text.size() < skimmed_ + skimmed_ / 4) continue;
    if (find_prolog_end(text)) break;
    skimmed_ = text.size();
    settings_.budget.require(Limit::kSchemaSize, megabytes(skimmed_), {window_.name()});
  }
  const DtdSettings dtd_settings{settings_.resolver, settings_.budget,
                                 settings_.options.missing_dtd, window_.declaration()};
  const Offset root =
      read_prolog(window_.from(0), window_.name(), dtd_settings, settings_.options, prolog_);
  if (prolog_.doctype) completer_.use_dtd(*prolog_.doctype->dtd);
  parsers_.push_back(&root_parser_.emplace(*this, window_, root, nullptr));
  return true;
}

void DocumentReader::start_unusual_element(const StartTag& tag) {
  settings_.budget.require(Limit::kDepth, depth_);
  if (may_declare_xml_) {
    if (const auto index = layout().xml_declaration) completer_.restore_xml_declaration(*index);
  }
  const StartTag complete = completer_.complete(tag, depth_);
  may_declare_xml_ =
      may_declare_xml_ &&
      std::any_of(parsers_.begin(), parsers_.end(), std::mem_fn(&SaxParser::may_declare_xml_later));
  if (may_declare_xml_) completer_.suspect_next_tag();
  if (depth_ == 1) handler_ = &hand_over_document(*handler_, prolog_, complete, *this);
  handler_->start_element(complete);
}

void DocumentReader::aside(Aside kind) {
  if (depth_ == 0) return;
  event_ = kind == Aside::kComment       ? Event::kComment
           : kind == Aside::kInstruction ? Event::kInstruction
                                         : Event::kReference;
  handler_->aside(kind);
}

void DocumentReader::look_for_xml_declarations() {
  may_declare_xml_ = true;
  completer_.suspect_next_tag();
}

void DocumentReader::note_progress() {
  // A block of text is worth many small steps of other work.
  constexpr int kTicksPerBlock = 32;
  for (int tick = 0; tick < kTicksPerBlock; ++tick) settings_.budget.tick();
}

const EntityDeclaration* DocumentReader::find_entity(std::string_view name) {
  const Dtd* const dtd = prolog_.doctype ? prolog_.doctype->dtd.get() : nullptr;
  if (const EntityDeclaration* const entity = dtd == nullptr ? nullptr : dtd->entity(name)) {
    if (prolog_.standalone && entity->markup == Markup::kExternal) fail_not_standalone(*entity);
    if (entity->text.find('&') != std::string::npos) entities_.foresee(*entity, *dtd);
    return entity;
  }
  const std::string message = fmt::format("the entity {} is not declared", quote(name));
  const bool may_be_external = dtd != nullptr && dtd->has_external_markup && !prolog_.standalone;
  if (may_be_external && dtd->unread) {
    throw AccessError(position(), dtd->unread->rule,
                      message + " in what could be read of the DTD: " + dtd->unread->message);
  }
  if (!may_be_external || settings_.options.undeclared_entities == nullptr) {
    fail_not_well_formed({}, message +
                                 "; write the character itself or a reference such as "
                                 "\"&#160;\", or declare the entity in the DTD");
  }
  settings_.options.undeclared_entities->error(position(), "undeclared-entity", message);
  return nullptr;
}

std::string DocumentReader::expand_in_attribute(std::string_view name) {
  event_ = Event::kReference;
  completer_.suspect_next_tag();
  std::string value;
  entities_.append_attribute_reference(name, value);
  return disguise_attribute_text(value);
}

void DocumentReader::expand_in_content(std::string_view name) {
  aside(Aside::kEntityReference);
  const EntityDeclaration* const entity = find_entity(name);
  if (entity == nullptr) return;
  if (!entity->notation.empty()) {
    fail_not_well_formed({}, fmt::format("the entity {} is unparsed: only an ENTITY attribute can "
                                         "name it",
                                         quote(name)));
  }
  entities_.enter(*entity);
  if (entity->reference) {
    expand_external(*entity);
  } else if (entity->text.find_first_of("<&>") != std::string::npos) {
    TextWindow window(entity->text);
    parse_entity(*entity, window, 0);
  } else if (!entity->text.empty()) {
    handler_->text(entity->text, TextKind::kLiteral);
  }
  entities_.leave();
}

void DocumentReader::expand_external(const EntityDeclaration& entity) {
  const Source source = settings_.resolver.with_trust(entity.trust).resolve(*entity.reference);
  TextWindow window(Decoder(source.open(), source.name(), TextRole::kExternalEntity));
  while (window.end() == 0 && window.fill() == Progress::kAdvanced) continue;
  check_version(window.declaration(), window_.declaration(), source.name());
  parse_entity(entity, window, window.declaration().length);
  // The first reading of a file is no expansion: a book may be made of chapters of any size.
  if (!files_read_.insert(source.identity()).second) {
    entities_.spend(window.end() + kRereadingBytes);
  }
}

void DocumentReader::parse_entity(const EntityDeclaration& entity, TextWindow& window,
                                  Offset start) {
  completer_.distrust_namespaces(depth_);
  SaxParser parser(*this, window, start, &entity);
  const auto leave = [&] {
    parsers_.pop_back();
    layout_.parser = nullptr;
    event_ = Event::kReference;
  };
  parsers_.push_back(&parser);
  try {
    parser.pull();
  } catch (...) {
    leave();
    throw;
  }
  leave();
}

SourcePosition DocumentReader::reference_position(std::size_t level) const {
  while (!parsers_[level]->has_positions()) --level;
  TextWindow& window = parsers_[level]->window();
  return window.position_at(window.find_before(parsers_[level]->offset(), "&"));
}

SourcePosition DocumentReader::position() const {
  const SaxParser& parser = *parsers_.back();
  if (!parser.has_positions() || event_ == Event::kReference) {
    return reference_position(parsers_.size() - 1);
  }
  if (event_ == Event::kText) return text_position(0);
  const std::string_view start = event_ == Event::kTag       ? "<"
                                 : event_ == Event::kComment ? "<!--"
                                                             : "<?";
  return parser.window().position_at(parser.window().find_before(parser.offset(), start));
}

SourcePosition DocumentReader::text_position(std::size_t offset) const {
  const SaxParser& parser = *parsers_.back();
  if (!parser.has_positions() || event_ != Event::kText) return position();
  if (piece_kind_ == TextKind::kCharacterReference) offset = 0;
  return parser.window().position_at(parser.offset_of(piece_, piece_kind_) + offset);
}

SourcePosition DocumentReader::element_position() const {
  for (std::size_t level = parsers_.size(); level-- > 0;) {
    TextWindow& window = parsers_[level]->window();
    if (!window.has_open_element()) continue;
    return parsers_[level]->has_positions() ? window.open_element_position()
                                            : reference_position(level);
  }
  return position();
}

// libxml2 has accepted the tag so far, so its shape is certain.
const DocumentReader::TagLayout& DocumentReader::layout() const {
  const SaxParser& parser = *parsers_.back();
  const Offset end = parser.offset();
  if (layout_.parser == &parser && layout_.end == end) return layout_;
  layout_.parser = &parser;
  layout_.end = end;
  layout_.attributes.clear();
  layout_.namespaces.clear();
  layout_.xml_declaration.reset();
  const Offset start = parser.window().find_before(end, "<");
  const std::string_view tag = parser.window().from(start).substr(0, end - start);
  for (std::size_t at = 1 + name_length(tag.substr(1)); at < tag.size();) {
    if (is_xml_space(tag[at])) {
      ++at;
      continue;
    }
    const std::string_view name = tag.substr(at, name_length(tag.substr(at)));
    if (name == "xmlns:xml") layout_.xml_declaration = layout_.namespaces.size();
    const bool declares = name == "xmlns" || name.starts_with("xmlns:");
    (declares ? layout_.namespaces : layout_.attributes).push_back(start + at);
    const std::size_t opening = tag.find_first_of("\"'", at);
    if (opening == std::string_view::npos) break;
    at = std::min(tag.find(tag[opening], opening + 1), tag.size()) + 1;
  }
  return layout_;
}

SourcePosition DocumentReader::item_position(const std::vector<Offset>& items,
                                             std::size_t index) const {
  const SaxParser& parser = *parsers_.back();
  if (!parser.has_positions() || index >= items.size()) return position();
  return parser.window().position_at(items[index]);
}

SourcePosition DocumentReader::attribute_position(std::size_t index) const {
  return item_position(layout().attributes, index);
}

SourcePosition DocumentReader::namespace_position(std::size_t index) const {
  return item_position(layout().namespaces, index);
}

bool DocumentReader::was_normalized(std::size_t index) const {
  return completer_.was_normalized(index);
}

Symbol DocumentReader::intern(std::string_view text) const { return symbols().intern(text); }

std::optional<std::string_view> DocumentReader::uri_of(std::string_view prefix) const {
  return completer_.uri_of(prefix);
}

}  // namespace hedge::xml
