// The commands that ask about the valid documents of a schema: `xpath` and `holds`.
#include "hedge/queries.h"

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include <algorithm>

#include "base/wording.h"
#include "commands.h"
#include "common/progress.h"
#include "json.h"
#include "options.h"
#include "printing.h"

namespace hedge::cli {
namespace {

using Fields = nlohmann::ordered_json;

std::vector<Option> with_query_options(std::vector<Option> own) {
  own.insert(own.begin(),
             {"schema", "FILE", "the schema; several XSDs form one set", 's', Repeat::kMany});
  own.insert(own.end(), {{"namespace", "PREFIX=URI",
                          "bind a prefix, or with =URI the names without one", 'n', Repeat::kMany},
                         kWitnessOption,
                         kIgnoreXsiTypeOption,
                         kIgnoreIdentityOption,
                         format_option("text json")});
  return with_schema_options(std::move(own));
}

QueryOptions query_options(const Arguments& arguments) {
  const CompareOptions shared = compare_options(arguments);
  QueryOptions options{.root = shared.root,
                       .context = arguments.value("context").value_or(""),
                       .ignore_xsi_type = shared.ignore_xsi_type,
                       .ignore_identity = shared.ignore_identity,
                       .limits = shared.limits};
  for (const std::string& text : arguments.values("namespace")) {
    const std::size_t equals = text.find('=');
    if (equals == std::string::npos) {
      throw UsageError(fmt::format("--namespace takes PREFIX=URI, not {}", quote(text)));
    }
    options.namespaces.push_back({text.substr(0, equals), text.substr(equals + 1)});
  }
  return options;
}

// With all its roots, since the question takes --root.
Schema load_unrooted(const Arguments& arguments, const std::vector<std::string>& files) {
  LoadOptions options = load_options(arguments);
  options.root.clear();
  return Schema::load(inputs_called(files), options);
}

// The fields that every command has, and then `more`.
Fields fields_of(const std::string& file, const Result& result, const Fields& more) {
  Fields fields = Fields::parse(result_json(file, result));
  fields.update(more);
  return fields;
}

Fields or_null(const std::string& text) { return text.empty() ? Fields() : Fields(text); }

void print_fields(const Fields& fields) {
  standard_output().write(fields.dump(-1, ' ', false, Fields::error_handler_t::replace) + '\n');
}

// How an answer is put into words.
struct Wording {
  Fields subjects;
  std::string claim;   // What a "yes" says.
  std::string denial;  // What a "no" says.
  std::string_view about_path;
};

template <class Question>
Status answer_question(const Arguments& arguments, Wording wording, const Question& question) {
  const std::string name = arguments.required("schema");
  const Answer answer = [&] {
    const QueryOptions options = query_options(arguments);
    const ProgressBar progress(arguments, "searching");
    return question(load_unrooted(arguments, arguments.values("schema")), options);
  }();
  const bool is_json = arguments.value("format") == "json";
  if (is_json) {
    wording.subjects["witness"] = or_null(answer.witness);
    wording.subjects["path"] = or_null(answer.path);
    print_fields(fields_of(name, answer, wording.subjects));
  } else if (answer.verdict > Verdict::kNo) {
    print_unrefuted(answer, wording.claim);
  } else {
    print_verdict(answer.verdict, answer ? wording.claim : wording.denial);
    print(standard_output(), answer.diagnostics);
    if (!answer.path.empty()) {
      standard_output().write(fmt::format("{} {}\n", wording.about_path, answer.path));
    }
  }
  if (!answer.witness.empty() && (!is_json || arguments.has("witness"))) {
    deliver_witness(arguments, answer.witness);
  }
  return status_of(answer.verdict);
}

Fields fields_of(const ExpressionFate& fate) {
  return {{"expression", fate.expression},
          {"line", fate.location.line},
          {"verdict", name_of(fate.verdict)},
          {"old", name_of(fate.before.verdict)},
          {"new", name_of(fate.after.verdict)},
          {"witness", fate.verdict == Verdict::kNo ? Fields(fate.before.witness) : Fields()}};
}

Status migrate_expressions(const Arguments& arguments, const std::string& new_name) {
  const std::string& file = arguments.operands()[0];
  const std::string old_name = arguments.required("schema");
  const ExpressionReport report = [&] {
    const QueryOptions options = query_options(arguments);
    const ProgressBar progress(arguments, "searching");
    const Schema old_schema = load_unrooted(arguments, arguments.values("schema"));
    return check_expressions(old_schema, load_unrooted(arguments, {new_name}), input_called(file),
                             options, compare_options(arguments).namespaces);
  }();
  const std::vector<ExpressionFate>& fates = report.expressions;
  const auto goes_dead = [](const ExpressionFate& fate) { return fate.verdict == Verdict::kNo; };
  const auto dead = static_cast<std::size_t>(std::count_if(fates.begin(), fates.end(), goes_dead));
  if (arguments.value("format") == "json") {
    Fields more{{"old", old_name}, {"new", new_name}, {"expressions", Fields::array()}};
    for (const ExpressionFate& fate : fates) more["expressions"].push_back(fields_of(fate));
    print_fields(fields_of(file, report, more));
  } else if (report.verdict > Verdict::kNo) {
    print_unrefuted(report, fmt::format("every expression stays alive under {}", new_name));
  } else {
    print_verdict(report.verdict, fmt::format("{} of {} {} dead under {}", dead,
                                              counted(fates.size(), "expression"),
                                              dead == 1 ? "goes" : "go", new_name));
    print(standard_output(), report.diagnostics);
  }
  if (dead > 0 && arguments.has("witness")) {
    deliver_witness(arguments, std::find_if(fates.begin(), fates.end(), goes_dead)->before.witness);
  }
  return status_of(report.verdict);
}

Status analyse_path(const Arguments& arguments) {
  const std::optional<std::string> outer = arguments.value("contained-in");
  if (const std::optional<std::string> new_name = arguments.value("migrate-to")) {
    if (outer)
      throw UsageError("--contained-in and --migrate-to ask different questions; give one");
    return migrate_expressions(arguments, *new_name);
  }
  if (arguments.has("map-namespace")) throw UsageError("--map-namespace needs --migrate-to");
  const std::string& expression = arguments.operands()[0];
  const std::string name = arguments.required("schema");
  if (!outer) {
    return answer_question(arguments,
                           {{{"expression", expression}},
                            fmt::format("{} can select something under {}", expression, name),
                            fmt::format("{} selects nothing under {}", expression, name),
                            "in the example it selects"},
                           [&](const Schema& schema, const QueryOptions& options) {
                             return check_selection(schema, expression, options);
                           });
  }
  return answer_question(
      arguments,
      {{{"expression", expression}, {"contained_in", *outer}},
       fmt::format("{} is contained in {} under {}", expression, *outer, name),
       fmt::format("{} is not contained in {} under {}", expression, *outer, name),
       "in the example only the first selects"},
      [&](const Schema& schema, const QueryOptions& options) {
        return check_containment(schema, expression, *outer, options);
      });
}

Status decide_claim(const Arguments& arguments) {
  const std::string& claim = arguments.operands()[0];
  const std::string name = arguments.required("schema");
  return answer_question(arguments,
                         {{{"claim", claim}},
                          fmt::format("the claim holds in every document of {}", name),
                          fmt::format("the claim fails in some document of {}", name)},
                         [&](const Schema& schema, const QueryOptions& options) {
                           return check_claim(schema, claim, options);
                         });
}

}  // namespace

Command xpath_command() {
  return {
      "xpath",
      "EXPR",
      "can the expression select anything in a valid document?",
      "EXPR is XPath 1.0. With a \"yes\" comes an example. The prefixes that the schema uses are "
      "bound already.\n"
      "With --migrate-to, EXPR is a file with an expression on each line, and the answer is "
      "\"no\" if any of them goes dead.",
      "hedge xpath --schema order.xsd '//line[quantity > 100]'\n"
      "hedge xpath --schema order.xsd '//note' --contained-in '/order/line/*'\n"
      "hedge xpath --schema order-1.xsd --migrate-to order-2.xsd paths.txt",
      with_query_options({
          {"contained-in", "EXPR", "ask whether this always selects all that the other does"},
          {"migrate-to", "FILE", "ask which expressions go dead under this schema"},
          {"map-namespace", "OLD=NEW", "rebind prefixes for the new schema", '\0', Repeat::kMany},
          {"context", "EXPR", "where expressions start, instead of at the document node"},
      }),
      analyse_path};
}

Command holds_command() {
  return {
      "holds",
      "CLAIM",
      "does every valid document satisfy the claim?",
      "A claim is a sentence about elements, made with every, some and no, the phrases is, has, "
      "lacks, in, child of, parent of, inside, contains, before and after, and not, and, or, "
      "implies and iff. Or it is a linear constraint on counts. With a \"no\" comes a "
      "counterexample.",
      "hedge holds --schema book.dtd 'no footnote inside footnote'\n"
      "hedge holds --schema order.xsd 'every line $x: some quantity child of $x'\n"
      "hedge holds --schema order.xsd 'count(line) >= count(order)'",
      with_query_options({}),
      decide_claim};
}

}  // namespace hedge::cli
