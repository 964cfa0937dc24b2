// Drives libxml2's SAX2 parser over the elements and text of one entity.
//
// libxml2 gets UTF-8 from a TextWindow and opens nothing itself. An exception in a callback is
// kept, the rest of the input is withheld, and the exception is thrown again once libxml2 returns.
#pragma once

#include <cstdint>
#include <exception>
#include <memory>
#include <span>
#include <string>
#include <string_view>

#include "xml/detail/text_window.h"
#include "xml/events.h"

struct _xmlParserCtxt;
struct _xmlEntity;

namespace hedge::xml {

class DocumentReader;

struct FreeContext {
  void operator()(_xmlParserCtxt* context) const;
};
using OwnedContext = std::unique_ptr<_xmlParserCtxt, FreeContext>;

class SaxParser {
 public:
  // Parses `window` from `start` on: the text of `entity`, or the root element if that is null.
  SaxParser(DocumentReader& reader, TextWindow& window, Offset start,
            const EntityDeclaration* entity);
  SaxParser(const SaxParser&) = delete;
  SaxParser& operator=(const SaxParser&) = delete;
  ~SaxParser();

  // One parser uses one of these. `pull` parses all the text, and is the faster by a tenth. `push`
  // parses the text that has arrived, and tells whether that was all.
  void pull();
  bool push();

  [[nodiscard]] TextWindow& window() const { return window_; }
  // False for an internal entity, whose text is in no file.
  [[nodiscard]] bool has_positions() const { return entity_ == nullptr || entity_->reference; }
  // libxml2 drops `xmlns:xml` without a word, though to a DTD it is an attribute like any other.
  // False if the text at hand has none from here on.
  [[nodiscard]] bool may_declare_xml_later() const { return offset() < suspect_until_; }
  // How far libxml2 has read, and where the text that it is delivering starts.
  [[nodiscard]] Offset offset() const;
  [[nodiscard]] Offset offset_of(std::string_view piece, TextKind kind) const;

 private:
  struct Callbacks;

  void adopt(_xmlParserCtxt* context);
  Progress refill();
  void watch_for_xml_namespace();
  std::size_t read(std::span<char> buffer);
  void push_fresh_text();
  [[nodiscard]] bool is_in_buffer(const char* text) const;
  void keep_current_exception() noexcept;
  void throw_kept_exception() const;
  void check_all_was_read();

  DocumentReader& reader_;
  TextWindow& window_;
  const EntityDeclaration* entity_;
  OwnedContext context_;
  // An entity's content is parsed inside an element of ours. These are its tags, until they are
  // read.
  std::string_view opening_;
  std::string_view closing_;
  bool before_wrapper_;
  Offset origin_;   // Of libxml2's first byte.
  Offset given_;    // Of the first byte that libxml2 has not got.
  Offset watched_;  // By watch_for_xml_namespace.
  Offset suspect_until_ = 0;
  bool ended_ = false;
  bool leaves_context_ = false;  // To the next parser.
  std::exception_ptr failure_;
  std::unique_ptr<_xmlEntity> answer_;  // To libxml2's latest question about an entity.
  std::string answer_text_;
};

}  // namespace hedge::xml
