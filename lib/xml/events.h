// A document as a stream of events. Entities are expanded and the DTD's defaults applied.
//
// This is the hot path of validation, so an event is a set of views over the parser's own arrays,
// valid until the handler returns, and positions are worked out only when they are asked for.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "base/diagnostic.h"
#include "base/names.h"
#include "xml/declarations.h"

namespace hedge::xml {

// A string that is interned for the length of one parse: equal symbols have equal addresses, so the
// address can be a key. Null stands for no prefix and for no namespace.
using Symbol = const char*;

inline std::string_view view(Symbol symbol) {
  return symbol == nullptr ? std::string_view() : std::string_view(symbol);
}

struct Name {
  Symbol local = nullptr;
  Symbol prefix = nullptr;
  Symbol uri = nullptr;

  [[nodiscard]] std::string qualified() const;  // As written: `prefix:local`.
  [[nodiscard]] ExpandedName expanded() const;
};

struct Attribute {
  Name name;
  std::string_view value;
};

// `xmlns:prefix="uri"`. The prefix is null for `xmlns`, and the URI for `xmlns=""`.
struct NamespaceDeclaration {
  Symbol prefix = nullptr;
  Symbol uri = nullptr;
};

// The items of a start tag: first those that are written, then those that the DTD supplies.
template <class Item, std::size_t kFields>
class TagItems {
 public:
  static constexpr std::size_t kFieldCount = kFields;

  struct Iterator {
    const char* const* fields;
    Item operator*() const {
      if constexpr (kFields == 2) {
        return {fields[0], fields[1] != nullptr && *fields[1] != '\0' ? fields[1] : nullptr};
      } else {
        return {{fields[0], fields[1], fields[2]},
                {fields[3], static_cast<std::size_t>(fields[4] - fields[3])}};
      }
    }
    void operator++() { fields += kFields; }
    bool operator==(const Iterator&) const = default;
  };

  TagItems() = default;
  // `fields` is laid out as in libxml2's SAX2 interface.
  TagItems(const char* const* fields, std::size_t size, std::size_t specified)
      : fields_(fields), size_(size), specified_(specified) {}

  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] bool empty() const { return size_ == 0; }
  [[nodiscard]] bool is_specified(std::size_t index) const { return index < specified_; }
  [[nodiscard]] std::size_t specified_count() const { return specified_; }
  Item operator[](std::size_t index) const { return *Iterator{fields_ + kFields * index}; }
  [[nodiscard]] Iterator begin() const { return {fields_}; }
  [[nodiscard]] Iterator end() const { return {fields_ + kFields * size_}; }

 private:
  const char* const* fields_ = nullptr;
  std::size_t size_ = 0;
  std::size_t specified_ = 0;
};

using Attributes = TagItems<Attribute, 5>;
using NamespaceDeclarations = TagItems<NamespaceDeclaration, 2>;

struct StartTag {
  Name name;
  Attributes attributes;  // Without the namespace declarations.
  NamespaceDeclarations namespaces;

  [[nodiscard]] std::optional<std::string_view> attribute(std::string_view uri,
                                                          std::string_view local) const;
};

// A DTD allows only literal white space between child elements.
enum class TextKind : std::uint8_t { kLiteral, kCdata, kCharacterReference };

// What a DTD forbids in an EMPTY element, besides text and elements.
enum class Aside : std::uint8_t { kComment, kInstruction, kEntityReference };

// Answers questions about the event that is being handled. As a NamespaceScope it has the
// declarations of the current element, during its end_element too. Whatever comes from an internal
// entity has the position of the reference to it.
class Context : public NamespaceScope {
 public:
  // Of the `<` of the current tag, or of the start of the current piece of text.
  [[nodiscard]] virtual SourcePosition position() const = 0;
  // Of the start tag of the innermost open element; in end_element, of the one that ends.
  [[nodiscard]] virtual SourcePosition element_position() const = 0;
  // In start_element: of the item's name, or of the tag if the DTD supplied the item.
  [[nodiscard]] virtual SourcePosition attribute_position(std::size_t index) const = 0;
  [[nodiscard]] virtual SourcePosition namespace_position(std::size_t index) const = 0;
  // In text: of the byte at `offset` in the piece.
  [[nodiscard]] virtual SourcePosition text_position(std::size_t offset) const = 0;

  // In start_element: whether the type that the DTD gives the attribute changed its value.
  [[nodiscard]] virtual bool was_normalized(std::size_t index) const = 0;
  [[nodiscard]] virtual Symbol intern(std::string_view text) const = 0;
};

// The order of events is: start_document element end_document, where
//   element = start_element (element | text | aside)* end_element.
// A handler may throw: parsing stops, and the exception comes out of the parser.
class Handler {
 public:
  virtual ~Handler() = default;

  // Called once the root's start tag is read. Returns the handler of all further events; if that is
  // another, it gets start_document in its turn. `prolog` and `context` last as long as the parse.
  virtual Handler& start_document(const Prolog& /*prolog*/, const StartTag& /*root*/,
                                  const Context& /*context*/) {
    return *this;
  }
  virtual void start_element(const StartTag& /*tag*/) {}
  virtual void end_element() {}
  // A run of text may come in any number of pieces, each of whole characters. Only the piece for
  // an empty CDATA section is empty.
  virtual void text(std::string_view /*piece*/, TextKind /*kind*/) {}
  virtual void aside(Aside /*kind*/) {}
  // Called only if the whole document is well-formed.
  virtual void end_document() {}
};

// Offers the document to `handler`, and to those that it names, until one keeps it.
Handler& hand_over_document(Handler& handler, const Prolog& prolog, const StartTag& root,
                            const Context& context);

}  // namespace hedge::xml
