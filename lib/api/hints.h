// xsi:schemaLocation and xsi:noNamespaceSchemaLocation.
//
// The schema is compiled from the hints on the root. If an inner element brings another namespace,
// validation stops, the rest of the document is searched for more hints, and a second pass uses
// them all.
#pragma once

#include <cstdint>
#include <string>
#include <unordered_map>
#include <unordered_set>
#include <vector>

#include "api/fanout.h"
#include "base/diagnostic.h"
#include "schema/schema.h"
#include "xml/events.h"
#include "xsd/reader.h"

namespace hedge::api {

using Hints = std::vector<xsd::LocationHint>;

enum class Rereading : std::uint8_t { kPossible, kImpossible };

// Only in start_document and start_element.
Hints hints_of(const xml::StartTag& tag, const xml::Context& context);

// Stands before the validator and looks for hints on inner elements.
class HintWatcher final : public Fanout {
 public:
  // `schema` was compiled from `followed`.
  HintWatcher(const Hints& followed, const schema::Schema& schema, Rereading rereading,
              const xml::Context& context, Diagnostics& diagnostics);

  // Throws LimitReached at a new hint if the document cannot be read again.
  void start_element(const xml::StartTag& tag) override;

  // If there are any, the events after the first were not passed on.
  [[nodiscard]] const Hints& new_hints() const { return new_hints_; }

 private:
  void consider(const xsd::LocationHint& hint);
  void note_use(xml::Symbol uri);
  [[nodiscard]] bool declares_elements_in(const std::string& uri) const;

  const schema::Schema& schema_;
  Rereading rereading_;
  const xml::Context& context_;
  Diagnostics& diagnostics_;
  std::unordered_map<std::string, std::unordered_set<std::string>> locations_;  // By namespace.
  std::unordered_set<xml::Symbol> used_;  // The namespaces of the elements and attributes so far.
  xml::Symbol last_used_ = "";
  Hints new_hints_;
};

}  // namespace hedge::api
