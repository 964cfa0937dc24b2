// The questions of <hedge/queries.h>.

#include "hedge/queries.h"

#include <fmt/core.h>

#include "api/bridge.h"
#include "api/loading.h"
#include "base/unicode.h"
#include "base/wording.h"
#include "claims/holds.h"
#include "xpath/queries.h"

namespace hedge::v1 {
namespace {

using Bindings = std::vector<schema::PrefixBinding>;

compare::Options documents_of(const QueryOptions& options) {
  const auto regard = [](bool is_ignored) {
    return is_ignored ? compare::Regard::kIgnored : compare::Regard::kCounted;
  };
  return {.root = options.root.empty() ? std::nullopt : std::optional(options.root),
          .xsi_type = regard(options.ignore_xsi_type),
          .identity = regard(options.ignore_identity)};
}

Bindings bindings_of(const Schema& schema, const QueryOptions& options) {
  Bindings own;
  for (const auto& [prefix, uri] : options.namespaces) {
    if (!prefix.empty() && (!is_ncname(prefix) || uri.empty())) {
      throw AccessError(
          {}, "bad-argument",
          fmt::format("the prefix {} cannot be bound to {}", quote(prefix), quote(uri)));
    }
    own.push_back({prefix, uri});
  }
  return xpath::prefixes_of(Access::loaded(schema).compiled(), own);
}

xpath::Queries queries_on(const Schema& schema, const QueryOptions& options,
                          const Bindings& bindings, Budget& budget) {
  return {Access::loaded(schema).compiled(), documents_of(options), bindings, options.context,
          budget};
}

SourcePosition start_of(const char* name) { return {SourceName(name), 1, 1}; }

Answer to_public(xpath::Answer found) {
  const Verdict verdict = found.verdict == xpath::Verdict::kYes  ? Verdict::kYes
                          : found.verdict == xpath::Verdict::kNo ? Verdict::kNo
                                                                 : Verdict::kUndecided;
  return {
      {verdict, api::to_public(found.remarks)}, std::move(found.witness), std::move(found.path)};
}

std::vector<ExpressionFate> list_expressions(std::string_view text, const std::string& file) {
  std::vector<ExpressionFate> listed;
  for (std::uint64_t number = 1; !text.empty(); ++number) {
    const std::string_view line = text.substr(0, text.find('\n'));
    text.remove_prefix(std::min(text.size(), line.size() + 1));
    const std::string_view expression = trim_space(line);
    if (expression.empty() || expression.starts_with('#')) continue;
    listed.push_back({std::string(expression), {file, number, line.find(expression) + 1}});
  }
  return listed;
}

// Sets the verdict of `fate`, and tells the report of it.
void judge(ExpressionFate& fate, ExpressionReport& report) {
  const auto tell = [&](Severity severity, const char* rule, const char* message,
                        const Answer& cause) {
    report.diagnostics.push_back(
        {severity, fate.location, rule, fmt::format("{} {}", fate.expression, message)});
    for (Diagnostic remark : cause.diagnostics) {
      remark.severity = Severity::kNote;
      if (remark.location.file.empty()) remark.location = fate.location;
      report.diagnostics.push_back(std::move(remark));
    }
  };
  const Verdict before = fate.before.verdict;
  const Verdict after = fate.after.verdict;
  fate.verdict = Verdict::kYes;
  if (before == Verdict::kError) {
    fate.verdict = Verdict::kError;
    report.diagnostics.insert(report.diagnostics.end(), fate.before.diagnostics.begin(),
                              fate.before.diagnostics.end());
  } else if (before == Verdict::kYes && after == Verdict::kNo) {
    fate.verdict = Verdict::kNo;
    tell(Severity::kError, "expression-goes-dead", "selects nothing under the new schema",
         fate.after);
  } else if (before == Verdict::kNo && after != Verdict::kYes) {
    tell(Severity::kWarning, "expression-already-dead", "selects nothing under the old schema",
         fate.before);
  } else if (after != Verdict::kYes) {
    fate.verdict = Verdict::kUndecided;
    tell(Severity::kWarning, "expression-undecided", "may go dead under the new schema",
         after == Verdict::kNo ? fate.before : fate.after);
  }
  report.verdict = combine(report.verdict, fate.verdict);
}

}  // namespace

Answer check_selection(const Schema& schema, std::string_view expression,
                       const QueryOptions& options) {
  return api::answer<Answer>([&](Answer& answer) {
    Budget budget = api::budget_of(options.limits);
    xpath::Queries queries = queries_on(schema, options, bindings_of(schema, options), budget);
    answer = to_public(queries.can_select(queries.read(expression, start_of("<expression>"))));
  });
}

Answer check_containment(const Schema& schema, std::string_view inner, std::string_view outer,
                         const QueryOptions& options) {
  return api::answer<Answer>([&](Answer& answer) {
    Budget budget = api::budget_of(options.limits);
    xpath::Queries queries = queries_on(schema, options, bindings_of(schema, options), budget);
    const xpath::TypedExpression first = queries.read(inner, start_of("<expression>"));
    answer = to_public(queries.is_contained(first, queries.read(outer, start_of("<container>"))));
  });
}

ExpressionReport check_expressions(const Schema& old_schema, const Schema& new_schema,
                                   const Input& expressions, const QueryOptions& options,
                                   const std::vector<NamespaceMapping>& moved) {
  return api::answer<ExpressionReport>([&](ExpressionReport& report) {
    Budget budget = api::budget_of(options.limits);
    Bindings bindings = bindings_of(old_schema, options);
    xpath::Queries old_queries = queries_on(old_schema, options, bindings, budget);
    std::vector<schema::NamespaceMapping> mappings;
    mappings.reserve(moved.size());
    for (const auto& [from, to] : moved) mappings.push_back({from, to});
    for (schema::PrefixBinding& binding : bindings) {
      binding.uri = std::string(schema::map_namespace(mappings, binding.uri));
    }
    xpath::Queries new_queries = queries_on(new_schema, options, bindings, budget);
    report.verdict = Verdict::kYes;
    report.expressions =
        list_expressions(xml::read_text(Access::source(expressions), budget), expressions.name());
    for (ExpressionFate& fate : report.expressions) {
      const auto ask = [&](xpath::Queries& queries) {
        api::stop_if_cancelled(options.limits);
        budget = api::budget_of(options.limits);
        return api::answer<Answer>([&](Answer& answer) {
          answer = to_public(
              queries.can_select(queries.read(fate.expression, api::to_internal(fate.location))));
        });
      };
      fate.before = ask(old_queries);
      fate.after = ask(new_queries);
      judge(fate, report);
    }
  });
}

Answer check_claim(const Schema& schema, std::string_view claim, const QueryOptions& options) {
  return api::answer<Answer>([&](Answer& answer) {
    Budget budget = api::budget_of(options.limits);
    xpath::Prefixes prefixes;
    for (const auto& [prefix, uri] : bindings_of(schema, options)) prefixes.bind(prefix, uri);
    answer = to_public(claims::holds(Access::loaded(schema).compiled(),
                                     claims::parse(claim, prefixes, SourceName("<claim>"), budget),
                                     documents_of(options), budget));
  });
}

}  // namespace hedge::v1
