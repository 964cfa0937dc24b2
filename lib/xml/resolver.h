// Turns the references in documents and schemas into sources. It never uses the network.
//
// A reference is offered to the user's callback and then to the user's OASIS catalogs. Next it is
// taken as a path or file: URL relative to its base. The system's catalogs come last, so that a run
// on local files never reads them.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "base/diagnostic.h"
#include "xml/source.h"

namespace hedge::xml {

struct Reference {
  std::string location;     // A system identifier, schemaLocation or href, as written.
  std::string base;         // Source::name() or Element::base() of where it is written.
  SourcePosition position;  // For messages.
  std::string public_id;
};

enum class Trust : std::uint8_t {
  kTrusted,
  kUntrusted,  // Only the callback and the catalogs may answer.
};

enum class SystemCatalogs : std::uint8_t {
  kConsult,  // Those in XML_CATALOG_FILES, then /etc/xml/catalog.
  kIgnore,
};

struct ResolverOptions {
  std::vector<std::string> catalogs;
  SystemCatalogs system_catalogs = SystemCatalogs::kConsult;
  Trust trust = Trust::kTrusted;
  // Returns nothing to decline. It is called from every thread that uses the resolver.
  std::function<std::optional<Source>(const Reference&)> callback;
};

struct Resolution {
  Source source;
  Trust trust;  // For the references in `source`. A catalogued file may always name others.
};

// Threads may share a resolver. Copies are cheap and share the catalogs, each of which is read when
// it is first needed.
class Resolver {
 public:
  // Throws AccessError if one of `options.catalogs` cannot be read or is not a catalog.
  explicit Resolver(ResolverOptions options = {});

  [[nodiscard]] Trust trust() const { return trust_; }
  // The same resolver under another policy: a schema is trusted even where documents are not.
  [[nodiscard]] Resolver with_trust(Trust trust) const;

  // Throws AccessError, which names the cause and the remedy, unless the source exists.
  [[nodiscard]] Resolution locate(const Reference& reference) const;
  [[nodiscard]] Source resolve(const Reference& reference) const {
    return locate(reference).source;
  }

  // What the callback or a catalog gives for a name that is not a location, such as the namespace
  // of an import that has no schemaLocation.
  [[nodiscard]] std::optional<Source> look_up(std::string_view uri) const;

 private:
  struct Shared;

  std::shared_ptr<const Shared> shared_;
  Trust trust_;
};

// `reference` made relative to where `base` is, as in RFC 3986. A base is a URL or a plain path; a
// result without a scheme is a plain path, with its %-escapes decoded.
std::string resolve_against(std::string_view base, std::string_view reference);

}  // namespace hedge::xml
