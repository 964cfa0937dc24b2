// `hedge xmllint`: the validation flags and the exit statuses of xmllint, for Makefiles that have
// it.
#include <fmt/core.h>

#include <algorithm>
#include <cstdlib>

#include "base/files.h"
#include "base/unicode.h"
#include "commands.h"
#include "options.h"
#include "printing.h"

namespace hedge::cli {
namespace {

constexpr Status kUnclassified{1};
constexpr Status kBadDtd{2};
constexpr Status kInvalid{3};
constexpr Status kInvalidByDoctype{4};
constexpr Status kBadSchema{5};
constexpr Status kOutOfMemory{9};

// One of the validations that the flags ask for.
struct Stage {
  std::optional<Validator> validator;  // Nothing if the schema cannot be used.
  Status on_failure;
  bool announces = false;  // Whether xmllint says "validates".
};

class Xmllint {
 public:
  explicit Xmllint(const Arguments& arguments)
      : arguments_(arguments),
        load_{.resolver = Resolver({.catalogs = catalogs()}),
              .limits = read_limits<Limits>(arguments)},
        options_(validation_options(load_)) {
    options_.xinclude = arguments.has("xinclude");
    if (arguments.has("valid") || arguments.has("postvalid")) {
      ValidationOptions by_doctype = options_;
      by_doctype.doctype_only = true;
      const bool is_while_parsing = arguments.has("valid") && !arguments.has("stream");
      stages_.push_back({Validator(by_doctype), is_while_parsing ? kInvalidByDoctype : kInvalid});
    }
    add_stage("dtdvalid", Language::kDtd);
    add_stage("relaxng", Language::kDetect);
    add_stage("schema", Language::kXsd);
    options_.well_formed_only = true;
    options_.allow_missing_dtd = true;
  }

  // As in xmllint, the last failure sets the status.
  Status run() {
    Status status = Status::kYes;
    for (const std::string& name : arguments_.operands()) {
      if (const Status own = lint(name); own != Status::kYes) status = own;
    }
    return status;
  }

 private:
  [[nodiscard]] std::vector<std::string> catalogs() const {
    std::vector<std::string> files = arguments_.values("catalog");
    const char* const listed = std::getenv("SGML_CATALOG_FILES");
    if (listed == nullptr || !arguments_.has("catalogs")) return files;
    std::string spaced = listed;
    std::replace(spaced.begin(), spaced.end(), ':', ' ');
    for (const std::string_view file : split_at_space(spaced)) files.emplace_back(file);
    return files;
  }

  // xmllint checks the IDs of RELAX NG, but does not mind a schema in which they are ambiguous.
  [[nodiscard]] Schema load(const std::string& file, Language language) const {
    LoadOptions options = load_;
    options.language = language;
    options.relaxng_ids = true;
    try {
      return Schema::load(Input::file(file), options);
    } catch (const Error&) {
      options.relaxng_ids = false;
      return Schema::load(Input::file(file), options);
    }
  }

  void add_stage(std::string_view flag, Language language) {
    const std::optional<std::string> file = arguments_.value(flag);
    if (!file) return;
    const bool is_dtd = language == Language::kDtd;
    try {
      stages_.push_back({Validator(load(*file, language), options_), kInvalid, !is_dtd});
    } catch (const Error& error) {
      print(standard_error(), error.result().diagnostics);
      stages_.push_back({std::nullopt, is_dtd ? kBadDtd : kBadSchema});
    }
  }

  Status lint(const std::string& name) {
    const bool echoes = !arguments_.has("noout") && !arguments_.has("stream");
    std::string bytes;
    if (name == "-") bytes = read_file("/dev/stdin");
    const Input document = name == "-" ? Input::view(bytes, name) : Input::file(name);

    Status status = Status::kYes;
    std::vector<Diagnostic> findings;
    std::string announcements;
    for (Stage& stage : stages_) {
      const Result result = stage.validator ? stage.validator->validate(document) : Result();
      findings.insert(findings.end(), result.diagnostics.begin(), result.diagnostics.end());
      if (result.verdict == Verdict::kUndecided) return give_up(result);
      if (!result) status = stage.on_failure;
      if (!stage.announces || (result && arguments_.has("quiet"))) continue;
      announcements += printable(name) + (result ? " validates\n" : " fails to validate\n");
    }
    if (stages_.empty() || status != Status::kYes) {
      const Result parsed = Validator(options_).validate(document);
      if (!parsed) return give_up(parsed);
    }
    if (echoes) standard_output().write(name == "-" ? bytes : read_file(name));
    print(standard_error(), findings);
    standard_error().write(announcements);
    return status;
  }

  static Status give_up(const Result& result) {
    print(standard_error(), result.diagnostics);
    return result.diagnostics.back().rule == "out-of-memory" ? kOutOfMemory : kUnclassified;
  }

  const Arguments& arguments_;
  LoadOptions load_;
  ValidationOptions options_;
  std::vector<Stage> stages_;
};

Status xmllint(const Arguments& arguments) {
  const bool rewrites = arguments.has("noent") || arguments.has("xinclude");
  if (rewrites && !arguments.has("noout") && !arguments.has("stream")) {
    throw UsageError("Hedge validates but does not rewrite documents; add --noout");
  }
  return Xmllint(arguments).run();
}

}  // namespace

Command xmllint_command() {
  return {"xmllint",
          "DOC...",
          "validate with the flags and exit statuses of xmllint",
          "The status is 1 for a document that is unreadable or not well-formed, 2 for a bad DTD, "
          "3 for an invalid document (4 under --valid), 5 for a bad schema, and 9 when memory runs "
          "out. Without --noout or --stream each document is copied to standard output as it is.",
          "hedge xmllint --noout --schema order.xsd order.xml",
          {
              {"noout", "", "do not copy the documents"},
              {"valid", "", "validate by the DOCTYPE"},
              {"postvalid", "", "the same, with status 3"},
              {"dtdvalid", "FILE", "validate by this DTD"},
              {"schema", "FILE", "validate by this XML Schema"},
              {"relaxng", "FILE", "validate by this RELAX NG schema, in either syntax"},
              {"xinclude", "", "process XInclude first"},
              {"catalog", "FILE", "an OASIS XML catalog", '\0', Repeat::kMany},
              {"catalogs", "", "also use the XML catalogs in SGML_CATALOG_FILES"},
              {"stream", "", "like --noout; validation always streams"},
              {"nonet", "", "no effect: the network is never used"},
              {"noent", "", "no effect: entities are always expanded"},
              {"huge", "", "no effect: the limits are generous, and each has its option"},
          },
          xmllint,
          Dashes::kOneOrTwo,
          kUnclassified};
}

}  // namespace hedge::cli
