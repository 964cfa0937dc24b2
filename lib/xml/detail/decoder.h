// From bytes to text: UTF-8 without a byte-order mark, with a line feed for every line end.
//
// The first bytes give the family of the encoding, which is enough to read the XML declaration, and
// the declaration gives the encoding (XML 1.0, appendix F). Text that claims to be UTF-8 is passed
// on unchecked, since whoever parses it checks its characters anyway.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <string>
#include <string_view>

#include "base/diagnostic.h"
#include "xml/detail/byte_reader.h"

namespace hedge::xml {

enum class TextRole : std::uint8_t { kDocument, kExternalEntity, kPlainText };

enum class Progress : std::uint8_t { kAdvanced, kStarved, kEnded };

struct XmlDeclaration {
  std::size_t length = 0;  // In the decoded text; 0 if there is none.
  std::string version = "1.0";
  std::string encoding;
  bool standalone = false;
};

class Decoder {
 public:
  // `encoding` is for plain text whose first bytes tell nothing; the default is UTF-8.
  Decoder(Supply supply, SourceName name, TextRole role, std::string encoding = {});
  Decoder(Decoder&&) noexcept;
  ~Decoder();

  // Appends about a block. The SyntaxError for bytes that are not in the encoding has no position:
  // they come right after what has been appended.
  Progress decode(std::string& text);

  [[nodiscard]] const SourceName& name() const { return name_; }
  // Known once some text has been decoded.
  [[nodiscard]] const XmlDeclaration& declaration() const { return declaration_; }

 private:
  class Converter;
  struct Signature;

  static const Signature& signature_of(std::string_view head);
  bool choose_encoding();
  bool read_declaration(const Signature& signature);
  [[nodiscard]] std::string agreed_encoding(const Signature& signature) const;
  void convert_pending(std::string& text);

  ByteReader bytes_;
  SourceName name_;
  TextRole role_;
  XmlDeclaration declaration_;
  std::unique_ptr<Converter> converter_;  // Null for UTF-8.
  std::string pending_;                   // Bytes that are read but not decoded.
  bool encoding_chosen_ = false;
  bool ended_ = false;
  bool after_carriage_return_ = false;
};

}  // namespace hedge::xml
