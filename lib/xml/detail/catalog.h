// OASIS XML Catalogs 1.1.
//
// libxml2's catalogs are not used: they live in globals that the host program owns, and they fetch
// a catalog that has a URL from the network.
#pragma once

#include <map>
#include <memory>
#include <mutex>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace hedge::xml {

struct CatalogEntry;

// Reads each catalog file when it is first needed. Threads may share it.
class Catalogs {
 public:
  // Throws AccessError if `file` is not a readable catalog. Other files that are not are skipped.
  void require(const std::string& file) const;

  // The location that `files` give for an external identifier, either part of which may be empty,
  // or else for `location` as a URI.
  [[nodiscard]] std::optional<std::string> find(std::span<const std::string> files,
                                                std::string_view location,
                                                std::string_view public_id) const;

 private:
  using Entries = std::vector<CatalogEntry>;
  struct Query;

  [[nodiscard]] std::optional<std::string> search(std::span<const std::string> files,
                                                  Query query) const;
  const Entries& entries_of(const std::string& file) const;

  mutable std::mutex mutex_;
  mutable std::map<std::string, std::shared_ptr<const Entries>> loaded_;
};

}  // namespace hedge::xml
