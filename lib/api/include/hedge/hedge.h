// Hedge validates XML against DTD, XML Schema and RELAX NG, and answers questions about schemas.
//
//   const hedge::Schema schema = hedge::Schema::load(hedge::Input::file("order.xsd"));
//   const hedge::Result result = schema.validate(hedge::Input::file("order.xml"));
//   for (const auto& diagnostic : result.diagnostics) std::cerr << to_string(diagnostic) << '\n';
//
// A question returns a Result, whatever goes wrong; only making a Schema, a Resolver or a list of
// files throws, and then an Error. What your own callbacks throw passes through. The library never
// prints, exits or uses the network, and leaves libxml2's global settings alone. Text is UTF-8.
// This header needs C++17.
#pragma once

#include <atomic>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <iosfwd>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "hedge/export.h"

// Write `hedge::Schema`: the inner namespace only keeps versions of the binary interface apart.
namespace hedge::v1 {

struct Access;  // How the library reaches into its own classes.

// Such as "0.1.0".
HEDGE_API const char* version() noexcept;

// ---- Answers -----------------------------------------------------------------------------------

// The numbers are the exit statuses of the `hedge` program.
enum class Verdict : std::uint8_t {
  kYes = 0,        // Valid, legal, included, empty.
  kNo = 1,         // A document that is not well-formed is a "no" too.
  kError = 2,      // The question could not be put: an unreadable file, an illegal schema.
  kUndecided = 3,  // A limit was reached, the work was cancelled, or no method can settle it.
};

// The verdict on two things together: the first that applies of error, no, undecided and yes.
HEDGE_API Verdict combine(Verdict first, Verdict second) noexcept;

enum class Severity : std::uint8_t { kNote, kWarning, kError };

struct Location {
  std::string file;
  std::uint64_t line = 0;    // From 1; 0 if unknown.
  std::uint64_t column = 0;  // In characters, from 1; 0 if unknown.
};

struct Diagnostic {
  Severity severity = Severity::kError;
  Location location;
  std::string rule;     // A stable id, such as "missing-attribute".
  std::string message;  // For people; its wording may change.
  std::string path;     // Of the element, such as /order/line[2]; may be empty.
  Location related;     // Such as the declaration that the document breaks; may be unknown.
};

HEDGE_API std::string_view to_string(Severity severity) noexcept;
HEDGE_API std::string to_string(const Location& location);      // file:line:column
HEDGE_API std::string to_string(const Diagnostic& diagnostic);  // location: error: message

struct Result {
  Verdict verdict = Verdict::kError;
  std::vector<Diagnostic> diagnostics;

  explicit operator bool() const { return verdict == Verdict::kYes; }
};

// `what()` has all the diagnostics, one on a line. The verdict is kError or kUndecided.
class HEDGE_API Error : public std::runtime_error {
 public:
  explicit Error(Result result);
  [[nodiscard]] const Result& result() const noexcept { return *result_; }

 private:
  std::shared_ptr<const Result> result_;
};

// ---- Inputs and limits -------------------------------------------------------------------------

// A document or schema, perhaps compressed with gzip. It is cheap to copy, and nothing is opened
// until it is used. Its name appears in diagnostics, and relative references start from it.
class HEDGE_API Input {
 public:
  // Fills the start of the buffer and returns the number of bytes, 0 at the end.
  using Reader = std::function<std::size_t(char* buffer, std::size_t capacity)>;

  // A URL is not fetched, but looked up by the resolver.
  static Input file(std::string path);
  static Input memory(std::string bytes, std::string name = "<memory>");
  // Without a copy: `bytes` must outlive every use of the input.
  static Input view(std::string_view bytes, std::string name = "<memory>");
  // These three can be read once.
  static Input stream(std::istream& stream, std::string name = "<stream>");
  static Input reader(Reader read, std::string name = "<stream>");
  static Input standard_input();

  [[nodiscard]] const std::string& name() const;

 private:
  friend struct Access;
  struct State;
  explicit Input(std::shared_ptr<const State> state) : state_(std::move(state)) {}
  std::shared_ptr<const State> state_;
};

// What an include, import, entity or schema hint asks for.
struct Reference {
  std::string location;  // As written; the namespace, for an import that has no location.
  std::string base;      // The name of the input in which it is written.
  std::string public_id;
};

struct ResolverOptions {
  std::vector<std::string> catalogs;  // Files of OASIS XML catalogs.
  bool system_catalogs = true;        // Those in XML_CATALOG_FILES, and /etc/xml/catalog.
  // Asked first, from any thread that uses the resolver. It returns nothing to decline.
  std::function<std::optional<Input>(const Reference&)> callback;
};

// Finds what is referred to: through the callback, then the catalogs, then as a local file. Copies
// share the catalogs, and threads may share a resolver.
class HEDGE_API Resolver {
 public:
  Resolver() = default;
  explicit Resolver(ResolverOptions options);  // Throws Error if a catalog cannot be read.

 private:
  friend struct Access;
  struct State;
  std::shared_ptr<const State> state_;
};

inline constexpr std::uint64_t kNoLimit = UINT64_MAX;

// What one question, or one document, may cost. Beyond a limit the verdict is kUndecided.
struct Limits {
  std::uint64_t seconds = kNoLimit;
  std::uint64_t memory_mb = 4096;     // Growth of the process's resident memory.
  std::uint64_t states = 50'000'000;  // Of automata.
  std::uint64_t depth = 1'000'000;    // Of elements in a document.
  std::uint64_t nesting = 1000;       // In a schema. Each level may take 8 KB of the stack.
  std::uint64_t entity_expansion_mb = 100;
  std::uint64_t schema_size_mb = 256;
  std::uint64_t witness_nodes = 10'000'000;
  // Work stops soon after any thread sets this flag.
  const std::atomic<bool>* cancelled = nullptr;
};

// ---- Schemas -----------------------------------------------------------------------------------

enum class Language : std::uint8_t {
  kDetect,  // By the name's extension, else by content.
  kDtd,
  kXsd,
  kRelaxNg,
  kRelaxNgCompact,
  kHedgeAutomaton,
  kTimbuk,
};

struct LoadOptions {
  Language language = Language::kDetect;
  std::string root;          // The only document element to allow: a local name or `{uri}local`.
  bool relaxng_ids = false;  // Check ID and IDREF, as RELAX NG DTD Compatibility defines them.
  Resolver resolver;
  Limits limits;
};

struct ValidationOptions {
  // Whether a document may make Hedge read any local file, through its DOCTYPE, entities, schema
  // hints or XInclude. If not, it gets only what the resolver's callback and catalogs give.
  bool trust_documents = false;
  bool xinclude = false;
  bool well_formed_only = false;
  bool allow_missing_dtd = false;  // With `well_formed_only`, which otherwise reads all of the DTD.
  bool doctype_only = false;       // Disregard xml-model instructions and xsi:schemaLocation.
  std::uint64_t max_errors = kNoLimit;  // For one document.
  // These two are as in LoadOptions, for the schemas that documents name.
  std::string root;
  bool relaxng_ids = false;
  Resolver resolver;
  Limits limits;
  // Takes each diagnostic as it is found. The Result then keeps only the reason for a verdict of
  // kError or kUndecided.
  std::function<void(const Diagnostic&)> on_diagnostic;
  // If set, the bytes that are read are added to it, for another thread to show progress.
  std::atomic<std::uint64_t>* bytes_read = nullptr;
};

// A compiled schema. It is immutable and cheap to copy, and threads may share it.
class HEDGE_API Schema {
 public:
  // Both throw Error. Several inputs must be XML Schema documents, and form one schema.
  static Schema load(const Input& input, const LoadOptions& options = {});
  static Schema load(const std::vector<Input>& inputs, const LoadOptions& options = {});

  [[nodiscard]] Language language() const;
  // What matters to those who validate with it, such as rules that are not checked.
  [[nodiscard]] const std::vector<Diagnostic>& warnings() const;

  // For many documents a Validator is faster.
  [[nodiscard]] Result validate(const Input& document, const ValidationOptions& options = {}) const;

 private:
  friend struct Access;
  struct State;
  explicit Schema(std::shared_ptr<const State> state) : state_(std::move(state)) {}
  std::shared_ptr<const State> state_;
};

// Are the schemas legal? The XML Schema documents among them are taken as one set. There are also
// warnings about definitions that no document can use.
[[nodiscard]] HEDGE_API Result check(const std::vector<Input>& schemas,
                                     const LoadOptions& options = {});

// ---- Validation --------------------------------------------------------------------------------

// Validates one document after another, and gets faster as it goes. It belongs to one thread at a
// time; a copy shares the compiled schemas, and can go to another thread.
class HEDGE_API Validator {
 public:
  explicit Validator(const Schema& schema, ValidationOptions options = {});
  // Each document names its schema: by its DOCTYPE and xml-model instructions, or failing those by
  // xsi:schemaLocation. Each such schema is compiled once.
  explicit Validator(ValidationOptions options = {});
  Validator(const Validator& other);
  Validator(Validator&& other) noexcept;
  Validator& operator=(Validator other) noexcept;
  ~Validator();

  [[nodiscard]] Result validate(const Input& document);

  // For a document that arrives in chunks, which may be cut anywhere: start, feed..., finish.
  // `feed` returns false once further chunks cannot change the answer.
  void start(std::string name = "<stream>");
  bool feed(std::string_view chunk);
  [[nodiscard]] Result finish();

 private:
  friend struct Access;
  struct State;
  std::unique_ptr<State> state_;
};

// The files under `folder`, at any depth and in sorted order, whose names match one of the shell
// `patterns`. Hidden files and folders are left out. Throws Error.
[[nodiscard]] HEDGE_API std::vector<std::string> find_documents(
    const std::string& folder, const std::vector<std::string>& patterns = {"*.xml", "*.xml.gz"});

struct BatchOptions {
  std::size_t jobs = 0;  // Threads; 0 for one on each core.
  // These are called one at a time and in the order of the documents, but from any thread. The
  // first takes the place of ValidationOptions::on_diagnostic.
  std::function<void(const Input& document, const Diagnostic&)> on_diagnostic;
  std::function<void(const Input& document, const Result&)> on_result;
};

// Validates on several threads, and returns the combined verdict.
HEDGE_API Verdict validate_all(const Validator& validator, const std::vector<Input>& documents,
                               const BatchOptions& options = {});
// The same for files, such as those of `find_documents`, with less time and memory for each.
HEDGE_API Verdict validate_files(const Validator& validator, const std::vector<std::string>& paths,
                                 const BatchOptions& options = {});

// ---- Questions about one schema ----------------------------------------------------------------

struct Documents : Result {
  std::vector<std::string> documents;
};

// Does no document satisfy the schema? With kNo comes a smallest one.
[[nodiscard]] HEDGE_API Documents check_emptiness(const Schema& schema, const Limits& limits = {});

// Valid documents that depend only on the schema and `seed`. It is kNo if there is none.
[[nodiscard]] HEDGE_API Documents sample(const Schema& schema, std::size_t count,
                                         std::uint64_t seed = 0, const Limits& limits = {});

enum class Notation : std::uint8_t {
  kRelaxNg,
  kRelaxNgCompact,
  kHedgeAutomaton,
  kTimbuk,
  kGraphviz
};

struct ConvertOptions {
  Notation to = Notation::kRelaxNg;
  std::string element;  // Whose content model kGraphviz draws; by default the first root.
  Limits limits;
};

// The one document is the schema in another notation. Warnings say what that cannot carry.
[[nodiscard]] HEDGE_API Documents convert(const Schema& schema, const ConvertOptions& options);

// ---- Comparisons -------------------------------------------------------------------------------

struct NamespaceMapping {
  std::string old_uri;
  std::string new_uri;
};

struct CompareOptions {
  std::string root;  // As in LoadOptions; give it here, since the new schema may lack it.
  std::vector<NamespaceMapping> namespaces;
  bool ignore_xsi_type = false;  // Compare only documents without xsi:type.
  bool ignore_identity = false;  // Leave out ID, IDREF, ENTITY and key constraints.
  Limits limits;
};

// What a document must use to run into a change.
enum class Route : std::uint8_t { kDirect, kWildcard, kXsiType };

// A reason why some documents of the old schema are not valid under the new one.
struct Change {
  std::string rule;                   // A stable id, such as "max-occurs-lowered".
  std::string sentence;               // Such as: `line` now allows at most 99 `note`, was 999
  std::string allowance;              // The change read backwards: `line` allows up to 999 `note`
  std::string subject;                // The attribute or child concerned; may be empty.
  std::vector<std::string> elements;  // All that share this cause.
  std::vector<std::string> keys;      // One for each element, free of wording and positions.
  std::string path;                   // From the root of the witness.
  Location old_location;
  Location new_location;
  Route route = Route::kDirect;
  std::string witness;    // A document that is valid under the old schema and not under the new.
  Diagnostic failure;     // Why not.
  bool accepted = false;  // Set by apply_baseline.
  std::vector<std::string> documents;  // Set by find_impact.
};

// The diagnostics say what could not be settled. With kNo they mean that there may be more changes.
struct Comparison : Result {
  std::vector<Change> changes;
};

struct Migration {
  Comparison backward;  // Is every old document valid under the new schema?
  Comparison forward;   // The reverse. Each `allowance` here is something newly allowed.
  std::optional<NamespaceMapping> moved_namespace;  // Of the document elements, if not mapped.
  bool only_namespace_moved = false;

  // The direction whose verdict is that on equivalence.
  [[nodiscard]] const Comparison& both_ways() const {
    return combine(backward.verdict, forward.verdict) == backward.verdict ? backward : forward;
  }
};

// Is every document of `old_schema` valid under `new_schema`? With kNo comes one change.
[[nodiscard]] HEDGE_API Comparison check_inclusion(const Schema& old_schema,
                                                   const Schema& new_schema,
                                                   const CompareOptions& options = {});

// Inclusion in both directions, up to the first change; the answer is `both_ways()`.
[[nodiscard]] HEDGE_API Migration check_equivalence(const Schema& first, const Schema& second,
                                                    const CompareOptions& options = {});

// Every change in both directions, each cause once.
[[nodiscard]] HEDGE_API Migration report_migration(const Schema& old_schema,
                                                   const Schema& new_schema,
                                                   const CompareOptions& options = {});

// The text of a baseline that accepts all of `changes`.
[[nodiscard]] HEDGE_API std::string write_baseline(const std::vector<Change>& changes);

// Marks the changes that `baseline` accepts. The verdict is kYes if no other can break a document,
// and notes name the entries that are no longer needed.
[[nodiscard]] HEDGE_API Result apply_baseline(Comparison& comparison, const Input& baseline);

// The names of documents, by what the new schema does to them.
struct Impact {
  std::vector<std::string> unaffected;
  std::vector<std::string> broken;
  std::vector<std::string> skipped;  // Not valid under the old schema, or with no verdict.
};

// Validates `documents` under both schemas, and adds each broken one to the changes that hit it.
// `options` are those that the comparison was made with.
HEDGE_API Impact find_impact(Comparison& comparison, const Schema& old_schema,
                             const Schema& new_schema, const CompareOptions& options,
                             const std::vector<Input>& documents,
                             const ValidationOptions& validation = {});

// ---- Transformations ---------------------------------------------------------------------------

// What only XSLT stylesheets need.
struct StylesheetOptions {
  Resolver resolver;  // For xsl:import and xsl:include.
  // Let inputs have comments and processing instructions. If not, a warning tells if they may
  // matter.
  bool count_comments = false;
};

// The diagnostics say what could not be settled, or why the transformation cannot be read. With any
// verdict they may warn of templates that never fire, and the like.
struct TransformCheck : Result {
  // These four come with kNo.
  std::string witness;                // Valid under the input schema.
  std::optional<std::string> output;  // What becomes of it; nothing if the transformation fails.
  Diagnostic failure;                 // Why that will not do.
  Location culprit;                   // The instruction of a stylesheet that is responsible.
};

// Does `transform`, an XSLT 1.0 stylesheet or a tree transducer (.btt), turn every document of
// `input` into one of `output`? `options.root` and `ignore_xsi_type` are about the input;
// namespaces cannot be mapped. If libxslt rejects the stylesheet, it prints why on standard error.
[[nodiscard]] HEDGE_API TransformCheck check_transform(const Input& transform, const Schema& input,
                                                       const Schema& output,
                                                       const CompareOptions& options = {},
                                                       const StylesheetOptions& stylesheet = {});

}  // namespace hedge::v1

// Inside the library, `hedge` has other things of the same names.
#ifndef HEDGE_BUILDING_LIBRARY
namespace hedge {
using namespace v1;
}
#endif
