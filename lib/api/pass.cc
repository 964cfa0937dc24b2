#include "api/pass.h"

#include <fmt/core.h>

#include "api/association.h"
#include "api/bridge.h"

namespace hedge::api {
namespace {

using v1::Verdict;

xml::Source counted(const xml::Source& source, std::atomic<std::uint64_t>& bytes) {
  const auto read = [inner = source.open(), &bytes](std::span<char> buffer) {
    const std::size_t count = inner(buffer);
    bytes.fetch_add(count, std::memory_order_relaxed);
    return count;
  };
  return xml::Source::stream(read, source.name().text());
}

}  // namespace

Pass::Pass(Workspace& workspace, SourceName document, const Listener& listener, Rereading rereading,
           Hints inner_hints)
    : workspace_(workspace),
      document_(std::move(document)),
      listener_(listener),
      rereading_(rereading),
      inner_hints_(std::move(inner_hints)),
      budget_(budget_of(workspace.options().limits)),
      diagnostics_([this](const Diagnostic& diagnostic) { take(to_public(diagnostic)); }),
      as_warnings_([this](const Diagnostic& diagnostic) {
        diagnostics_.warning(diagnostic.position, diagnostic.rule, diagnostic.message);
      }) {
  workspace_.tidy();
}

xml::ParseOptions Pass::parse_options() {
  const v1::ValidationOptions& options = workspace_.options();
  const SchemaRef& schema = workspace_.given_schema();
  const bool needs_dtd = options.well_formed_only && !options.allow_missing_dtd;
  return {.missing_dtd = needs_dtd ? xml::MissingDtd::kFail : xml::MissingDtd::kTolerate,
          .stand_in_dtd = schema ? schema->dtd_source : std::nullopt,
          .dtd_cache = &workspace_.dtd_cache(),
          .parser_cache = &workspace_.parser_cache(),
          .undeclared_entities = options.well_formed_only ? &as_warnings_ : &diagnostics_,
          .xinclude = options.xinclude ? xml::XInclude::kProcess : xml::XInclude::kIgnore};
}

bool Pass::step(const std::function<void()>& work) {
  if (!failure_) return false;
  try {
    const auto unless_cancelled = [&] {
      stop_if_cancelled(workspace_.options().limits);
      work();
    };
    failure_ = attempt(unless_cancelled, Verdict::kNo);
  } catch (const validate::TooManyErrors&) {
    const std::string message =
        fmt::format("stopped after {} error{}; raise --max-errors to see any more", errors_,
                    errors_ == 1 ? "" : "s");
    failure_ = {Verdict::kNo, {{v1::Severity::kNote, {}, "max-errors", message}}};
  } catch (...) {
    // A callback has thrown. If the caller goes on, what was skipped must not count as valid.
    failure_ = {Verdict::kError,
                {{.rule = "interrupted", .message = "validation was interrupted"}}};
    throw;
  }
  return static_cast<bool>(failure_);
}

xml::Handler& Pass::start_document(const xml::Prolog& prolog, const xml::StartTag& root,
                                   const xml::Context& context) {
  const auto add = [&](const SchemaRef& schema, Fanout& fanout) {
    Handler& validator = workspace_.validator_for(schema).begin(diagnostics_, budget_);
    fanout.add(schema->dtd ? document_rules_.emplace(validator, diagnostics_) : validator);
  };
  if (workspace_.options().well_formed_only) {
    stop_holding();
    return *this;
  }
  if (const SchemaRef& given = workspace_.given_schema()) {
    stop_holding();
    add(given, validators_);
    return validators_.simplified();
  }
  const Association association =
      associate(prolog, root, context, inner_hints_, workspace_, diagnostics_, budget_);
  if (!association.hints || rereading_ == Rereading::kImpossible) stop_holding();

  Fanout& fanout = association.hints
                       ? watcher_.emplace(*association.hints, association.schemas[0]->compiled(),
                                          rereading_, context, diagnostics_)
                       : validators_;
  for (const SchemaRef& schema : association.schemas) add(schema, fanout);
  return association.hints ? fanout : fanout.simplified();
}

void Pass::take(v1::Diagnostic diagnostic) {
  if (diagnostic.severity == v1::Severity::kError) {
    if (errors_ > 0 && errors_ >= workspace_.options().max_errors) return;
    ++errors_;
  }
  if (listener_ && !is_holding_) {
    listener_(diagnostic);
  } else {
    findings_.push_back(std::move(diagnostic));
  }
}

void Pass::stop_holding() {
  is_holding_ = false;
  if (!listener_) return;
  for (const v1::Diagnostic& diagnostic : std::exchange(findings_, {})) listener_(diagnostic);
}

v1::Result Pass::finish() {
  stop_holding();
  // A limit that is reached after an error leaves no doubt about the verdict.
  const Verdict verdict = combine(failure_.verdict, errors_ > 0 ? Verdict::kNo : Verdict::kYes);
  for (v1::Diagnostic& reason : failure_.diagnostics) {
    if (reason.location.file.empty()) reason.location.file = document_.text();
    if (listener_ && verdict == Verdict::kNo) {
      listener_(reason);
    } else {
      findings_.push_back(std::move(reason));
    }
  }
  return {verdict, std::move(findings_)};
}

v1::Result validate_events(Workspace& workspace, const SourceName& document, Rereading rereading,
                           const Listener& listener, const std::function<void(Pass&)>& send) {
  Pass first(workspace, document, listener, rereading);
  first.step([&] { send(first); });
  if (first.new_hints().empty()) return first.finish();
  Pass second(workspace, document, listener, Rereading::kImpossible, first.new_hints());
  second.step([&] { send(second); });
  return second.finish();
}

v1::Result validate_input(Workspace& workspace, const v1::Input& document,
                          const Listener& listener) {
  const auto parse = [&](Pass& pass) {
    const xml::Source source = locate(document, workspace.loader().resolver());
    std::atomic<std::uint64_t>* const bytes = workspace.options().bytes_read;
    xml::parse(bytes != nullptr ? counted(source, *bytes) : source, pass,
               workspace.document_resolver(), pass.budget(), pass.parse_options());
  };
  const bool may_reread = !workspace.given_schema() && can_reread(document);
  return validate_events(workspace, v1::Access::source(document).name(),
                         may_reread ? Rereading::kPossible : Rereading::kImpossible, listener,
                         parse);
}

}  // namespace hedge::api
