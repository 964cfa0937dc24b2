#include "xml/resolver.h"

#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <climits>
#include <cstdlib>

#include "base/unicode.h"
#include "xml/detail/catalog.h"
#include "xml/detail/location.h"

namespace hedge::xml {
namespace {

bool is_file(const std::string& path) {
  struct stat status {};
  return !is_url(path) && ::stat(path.c_str(), &status) == 0 && !S_ISDIR(status.st_mode);
}

std::string catalog_path(std::string_view name) {
  return name.starts_with("file:") ? resolve_against({}, name) : std::string(name);
}

std::vector<std::string> system_catalog_files() {
  std::vector<std::string> files;
  if (const char* const listed = std::getenv("XML_CATALOG_FILES")) {
    for (const std::string_view name : split_at_space(listed)) files.push_back(catalog_path(name));
  }
  files.emplace_back("/etc/xml/catalog");
  return files;
}

// Catalogs know absolute locations only.
std::string absolute_location(const Reference& reference) {
  std::string location = resolve_against(reference.base, reference.location);
  std::array<char, PATH_MAX> folder{};
  if (has_scheme(location) || location.starts_with('/') ||
      ::getcwd(folder.data(), folder.size()) == nullptr) {
    return location;
  }
  return resolve_against(std::string(folder.data()) + "/", location);
}

// Besides proper URI references, people write bare paths with `%`, `#` or backslashes in them.
std::optional<std::string> find_local_file(const Reference& reference) {
  const std::string& written = reference.location;
  std::string literal;
  for (const char byte : written) literal += byte == '%' ? "%25" : std::string(1, byte);
  std::string slashed = written;
  std::replace(slashed.begin(), slashed.end(), '\\', '/');
  for (const std::string& form :
       {written, written.substr(0, written.find('#')), literal, slashed}) {
    if (std::string path = resolve_against(reference.base, form); is_file(path)) return path;
  }
  return std::nullopt;
}

[[noreturn]] void fail_to_resolve(const Reference& reference, Trust trust) {
  const std::string location = resolve_against(reference.base, reference.location);
  if (trust == Trust::kUntrusted) {
    throw AccessError(reference.position, "untrusted-reference",
                      fmt::format(R"(an untrusted document may not read "{}"; map it in a )"
                                  "catalog (--catalog), or trust the document",
                                  reference.location));
  }
  if (has_scheme(reference.location) ? has_scheme(location) : is_url(location)) {
    throw AccessError(
        reference.position, "unresolved-url",
        fmt::format(R"(cannot read "{}": the network is never used; map {} to a local copy in )"
                    "a catalog, and name that with --catalog",
                    location,
                    reference.public_id.empty()
                        ? "this URL"
                        : fmt::format(R"(this URL or "{}")", reference.public_id)));
  }
  throw AccessError(reference.position, "missing-file",
                    fmt::format(R"(cannot find "{}": there is no file "{}"; correct the )"
                                "reference, or map it in a catalog (--catalog)",
                                reference.location, location));
}

}  // namespace

struct Resolver::Shared {
  std::function<std::optional<Source>(const Reference&)> callback;
  std::vector<std::string> user_files;
  std::vector<std::string> system_files;
  Catalogs catalogs;

  [[nodiscard]] std::optional<Source> ask_callback(const Reference& reference) const {
    return callback ? callback(reference) : std::nullopt;
  }

  [[nodiscard]] std::optional<Source> ask_catalogs(std::span<const std::string> files,
                                                   const Reference& reference) const {
    if (files.empty()) return std::nullopt;
    std::optional<std::string> path = catalogs.find(files, reference.location, reference.public_id);
    if (!path && !has_scheme(reference.location)) {
      path = catalogs.find(files, absolute_location(reference), {});
    }
    if (!path) return std::nullopt;
    if (is_file(*path)) return Source::file(*path);
    throw AccessError(reference.position, "missing-file",
                      fmt::format(R"(a catalog maps "{}" to "{}", which is not a local file; )"
                                  "correct the catalog",
                                  reference.location, *path));
  }
};

Resolver::Resolver(ResolverOptions options) : trust_(options.trust) {
  const auto shared = std::make_shared<Shared>();
  shared->callback = std::move(options.callback);
  for (const std::string& name : options.catalogs) {
    shared->catalogs.require(shared->user_files.emplace_back(catalog_path(name)));
  }
  if (options.system_catalogs == SystemCatalogs::kConsult) {
    shared->system_files = system_catalog_files();
  }
  shared_ = shared;
}

Resolver Resolver::with_trust(Trust trust) const {
  Resolver copy = *this;
  copy.trust_ = trust;
  return copy;
}

Resolution Resolver::locate(const Reference& reference) const {
  if (auto source = shared_->ask_callback(reference)) return {*source, trust_};
  if (auto source = shared_->ask_catalogs(shared_->user_files, reference)) {
    return {*source, Trust::kTrusted};
  }
  if (trust_ == Trust::kTrusted) {
    if (auto path = find_local_file(reference)) return {Source::file(*path), trust_};
  }
  if (auto source = shared_->ask_catalogs(shared_->system_files, reference)) {
    return {*source, Trust::kTrusted};
  }
  fail_to_resolve(reference, trust_);
}

std::optional<Source> Resolver::look_up(std::string_view uri) const {
  const Reference reference{.location = std::string(uri)};
  if (auto source = shared_->ask_callback(reference)) return source;
  for (const auto* files : {&shared_->user_files, &shared_->system_files}) {
    const std::optional<std::string> path = shared_->catalogs.find(*files, uri, {});
    if (path && is_file(*path)) return Source::file(*path);
  }
  return std::nullopt;
}

}  // namespace hedge::xml
