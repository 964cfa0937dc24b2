#include "xml/detail/decoder.h"

#include <fmt/core.h>
#include <iconv.h>

#include <algorithm>
#include <array>
#include <cerrno>

#include "base/scanner.h"
#include "base/unicode.h"
#include "base/wording.h"
#include "xml/detail/syntax.h"

namespace hedge::xml {
namespace {

using namespace std::string_view_literals;

constexpr std::string_view kUtf8 = "UTF-8";
constexpr std::string_view kEbcdic = "IBM037";

bool is_letter(char byte) { return (byte >= 'a' && byte <= 'z') || (byte >= 'A' && byte <= 'Z'); }
bool is_digit(char byte) { return byte >= '0' && byte <= '9'; }

// "utf-8" and "UTF8" both give "UTF8".
std::string canonical(std::string_view encoding) {
  std::string name;
  for (const char byte : encoding) {
    if (is_digit(byte)) name += byte;
    if (is_letter(byte)) name += static_cast<char>(byte & ~0x20);
  }
  return name;
}

// Whether `declared` is a name for the Unicode encoding that the first bytes show.
bool names_encoding(std::string_view declared, std::string_view detected) {
  const std::string name = canonical(declared);
  if (name == canonical(detected)) return true;
  if (detected.starts_with("UTF-16")) {
    return name == "UTF16" || name == "UNICODE" || name.ends_with("UCS2");
  }
  return detected.starts_with("UTF-32") && (name == "UTF32" || name.ends_with("UCS4"));
}

void append_with_line_feeds(std::string_view utf8, std::string& text, bool& after_carriage_return) {
  while (!utf8.empty()) {
    if (after_carriage_return && utf8.front() == '\n') utf8.remove_prefix(1);
    const std::size_t line_end = utf8.find('\r');
    text += utf8.substr(0, line_end);
    after_carriage_return = line_end != std::string_view::npos;
    if (!after_carriage_return) return;
    text += '\n';
    utf8.remove_prefix(line_end + 1);
  }
}

// Reads `<?xml ... ?>`, whose pseudo-attributes come in a fixed order.
class DeclarationReader {
 public:
  DeclarationReader(std::string_view text, const SourceName& name) : scanner_(text, name) {}

  XmlDeclaration read(TextRole role) {
    XmlDeclaration declaration;
    scanner_.expect("<?xml");
    spaced_ = take_space(scanner_);
    if (const auto version = value_of("version", is_version, R"("1.0")")) {
      declaration.version = *version;
    } else if (role == TextRole::kDocument) {
      scanner_.fail_expecting(R"(version="1.0")");
    }
    if (const auto encoding = value_of("encoding", is_encoding, R"(a name such as "UTF-8")")) {
      declaration.encoding = *encoding;
    } else if (role == TextRole::kExternalEntity) {
      scanner_.fail("the XML declaration of a DTD or an external entity must name its encoding");
    }
    if (role == TextRole::kDocument) {
      declaration.standalone = value_of("standalone", is_yes_or_no, R"("yes" or "no")") == "yes";
    }
    scanner_.expect("?>");
    declaration.length = scanner_.offset();
    return declaration;
  }

 private:
  static bool is_version(std::string_view value) {
    return value.size() > 2 && value.starts_with("1.") &&
           std::all_of(value.begin() + 2, value.end(), is_digit);
  }
  static bool is_encoding(std::string_view value) {
    return !value.empty() && is_letter(value[0]) &&
           std::all_of(value.begin(), value.end(), [](char byte) {
             return is_letter(byte) || is_digit(byte) || byte == '.' || byte == '_' || byte == '-';
           });
  }
  static bool is_yes_or_no(std::string_view value) { return value == "yes" || value == "no"; }

  std::optional<std::string_view> value_of(std::string_view name, bool (*legal)(std::string_view),
                                           std::string_view expected) {
    if (!scanner_.rest().starts_with(name)) return std::nullopt;
    if (!spaced_) scanner_.fail_expecting("a space");
    scanner_.expect(name);
    take_space(scanner_);
    scanner_.expect("=");
    take_space(scanner_);
    const std::size_t start = scanner_.offset();
    const std::string_view value = take_quoted(scanner_, "a value");
    if (!legal(value)) {
      scanner_.fail_at(start, fmt::format("{} must be {}, not {}", name, expected, quote(value)));
    }
    spaced_ = take_space(scanner_);
    return value;
  }

  Scanner scanner_;
  bool spaced_ = false;
};

}  // namespace

class Decoder::Converter {
 public:
  Converter(std::string encoding, const SourceName& source)
      : encoding_(std::move(encoding)), handle_(::iconv_open("UTF-8", encoding_.c_str())) {
    if (reinterpret_cast<std::intptr_t>(handle_) == -1) {
      fail_not_well_formed({source, 1, 1}, fmt::format("the encoding {} is not known; save the "
                                                       "file as UTF-8 and declare that",
                                                       quote(encoding_)));
    }
  }
  Converter(const Converter&) = delete;
  Converter& operator=(const Converter&) = delete;
  ~Converter() { ::iconv_close(handle_); }

  struct Result {
    std::string utf8;
    std::size_t used = 0;
    bool illegal = false;  // Otherwise any bytes left over are the start of a character.
  };

  Result convert(std::string_view bytes) {
    Result result;
    char* in = const_cast<char*>(bytes.data());
    std::size_t in_left = bytes.size();
    std::array<char, 4096> block;
    for (int error = E2BIG; error == E2BIG && in_left > 0;) {
      char* out = block.data();
      std::size_t out_left = block.size();
      error = ::iconv(handle_, &in, &in_left, &out, &out_left) == SIZE_MAX ? errno : 0;
      result.utf8.append(block.data(), out);
      result.illegal = error == EILSEQ;
    }
    result.used = bytes.size() - in_left;
    return result;
  }

  [[nodiscard]] const std::string& encoding() const { return encoding_; }

 private:
  std::string encoding_;
  iconv_t handle_;
};

struct Decoder::Signature {
  std::string_view start;
  std::string_view encoding;  // Empty for anything that agrees with ASCII.
  std::size_t mark_length = 0;

  [[nodiscard]] bool is_unicode() const { return encoding.starts_with("UTF"); }
};

const Decoder::Signature& Decoder::signature_of(std::string_view head) {
  static constexpr std::array<Signature, 11> kSignatures{{
      {kByteOrderMark, kUtf8, 3},
      {"\xFF\xFE\0\0"sv, "UTF-32LE", 4},
      {"\0\0\xFE\xFF"sv, "UTF-32BE", 4},
      {"\xFF\xFE", "UTF-16LE", 2},
      {"\xFE\xFF", "UTF-16BE", 2},
      // Without a mark, `?` stands for any byte but zero.
      {"?\0\0\0"sv, "UTF-32LE"},
      {"\0\0\0?"sv, "UTF-32BE"},
      {"?\0?\0"sv, "UTF-16LE"},
      {"\0?\0?"sv, "UTF-16BE"},
      {"\x4C\x6F\xA7\x94", kEbcdic},
      {},
  }};
  return *std::find_if(kSignatures.begin(), kSignatures.end(), [&](const Signature& signature) {
    return head.size() >= signature.start.size() &&
           std::equal(signature.start.begin(), signature.start.end(), head.begin(),
                      [](char wanted, char found) {
                        return wanted == '?' ? found != '\0' : found == wanted;
                      });
  });
}

Decoder::Decoder(Supply supply, SourceName name, TextRole role, std::string encoding)
    : bytes_(std::move(supply), name),
      name_(std::move(name)),
      role_(role),
      declaration_{.encoding = std::move(encoding)} {}

Decoder::Decoder(Decoder&&) noexcept = default;
Decoder::~Decoder() = default;

Progress Decoder::decode(std::string& text) {
  if (ended_) return Progress::kEnded;
  const std::optional<std::string_view> block = bytes_.next();
  if (!block) return Progress::kStarved;
  ended_ = block->empty();
  if (encoding_chosen_ && !converter_) {
    append_with_line_feeds(*block, text, after_carriage_return_);
  } else {
    pending_ += *block;
    encoding_chosen_ = encoding_chosen_ || choose_encoding();
    if (encoding_chosen_) convert_pending(text);
  }
  return Progress::kAdvanced;
}

// False if more bytes are needed.
bool Decoder::choose_encoding() {
  constexpr std::size_t kEnoughToSeeDeclaration = 32;
  if (!ended_ && pending_.size() < kEnoughToSeeDeclaration) return false;
  const Signature& signature = signature_of(pending_);
  std::string encoding(signature.is_unicode() ? signature.encoding : declaration_.encoding);
  if (role_ != TextRole::kPlainText) {
    if (!read_declaration(signature)) return false;
    encoding = agreed_encoding(signature);
  }
  pending_.erase(0, signature.mark_length);
  if (!encoding.empty() && !names_encoding(encoding, kUtf8)) {
    converter_ = std::make_unique<Converter>(encoding, name_);
  }
  return true;
}

// False if more bytes are needed.
bool Decoder::read_declaration(const Signature& signature) {
  constexpr std::size_t kLongestDeclaration = std::size_t{1} << 20U;
  std::string_view head = std::string_view(pending_).substr(signature.mark_length);
  std::string converted;
  if (!signature.encoding.empty() && signature.encoding != kUtf8) {
    converted = Converter(std::string(signature.encoding), name_).convert(head).utf8;
    head = converted;
  }
  if (head.size() < 6 || !head.starts_with("<?xml") || !is_xml_space(head[5])) return true;
  const std::size_t end = head.find('>');
  if (end == std::string_view::npos && !ended_ && head.size() < kLongestDeclaration) return false;
  std::string text;
  bool after_carriage_return = false;
  append_with_line_feeds(head.substr(0, std::min(end, head.size()) + 1), text,
                         after_carriage_return);
  declaration_ = DeclarationReader(text, name_).read(role_);
  return true;
}

std::string Decoder::agreed_encoding(const Signature& signature) const {
  const std::string& declared = declaration_.encoding;
  const SourcePosition start{name_, 1, 1};
  if (declared.empty()) {
    if (signature.mark_length > 0 || signature.encoding.empty()) {
      return std::string(signature.encoding);
    }
    fail_not_well_formed(start, fmt::format("the file seems to be in {} but has neither a "
                                            "byte-order mark nor a declared encoding; add one",
                                            signature.encoding));
  }
  if (signature.is_unicode()) {
    if (names_encoding(declared, signature.encoding)) return std::string(signature.encoding);
    fail_not_well_formed(
        start, fmt::format("the file declares the encoding {}, but its {} {}; correct the "
                           "declaration, or save the file in the declared encoding",
                           quote(declared),
                           signature.mark_length > 0 ? "byte-order mark says" : "bytes are",
                           signature.encoding));
  }
  if (!names_encoding(declared, kUtf8) || signature.encoding == kEbcdic) {
    const std::string_view head = std::string_view(pending_).substr(0, 8);
    if (names_encoding(declared, "UTF-16") ||
        !Converter(declared, name_).convert(head).utf8.starts_with("<?xml")) {
      fail_not_well_formed(
          start, fmt::format("the file declares the encoding {} but is not written in it; correct "
                             "the declaration, or save the file in the declared encoding",
                             quote(declared)));
    }
  }
  return declared;
}

void Decoder::convert_pending(std::string& text) {
  if (!converter_) {
    append_with_line_feeds(pending_, text, after_carriage_return_);
    pending_.clear();
    return;
  }
  const Converter::Result result = converter_->convert(pending_);
  append_with_line_feeds(result.utf8, text, after_carriage_return_);
  pending_.erase(0, result.used);
  if (result.illegal || (ended_ && !pending_.empty())) {
    fail_not_well_formed(
        {}, fmt::format("the byte 0x{:02X} does not start a character in {}, the file's encoding; "
                        "declare the encoding that it is really in",
                        static_cast<unsigned char>(pending_[0]), converter_->encoding()));
  }
}

}  // namespace hedge::xml
