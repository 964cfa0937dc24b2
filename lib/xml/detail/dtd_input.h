// The text of a DTD, with its parameter entities expanded on the fly.
//
// The input is a stack of frames, one for each entity that is being read. No token spans two
// frames, so the start and the end of a parameter entity count as white space.
#pragma once

#include <cstdint>
#include <deque>
#include <memory>
#include <string>
#include <unordered_map>
#include <unordered_set>

#include "base/ids.h"
#include "base/scanner.h"
#include "xml/declarations.h"
#include "xml/detail/entities.h"
#include "xml/detail/text_window.h"
#include "xml/parser.h"

namespace hedge::xml {

using FrameId = Id<struct FrameTag>;

// What the reading of a DTD depends on.
struct DtdSettings {
  const Resolver& resolver;
  Budget& budget;
  MissingDtd missing = MissingDtd::kFail;
  XmlDeclaration document;
};

// Throws unless an entity with `declaration` may be part of a document with `document`.
void check_version(const XmlDeclaration& declaration, const XmlDeclaration& document,
                   const SourceName& entity);

class DtdInput {
 public:
  // Where a parameter entity is referred to.
  enum class Place : std::uint8_t { kBetweenDeclarations, kInDeclaration, kInLiteral };

  // Faults that are not fatal are recorded in `dtd`.
  DtdInput(const DtdSettings& settings, Entities& entities, Dtd& dtd)
      : settings_(settings), entities_(entities), dtd_(dtd) {}

  // Each starts again, from a subset.
  void start_in_document(const Scanner& scanner, const SourceName& name);
  void start_in_file(const Resolution& file);

  Scanner& scanner() { return frames_.back().scanner; }
  [[nodiscard]] FrameId frame() const { return frames_.back().id; }
  // The innermost frame that must hold whole declarations and conditional sections.
  [[nodiscard]] FrameId enclosing_frame() const;
  [[nodiscard]] bool in_subset_itself() const { return frames_.size() == 1; }
  [[nodiscard]] Markup markup() const;
  // Inside an internal entity, that of the reference to it.
  [[nodiscard]] SourcePosition position() const;
  [[nodiscard]] const std::string& base() const { return innermost_file().name.text(); }

  // Moves to the next token, in and out of entities. False if it was there already.
  bool skip_space(Place place = Place::kInDeclaration);
  // The scanner is at the `%` of a reference.
  void enter_entity(Place place);
  // False if the frame has text left, or must not end inside a declaration.
  bool leave_finished_entity(Place place);

  void start_declaration();
  // Untrusted if any text since start_declaration was.
  [[nodiscard]] Trust declaration_trust() const { return declaration_trust_; }
  void declare_parameter_entity(EntityDeclaration entity);
  [[nodiscard]] bool has_parameter_entities() const { return !parameter_entities_.empty(); }

  // Under MissingDtd::kTolerate, notes the failure and gives nothing.
  std::optional<Resolution> locate(const Reference& reference, Trust trust);

  // `error`, with a place in a file and with what the entities add to the story.
  [[nodiscard]] SyntaxError explain(const SyntaxError& error) const;

 private:
  struct Frame {
    Scanner scanner;
    SourceName name;  // Empty for an internal entity.
    Trust trust;
    Place place = Place::kBetweenDeclarations;
    const EntityDeclaration* entity = nullptr;
    std::unique_ptr<TextWindow> text;  // Of an external entity.
    FrameId id;
    std::size_t reference_offset = 0;  // Of the latest reference in this frame.
  };

  void push(Frame frame);
  Frame load(const Resolution& file);
  [[nodiscard]] const Frame& innermost_file() const;
  [[nodiscard]] bool in_external_entity() const;
  void skip_undeclared(std::string_view name, Place place);

  const DtdSettings& settings_;
  Entities& entities_;
  Dtd& dtd_;
  std::deque<Frame> frames_;
  std::unordered_map<std::string, EntityDeclaration, Hash, std::equal_to<>> parameter_entities_;
  std::unordered_set<std::string> files_read_;
  std::size_t frame_count_ = 0;
  Count file_bytes_ = 0;
  Trust declaration_trust_ = Trust::kTrusted;
  std::string undeclared_in_declaration_;
};

}  // namespace hedge::xml
