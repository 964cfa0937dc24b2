#include "xml/detail/dtd_input.h"

#include <fmt/core.h>

#include <algorithm>

#include "base/wording.h"
#include "xml/detail/syntax.h"

namespace hedge::xml {

void check_version(const XmlDeclaration& declaration, const XmlDeclaration& document,
                   const SourceName& entity) {
  if (declaration.version == "1.1" && document.version == "1.0") {
    fail_not_well_formed({entity, 1, 1}, "an XML 1.0 document cannot use an XML 1.1 entity");
  }
}

void DtdInput::start_in_document(const Scanner& scanner, const SourceName& name) {
  frames_.clear();
  push({scanner, name, settings_.resolver.trust()});
}

void DtdInput::start_in_file(const Resolution& file) {
  Frame frame = load(file);
  frames_.clear();
  push(std::move(frame));
}

void DtdInput::push(Frame frame) {
  frame.id = FrameId(frame_count_++);
  declaration_trust_ = std::max(declaration_trust_, frame.trust);
  frames_.push_back(std::move(frame));
}

DtdInput::Frame DtdInput::load(const Resolution& file) {
  const SourceName& name = file.source.name();
  auto window =
      std::make_unique<TextWindow>(Decoder(file.source.open(), name, TextRole::kExternalEntity));
  const std::string_view text = window->fill_all(settings_.budget);
  if (files_read_.insert(file.source.identity()).second) {
    file_bytes_ += text.size();
    settings_.budget.require(Limit::kSchemaSize, megabytes(file_bytes_), {name});
  } else {
    entities_.spend(text.size() + kRereadingBytes);
  }
  check_version(window->declaration(), settings_.document, name);
  Scanner scanner(text, name);
  check_characters(scanner, text.size());
  scanner.take(window->declaration().length);
  return {.scanner = scanner, .name = name, .trust = file.trust, .text = std::move(window)};
}

FrameId DtdInput::enclosing_frame() const {
  return std::find_if(frames_.rbegin(), frames_.rend(),
                      [](const Frame& frame) { return frame.place == Place::kBetweenDeclarations; })
      ->id;
}

const DtdInput::Frame& DtdInput::innermost_file() const {
  return *std::find_if(frames_.rbegin(), frames_.rend(), [](const Frame& frame) {
    return frame.entity == nullptr || frame.text != nullptr;
  });
}

bool DtdInput::in_external_entity() const { return innermost_file().text != nullptr; }

Markup DtdInput::markup() const {
  return in_subset_itself() && !in_external_entity() ? Markup::kInternal : Markup::kExternal;
}

SourcePosition DtdInput::position() const {
  const Frame& file = innermost_file();
  return file.scanner.position_at(&file == &frames_.back() ? file.scanner.offset()
                                                           : file.reference_offset);
}

bool DtdInput::skip_space(Place place) {
  bool skipped = take_space(scanner());
  while (true) {
    if (scanner().peek() == '%' && starts_with_name(scanner().rest().substr(1))) {
      enter_entity(place);
    } else if (!leave_finished_entity(place)) {
      return skipped;
    }
    take_space(scanner());
    skipped = true;
  }
}

void DtdInput::enter_entity(Place place) {
  if (place != Place::kBetweenDeclarations && !in_external_entity()) {
    scanner().fail(
        "in the internal subset a parameter entity can be used only between declarations; move "
        "this declaration to an external DTD");
  }
  frames_.back().reference_offset = scanner().offset();
  scanner().expect("%");
  const std::string_view name = take_name(scanner(), R"(the name of a parameter entity after "%")");
  scanner().expect(";");
  dtd_.has_external_markup = true;
  const auto found = parameter_entities_.find(name);
  if (found == parameter_entities_.end()) return skip_undeclared(name, place);

  const EntityDeclaration& entity = found->second;
  std::optional<Resolution> file;
  if (entity.reference) {
    file = locate(*entity.reference, entity.trust);
    if (!file) return skip_undeclared(name, place);
  }
  entities_.enter(entity);
  Frame frame = file ? load(*file) : Frame{Scanner(entity.text, {}), {}, entity.trust};
  frame.place = place;
  frame.entity = &entity;
  push(std::move(frame));
}

void DtdInput::skip_undeclared(std::string_view name, Place place) {
  if (dtd_.unread) {
    if (place == Place::kBetweenDeclarations) return;
    throw AccessError(dtd_.unread->position, dtd_.unread->rule, dtd_.unread->message);
  }
  const Frame& file = innermost_file();
  const SourcePosition position = file.scanner.position_at(file.reference_offset);
  std::string message = fmt::format("the parameter entity {} is not declared", quote(name));
  if (settings_.document.standalone && markup() == Markup::kInternal) {
    fail_not_well_formed(position, std::move(message));
  }
  undeclared_in_declaration_ = name;
  dtd_.validity_errors.push_back(
      {.position = position, .rule = "undeclared-entity", .message = std::move(message)});
}

bool DtdInput::leave_finished_entity(Place place) {
  if (!scanner().at_end() || in_subset_itself()) return false;
  if (frames_.back().place == Place::kBetweenDeclarations && place != Place::kBetweenDeclarations) {
    return false;
  }
  frames_.pop_back();
  entities_.leave();
  declaration_trust_ = std::max(declaration_trust_, frames_.back().trust);
  return true;
}

void DtdInput::start_declaration() {
  declaration_trust_ = frames_.back().trust;
  undeclared_in_declaration_.clear();
}

void DtdInput::declare_parameter_entity(EntityDeclaration entity) {
  const auto [slot, is_new] = parameter_entities_.try_emplace(entity.name);
  if (is_new) slot->second = std::move(entity);
}

std::optional<Resolution> DtdInput::locate(const Reference& reference, Trust trust) {
  try {
    return settings_.resolver.with_trust(trust).locate(reference);
  } catch (const AccessError& error) {
    if (settings_.missing == MissingDtd::kFail) throw;
    if (!dtd_.unread) dtd_.unread = error.diagnostic();
    return std::nullopt;
  }
}

SyntaxError DtdInput::explain(const SyntaxError& error) const {
  Diagnostic diagnostic = error.diagnostic();
  if (diagnostic.position.file == SourceName()) {
    diagnostic.position = position();
    if (const Frame& top = frames_.back(); &top != &innermost_file()) {
      diagnostic.message += fmt::format(" (in the parameter entity {})", quote(top.entity->name));
    }
  }
  if (!undeclared_in_declaration_.empty()) {
    diagnostic.message += fmt::format("; the parameter entity {} is not declared before this place",
                                      quote(undeclared_in_declaration_));
  }
  return {diagnostic.position, diagnostic.rule, diagnostic.message};
}

}  // namespace hedge::xml
