// `validate` and `check`.
#include <fmt/core.h>
#include <sys/stat.h>

#include <algorithm>

#include "base/files.h"
#include "commands.h"
#include "common/progress.h"
#include "findings.h"
#include "options.h"
#include "printing.h"

namespace hedge::cli {
namespace {

// The names are on lines of their own, or end in NUL as those of `find -print0` do.
std::vector<std::string> names_listed_in(const std::string& list) {
  const std::string text = read_file(list == "-" ? "/dev/stdin" : list);
  const char separator = text.find('\0') == std::string::npos ? '\n' : '\0';
  std::vector<std::string> names;
  for (std::size_t start = 0, end = 0; start < text.size(); start = end + 1) {
    end = std::min(text.find(separator, start), text.size());
    std::string name = text.substr(start, end - start);
    if (separator == '\n' && name.ends_with('\r')) name.pop_back();
    if (!name.empty()) names.push_back(std::move(name));
  }
  return names;
}

std::vector<std::string> documents_to_validate(const Arguments& arguments) {
  std::vector<std::string> names = arguments.operands();
  if (const std::optional<std::string> list = arguments.value("files-from")) {
    const std::vector<std::string> listed = names_listed_in(*list);
    names.insert(names.end(), listed.begin(), listed.end());
  } else if (names.empty()) {
    throw UsageError("DOC is missing; for standard input write -");
  }
  const std::vector<std::string> schemas = arguments.values("schema");
  if (std::count(names.begin(), names.end(), "-") +
          std::count(schemas.begin(), schemas.end(), "-") >
      1) {
    throw UsageError("standard input can be read only once");
  }
  return with_folders_listed(names, arguments);
}

// By documents if there are several, and by bytes if there is one file.
class Meter {
 public:
  explicit Meter(const std::vector<std::string>& documents) : total_(documents.size()) {
    if (documents.size() != 1) return;
    struct stat status {};
    counts_bytes_ = standard_error().is_terminal() && documents[0] != "-" &&
                    ::stat(documents[0].c_str(), &status) == 0;
    total_ = static_cast<std::uint64_t>(status.st_size);
  }

  std::atomic<std::uint64_t>* byte_counter() { return counts_bytes_ ? &done_ : nullptr; }
  void count_document() { ++done_; }
  [[nodiscard]] std::optional<double> part_done() const {
    if (total_ == 0) return std::nullopt;
    return static_cast<double>(done_) / static_cast<double>(total_);
  }

 private:
  std::uint64_t total_;
  std::atomic<std::uint64_t> done_ = 0;
  bool counts_bytes_ = false;
};

// If the schema cannot be used, that is reported in the chosen format, as the one finding.
std::optional<Validator> make_validator(const Arguments& arguments, Meter& meter,
                                        Findings& findings) {
  const LoadOptions load = load_options(arguments);
  ValidationOptions options = validation_options(load);
  options.trust_documents = !arguments.has("untrusted");
  options.xinclude = arguments.has("xinclude");
  options.well_formed_only = arguments.has("well-formed");
  options.max_errors = arguments.number("max-errors", 1).value_or(kNoLimit);
  options.bytes_read = meter.byte_counter();
  const std::vector<std::string> schemas = arguments.values("schema");
  if (schemas.empty()) return Validator(options);
  if (options.well_formed_only) throw UsageError("--well-formed and --schema exclude each other");
  try {
    const Schema schema = Schema::load(inputs_called(schemas), load);
    findings.add_remarks(schema.warnings());
    return Validator(schema, options);
  } catch (const Error& error) {
    findings.end_input(schemas.front(), error.result());
    return std::nullopt;
  }
}

// A person gets an answer in words; a script gets silence, or one line after many inputs.
void print_summary(const Arguments& arguments, std::size_t inputs, const std::string& summary) {
  if (!arguments.has("quiet") && (inputs > 1 || standard_error().is_terminal())) {
    standard_error().write(summary + '\n');
  }
}

Status validate(const Arguments& arguments) {
  const std::vector<std::string> documents = documents_to_validate(arguments);
  Findings findings(arguments, "validate");
  Meter meter(documents);
  const BatchOptions batch{arguments.number("jobs", 1).value_or(0),
                           [&](const Input& input, const Diagnostic& diagnostic) {
                             findings.add(input.name(), diagnostic);
                           },
                           [&](const Input& input, const Result& result) {
                             findings.end_input(input.name(), result);
                             meter.count_document();
                           }};
  const std::optional<Validator> validator = make_validator(arguments, meter, findings);
  if (!validator) return status_of(findings.finish());
  {
    const ProgressBar progress(arguments, "validating", [&] { return meter.part_done(); });
    if (std::find(documents.begin(), documents.end(), "-") == documents.end()) {
      validate_files(*validator, documents, batch);
    } else {
      validate_all(*validator, inputs_called(documents), batch);
    }
  }
  const Verdict verdict = findings.finish();
  print_summary(arguments, documents.size(),
                arguments.has("well-formed")
                    ? findings.summary("document", "well-formed", "not well-formed")
                    : findings.summary("document", "valid", "invalid"));
  return status_of(verdict);
}

Status check_schemas(const Arguments& arguments) {
  Findings findings(arguments, "check");
  const std::string& name = arguments.operands().front();
  Result result = check(inputs_called(arguments.operands()), load_options(arguments));
  if (result.verdict <= Verdict::kNo) {
    for (const Diagnostic& diagnostic : std::exchange(result.diagnostics, {}))
      findings.add(name, diagnostic);
  }
  findings.end_input(name, result);
  const Verdict verdict = findings.finish();
  if (result)
    print_summary(
        arguments, 1,
        arguments.operands().size() == 1 ? "the schema is legal" : "the schemas are legal");
  return status_of(verdict);
}

}  // namespace

Command validate_command() {
  return {"validate",
          "[DOC...]",
          "is each document valid?",
          "DOC is a file, a folder or - for standard input. Without --schema each document names "
          "its own, by its DOCTYPE, xml-model instruction or xsi:schemaLocation. All errors are "
          "reported, in the order of the documents.",
          "hedge validate --schema order.xsd order.xml\n"
          "hedge validate --format junit --include '*.svg' pictures/ > report.xml",
          with_schema_options({
              {"schema", "FILE", "the schema; several XSDs form one set", 's', Repeat::kMany},
              {"well-formed", "", "check only that, external entities included"},
              {"xinclude", "", "process XInclude first"},
              {"untrusted", "", "let a document read no file that is not in a catalog"},
              {"files-from", "FILE", "take more DOCs from the lines of a file, or of -"},
              kIncludeOption,
              {"jobs", "N", "threads to use; by default one for each core", 'j'},
              {"max-errors", "N", "stop each document after so many errors"},
              kFailOnWarningOption,
              format_option(kFindingsFormats),
          }),
          validate};
}

Command check_command() {
  return {"check",
          "SCHEMA...",
          "is the schema legal in its language?",
          "Several XSDs form one set. Warnings tell of definitions that no document can use. The "
          "language goes by the extension (.dtd, .xsd, .rng, .rnc, .ha, .tmb), else by content.",
          "hedge check order.xsd",
          with_schema_options({kFailOnWarningOption, format_option(kFindingsFormats)}),
          check_schemas};
}

}  // namespace hedge::cli
