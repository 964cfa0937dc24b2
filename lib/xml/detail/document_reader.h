// Reads one document: the prolog, then a stack of SaxParsers, one for each entity that is open. It
// passes their events to the handler, and answers the handler's questions about them.
#pragma once

#include <cstddef>
#include <memory>
#include <new>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_set>
#include <vector>

#include "xml/detail/entities.h"
#include "xml/detail/sax_parser.h"
#include "xml/detail/symbols.h"
#include "xml/detail/tag_completer.h"
#include "xml/detail/text_window.h"
#include "xml/parser.h"

namespace hedge::xml {

// What the documents of one parse have in common. There are several only with XInclude.
struct ParseSettings {
  const Resolver& resolver;
  Budget& budget;
  ParseOptions options;
  const Symbols& symbols;
  OwnedContext& spare_context;  // Null, or left by a parser with these symbols for the next.
};

// Runs `work` on behalf of `source`, and turns a lack of memory into LimitReached.
template <class Work>
auto within_memory(const SourceName& source, Work work) {
  try {
    return work();
  } catch (const std::bad_alloc&) {
    throw LimitReached({source}, "out-of-memory",
                       "the system has no more memory for reading this file");
  }
}

class DocumentReader final : public Context {
 public:
  DocumentReader(Supply supply, const SourceName& name, Handler& handler,
                 const ParseSettings& settings);

  // As in SaxParser.
  void pull();
  void push();
  // Of the document itself, decoded.
  [[nodiscard]] Count bytes_read() const { return window_.end(); }

  [[nodiscard]] SourcePosition position() const override;
  [[nodiscard]] SourcePosition element_position() const override;
  [[nodiscard]] SourcePosition attribute_position(std::size_t index) const override;
  [[nodiscard]] SourcePosition namespace_position(std::size_t index) const override;
  [[nodiscard]] SourcePosition text_position(std::size_t offset) const override;
  [[nodiscard]] bool was_normalized(std::size_t index) const override;
  [[nodiscard]] Symbol intern(std::string_view text) const override;
  [[nodiscard]] std::optional<std::string_view> uri_of(std::string_view prefix) const override;

  // The rest is for SaxParser.

  void start_element(const StartTag& tag) {
    event_ = Event::kTag;
    if (++depth_ <= deepest_ && completer_.is_complete(tag)) [[likely]] {
      handler_->start_element(tag);
    } else {
      start_unusual_element(tag);
    }
  }
  void end_element() {
    event_ = Event::kTag;
    handler_->end_element();
    completer_.end_element(depth_--);
  }
  void text(std::string_view piece, TextKind kind) {
    event_ = Event::kText;
    piece_ = piece;
    piece_kind_ = kind;
    handler_->text(piece, kind);
  }
  void aside(Aside kind);
  void expand_in_content(std::string_view name);
  // The text, disguised for libxml2.
  std::string expand_in_attribute(std::string_view name);

  void suspect_next_tag() { completer_.suspect_next_tag(); }
  void look_for_xml_declarations();
  void note_progress();
  [[nodiscard]] const Symbols& symbols() const { return settings_.symbols; }
  [[nodiscard]] OwnedContext& spare_context() const { return settings_.spare_context; }

 private:
  enum class Event : std::uint8_t { kTag, kText, kComment, kInstruction, kReference };

  // Where the attributes and namespace declarations of a start tag are written.
  struct TagLayout {
    const SaxParser* parser = nullptr;
    Offset end = 0;
    std::vector<Offset> attributes;
    std::vector<Offset> namespaces;
    std::optional<std::size_t> xml_declaration;  // An index into `namespaces`.
  };

  bool read_prolog_if_complete();
  void start_unusual_element(const StartTag& tag);
  const EntityDeclaration* find_entity(std::string_view name);
  void expand_external(const EntityDeclaration& entity);
  void parse_entity(const EntityDeclaration& entity, TextWindow& window, Offset start);
  const TagLayout& layout() const;
  [[nodiscard]] SourcePosition item_position(const std::vector<Offset>& items,
                                             std::size_t index) const;
  // Of the reference that leads to the internal entity whose parser is at `level`.
  [[nodiscard]] SourcePosition reference_position(std::size_t level) const;

  Handler* handler_;
  Event event_ = Event::kTag;
  TextKind piece_kind_ = TextKind::kLiteral;
  std::string_view piece_;
  std::size_t depth_ = 0;
  Count deepest_;
  TagCompleter completer_;

  const ParseSettings& settings_;
  TextWindow window_;
  Prolog prolog_;
  Entities entities_;
  std::optional<SaxParser> root_parser_;
  std::vector<SaxParser*> parsers_;
  std::unordered_set<std::string> files_read_;
  std::size_t skimmed_ = 0;  // In search of the prolog's end.
  bool may_declare_xml_ = false;
  mutable TagLayout layout_;
};

}  // namespace hedge::xml
