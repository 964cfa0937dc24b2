#include "xslt/trial.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "base/unicode.h"
#include "schema/namespaces.h"
#include "xml/escape.h"

namespace hedge::xslt {
namespace {

using xml::Element;

template <std::size_t kCount>
bool is_one_of(const Element& element, const std::array<std::string_view, kCount>& names) {
  return element.uri() == kXsltNamespace &&
         std::find(names.begin(), names.end(), element.local()) != names.end();
}

// Whether other instructions may be put beside the element.
bool is_instruction(const Element& element) {
  constexpr auto kClauses = std::to_array<std::string_view>(
      {"param", "sort", "with-param", "when", "otherwise", "fallback", "variable"});
  constexpr auto kHolders = std::to_array<std::string_view>({"template", "variable", "param"});
  const Element* top = &element;
  while (top->parent() != nullptr && top->parent()->parent() != nullptr) top = top->parent();
  if (top->parent() == nullptr || is_one_of(element, kClauses)) return false;
  return top->parent()->uri() != kXsltNamespace || (top != &element && is_one_of(*top, kHolders));
}

std::string trace_call(const std::string& call) {
  return fmt::format(R"(<hedge-trace:if xmlns:hedge-trace="{}" test="{}"/>)", kXsltNamespace, call);
}

// A path as the URI reference that xml:base takes.
std::string as_uri(const std::string& path) {
  std::string uri;
  for (const char character : path) {
    const bool is_plain = std::isalnum(static_cast<unsigned char>(character)) != 0 ||
                          std::string_view("/._-").find(character) != std::string_view::npos;
    uri += is_plain ? std::string(1, character)
                    : fmt::format("%{:02X}", static_cast<unsigned char>(character));
  }
  return path.starts_with('/') ? uri : "/proc/self/cwd/" + uri;
}

struct Span {
  std::size_t begin;
  std::size_t end;
};

// The elements, with the white space before them, and the attributes of a document that Hedge has
// written.
std::vector<Span> removable_spans(std::string_view text) {
  std::vector<Span> spans;
  std::vector<std::size_t> open;
  for (std::size_t at = text.find('<'); at != std::string_view::npos; at = text.find('<', at + 1)) {
    if (text[at + 1] == '!' || text[at + 1] == '?') continue;
    const bool is_end_tag = text[at + 1] == '/';
    if (!is_end_tag) open.push_back(at == 0 ? 0 : text.find_last_not_of(" \n", at - 1) + 1);
    at = text.find_first_of(" >", at);
    while (text[at] == ' ') {
      const std::size_t end = text.find('"', text.find('"', at) + 1) + 1;
      if (!text.substr(at).starts_with(" xmlns")) spans.push_back({at, end});
      at = text.find_first_of(" >", end);
    }
    if (!is_end_tag && text[at - 1] != '/') continue;
    spans.push_back({open.back(), at + 1});
    open.pop_back();
  }
  std::stable_sort(spans.begin(), spans.end(),
                   [](Span left, Span right) { return left.begin < right.begin; });
  return spans;
}

std::size_t offset_of(const SourcePosition& position, std::string_view text) {
  std::size_t offset = 0;
  for (std::uint64_t line = 1; line < position.line && offset < text.size(); ++line) {
    offset = std::min(text.find('\n', offset), text.size() - 1) + 1;
  }
  for (std::uint64_t column = 1; column < position.column && offset < text.size(); ++column) {
    decode_utf8(text, offset);
  }
  return offset;
}

}  // namespace

Trial::Trial(const Stylesheet& sheet, const schema::Schema& input, const schema::Schema& output,
             validate::Identity identity, Budget& budget)
    : sheet_(sheet),
      budget_(budget),
      input_validator_(input, {identity, 1}),
      output_validator_(output, {identity, 1}) {
  is_ready_ = processor_.compile(write_module(sheet.modules.front()));
}

// libxslt gets the modules as they were read, so it resolves no reference itself. Around each
// instruction is put a call that tells its place.
std::string Trial::write_module(const Module& module) {
  std::string text;
  write_element(module, module.tree.root(), text);
  return text;
}

void Trial::write_element(const Module& module, const Element& element, std::string& text) {
  const NestingGuard guard(budget_, element.position());
  const bool is_traced = is_instruction(element);
  if (is_traced) {
    text += trace_call(fmt::format("{}({})", xml::kEnterFunction, places_.size()));
    places_.push_back(element.position());
  }
  write_start_tag(module, element, text);
  for (const Element& child : element.children()) {
    text += xml::escape_text(child.text_before());
    write_element(module, child, text);
  }
  text += xml::escape_text(element.final_text()) + "</" + element.qualified_name() + '>';
  if (is_traced) text += trace_call(fmt::format("{}()", xml::kLeaveFunction));
}

void Trial::write_start_tag(const Module& module, const Element& element, std::string& text) {
  const auto add = [&](std::string_view name, std::string_view value) {
    text += fmt::format(R"( {}="{}")", name, xml::escape_attribute(value));
  };
  text += '<' + element.qualified_name();
  for (const auto& [prefix, uri] : element.declared_bindings())
    add(schema::declaration_of(prefix), uri);
  const bool is_top = element.parent() == nullptr && element.uri() == kXsltNamespace;
  if (is_top) add("xml:base", as_uri(element.base()));
  for (const xml::TreeAttribute& attribute : element.attributes()) {
    const std::string name = attribute.prefix.empty()
                                 ? std::string(attribute.local)
                                 : fmt::format("{}:{}", attribute.prefix, attribute.local);
    if (name == "href" && module.references.contains(&element)) {
      add(name, processor_.add_module(write_module(*module.references.at(&element))));
    } else if (is_top && name == "version") {
      add(name, "1.0");
    } else if (element.is(kXsltNamespace, "output") ? name == "cdata-section-elements"
                                                    : !is_top || name != "xml:base") {
      add(name, attribute.value);
    }
  }
  text += '>';
}

SourcePosition Trial::position_of(std::optional<std::size_t> place) const {
  return place && *place < places_.size() ? places_[*place] : sheet_.position();
}

Counterexample Trial::shrink(Counterexample found) {
  constexpr std::size_t kMostBytes = 300'000;
  std::vector<Span> spans = removable_spans(found.input);
  for (std::size_t index = 0, bytes = 0; index < spans.size() && bytes < kMostBytes;) {
    std::string smaller = found.input;
    smaller.erase(spans[index].begin, spans[index].end - spans[index].begin);
    bytes += smaller.size();
    std::optional<Counterexample> still = refute(smaller);
    if (still && still->failure.rule == found.failure.rule) {
      found = std::move(*still);
      spans = removable_spans(found.input);
    } else {
      ++index;
    }
  }
  return found;
}

std::optional<Counterexample> Trial::refute(const std::string& document) {
  if (!input_validator_.validate_text(document, budget_).empty()) return std::nullopt;
  const xml::XsltRun run = processor_.run(document, budget_);
  if (run.outcome == xml::XsltRun::Outcome::kAbandoned) return std::nullopt;
  if (run.outcome == xml::XsltRun::Outcome::kFailed) {
    // Another processor, or libxslt with EXSLT, may have what this one lacks.
    if (sheet_.has_extensions) return std::nullopt;
    const SourcePosition position = position_of(run.error_place);
    const std::string message =
        "the transformation stops" + (run.error.empty() ? "" : ": " + run.error);
    return Counterexample{
        document, {}, {Severity::kError, position, "transformation-stops", message}, position};
  }
  const bool is_text = sheet_.output.method == Method::kText;
  const std::string& output = is_text ? run.text : run.output;
  const std::vector<Diagnostic> errors = output_validator_.validate_text(output, budget_);
  if (errors.empty()) return std::nullopt;
  const std::size_t offset = offset_of(errors.front().position, output);
  const auto after = std::partition_point(run.marks.begin(), run.marks.end(),
                                          [&](const auto& mark) { return mark.offset <= offset; });
  const SourcePosition culprit =
      is_text ? sheet_.output.position
              : position_of(after == run.marks.begin() ? std::nullopt : std::prev(after)->place);
  return Counterexample{document, output, errors.front(), culprit};
}

}  // namespace hedge::xslt
