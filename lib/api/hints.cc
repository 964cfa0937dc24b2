#include "api/hints.h"

#include <fmt/core.h>

#include <algorithm>

#include "base/unicode.h"
#include "base/wording.h"

namespace hedge::api {
namespace {

std::string place_of(const xsd::LocationHint& hint) {
  return xml::resolve_against(hint.reference.base, hint.reference.location);
}

std::string describe(const std::string& uri) {
  return uri.empty() ? "names in no namespace" : "the namespace " + quote(uri);
}

}  // namespace

Hints hints_of(const xml::StartTag& tag, const xml::Context& context) {
  Hints hints;
  for (std::size_t index = 0; index < tag.attributes.size(); ++index) {
    const xml::Attribute attribute = tag.attributes[index];
    if (attribute.name.uri == nullptr || attribute.name.uri != kXsiNamespace) continue;
    const auto add = [&](std::string_view uri, std::string_view location) {
      const SourcePosition position = context.attribute_position(index);
      hints.push_back({std::string(uri), {std::string(location), position.file.text(), position}});
    };
    const std::string_view local = attribute.name.local;
    if (local == "noNamespaceSchemaLocation" && !is_blank(attribute.value)) {
      add("", trim_space(attribute.value));
    } else if (local == "schemaLocation") {
      const std::vector<std::string_view> words = split_at_space(attribute.value);
      for (std::size_t at = 0; at + 1 < words.size(); at += 2) add(words[at], words[at + 1]);
    }
  }
  return hints;
}

HintWatcher::HintWatcher(const Hints& followed, const schema::Schema& schema, Rereading rereading,
                         const xml::Context& context, Diagnostics& diagnostics)
    : schema_(schema), rereading_(rereading), context_(context), diagnostics_(diagnostics) {
  for (const xsd::LocationHint& hint : followed) locations_[hint.uri].insert(place_of(hint));
}

void HintWatcher::start_element(const xml::StartTag& tag) {
  const bool is_root = used_.empty();
  if (!is_root && !tag.attributes.empty()) {
    for (const xsd::LocationHint& hint : hints_of(tag, context_)) consider(hint);
  }
  note_use(tag.name.uri);
  for (const xml::Attribute attribute : tag.attributes) {
    if (attribute.name.uri != nullptr) note_use(attribute.name.uri);
  }
  Fanout::start_element(tag);
}

void HintWatcher::note_use(xml::Symbol uri) {
  if (uri != last_used_) used_.insert(last_used_ = uri);
}

void HintWatcher::consider(const xsd::LocationHint& hint) {
  const auto known = locations_.find(hint.uri);
  const bool is_known = known != locations_.end();
  if (is_known ? known->second.contains(place_of(hint)) : declares_elements_in(hint.uri)) return;
  // XML Schema Part 1, 4.3.2, clause 4.
  if (used_.contains(hint.uri.empty() ? nullptr : context_.intern(hint.uri))) {
    diagnostics_.error(hint.reference.position, "late-schema-hint",
                       fmt::format("the hint {} comes after the first use of {}; move it to the "
                                   "root element",
                                   quote(hint.reference.location), describe(hint.uri)));
    return;
  }
  if (is_known) return;
  if (rereading_ == Rereading::kImpossible) {
    throw LimitReached(hint.reference.position, "inner-schema-hint",
                       fmt::format("a schema for {} is named only here, and a stream cannot be "
                                   "read again; validate a file, or name the schemas with --schema",
                                   describe(hint.uri)));
  }
  locations_[hint.uri].insert(place_of(hint));
  new_hints_.push_back(hint);
  clear();
}

bool HintWatcher::declares_elements_in(const std::string& uri) const {
  return std::any_of(schema_.roots.begin(), schema_.roots.end(), [&](schema::ElementId root) {
    const ExpandedName* const name = schema_.elements[root].names.single();
    return name != nullptr && name->uri == uri;
  });
}

}  // namespace hedge::api
