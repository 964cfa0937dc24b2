// Reports errors with their paths, and words names as the document would write them.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "base/diagnostic.h"
#include "base/interner.h"
#include "validate/model_questions.h"
#include "validate/open_elements.h"
#include "xml/events.h"

namespace hedge::validate {

// A position in the document, small enough to keep for every ID and key.
struct Spot {
  Id<struct FileTag> file;
  std::uint32_t column = 0;
  std::uint64_t line = 0;
};

// Where to report an error that may be found later.
struct Place {
  Spot spot;
  TrailId trail;
};

// The namespace that a document uses by mistake for another.
struct Renaming {
  std::string written;
  std::string meant;
};

class Reporter {
 public:
  Reporter(OpenElements& open, Count max_errors) : open_(open), max_errors_(max_errors) {}

  void begin(Diagnostics& diagnostics);
  void start_document(const xml::Context& context) { context_ = &context; }
  [[nodiscard]] const xml::Context& context() const { return *context_; }
  void note_prefixes(const xml::NamespaceDeclarations& declarations);

  // About the top element. Both throw TooManyErrors.
  void error(SourcePosition position, std::string_view rule, std::string message,
             SourcePosition related = {});
  void error(const Place& place, std::string_view rule, std::string message,
             SourcePosition related = {});
  // Whether there has been an error since that element began.
  [[nodiscard]] bool has_error_since(Serial element) const { return latest_error_ >= element; }

  Spot spot_of(const SourcePosition& position);
  Place place_of(const SourcePosition& position) { return {spot_of(position), open_.trail()}; }
  [[nodiscard]] SourcePosition position_of(Spot spot) const;
  // "line 3", with the file if `from` is in another.
  [[nodiscard]] std::string line_of(Spot spot, const SourcePosition& from) const;

  // The quoted name of an open element.
  [[nodiscard]] static std::string name_of(const Frame& frame);
  [[nodiscard]] std::string show(const ExpandedName& name, schema::LetterKind kind) const;
  // Items for list_of: the quoted names, then any wildcards. Those that a list would cut are empty.
  [[nodiscard]] std::vector<std::string> show(const schema::NameClass& names,
                                              schema::LetterKind kind) const;
  // `"a", "b" and one of "c" or "d"`.
  [[nodiscard]] std::string show(const std::vector<Need>& needs, schema::LetterKind kind) const;
  // To follow the written name: what is wrong with its namespace, and how to mend it.
  [[nodiscard]] std::string namespace_fault(const ExpandedName& found, const ExpandedName& meant,
                                            schema::LetterKind kind) const;

  static constexpr std::size_t kMostListed = 20;

  Renaming renaming;  // The latest one that was reported.

 private:
  struct Prefixes {
    xml::Symbol first;
    xml::Symbol latest;
  };

  void report(Diagnostic diagnostic);
  // The name with a prefix that is in scope, or an empty string if there is none.
  [[nodiscard]] std::string spell(const ExpandedName& name, schema::LetterKind kind) const;

  OpenElements& open_;
  Count max_errors_;
  Diagnostics* diagnostics_ = nullptr;
  const xml::Context* context_ = nullptr;
  Serial latest_error_ = 0;
  std::unordered_map<std::string_view, Prefixes> prefixes_;
  Interner<Id<FileTag>, std::string> file_ids_;
  IdVector<Id<FileTag>, SourceName> files_;
  Id<FileTag> latest_file_;
};

// Why `text` has none of `types`.
std::string explain(const std::vector<datatype::DatatypeRef>& types, std::string_view text,
                    const NamespaceScope& scope);

}  // namespace hedge::validate
