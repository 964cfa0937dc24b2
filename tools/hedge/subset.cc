// `subset` and `equiv`.
#include <fmt/core.h>

#include "commands.h"
#include "common/progress.h"
#include "json.h"
#include "options.h"
#include "printing.h"

namespace hedge::cli {
namespace {

// Loads the operands and puts `question` to them.
template <class Question>
auto ask(const Arguments& arguments, const Question& question) {
  const CompareOptions options = compare_options(arguments);
  const ProgressBar progress(arguments, "comparing");
  const SchemaPair schemas = load_pair(arguments.operands(), load_options(arguments));
  return question(schemas.old_schema, schemas.new_schema, options);
}

// Where and why the witness fails.
void explain(const Change& change, const std::string& rejecting) {
  const Location& place = change.new_location;
  print(standard_output(), {Severity::kError, place.file.empty() ? Location{rejecting} : place,
                            change.rule, change.sentence});
  standard_output().write(printable(fmt::format("under {} the witness fails: {}", rejecting,
                                                message_with_path(change.failure))) +
                          '\n');
}

// `claim` is what a "yes" says. A witness is valid under `accepting` and not under `rejecting`.
Status report(const Arguments& arguments, const Comparison& comparison, const std::string& claim,
              const std::string& accepting, const std::string& rejecting) {
  const bool is_json = arguments.value("format") == "json";
  if (is_json) {
    standard_output().write(comparison_json(accepting, rejecting, comparison));
  } else if (comparison.verdict == Verdict::kNo) {
    print_verdict(Verdict::kNo, fmt::format("some documents are valid under {} but not under {}",
                                            accepting, rejecting));
    explain(comparison.changes.front(), rejecting);
  } else {
    print_unrefuted(comparison, claim);
  }
  if (!comparison.changes.empty() && (!is_json || arguments.has("witness"))) {
    deliver_witness(arguments, comparison.changes.front().witness);
  }
  return status_of(comparison.verdict);
}

Status subset(const Arguments& arguments) {
  const std::string& old_name = arguments.operands()[0];
  const std::string& new_name = arguments.operands()[1];
  return report(
      arguments, ask(arguments, check_inclusion),
      fmt::format("every document that is valid under {} is valid under {}", old_name, new_name),
      old_name, new_name);
}

Status equiv(const Arguments& arguments) {
  const std::string& first = arguments.operands()[0];
  const std::string& second = arguments.operands()[1];
  const Migration both = ask(arguments, check_equivalence);
  const std::string claim = fmt::format("{} and {} have the same valid documents", first, second);
  if (&both.both_ways() == &both.forward)
    return report(arguments, both.forward, claim, second, first);
  return report(arguments, both.backward, claim, first, second);
}

}  // namespace

Command subset_command() {
  return {"subset",
          "OLD NEW",
          "is every document of OLD valid under NEW?",
          "The schemas may be in different languages. A \"yes\" is a proof. With a \"no\" comes a "
          "small witness, and where and why it fails.",
          "hedge subset --root order order-1.xsd order-2.xsd --witness breaks.xml",
          with_compare_options({kWitnessOption, format_option("text json")}),
          subset};
}

Command equiv_command() {
  return {"equiv",
          "A B",
          "do the schemas have the same valid documents?",
          "This is inclusion both ways. With a \"no\" comes a document that only one accepts.",
          "hedge equiv --root order order.dtd order.rnc",
          with_compare_options({kWitnessOption, format_option("text json")}),
          equiv};
}

}  // namespace hedge::cli
