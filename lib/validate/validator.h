// Validates documents against a compiled schema, in one pass over their events.
//
// Memory is bounded by the document's depth, its IDs and keys, and a cache of automaton states that
// are built when a document first needs them. All errors are reported in one run.
#pragma once

#include <cstddef>
#include <cstdint>
#include <exception>
#include <memory>
#include <string_view>
#include <vector>

#include "base/budget.h"
#include "base/count.h"
#include "base/diagnostic.h"
#include "schema/schema.h"
#include "xml/events.h"

namespace hedge::validate {

// Whether ID, IDREF and ENTITY values and unique, key and keyref constraints are checked. The
// syntax of such values is checked either way.
enum class Identity : std::uint8_t { kChecked, kIgnored };

struct Options {
  Identity identity = Identity::kChecked;
  Count max_errors = kUnbounded;  // For one document.
  // Roughly; a fuller cache is emptied, which costs time and changes no result.
  std::size_t cache_bytes = std::size_t{8} << 20U;
};

// Thrown through the parser once the Diagnostics hold Options::max_errors errors. It only stops the
// work: the document is invalid, and there is nothing more to report.
class TooManyErrors : public std::exception {
 public:
  [[nodiscard]] const char* what() const noexcept override { return "too many errors"; }
};

// A validator belongs to one thread. Keep it from document to document: its cache stays warm.
class Validator {
 public:
  // `schema` must outlive the validator. Costs next to nothing.
  explicit Validator(const schema::Schema& schema, const Options& options = {});
  Validator(Validator&&) noexcept;
  Validator& operator=(Validator&&) noexcept;
  ~Validator();

  // The handler for one document's events, from start_document on; a handler that has found the
  // schema can return it from its own start_document. It forgets the previous document, even one
  // that broke off. `diagnostics` and `budget` must last until the last event.
  //
  // Events may come from any source. Equal symbols must have equal addresses, and a symbol must
  // last until the document ends. The handler throws TooManyErrors and LimitReached.
  xml::Handler& begin(Diagnostics& diagnostics, Budget& budget);

  // Parses `document`, which may name no other file, and returns its errors, if any. One that is
  // not well-formed gets that error last. Throws LimitReached.
  std::vector<Diagnostic> validate_text(std::string_view document, Budget& budget);

 private:
  class Engine;

  const schema::Schema* schema_;
  Options options_;
  std::unique_ptr<Engine> engine_;
};

// The same for a single document.
std::vector<Diagnostic> validate_text(const schema::Schema& schema, std::string_view document,
                                      Budget& budget, const Options& options = {});

}  // namespace hedge::validate
