#include "xml/detail/catalog.h"

#include <algorithm>
#include <array>
#include <set>

#include "base/unicode.h"
#include "xml/detail/location.h"
#include "xml/tree.h"

namespace hedge::xml {
namespace {

constexpr std::string_view kCatalogNamespace = "urn:oasis:names:tc:entity:xmlns:xml:catalog";

enum class Key : std::uint8_t { kSystem, kPublic, kUri, kNone };
// In order of precedence.
enum class Action : std::uint8_t { kMap, kRewrite, kMapSuffix, kDelegate, kContinue };

struct EntryType {
  std::string_view element;
  Key key;
  Action action;
  std::string_view pattern_attribute;
  std::string_view target_attribute;
};

constexpr std::array<EntryType, 11> kEntryTypes{{
    {"system", Key::kSystem, Action::kMap, "systemId", "uri"},
    {"rewriteSystem", Key::kSystem, Action::kRewrite, "systemIdStartString", "rewritePrefix"},
    {"systemSuffix", Key::kSystem, Action::kMapSuffix, "systemIdSuffix", "uri"},
    {"delegateSystem", Key::kSystem, Action::kDelegate, "systemIdStartString", "catalog"},
    {"public", Key::kPublic, Action::kMap, "publicId", "uri"},
    {"delegatePublic", Key::kPublic, Action::kDelegate, "publicIdStartString", "catalog"},
    {"uri", Key::kUri, Action::kMap, "name", "uri"},
    {"rewriteURI", Key::kUri, Action::kRewrite, "uriStartString", "rewritePrefix"},
    {"uriSuffix", Key::kUri, Action::kMapSuffix, "uriSuffix", "uri"},
    {"delegateURI", Key::kUri, Action::kDelegate, "uriStartString", "catalog"},
    {"nextCatalog", Key::kNone, Action::kContinue, "", "catalog"},
}};

}  // namespace

struct CatalogEntry {
  Key key;
  Action action;
  std::string pattern;
  std::string target;
  bool yields_to_system_id;  // Under prefer="system".

  [[nodiscard]] bool matches(std::string_view identifier) const {
    if (action == Action::kMap) return identifier == pattern;
    if (action == Action::kMapSuffix) return identifier.ends_with(pattern);
    // A rewrite must not lead out of the folder that the catalog names.
    return identifier.starts_with(pattern) &&
           (action != Action::kRewrite ||
            identifier.find("../", pattern.size()) == std::string_view::npos);
  }
};

struct Catalogs::Query {
  std::array<std::string, 3> identifiers;  // By Key; empty if not asked for.

  std::string& operator[](Key key) { return identifiers[static_cast<std::size_t>(key)]; }

  // The entries of the best kind that match, the longest pattern first.
  std::vector<const CatalogEntry*> matches(const Entries& entries) {
    std::vector<const CatalogEntry*> found;
    for (const CatalogEntry& entry : entries) {
      if (entry.key == Key::kNone || (*this)[entry.key].empty()) continue;
      if (entry.yields_to_system_id && !(*this)[Key::kSystem].empty()) continue;
      if (entry.matches((*this)[entry.key])) found.push_back(&entry);
    }
    const auto kind = [](const CatalogEntry* entry) {
      return std::pair(entry->key, entry->action);
    };
    std::stable_sort(found.begin(), found.end(), [&](const auto* left, const auto* right) {
      return std::pair(kind(left), right->pattern.size()) <
             std::pair(kind(right), left->pattern.size());
    });
    while (!found.empty() && kind(found.back()) != kind(found.front())) found.pop_back();
    return found;
  }
};

namespace {

// Makes equal the ways to write one location.
std::string normalize_location(std::string_view location) {
  return location.starts_with("file:") ? resolve_against({}, location) : percent_decode(location);
}

// The public identifier that a urn:publicid: URN stands for (RFC 3151).
std::optional<std::string> unwrap_urn(std::string_view urn) {
  constexpr std::string_view kPrefix = "urn:publicid:";
  if (!urn.starts_with(kPrefix)) return std::nullopt;
  std::string identifier;
  for (const char byte : urn.substr(kPrefix.size())) {
    if (byte == ':' || byte == ';') {
      identifier += byte == ':' ? "//" : "::";
    } else {
      identifier += byte == '+' ? ' ' : byte;
    }
  }
  return percent_decode(identifier);
}

bool prefers_system(const Element& entry) {
  for (const Element* group = entry.parent(); group != nullptr; group = group->parent()) {
    if (const auto prefer = group->attribute("prefer")) return prefer == "system";
  }
  return false;
}

void add_entry(const Element& element, std::vector<CatalogEntry>& entries) {
  for (const EntryType& type : kEntryTypes) {
    if (!element.is(kCatalogNamespace, type.element)) continue;
    const auto pattern = element.attribute(type.pattern_attribute);
    const auto target = element.attribute(type.target_attribute);
    if (!target || (!pattern && type.key != Key::kNone)) return;
    const bool is_public = type.key == Key::kPublic;
    entries.push_back({type.key, type.action,
                       (is_public ? collapse_space : normalize_location)(pattern.value_or("")),
                       resolve_against(element.base(), *target),
                       is_public && prefers_system(element)});
  }
}

std::vector<CatalogEntry> read_catalog(const std::string& file) {
  const Resolver nothing({.system_catalogs = SystemCatalogs::kIgnore, .trust = Trust::kUntrusted});
  Budget budget;
  const Tree tree(Source::file(file), nothing, budget);
  if (!tree.root().is(kCatalogNamespace, "catalog")) {
    throw AccessError(
        tree.root().position(), "bad-catalog",
        "the root must be \"catalog\" in the namespace " + std::string(kCatalogNamespace));
  }
  std::vector<CatalogEntry> entries;
  for (const Element& child : tree.root().children()) {
    add_entry(child, entries);
    if (!child.is(kCatalogNamespace, "group")) continue;
    for (const Element& member : child.children()) add_entry(member, entries);
  }
  return entries;
}

}  // namespace

void Catalogs::require(const std::string& file) const {
  try {
    const std::lock_guard lock(mutex_);
    loaded_.emplace(file, std::make_shared<const Entries>(read_catalog(file)));
  } catch (const Failure& failure) {
    throw AccessError(failure.diagnostic().position, "bad-catalog",
                      std::string("cannot use the catalog: ") + failure.what());
  }
}

const Catalogs::Entries& Catalogs::entries_of(const std::string& file) const {
  const std::lock_guard lock(mutex_);
  std::shared_ptr<const Entries>& entries = loaded_[file];
  if (entries) return *entries;
  try {
    entries = std::make_shared<const Entries>(read_catalog(file));
  } catch (const Failure&) {
    entries = std::make_shared<const Entries>();  // As section 8 of the standard demands.
  }
  return *entries;
}

std::optional<std::string> Catalogs::find(std::span<const std::string> files,
                                          std::string_view location,
                                          std::string_view public_id) const {
  if (files.empty()) return std::nullopt;
  Query external;
  external[Key::kPublic] = unwrap_urn(public_id).value_or(collapse_space(public_id));
  if (const auto unwrapped = unwrap_urn(location)) {
    if (public_id.empty()) external[Key::kPublic] = *unwrapped;
  } else {
    external[Key::kSystem] = normalize_location(location);
  }
  if (auto found = search(files, external)) return found;
  Query uri;
  uri[Key::kUri] = external[Key::kSystem];
  return search(files, uri);
}

std::optional<std::string> Catalogs::search(std::span<const std::string> files, Query query) const {
  std::vector<std::string> waiting(files.rbegin(), files.rend());
  std::set<std::pair<std::string, std::array<std::string, 3>>> seen;
  while (!waiting.empty()) {
    const std::string file = std::move(waiting.back());
    waiting.pop_back();
    if (!seen.emplace(file, query.identifiers).second) continue;
    const Entries& entries = entries_of(file);
    const std::vector<const CatalogEntry*> found = query.matches(entries);
    if (found.empty()) {
      std::for_each(entries.rbegin(), entries.rend(), [&](const CatalogEntry& entry) {
        if (entry.action == Action::kContinue) waiting.push_back(entry.target);
      });
      continue;
    }
    const CatalogEntry& best = *found.front();
    const std::string identifier = query[best.key];
    if (best.action == Action::kRewrite) {
      return best.target + identifier.substr(best.pattern.size());
    }
    if (best.action != Action::kDelegate) return best.target;
    // Delegation starts afresh, with only the identifier that matched.
    query = {};
    query[best.key] = identifier;
    waiting.clear();
    std::for_each(found.rbegin(), found.rend(),
                  [&](const CatalogEntry* entry) { waiting.push_back(entry->target); });
  }
  return std::nullopt;
}

}  // namespace hedge::xml
