#include "xml/detail/xinclude.h"

#include <fmt/core.h>

#include <algorithm>
#include <unordered_set>

#include "base/unicode.h"
#include "base/wording.h"
#include "xml/detail/syntax.h"
#include "xml/detail/xpointer.h"

namespace hedge::xml {
namespace {

// The second is from a draft, and is still met.
bool is_xinclude_namespace(std::string_view uri) {
  return uri == "http://www.w3.org/2001/XInclude" || uri == "http://www.w3.org/2003/XInclude";
}

[[noreturn]] void fail(std::string message) {
  throw SyntaxError({}, "xinclude", std::move(message));
}

// Joins the events of all the documents into those of one, for the user's handler.
class Result final : public Handler, public Context {
 public:
  Result(Handler& next, const ParseSettings& settings) : next_(&next), settings_(settings) {}

  [[nodiscard]] const ParseSettings& settings() const { return settings_; }
  // The context of the document that is being read.
  const Context* source = nullptr;
  // The inclusions that are under way, each a file and a pointer.
  std::vector<std::string> chain;

  // Inclusions can multiply as entities can, so a file that is read again counts as an expansion.
  void count_reading(const Source& file, Count bytes) {
    if (files_read_.insert(file.identity()).second) return;
    repeated_bytes_ += bytes + kRereadingBytes;
    settings_.budget.require(Limit::kEntityExpansion, megabytes(repeated_bytes_));
  }

  Handler& start_document(const Prolog& prolog, const StartTag& /*root*/,
                          const Context& /*context*/) override {
    if (prolog_ == nullptr) prolog_ = &prolog;
    return *this;
  }
  void start_element(const StartTag& tag) override {
    open_.push_back(source->element_position());
    settings_.budget.require(Limit::kDepth, open_.size());
    if (open_.size() == 1) {
      if (std::exchange(has_root_, true)) fail_root();
      next_ = &hand_over_document(*next_, *prolog_, tag, *this);
    }
    next_->start_element(tag);
  }
  void end_element() override {
    next_->end_element();
    open_.pop_back();
  }
  void text(std::string_view piece, TextKind kind) override {
    if (!open_.empty()) return next_->text(piece, kind);
    if (!is_blank(piece)) fail_root();
  }
  void aside(Aside kind) override {
    if (!open_.empty()) next_->aside(kind);
  }
  void end_document() override {
    if (!has_root_) fail_root();
    next_->end_document();
  }

  [[nodiscard]] SourcePosition position() const override { return source->position(); }
  [[nodiscard]] SourcePosition element_position() const override {
    return open_.empty() ? position() : open_.back();
  }
  [[nodiscard]] SourcePosition attribute_position(std::size_t index) const override {
    return source->attribute_position(index);
  }
  [[nodiscard]] SourcePosition namespace_position(std::size_t index) const override {
    return source->namespace_position(index);
  }
  [[nodiscard]] SourcePosition text_position(std::size_t offset) const override {
    return source->text_position(offset);
  }
  [[nodiscard]] bool was_normalized(std::size_t index) const override {
    return source->was_normalized(index);
  }
  [[nodiscard]] Symbol intern(std::string_view text) const override { return source->intern(text); }
  [[nodiscard]] std::optional<std::string_view> uri_of(std::string_view prefix) const override {
    return source->uri_of(prefix);
  }

 private:
  [[noreturn]] void fail_root() const {
    throw SyntaxError(position(), "xinclude",
                      "an inclusion in place of the root must give exactly one element");
  }

  Handler* next_;
  const ParseSettings& settings_;
  const Prolog* prolog_ = nullptr;
  std::vector<SourcePosition> open_;
  bool has_root_ = false;
  std::unordered_set<std::string> files_read_;
  Count repeated_bytes_ = 0;
};

// Replaces the xi:include elements of one document.
class Includer : public Handler {
 public:
  Includer(Result& result, Handler& next) : result_(result), next_(next) {}

  Handler& start_document(const Prolog& prolog, const StartTag& root,
                          const Context& context) override {
    result_.source = context_ = &context;
    next_.start_document(prolog, root, context);
    return *this;
  }
  void start_element(const StartTag& tag) override;
  void end_element() override;
  void text(std::string_view piece, TextKind kind) override {
    if (is_passing()) next_.text(piece, kind);
  }
  void aside(Aside kind) override {
    if (is_passing()) next_.aside(kind);
  }

 private:
  enum class Role : std::uint8_t { kPassed, kIgnored, kInclude, kFallback };
  struct Inclusion {
    std::optional<Diagnostic> failure;  // Which a fallback can make up for.
    bool has_fallback = false;
  };
  struct Base {
    std::size_t depth;
    SourceName file;
    std::string location;
  };

  [[nodiscard]] bool is_passing() const {
    return open_.empty() || open_.back() == Role::kPassed || open_.back() == Role::kFallback;
  }
  [[nodiscard]] std::string base() const;
  Role role_inside_include(const StartTag& tag);
  std::optional<Diagnostic> include(const StartTag& tag);
  void include_text(const Source& file, std::string encoding);
  bool include_document(const Source& file, const ElementPointer& pointer);

  Result& result_;
  Handler& next_;
  const Context* context_ = nullptr;
  std::vector<Role> open_;
  std::vector<Inclusion> inclusions_;
  std::vector<Base> bases_;
};

std::string Includer::base() const {
  const SourceName file = context_->position().file;
  return !bases_.empty() && bases_.back().file == file ? bases_.back().location : file.text();
}

void Includer::start_element(const StartTag& tag) {
  if (const auto change = tag.attribute(kXmlNamespace, "base")) {
    bases_.push_back({open_.size(), context_->position().file, resolve_against(base(), *change)});
  }
  const bool is_ours = is_xinclude_namespace(view(tag.name.uri));
  if (!is_passing()) {
    open_.push_back(is_ours && open_.back() == Role::kInclude ? role_inside_include(tag)
                                                              : Role::kIgnored);
  } else if (is_ours && view(tag.name.local) == "include") {
    inclusions_.push_back({include(tag)});
    open_.push_back(Role::kInclude);
  } else if (is_ours && view(tag.name.local) == "fallback") {
    fail("a fallback must be the child of an include");
  } else {
    open_.push_back(Role::kPassed);
    next_.start_element(tag);
  }
}

Includer::Role Includer::role_inside_include(const StartTag& tag) {
  Inclusion& inclusion = inclusions_.back();
  if (view(tag.name.local) != "fallback" || std::exchange(inclusion.has_fallback, true)) {
    fail("an include may hold one fallback, and no other element of XInclude");
  }
  return inclusion.failure ? Role::kFallback : Role::kIgnored;
}

void Includer::end_element() {
  const Role role = open_.back();
  open_.pop_back();
  if (!bases_.empty() && bases_.back().depth == open_.size()) bases_.pop_back();
  if (role == Role::kPassed) next_.end_element();
  if (role != Role::kInclude) return;
  const auto& [failure, has_fallback] = inclusions_.back();
  if (failure && !has_fallback) {
    throw AccessError(failure->position, failure->rule, failure->message);
  }
  inclusions_.pop_back();
}

std::optional<Diagnostic> Includer::include(const StartTag& tag) {
  const std::string_view parse = tag.attribute({}, "parse").value_or("xml");
  const std::optional<std::string_view> xpointer = tag.attribute({}, "xpointer");
  const std::string href(tag.attribute({}, "href").value_or(""));
  if (parse != "xml" && parse != "text") fail(R"(parse must be "xml" or "text")");
  if (parse == "text" && xpointer) fail(R"(an include with parse="text" cannot have an xpointer)");
  if (parse == "xml" && href.empty() && !xpointer) fail("an include needs an href or an xpointer");
  if (href.find('#') != std::string::npos) fail("href cannot have a fragment; use xpointer");

  const SourcePosition position = context_->position();
  std::optional<Source> file;
  try {
    file = result_.settings().resolver.resolve(
        {href, href.empty() ? position.file.text() : base(), position});
  } catch (const AccessError& error) {
    return error.diagnostic();
  }
  if (parse == "text") {
    include_text(*file, std::string(tag.attribute({}, "encoding").value_or("")));
    return std::nullopt;
  }
  const std::string link = fmt::format("{} {}", file->identity(), xpointer.value_or(""));
  if (std::find(result_.chain.begin(), result_.chain.end(), link) != result_.chain.end()) {
    fail(fmt::format(R"("{}" includes itself)", file->name().text()));
  }
  result_.chain.push_back(link);
  const std::vector<ElementPointer> pointers =
      xpointer ? parse_xpointer(*xpointer) : std::vector<ElementPointer>{{}};
  const bool found = std::any_of(pointers.begin(), pointers.end(), [&](const auto& pointer) {
    return include_document(*file, pointer);
  });
  result_.chain.pop_back();
  if (found) return std::nullopt;
  return Diagnostic{.position = position,
                    .rule = "xinclude",
                    .message = fmt::format(R"(the xpointer {} selects nothing in "{}")",
                                           quote(*xpointer), file->name().text())};
}

void Includer::include_text(const Source& file, std::string encoding) {
  constexpr std::size_t kLongestCharacter = 4;
  TextWindow window(Decoder(file.open(), file.name(), TextRole::kPlainText, std::move(encoding)));
  for (Offset done = 0; true; window.retire(done)) {
    const bool ended = window.fill() == Progress::kEnded;
    const std::string_view text = window.from(done);
    const std::size_t legal = find_illegal_character(text).value_or(text.size());
    // Short of the end, the last bytes may be the start of a character.
    if (text.size() - legal >= (ended ? 1 : kLongestCharacter)) {
      fail_not_well_formed(window.position_at(done + legal),
                           describe_illegal_character(text.substr(legal)));
    }
    if (legal > 0) next_.text(text.substr(0, legal), TextKind::kLiteral);
    if (ended) break;
    done += legal;
    result_.settings().budget.tick();
  }
  result_.count_reading(file, window.end());
}

// An empty pointer stands for the whole document.
bool Includer::include_document(const Source& file, const ElementPointer& pointer) {
  const NestingGuard nesting(result_.settings().budget);
  ParseSettings settings = result_.settings();
  settings.options.missing_dtd = MissingDtd::kTolerate;
  Includer whole(result_, next_);
  ElementSelector selector(pointer, whole);
  const bool selects = !pointer.id.empty() || !pointer.steps.empty();
  Handler& first = selects ? static_cast<Handler&>(selector) : whole;
  DocumentReader reader(file.open(), file.name(), first, settings);
  try {
    reader.pull();
  } catch (...) {
    result_.source = context_;
    throw;
  }
  result_.source = context_;
  result_.count_reading(file, reader.bytes_read());
  return !selects || selector.has_selected();
}

// The includer of the outermost document.
class Filter final : public Includer {
 public:
  explicit Filter(std::unique_ptr<Result> result)
      : Includer(*result, *result), owned_(std::move(result)) {}

  void end_document() override { owned_->end_document(); }

 private:
  std::unique_ptr<Result> owned_;
};

}  // namespace

std::unique_ptr<Handler> make_xinclude_filter(Handler& next, const ParseSettings& settings) {
  return std::make_unique<Filter>(std::make_unique<Result>(next, settings));
}

}  // namespace hedge::xml
