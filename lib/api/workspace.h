// What validation keeps from one document to the next: compiled schemas, which threads share, and
// their warm validators and a parser, which each thread has for itself.
#pragma once

#include <functional>
#include <memory>
#include <string>
#include <unordered_map>

#include "api/loading.h"
#include "hedge/hedge.h"
#include "validate/validator.h"
#include "xml/parser.h"

namespace hedge::api {

using SchemaRef = std::shared_ptr<const LoadedSchema>;

class Workspace {
 public:
  // With no `schema`, each document names its own.
  Workspace(SchemaRef schema, v1::ValidationOptions options);
  // For another thread.
  Workspace(const Workspace& other) : shared_(other.shared_) {}
  Workspace& operator=(const Workspace&) = delete;

  [[nodiscard]] const v1::ValidationOptions& options() const;
  [[nodiscard]] const SchemaRef& given_schema() const;
  [[nodiscard]] const Loader& loader() const;
  // Has the trust that documents get.
  [[nodiscard]] const xml::Resolver& document_resolver() const;
  [[nodiscard]] xml::DtdCache& dtd_cache() const;
  [[nodiscard]] xml::ParserCache& parser_cache() { return parser_cache_; }

  // The schema stored under `key`. If there is none, one thread runs `load` and the others wait.
  SchemaRef cached(const std::string& key, const std::function<LoadedSchema()>& load) const;

  // `schema` must be usable. The validator lasts until the next call of `tidy`.
  validate::Validator& validator_for(const SchemaRef& schema);
  // Drops the validators of schemas that nobody else knows any more.
  void tidy();

 private:
  struct Shared;

  std::shared_ptr<Shared> shared_;
  std::unordered_map<SchemaRef, validate::Validator> validators_;
  xml::ParserCache parser_cache_;
};

}  // namespace hedge::api
