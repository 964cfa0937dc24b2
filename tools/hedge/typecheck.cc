#include <fmt/core.h>

#include "commands.h"
#include "common/progress.h"
#include "json.h"
#include "options.h"
#include "printing.h"

namespace hedge::cli {
namespace {

TransformCheck ask(const Arguments& arguments, const std::vector<std::string>& schemas) {
  const ProgressBar progress(arguments, "checking");
  const LoadOptions load = load_options(arguments);
  const auto [input, output] = load_pair(schemas, load);
  return check_transform(input_called(arguments.operands()[0]), input, output,
                         compare_options(arguments),
                         {load.resolver, arguments.has("count-comments")});
}

void print_counterexample(const Arguments& arguments, const TransformCheck& checked) {
  Console& out = standard_output();
  const std::string place =
      checked.culprit.file.empty() ? "" : to_string(checked.culprit) + ": error: ";
  out.write(printable(place + message_with_path(checked.failure)) + '\n');
  if (!arguments.has("witness")) out.write("input:\n");
  deliver_witness(arguments, checked.witness);
  if (!checked.output) return;
  out.write("output:\n");
  out.write_document(*checked.output);
}

Status typecheck(const Arguments& arguments) {
  const std::string& transform = arguments.operands()[0];
  const std::string input = arguments.required("input");
  const std::string output = arguments.required("output");
  const TransformCheck checked = ask(arguments, {input, output});
  if (arguments.value("format") == "json") {
    standard_output().write(transform_json(transform, checked));
    if (checked.verdict == Verdict::kNo && arguments.has("witness"))
      deliver_witness(arguments, checked.witness);
  } else if (checked.verdict == Verdict::kNo) {
    print_verdict(Verdict::kNo, fmt::format("{} does not turn every document of {} into one of {}",
                                            transform, input, output));
    print_counterexample(arguments, checked);
    print(standard_error(), checked.diagnostics);
  } else {
    print_unrefuted(checked, fmt::format("{} turns every document of {} into one of {}", transform,
                                         input, output));
  }
  return status_of(checked.verdict);
}

}  // namespace

Command typecheck_command() {
  return {"typecheck",
          "TRANSFORM",
          "does it turn every valid input into a valid output?",
          "TRANSFORM is an XSLT 1.0 stylesheet or a tree transducer (.btt). With a \"no\" come an "
          "input that fails, its output, and the line of the stylesheet that is responsible. "
          "--root applies to the input.",
          "hedge typecheck --input order-1.xsd --output order-2.xsd order-1-to-2.btt",
          with_schema_options({
              {"input", "FILE", "the schema of the inputs"},
              {"output", "FILE", "the schema of the outputs"},
              kWitnessOption,
              kIgnoreXsiTypeOption,
              kIgnoreIdentityOption,
              {"count-comments", "", "let inputs have comments and processing instructions"},
              format_option("text json"),
          }),
          typecheck};
}

}  // namespace hedge::cli
