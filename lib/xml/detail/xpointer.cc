#include "xml/detail/xpointer.h"

#include <fmt/core.h>

#include <charconv>
#include <optional>

#include "base/unicode.h"
#include "base/wording.h"
#include "xml/detail/syntax.h"

namespace hedge::xml {
namespace {

// Reads `id/1/2`.
std::optional<ElementPointer> parse_element_scheme(std::string_view data) {
  ElementPointer pointer{std::string(data.substr(0, data.find('/')))};
  if (data.empty() || (!pointer.id.empty() && !is_ncname(pointer.id))) return std::nullopt;
  const char* const end = data.data() + data.size();
  for (const char* at = data.data() + pointer.id.size(); at != end;) {
    if (*at != '/') return std::nullopt;
    at = std::from_chars(at + 1, end, pointer.steps.emplace_back()).ptr;
    if (pointer.steps.back() == 0) return std::nullopt;
  }
  return pointer;
}

// Of XPath, reads only `id('name')` and `/*`.
std::optional<ElementPointer> parse_xpointer_scheme(std::string_view data) {
  if (data == "/*") return ElementPointer{.steps = {1}};
  if (!(data.starts_with("id('") && data.ends_with("')")) &&
      !(data.starts_with("id(\"") && data.ends_with("\")"))) {
    return std::nullopt;
  }
  const std::string_view id = data.substr(4, data.size() - 6);
  return is_ncname(id) ? std::optional(ElementPointer{std::string(id)}) : std::nullopt;
}

// Where the parenthesis that is open at the start of `text` closes. `^` escapes a character.
std::size_t find_closing_parenthesis(std::string_view text) {
  std::size_t depth = 1;
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (text[at] == '(') ++depth;
    if (text[at] == ')' && --depth == 0) return at;
    if (text[at] == '^') ++at;
  }
  return std::string_view::npos;
}

[[noreturn]] void fail_malformed(std::string_view xpointer) {
  fail_not_well_formed({}, fmt::format("the xpointer {} is neither an ID nor like element(id/1/2)",
                                       quote(xpointer)));
}

}  // namespace

std::vector<ElementPointer> parse_xpointer(std::string_view xpointer) {
  std::string_view rest = trim_space(xpointer);
  if (is_ncname(rest)) return {{std::string(rest)}};
  std::vector<ElementPointer> pointers;
  do {
    const std::string_view scheme = rest.substr(0, name_length(rest));
    rest.remove_prefix(scheme.size());
    if (scheme.empty() || !rest.starts_with('(')) fail_malformed(xpointer);
    const std::size_t length = find_closing_parenthesis(rest.substr(1));
    if (length == std::string_view::npos) fail_malformed(xpointer);
    const std::string_view data = rest.substr(1, length);
    rest = trim_space(rest.substr(length + 2));
    if (scheme == "element") {
      const std::optional<ElementPointer> pointer = parse_element_scheme(data);
      if (!pointer) fail_malformed(xpointer);
      pointers.push_back(*pointer);
    } else if (scheme == "xpointer" || scheme == "xpath" || scheme == "xpath1") {
      const std::optional<ElementPointer> pointer = parse_xpointer_scheme(data);
      if (!pointer) {
        throw LimitReached({}, "unsupported-xpointer",
                           fmt::format("the xpointer {} needs XPath, which cannot be followed in a "
                                       "stream; use an ID or element()",
                                       quote(xpointer)));
      }
      pointers.push_back(*pointer);
    }
  } while (!rest.empty());
  return pointers;
}

Handler& ElementSelector::start_document(const Prolog& prolog, const StartTag& root,
                                         const Context& context) {
  if (prolog.doctype) dtd_ = prolog.doctype->dtd.get();
  next_.start_document(prolog, root, context);
  return *this;
}

bool ElementSelector::has_wanted_id(const StartTag& tag) const {
  for (const Attribute attribute : tag.attributes) {
    if (trim_space(attribute.value) != pointer_.id) continue;
    const std::string name = attribute.name.qualified();
    if (name == "xml:id") return true;
    const AttributeList* const list =
        dtd_ == nullptr ? nullptr : dtd_->attributes_of(tag.name.qualified());
    if (list == nullptr) continue;
    for (const AttributeDeclaration& declared : list->attributes) {
      if (declared.name == name && declared.type == AttributeDeclaration::Type::kId) return true;
    }
  }
  return false;
}

void ElementSelector::start_element(const StartTag& tag) {
  ++depth_;
  const bool is_step = state_ == State::kStepping && depth_ == reached_depth_ + 1 &&
                       ++children_seen_ == pointer_.steps[steps_taken_];
  if (is_step || (state_ == State::kSeekingId && has_wanted_id(tag))) {
    steps_taken_ += is_step ? 1 : 0;
    reached_depth_ = depth_;
    children_seen_ = 0;
    has_selected_ = steps_taken_ == pointer_.steps.size();
    state_ = has_selected_ ? State::kSelecting : State::kStepping;
  }
  if (state_ == State::kSelecting) next_.start_element(tag);
}

void ElementSelector::end_element() {
  if (state_ == State::kSelecting) next_.end_element();
  if (depth_-- == reached_depth_) state_ = State::kDone;
}

void ElementSelector::text(std::string_view piece, TextKind kind) {
  if (state_ == State::kSelecting) next_.text(piece, kind);
}

void ElementSelector::aside(Aside kind) {
  if (state_ == State::kSelecting) next_.aside(kind);
}

}  // namespace hedge::xml
