#include "base/files.h"
#include "commands.h"
#include "common/progress.h"
#include "diff_report.h"
#include "json.h"
#include "options.h"
#include "output_folder.h"
#include "printing.h"

namespace hedge::cli {
namespace {

Result apply_baseline_options(const Arguments& arguments, Comparison& backward) {
  std::optional<Input> baseline;
  if (const std::optional<std::string> file = arguments.value("write-baseline")) {
    const std::string text = write_baseline(backward.changes);
    write_file_atomically(*file, text);
    baseline = Input::memory(text, *file);
  } else if (arguments.has("baseline")) {
    baseline = input_called(arguments.required("baseline"));
  }
  if (!baseline) return {backward.verdict};
  Result outcome = apply_baseline(backward, *baseline);
  if (outcome.verdict == Verdict::kError) throw Error(std::move(outcome));
  return outcome;
}

DiffReport make_report(const Arguments& arguments) {
  const LoadOptions load = load_options(arguments);
  const CompareOptions options = compare_options(arguments);
  const std::vector<Input> documents =
      inputs_called(with_folders_listed(arguments.values("documents"), arguments));
  const ProgressBar progress(arguments, "comparing");
  const auto [old_schema, new_schema] = load_pair(arguments.operands(), load);

  DiffReport report{arguments.operands()[0], arguments.operands()[1],
                    report_migration(old_schema, new_schema, options)};
  Comparison& backward = report.migration.backward;
  if (backward.verdict == Verdict::kError) throw Error({backward.verdict, backward.diagnostics});
  report.outcome = apply_baseline_options(arguments, backward);
  if (arguments.has("documents")) {
    report.impact =
        find_impact(backward, old_schema, new_schema, options, documents, validation_options(load));
  }
  return report;
}

Status diff(const Arguments& arguments) {
  if (arguments.has("baseline") && arguments.has("write-baseline")) {
    throw UsageError("--baseline and --write-baseline exclude each other");
  }
  DiffReport report = make_report(arguments);
  std::vector<std::string> witnesses;
  for (const Change& change : report.changes()) witnesses.push_back(change.witness);
  if (const std::optional<std::string> folder = arguments.value("witness-dir")) {
    report.witness_files = write_numbered_files(*folder, "witness", witnesses);
  }
  if (arguments.has("witness") && !witnesses.empty()) deliver_witness(arguments, witnesses.front());

  const std::string format = arguments.value("format").value_or("text");
  if (format == "text") print_text(report);
  if (format == "github") print_github(report);
  if (format == "json") standard_output().write(diff_json(report));
  if (format == "sarif") standard_output().write(diff_sarif(report));
  if (format == "html") standard_output().write(diff_html(report));
  return status_of(report.outcome.verdict);
}

}  // namespace

Command diff_command() {
  return {"diff",
          "OLD NEW",
          "report every change that breaks a document",
          "Each change has a rule id, its place in both schemas, and a smallest witness. What is "
          "newly allowed is listed briefly. The exit status is that of subset, except that changes "
          "in the baseline do not count.",
          "hedge diff order-1.xsd order-2.xsd --documents archive/\n"
          "hedge diff order-1.xsd order-2.xsd --format html > report.html",
          with_compare_options({
              {"baseline", "FILE", "accept the changes that are listed there"},
              {"write-baseline", "FILE", "accept all changes, and list them there"},
              {"documents", "DIR", "say which of these documents each change hits", '\0',
               Repeat::kMany},
              kIncludeOption,
              {"witness-dir", "DIR", "write the witnesses there"},
              {"witness", "FILE", "write the first witness there"},
              format_option("text json sarif github html"),
          }),
          diff};
}

}  // namespace hedge::cli
