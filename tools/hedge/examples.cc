// The commands that make something from one schema: `empty`, `sample` and `convert`.
#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "base/files.h"
#include "commands.h"
#include "common/progress.h"
#include "json.h"
#include "options.h"
#include "output_folder.h"
#include "printing.h"

namespace hedge::cli {
namespace {

constexpr std::array<std::pair<std::string_view, Notation>, 5> kNotations{{
    {"rng", Notation::kRelaxNg},
    {"rnc", Notation::kRelaxNgCompact},
    {"ha", Notation::kHedgeAutomaton},
    {"tmb", Notation::kTimbuk},
    {"dot", Notation::kGraphviz},
}};

// Loads the operand and puts `question` to it.
template <class Question>
Documents ask(const Arguments& arguments, const Question& question) {
  const LoadOptions options = load_options(arguments);
  const ProgressBar progress(arguments, "working");
  return question(Schema::load(input_called(arguments.operands()[0]), options), options.limits);
}

Status empty(const Arguments& arguments) {
  const std::string& name = arguments.operands()[0];
  const Documents found = ask(arguments, check_emptiness);
  const bool is_json = arguments.value("format") == "json";
  if (is_json) {
    standard_output().write(documents_json(name, found));
  } else if (found.verdict > Verdict::kNo) {
    throw Error({found.verdict, found.diagnostics});
  } else {
    print_verdict(found.verdict,
                  fmt::format("{} valid under {}",
                              found ? "no document is" : "there are documents that are", name));
  }
  if (!found.documents.empty() && (!is_json || arguments.has("witness"))) {
    deliver_witness(arguments, found.documents.front());
  }
  return status_of(found.verdict);
}

Status sample_documents(const Arguments& arguments) {
  const std::string& name = arguments.operands()[0];
  const std::optional<std::uint64_t> count = arguments.number("count", 1);
  const std::optional<std::uint64_t> seed = arguments.number("seed");
  const Documents found = ask(arguments, [&](const Schema& schema, const Limits& limits) {
    if (count || seed) return sample(schema, count.value_or(1), seed.value_or(0), limits);
    Documents smallest = check_emptiness(schema, limits);
    if (smallest.verdict <= Verdict::kNo)
      smallest.verdict = smallest ? Verdict::kNo : Verdict::kYes;
    return smallest;
  });
  const std::optional<std::string> folder = arguments.value("output-dir");
  if (folder) write_numbered_files(*folder, "sample", found.documents);
  if (arguments.value("format") == "json") {
    standard_output().write(documents_json(name, found));
  } else if (found.verdict > Verdict::kNo) {
    throw Error({found.verdict, found.diagnostics});
  } else if (!found) {
    print(standard_error(),
          {Severity::kError, {name}, "", "no document is valid under this schema"});
  } else if (!folder) {
    for (const std::string& document : found.documents) standard_output().write_document(document);
  }
  return status_of(found.verdict);
}

Status convert_schema(const Arguments& arguments) {
  const std::string to = arguments.required("to");
  const auto* const notation = std::find_if(kNotations.begin(), kNotations.end(),
                                            [&](const auto& entry) { return entry.first == to; });
  const Documents made = ask(arguments, [&](const Schema& schema, const Limits& limits) {
    return convert(schema, {notation->second, arguments.value("element").value_or(""), limits});
  });
  if (!made) throw Error({made.verdict, made.diagnostics});
  if (!arguments.has("quiet")) print(standard_error(), made.diagnostics);
  if (const std::string file = arguments.value("output").value_or("-"); file != "-") {
    write_file_atomically(file, made.documents.front());
  } else {
    standard_output().write_document(made.documents.front());
  }
  const bool has_loss =
      std::any_of(made.diagnostics.begin(), made.diagnostics.end(),
                  [](const auto& item) { return item.severity == Severity::kWarning; });
  return has_loss && arguments.has("fail-on-warning") ? Status::kNo : Status::kYes;
}

}  // namespace

Command empty_command() {
  return {"empty",
          "SCHEMA",
          "does no document satisfy the schema?",
          "If one does, a smallest one is the witness.",
          "hedge empty --root order order.dtd",
          with_schema_options({kWitnessOption, format_option("text json")}),
          empty};
}

Command sample_command() {
  return {
      "sample",
      "SCHEMA",
      "print valid documents",
      "It prints a smallest one, or with --count or --seed random ones. The same seed gives the "
      "same documents.",
      "hedge sample order.xsd\nhedge sample --count 100 --seed 7 --output-dir tests/ order.xsd",
      with_schema_options({
          {"count", "N", "how many random documents"},
          {"seed", "K", "which random documents"},
          {"output-dir", "DIR", "write each to a file of its own there"},
          format_option("text json"),
      }),
      sample_documents};
}

Command convert_command() {
  return {
      "convert",
      "SCHEMA",
      "write the schema in another form",
      "The forms are RELAX NG in either syntax, a hedge automaton, a Timbuk tree automaton, and "
      "a Graphviz picture of one content model. Warnings say what the form cannot carry.",
      "hedge convert order.xsd --to rnc\n"
      "hedge convert order.dtd --to dot --element line | dot -Tsvg > line.svg",
      with_schema_options({
          {.name = "to", .value = "FORMAT", .help = "the form", .choices = "rng rnc ha tmb dot"},
          {"element", "NAME", "the element to draw; by default the first root"},
          {"output", "FILE", "write there instead of to standard output", 'o'},
          kFailOnWarningOption,
      }),
      convert_schema};
}

}  // namespace hedge::cli
