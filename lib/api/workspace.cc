#include "api/workspace.h"

#include <algorithm>
#include <mutex>

#include "api/bridge.h"

namespace hedge::api {
namespace {

// Bounds the memory for an archive in which every folder has a schema of its own.
constexpr std::size_t kMostSchemas = 64;

struct CacheEntry {
  std::mutex loading;
  SchemaRef schema;
  std::uint64_t last_use = 0;
};

}  // namespace

struct Workspace::Shared {
  Shared(SchemaRef given, v1::ValidationOptions chosen)
      : schema(std::move(given)),
        options(std::move(chosen)),
        loader(loader_of(options, v1::Access::resolver(options.resolver))),
        document_resolver(loader.resolver().with_trust(
            options.trust_documents ? xml::Trust::kTrusted : xml::Trust::kUntrusted)) {}

  std::shared_ptr<CacheEntry> entry_for(const std::string& key) {
    const std::lock_guard lock(mutex);
    if (schemas.size() >= kMostSchemas && !schemas.contains(key)) {
      schemas.erase(std::min_element(schemas.begin(), schemas.end(), [](auto& left, auto& right) {
        return left.second->last_use < right.second->last_use;
      }));
    }
    std::shared_ptr<CacheEntry>& entry = schemas[key];
    if (!entry) entry = std::make_shared<CacheEntry>();
    entry->last_use = ++uses;
    return entry;
  }

  const SchemaRef schema;
  const v1::ValidationOptions options;
  const Loader loader;
  const xml::Resolver document_resolver;
  xml::DtdCache dtd_cache;

  std::mutex mutex;
  std::unordered_map<std::string, std::shared_ptr<CacheEntry>> schemas;
  std::uint64_t uses = 0;
};

Workspace::Workspace(SchemaRef schema, v1::ValidationOptions options)
    : shared_(std::make_shared<Shared>(std::move(schema), std::move(options))) {}

const v1::ValidationOptions& Workspace::options() const { return shared_->options; }
const SchemaRef& Workspace::given_schema() const { return shared_->schema; }
const Loader& Workspace::loader() const { return shared_->loader; }
const xml::Resolver& Workspace::document_resolver() const { return shared_->document_resolver; }
xml::DtdCache& Workspace::dtd_cache() const { return shared_->dtd_cache; }

SchemaRef Workspace::cached(const std::string& key,
                            const std::function<LoadedSchema()>& load) const {
  const std::shared_ptr<CacheEntry> entry = shared_->entry_for(key);
  const std::lock_guard lock(entry->loading);
  if (!entry->schema) entry->schema = std::make_shared<LoadedSchema>(load());
  return entry->schema;
}

validate::Validator& Workspace::validator_for(const SchemaRef& schema) {
  const validate::Options chosen{.max_errors = options().max_errors};
  return validators_.try_emplace(schema, schema->compiled(), chosen).first->second;
}

void Workspace::tidy() {
  if (validators_.size() > kMostSchemas) validators_.clear();
  std::erase_if(validators_, [](const auto& entry) { return entry.first.use_count() == 1; });
}

}  // namespace hedge::api
