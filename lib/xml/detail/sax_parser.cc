#include "xml/detail/sax_parser.h"

#include <libxml/parser.h>

#include <algorithm>
#include <climits>
#include <functional>
#include <new>
#include <utility>

#include "base/wording.h"
#include "xml/detail/document_reader.h"
#include "xml/detail/sax_errors.h"
#include "xml/detail/syntax.h"

namespace hedge::xml {
namespace {

constexpr int kParserOptions = XML_PARSE_NOENT | XML_PARSE_HUGE | XML_PARSE_NONET;

const char* as_chars(const xmlChar* text) { return reinterpret_cast<const char*>(text); }
const char* const* as_fields(const xmlChar** fields) {
  return reinterpret_cast<const char* const*>(fields);
}

// As much of `text` as libxml2 can take without being misled: it overlooks a "]]>" that spans two
// reads, and can mistake a character that does for a malformed one.
std::string_view safe_prefix(std::string_view text) {
  for (std::size_t back = 1; back <= std::min<std::size_t>(3, text.size()); ++back) {
    const auto byte = static_cast<unsigned char>(text[text.size() - back]);
    if (byte < 0x80) break;
    if (byte >= 0xC0) return text.substr(0, text.size() - back);
  }
  for (int held = 0; held < 2 && text.ends_with(']'); ++held) text.remove_suffix(1);
  return text;
}

std::size_t move_to(std::span<char> buffer, std::string_view& text) {
  const std::size_t size = text.copy(buffer.data(), buffer.size());
  text.remove_prefix(size);
  return size;
}

// libxml2 reports that its buffers cannot grow to the thread's handler, which prints by default,
// and then acts as if the input had ended. While this lives, it takes that handler's place.
class MemoryWatch {
 public:
  MemoryWatch() {
    xmlSetStructuredErrorFunc(this, [](void* self, auto* error) {
      auto& watch = *static_cast<MemoryWatch*>(self);
      if (error->code == XML_ERR_NO_MEMORY) {
        watch.exhausted_ = true;
      } else if (watch.handler_ != nullptr) {
        watch.handler_(watch.context_, error);
      }
    });
  }
  MemoryWatch(const MemoryWatch&) = delete;
  MemoryWatch& operator=(const MemoryWatch&) = delete;
  ~MemoryWatch() { xmlSetStructuredErrorFunc(context_, handler_); }

  void check() const {
    if (exhausted_) throw std::bad_alloc();
  }

 private:
  xmlStructuredErrorFunc handler_ = xmlStructuredError;
  void* context_ = xmlStructuredErrorContext;
  bool exhausted_ = false;
};

xmlDict* new_dictionary() {
  [[maybe_unused]] static const bool initialized = (xmlInitParser(), true);
  xmlDict* const dictionary = xmlDictCreate();
  if (dictionary == nullptr) throw std::bad_alloc();
  return dictionary;
}

}  // namespace

Symbols::Symbols() : dictionary_(new_dictionary()) {}

Symbols::~Symbols() { xmlDictFree(dictionary_); }

Symbol Symbols::intern(std::string_view text) const {
  const xmlChar* const symbol =
      xmlDictLookup(dictionary_, reinterpret_cast<const xmlChar*>(text.empty() ? "" : text.data()),
                    static_cast<int>(std::min<std::size_t>(text.size(), INT_MAX)));
  if (symbol == nullptr) throw std::bad_alloc();
  return as_chars(symbol);
}

std::size_t Symbols::bytes() const { return xmlDictGetUsage(dictionary_); }

void FreeContext::operator()(xmlParserCtxt* context) const { xmlFreeParserCtxt(context); }

struct SaxParser::Callbacks {
  // libxml2 makes a few more calls after it has been told to stop.
  template <class Work>
  static void guarded(void* self, Work work) noexcept {
    SaxParser& parser = *static_cast<SaxParser*>(self);
    if (parser.failure_) [[unlikely]]
      return;
    try {
      work(parser);
    } catch (...) {
      parser.keep_current_exception();
    }
  }

  [[gnu::flatten]] static void start_element(void* self, const xmlChar* local,
                                             const xmlChar* prefix, const xmlChar* uri,
                                             int namespace_count, const xmlChar** namespaces,
                                             int attribute_count, int /*defaulted*/,
                                             const xmlChar** attributes) {
    guarded(self, [&](SaxParser& parser) {
      const auto written = static_cast<std::size_t>(attribute_count);
      const auto declared = static_cast<std::size_t>(namespace_count);
      const StartTag tag{{as_chars(local), as_chars(prefix), as_chars(uri)},
                         {as_fields(attributes), written, written},
                         {as_fields(namespaces), declared, declared}};
      if (parser.before_wrapper_ || !parser.window_.has_room_for_element()) [[unlikely]] {
        return start_rare_element(parser, tag);
      }
      open(parser, tag);
    });
  }

  static void open(SaxParser& parser, const StartTag& tag) {
    parser.window_.open_element(parser.offset());
    parser.reader_.start_element(tag);
  }

  // Apart, so that the common case need not keep its nine arguments across a call.
  [[gnu::noinline]] static void start_rare_element(SaxParser& parser, const StartTag& tag) {
    if (!std::exchange(parser.before_wrapper_, false)) open(parser, tag);
  }

  static void end_element(void* self, const xmlChar*, const xmlChar*, const xmlChar*) {
    guarded(self, [](SaxParser& parser) {
      if (!parser.window_.has_open_element()) return;  // The wrapper ends.
      parser.reader_.end_element();
      parser.window_.close_element();
    });
  }

  static void characters(void* self, const xmlChar* text, int length) {
    guarded(self, [&](SaxParser& parser) {
      const std::string_view piece(as_chars(text), static_cast<std::size_t>(length));
      // What a reference stands for is not in the buffer, and does not end as the reference does.
      const bool is_reference = !parser.is_in_buffer(piece.data()) &&
                                parser.context_->input->cur[-1] == ';' && !piece.ends_with(';');
      parser.reader_.text(piece, is_reference ? TextKind::kCharacterReference : TextKind::kLiteral);
    });
  }

  static void cdata(void* self, const xmlChar* text, int length) {
    guarded(self, [&](SaxParser& parser) {
      parser.reader_.text({as_chars(text), static_cast<std::size_t>(length)}, TextKind::kCdata);
    });
  }

  static void comment(void* self, const xmlChar* /*text*/) {
    guarded(self, [](SaxParser& parser) { parser.reader_.aside(Aside::kComment); });
  }

  static void instruction(void* self, const xmlChar* /*target*/, const xmlChar* /*data*/) {
    guarded(self, [](SaxParser& parser) { parser.reader_.aside(Aside::kInstruction); });
  }

  // We expand the reference ourselves. In content, libxml2 is then told of an entity without text.
  static xmlEntity* entity(void* self, const xmlChar* name) {
    xmlEntity* answer = nullptr;
    guarded(self, [&](SaxParser& parser) {
      if (!parser.answer_) parser.answer_ = std::make_unique<xmlEntity>();
      xmlEntity entity{.type = XML_ENTITY_DECL, .name = name};
      if (parser.context_->instate == XML_PARSER_ATTRIBUTE_VALUE) {
        parser.answer_text_ = parser.reader_.expand_in_attribute(as_chars(name));
        entity.etype = XML_INTERNAL_GENERAL_ENTITY;
        entity.content = reinterpret_cast<xmlChar*>(parser.answer_text_.data());
      } else {
        parser.reader_.expand_in_content(as_chars(name));
        entity.etype = XML_INTERNAL_PREDEFINED_ENTITY;
      }
      answer = &(*parser.answer_ = entity);
    });
    return answer;
  }

  static void report(SaxParser& parser, const xmlError& error) {
    // Namespace names are compared as strings and need not be URIs.
    if (error.level < XML_ERR_ERROR || error.code == XML_WAR_NS_URI ||
        error.code == XML_WAR_NS_URI_RELATIVE) {
      return;
    }
    if (error.code == XML_NS_ERR_UNDEFINED_NAMESPACE) return parser.reader_.suspect_next_tag();
    if (error.code == XML_ERR_NO_MEMORY || error.message == nullptr) throw std::bad_alloc();
    const std::string_view message = error.message;
    if (error.code == XML_ERR_NAME_TOO_LONG || message.ends_with(" too long\n") ||
        message.find(" too big found") != std::string_view::npos) {
      throw LimitReached({}, "token-size",
                         "a value, comment or CDATA section has more than 1 GB, or a name more "
                         "than 10 MB, which is more than the parser can hold");
    }
    std::string subject(view(error.str1));
    if (error.code == XML_ERR_ATTRIBUTE_REDEFINED && error.str2 != nullptr) {
      subject.append(":").append(error.str2);
    }
    fail(parser, {error.code, message, subject, view(as_chars(parser.context_->name))});
  }

  [[noreturn]] static void fail(SaxParser& parser, SaxError error) {
    error.offset = parser.offset();
    error.in_entity = parser.entity_ != nullptr;
    const Complaint complaint = explain(error, parser.window_);
    if (parser.has_positions()) {
      fail_not_well_formed(parser.window_.position_at(complaint.offset), complaint.message);
    }
    fail_not_well_formed(
        {}, complaint.message + " (in the entity " + quote(parser.entity_->name) + ")");
  }

  static int read(void* self, char* buffer, int size) {
    std::size_t count = 0;
    guarded(self, [&](SaxParser& parser) {
      count = parser.read({buffer, static_cast<std::size_t>(size)});
    });
    return static_cast<int>(count);
  }

  static xmlSAXHandler table() {
    xmlSAXHandler handler{};
    handler.initialized = XML_SAX2_MAGIC;
    handler.startElementNs = start_element;
    handler.endElementNs = end_element;
    handler.characters = handler.ignorableWhitespace = characters;
    handler.cdataBlock = cdata;
    handler.comment = comment;
    handler.processingInstruction = instruction;
    handler.getEntity = entity;
    handler.serror = [](void* self, auto* error) {
      guarded(self, [&](SaxParser& parser) { report(parser, *error); });
    };
    return handler;
  }
};

SaxParser::SaxParser(DocumentReader& reader, TextWindow& window, Offset start,
                     const EntityDeclaration* entity)
    : reader_(reader),
      window_(window),
      entity_(entity),
      opening_(entity == nullptr ? "" : kWrapperStartTag),
      closing_(entity == nullptr ? "" : kWrapperEndTag),
      before_wrapper_(entity != nullptr),
      origin_(start - opening_.size()),
      given_(start),
      watched_(start) {
  watch_for_xml_namespace();
}

SaxParser::~SaxParser() {
  if (leaves_context_) reader_.spare_context() = std::move(context_);
}

void SaxParser::adopt(xmlParserCtxt* context) {
  if (context == nullptr) throw std::bad_alloc();
  context_.reset(context);
  xmlDictFree(context->dict);
  context->dict = reader_.symbols().dictionary();
  xmlDictReference(context->dict);
}

void SaxParser::pull() {
  const MemoryWatch memory;
  context_ = std::move(reader_.spare_context());
  if (!context_) {
    adopt(xmlNewParserCtxt());
    *context_->sax = Callbacks::table();
  }
  context_->userData = this;
  context_->input_id = 1;  // libxml2 never resets this counter, so it could overflow.
  xmlCtxtReadIO(context_.get(), Callbacks::read, nullptr, this, nullptr, nullptr, kParserOptions);
  memory.check();
  if (context_->input == nullptr) throw std::bad_alloc();
  check_all_was_read();
  // After an error a context may have namespaces still in force, and after a long text large
  // tables.
  constexpr Offset kShortText = Offset{1} << 18U;
  leaves_context_ = window_.end() <= kShortText;
}

bool SaxParser::push() {
  const MemoryWatch memory;
  if (context_ == nullptr) {
    xmlSAXHandler table = Callbacks::table();
    adopt(xmlCreatePushParserCtxt(&table, this, nullptr, 0, nullptr));
    xmlCtxtUseOptions(context_.get(), kParserOptions);
  }
  do {
    push_fresh_text();
    memory.check();
    throw_kept_exception();
  } while (refill() == Progress::kAdvanced);
  if (!ended_) return false;
  push_fresh_text();
  xmlParseChunk(context_.get(), nullptr, 0, 1);
  memory.check();
  check_all_was_read();
  return true;
}

void SaxParser::push_fresh_text() {
  constexpr std::size_t kLargestChunk = std::size_t{1} << 30U;
  constexpr std::size_t kLongToken = std::size_t{1} << 16U;
  std::string_view fresh = window_.from(given_).substr(0, kLargestChunk);
  if (!ended_) {
    // libxml2 scans an unfinished token anew for each chunk, so chunks must grow with the token.
    const Offset unfinished = given_ - offset();
    if (unfinished > kLongToken && fresh.size() < std::min(unfinished, kLargestChunk)) return;
    fresh = safe_prefix(fresh);
  }
  if (fresh.empty()) return;
  given_ += fresh.size();
  xmlParseChunk(context_.get(), fresh.data(), static_cast<int>(fresh.size()), 0);
}

std::size_t SaxParser::read(std::span<char> buffer) {
  std::size_t size = move_to(buffer, opening_);
  while (!ended_ && window_.end() - given_ <= buffer.size()) refill();
  std::string_view text = window_.from(given_);
  if (text.size() > buffer.size() - size) text = safe_prefix(text.substr(0, buffer.size() - size));
  given_ += text.size();
  size += move_to(buffer.subspan(size), text);
  if (given_ == window_.end()) size += move_to(buffer.subspan(size), closing_);
  // Else libxml2 would try to grow its buffer at every token of the last few hundred bytes.
  if (ended_ && given_ == window_.end() && closing_.empty())
    context_->input->buf->readcallback = nullptr;
  return size;
}

Progress SaxParser::refill() {
  // libxml2 delivers a piece of text up to this long after it has dropped the start of it.
  constexpr Offset kMargin = 1024;
  if (const Offset dropped = context_->input->consumed; dropped > 2 * kMargin) {
    window_.retire(origin_ + dropped - kMargin);
  }
  const Progress progress = window_.fill();
  ended_ = progress == Progress::kEnded;
  watch_for_xml_namespace();
  reader_.note_progress();
  return progress;
}

void SaxParser::watch_for_xml_namespace() {
  constexpr std::string_view kTelltale = kXmlNamespace.substr(kXmlNamespace.find('X'));
  if (window_.from(watched_).find(kTelltale) != std::string_view::npos) {
    suspect_until_ = window_.end();
    reader_.look_for_xml_declarations();
  }
  watched_ = std::max(window_.end(), watched_ + kTelltale.size()) - kTelltale.size();
}

Offset SaxParser::offset() const {
  const xmlParserInput& input = *context_->input;
  return origin_ + input.consumed + static_cast<Offset>(input.cur - input.base);
}

bool SaxParser::is_in_buffer(const char* text) const {
  const xmlParserInput& input = *context_->input;
  return !std::less()(text, as_chars(input.base)) && std::less()(text, as_chars(input.end));
}

Offset SaxParser::offset_of(std::string_view piece, TextKind kind) const {
  if (is_in_buffer(piece.data())) {
    return offset() + static_cast<Offset>(piece.data() - as_chars(context_->input->cur));
  }
  if (kind == TextKind::kCharacterReference) return window_.find_before(offset(), "&");
  const bool is_past_end = kind == TextKind::kCdata && context_->progressive == 0;
  return offset() - piece.size() - (is_past_end ? std::string_view("]]>").size() : 0);
}

void SaxParser::keep_current_exception() noexcept {
  context_->disableSAX = 1;
  context_->wellFormed = 0;
  context_->errNo = XML_ERR_USER_STOP;
  try {
    try {
      throw;
    } catch (Failure& failure) {
      failure.locate(reader_.position());
      throw;
    }
  } catch (...) {
    failure_ = std::current_exception();
  }
}

void SaxParser::throw_kept_exception() const {
  if (failure_) std::rethrow_exception(failure_);
}

void SaxParser::check_all_was_read() {
  throw_kept_exception();
  // After the root, libxml2 takes a zero byte for the end of the input.
  if (offset() < window_.end() || context_->wellFormed == 0) {
    Callbacks::fail(*this, {XML_ERR_DOCUMENT_END});
  }
}

}  // namespace hedge::xml
