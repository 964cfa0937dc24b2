#include "validate/content_errors.h"

#include <fmt/core.h>

#include <algorithm>

#include "base/unicode.h"
#include "base/wording.h"

namespace hedge::validate {
namespace {

constexpr schema::LetterKind kElement = schema::LetterKind::kElement;

bool is_document(const Frame& frame) { return frame.spelling == nullptr; }

std::string at_most(Count count) {
  return count == 1 ? "only one is allowed" : fmt::format("at most {} are allowed", count);
}

}  // namespace

void ContentErrors::report(const Frame& owner, SourcePosition position, std::string_view rule,
                           std::string message) {
  const schema::ContentId content = owner.state->candidates.front().content;
  reporter_.error(std::move(position), rule, std::move(message),
                  content.valid() ? schema_.contents[content].position : SourcePosition());
}

// To follow "which" or the element's name.
std::string ContentErrors::emptiness(const Frame& owner) const {
  return owner.state->candidates.front().is_nil ? "is nil and must be empty" : "must be empty";
}

std::string ContentErrors::missing(const std::vector<Need>& needs) const {
  const bool is_one = needs.size() == 1 && needs.front().times == 1;
  return reporter_.show(needs, kElement) + (is_one ? " is missing" : " are missing");
}

// To end a message with.
std::string ContentErrors::expectation(const Frame& owner) {
  const Outlook& outlook = recovery_.outlook(*owner.state);
  std::vector<std::string> items = reporter_.show(outlook.next, kElement);
  std::vector<std::string> others;
  for (const datatype::DatatypeRef& type : outlook.texts) {
    const std::string text = type->accepts_everything() ? "text" : type->expectation();
    if (std::find(others.begin(), others.end(), text) == others.end()) others.push_back(text);
  }
  if (outlook.may_end) others.push_back("the end of " + Reporter::name_of(owner));
  // What is not a name must not fall victim to the cut.
  const bool is_cut = items.size() + others.size() > Reporter::kMostListed;
  items.insert(is_cut ? items.begin() : items.end(), others.begin(), others.end());
  return items.empty() ? "" : "; expected " + list_of(items, "or", Reporter::kMostListed);
}

void ContentErrors::wrong_namespace(NameId found, NameId meant) {
  report(open_.parent(), reporter_.context().position(), "wrong-namespace",
         fmt::format("element {} {}", Reporter::name_of(open_.top()),
                     reporter_.namespace_fault(names_[found], names_[meant], kElement)));
}

void ContentErrors::not_allowed(NameId name, const Repair& repair, const Spelling* previous) {
  const Frame& parent = open_.parent();
  const std::string element = "element " + Reporter::name_of(open_.top());
  const auto say = [&](std::string_view rule, std::string message) {
    report(parent, reporter_.context().position(), rule, std::move(message));
  };
  const Outlook& outlook = recovery_.outlook(*parent.state);
  const Count ordinal = open_.top().ordinal;

  if (repair.meant.valid()) {
    say("unknown-element", fmt::format("unknown {}; did you mean {}?", element,
                                       reporter_.show(names_[repair.meant], kElement)));
  } else if (repair.fault == Repair::Fault::kUnknown && !parent.state->must_be_empty) {
    const std::string& uri = names_[name].uri;
    const auto& known = outlook.named_in_model.listed_names();
    const bool is_foreign =
        !uri.empty() && std::none_of(known.begin(), known.end(),
                                     [&](const ExpandedName& own) { return own.uri == uri; });
    say("unknown-element",
        fmt::format("unknown {}{}{}", element,
                    is_foreign && !known.empty() ? " in namespace " + quote(uri) : "",
                    expectation(parent)));
  } else if (repair.fault == Repair::Fault::kPremature) {
    say("premature-element",
        element + " is not allowed yet" +
            (repair.skipped.empty() ? expectation(parent) : ": " + missing(repair.skipped)));
  } else if (repair.is_surplus(ordinal)) {
    // The first one too many speaks for the rest.
    if (ordinal > repair.most_allowed + 1 && parent.has(Mark::kDamaged)) return;
    say("too-many-elements",
        fmt::format("too many {} elements in {}: {}", Reporter::name_of(open_.top()),
                    Reporter::name_of(parent), at_most(repair.most_allowed)));
  } else if (repair.shared_bound > 0 && previous != nullptr &&
             recovery_.order(*parent.state, name, previous->name) == Order::kUnrelated) {
    say("too-many-elements", fmt::format("too many elements in {}: of {} and its alternatives {}",
                                         Reporter::name_of(parent), Reporter::name_of(open_.top()),
                                         at_most(repair.shared_bound)));
  } else {
    say("misplaced-element", element + " is not allowed " + reason_against(name, previous));
  }
}

// Nothing if there are too many places for the hint to help.
std::string ContentErrors::proper_place(NameId name) {
  constexpr std::size_t kMostPlaces = 8;
  const schema::NameClass& parents = recovery_.parents(name);
  const Spelling* own_parent = open_.parent().spelling;
  if (parents.empty() || parents.listed_names().size() > kMostPlaces ||
      (own_parent != nullptr && parents.contains(names_[own_parent->name]))) {
    return {};
  }
  return " (it belongs in " + list_of(reporter_.show(parents, kElement), "or") + ')';
}

std::string ContentErrors::reason_against(NameId name, const Spelling* previous) {
  const Frame& parent = open_.parent();
  if (is_document(parent))
    return "as the document element" + proper_place(name) + expectation(parent);
  const std::string inside = "in " + Reporter::name_of(parent);
  if (parent.state->must_be_empty &&
      (previous == nullptr || recovery_.outlook(*parent.state).model == word::kEmptyWord)) {
    return inside + ", which " + emptiness(parent);
  }
  if (!recovery_.outlook(*parent.state).named_in_model.contains(names_[name])) {
    return inside + proper_place(name) + expectation(parent);
  }
  if (previous != nullptr) {
    const std::string sibling = quote(previous->written.qualified());
    switch (recovery_.order(*parent.state, name, previous->name)) {
      case Order::kOnlyBefore: return "here: it must come before " + sibling + expectation(parent);
      case Order::kExclusive: return "together with " + sibling + expectation(parent);
      case Order::kUnrelated: break;
    }
  }
  return "here" + expectation(parent);
}

void ContentErrors::unexpected_text(SourcePosition position, std::string_view text) {
  const Frame& frame = open_.top();
  const std::string what = is_blank(text) ? "white space" : "text " + quote(trim_space(text));
  const bool is_empty = frame.state->must_be_empty && open_.last_child() == nullptr;
  report(frame, std::move(position), "unexpected-text",
         is_empty ? fmt::format("{} is not allowed in {}, which {}", what, Reporter::name_of(frame),
                                emptiness(frame))
                  : fmt::format("{} is not allowed here{}", what, expectation(frame)));
}

void ContentErrors::unexpected_markup(std::string_view what) {
  const Frame& frame = open_.top();
  report(frame, reporter_.context().position(), "unexpected-markup",
         fmt::format("{} is not allowed in {}, which {}", what, Reporter::name_of(frame),
                     frame.state->must_be_empty ? "must be empty"
                                                : "may hold only elements and plain white space"));
}

void ContentErrors::incomplete() {
  const Frame& frame = open_.top();
  const Outlook& outlook = recovery_.outlook(*frame.state);
  const std::string element = "element " + Reporter::name_of(frame);
  if (outlook.may_end) {
    report(frame, reporter_.context().element_position(), "fixed-value",
           element + " has a fixed value, so it cannot hold elements");
    return;
  }
  report(frame, reporter_.context().position(), "incomplete-element",
         element + " is incomplete" +
             (outlook.missing.empty() ? expectation(frame) : ": " + missing(outlook.missing)));
}

void ContentErrors::invalid_text(std::string_view text) {
  const Frame& frame = open_.top();
  const Outlook& outlook = recovery_.outlook(*frame.state);
  const xml::Context& context = reporter_.context();
  const schema::ElementType& type = schema_.elements[frame.state->candidates.front().type];
  const std::string element = "element " + Reporter::name_of(frame);
  if (type.value && text.empty()) text = type.value->text;
  const bool has_a_type =
      std::any_of(outlook.texts.begin(), outlook.texts.end(),
                  [&](const datatype::DatatypeRef& own) { return own->accepts(text, context); });

  if (has_fixed_value(type) && !outlook.texts.empty() && text != type.value->text) {
    reporter_.error(context.element_position(), "fixed-value",
                    fmt::format("{} must have the fixed value {}, not {}", element,
                                quote(type.value->text), quote(text)),
                    type.position);
  } else if (outlook.texts.empty() && (outlook.may_end || !is_blank(text))) {
    unexpected_text(context.element_position(), text);
  } else if (outlook.texts.empty() || (has_a_type && !outlook.may_end) ||
             (is_blank(text) && !outlook.next.empty())) {
    incomplete();
  } else {
    report(frame, context.element_position(), "invalid-value",
           fmt::format("invalid value of {}: {}", element, explain(outlook.texts, text, context)));
  }
}

}  // namespace hedge::validate
