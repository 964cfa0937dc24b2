#include "validate/reporter.h"

#include <fmt/core.h>

#include <algorithm>

#include "base/wording.h"
#include "datatype/build.h"
#include "validate/validator.h"

namespace hedge::validate {
namespace {

using schema::LetterKind;
using schema::NameClass;

std::string where(const std::string& uri) {
  return uri.empty() ? "in no namespace" : "in namespace " + quote(uri);
}

// Leaves out the names that are excepted: they mostly have declarations of their own.
std::string describe_wildcard(const NameClass& names, LetterKind kind) {
  std::vector<std::string> namespaces;
  for (const std::string& uri : names.listed_namespaces()) namespaces.push_back(where(uri));
  const std::string any = kind == LetterKind::kElement ? "any element" : "any attribute";
  if (!names.contains_other_namespaces()) return any + ' ' + list_of(namespaces, "or");
  return namespaces.empty() ? any : any + " but those " + list_of(namespaces, "or");
}

}  // namespace

void Reporter::begin(Diagnostics& diagnostics) {
  diagnostics_ = &diagnostics;
  latest_error_ = 0;
  renaming = {};
  prefixes_.clear();
  file_ids_ = {};
  files_.clear();
  latest_file_ = {};
}

void Reporter::note_prefixes(const xml::NamespaceDeclarations& declarations) {
  for (const auto [prefix, uri] : declarations) {
    if (prefix == nullptr || uri == nullptr) continue;
    prefixes_.try_emplace(uri, Prefixes{prefix, prefix}).first->second.latest = prefix;
  }
}

void Reporter::error(SourcePosition position, std::string_view rule, std::string message,
                     SourcePosition related) {
  report({Severity::kError, std::move(position), std::string(rule), std::move(message),
          open_.path(), std::move(related)});
}

void Reporter::error(const Place& place, std::string_view rule, std::string message,
                     SourcePosition related) {
  report({Severity::kError, position_of(place.spot), std::string(rule), std::move(message),
          open_.path(place.trail), std::move(related)});
}

void Reporter::report(Diagnostic diagnostic) {
  latest_error_ = open_.last_serial();
  if (diagnostics_->error_count() < max_errors_ || !diagnostics_->has_errors()) {
    diagnostics_->report(std::move(diagnostic));
  }
  if (diagnostics_->error_count() >= max_errors_) throw TooManyErrors();
}

Spot Reporter::spot_of(const SourcePosition& position) {
  if (!latest_file_.valid() || &files_[latest_file_].text() != &position.file.text()) {
    latest_file_ = file_ids_.intern(position.file.text());
    files_.grow_to(latest_file_) = position.file;
  }
  const std::uint64_t column = position.column <= UINT32_MAX ? position.column : 0;
  return {latest_file_, static_cast<std::uint32_t>(column), position.line};
}

SourcePosition Reporter::position_of(Spot spot) const {
  return {files_[spot.file], spot.line, spot.column};
}

std::string Reporter::line_of(Spot spot, const SourcePosition& from) const {
  const SourceName& file = files_[spot.file];
  return fmt::format("line {}{}", spot.line, file == from.file ? "" : " of " + file.text());
}

std::string Reporter::name_of(const Frame& frame) {
  return quote(frame.spelling->written.qualified());
}

std::string Reporter::spell(const ExpandedName& name, LetterKind kind) const {
  const bool takes_default = kind == LetterKind::kElement;
  if (name.uri == (takes_default ? context_->uri_of({}).value_or("") : "")) return name.local;
  if (name.uri == kXmlNamespace) return "xml:" + name.local;
  if (const auto known = prefixes_.find(name.uri); known != prefixes_.end()) {
    for (const xml::Symbol prefix : {known->second.latest, known->second.first}) {
      if (context_->uri_of(prefix) == name.uri) return prefix + (':' + name.local);
    }
  }
  return {};
}

std::string Reporter::show(const ExpandedName& name, LetterKind kind) const {
  std::string spelt = spell(name, kind);
  if (spelt.empty() && name.uri == renaming.meant)
    spelt = spell({renaming.written, name.local}, kind);
  return quote(spelt.empty() ? to_string(name) : spelt);
}

std::vector<std::string> Reporter::show(const NameClass& names, LetterKind kind) const {
  std::vector<std::string> items;
  for (const ExpandedName& name : names.listed_names()) {
    if (names.is_finite() || names.contains(name)) {
      items.push_back(items.size() < kMostListed ? show(name, kind) : "");
    }
  }
  if (!names.is_finite()) items.push_back(describe_wildcard(names, kind));
  return items;
}

std::string Reporter::show(const std::vector<Need>& needs, LetterKind kind) const {
  std::vector<std::string> items;
  for (const Need& need : needs) {
    const std::vector<std::string> options = show(need.names, kind);
    std::string item = list_of(options, "or", kMostListed);
    if (need.times > 1) {
      item = fmt::format("{} more of {}", need.times, item);
    } else if (options.size() > 1) {
      item.insert(0, "one of ");
    }
    if (options.size() > 1 && items.size() + 1 < needs.size()) item = fmt::format("({})", item);
    items.push_back(std::move(item));
  }
  return list_of(items, "and", kMostListed);
}

std::string Reporter::namespace_fault(const ExpandedName& found, const ExpandedName& meant,
                                      LetterKind kind) const {
  std::string text;
  if (found.uri.empty()) {
    text = "is missing its namespace, " + quote(meant.uri);
  } else if (meant.uri.empty()) {
    text = fmt::format("is in the wrong namespace: it must be in none, not {}", quote(found.uri));
  } else {
    text = fmt::format("is in the wrong namespace: it must be in {}, not {}", quote(meant.uri),
                       quote(found.uri));
  }
  if (const std::string spelt = spell(meant, kind); !spelt.empty()) {
    return text + "; write " + quote(spelt);
  }
  if (kind == LetterKind::kAttribute) return text + "; give it a prefix for that namespace";
  return found.uri.empty() || meant.uri.empty() ? text + "; add xmlns=" + quote(meant.uri) : text;
}

std::string explain(const std::vector<datatype::DatatypeRef>& types, std::string_view text,
                    const NamespaceScope& scope) {
  const bool is_one_type =
      std::all_of(types.begin(), types.end(),
                  [&](const datatype::DatatypeRef& type) { return *type == *types.front(); });
  return (is_one_type ? types.front() : datatype::any_of(types))->explain(text, scope);
}

}  // namespace hedge::validate
