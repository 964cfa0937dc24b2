// The questions about schemas, each of which is put to the module that can answer it.

#include "api/bridge.h"
#include "api/loading.h"
#include "base/unicode.h"
#include "compare/examples.h"
#include "compare/migration.h"
#include "convert/convert.h"
#include "schema/editing.h"
#include "typecheck/typecheck.h"
#include "xslt/typecheck.h"

namespace hedge::v1 {
namespace {

const schema::Schema& compiled(const Schema& schema) { return Access::loaded(schema).compiled(); }

hedge::convert::Format to_internal(Notation notation) {
  switch (notation) {
    case Notation::kRelaxNg: return hedge::convert::Format::kRelaxNg;
    case Notation::kRelaxNgCompact: return hedge::convert::Format::kRelaxNgCompact;
    case Notation::kHedgeAutomaton: return hedge::convert::Format::kHedgeAutomaton;
    case Notation::kTimbuk: return hedge::convert::Format::kTimbuk;
    case Notation::kGraphviz: break;
  }
  return hedge::convert::Format::kGraphviz;
}

compare::Options to_internal(const CompareOptions& options) {
  using compare::Regard;
  compare::Options internal{
      .xsi_type = options.ignore_xsi_type ? Regard::kIgnored : Regard::kCounted,
      .identity = options.ignore_identity ? Regard::kIgnored : Regard::kCounted};
  if (!options.root.empty()) internal.root = options.root;
  for (const auto& [from, to] : options.namespaces) internal.namespaces.push_back({from, to});
  return internal;
}

Route to_public(compare::Route route) {
  if (route == compare::Route::kDirect) return Route::kDirect;
  return route == compare::Route::kWildcard ? Route::kWildcard : Route::kXsiType;
}

Verdict to_public(compare::Verdict verdict) {
  if (verdict == compare::Verdict::kIncluded) return Verdict::kYes;
  return verdict == compare::Verdict::kNotIncluded ? Verdict::kNo : Verdict::kUndecided;
}

Comparison to_public(compare::Comparison found) {
  Comparison comparison{{to_public(found.verdict), api::to_public(found.doubts)}};
  for (compare::Change& change : found.changes) {
    comparison.changes.push_back({.rule = std::move(change.rule),
                                  .sentence = std::move(change.sentence),
                                  .allowance = std::move(change.allowance),
                                  .subject = std::move(change.subject),
                                  .elements = std::move(change.elements),
                                  .keys = std::move(change.keys),
                                  .path = std::move(change.path),
                                  .old_location = api::to_public(change.old_position),
                                  .new_location = api::to_public(change.new_position),
                                  .route = to_public(change.route),
                                  .witness = std::move(change.witness),
                                  .failure = api::to_public(change.failure)});
  }
  return comparison;
}

// Enough of a change to recognise the errors that it causes.
compare::Change to_internal(const Change& change) {
  return {.rule = change.rule,
          .sentence = change.sentence,
          .subject = change.subject,
          .elements = change.elements,
          .keys = change.keys,
          .path = change.path,
          .old_position = api::to_internal(change.old_location),
          .new_position = api::to_internal(change.new_location),
          .failure = api::to_internal(change.failure)};
}

template <class Comparer>
Migration compare_both_ways(Comparer comparer, const Schema& old_schema, const Schema& new_schema,
                            const CompareOptions& options) {
  Migration migration;
  const Result failure = api::attempt([&] {
    Budget budget = api::budget_of(options.limits);
    compare::Migration found =
        comparer(compiled(old_schema), compiled(new_schema), to_internal(options), budget);
    migration = {to_public(std::move(found.backward)), to_public(std::move(found.forward)),
                 std::nullopt, found.only_namespace_moved};
    if (const auto& moved = found.moved_namespace)
      migration.moved_namespace = {moved->from, moved->to};
  });
  return failure ? std::move(migration) : Migration{{failure}, {{failure.verdict}}};
}

// `schema` as the comparison saw it, for documents in the old schema's namespaces.
Schema as_compared(const Schema& schema, const std::string& root,
                   const std::vector<schema::NamespaceMapping>& back_to_old) {
  if (root.empty() && back_to_old.empty()) return schema;
  api::LoadedSchema changed = Access::loaded(schema);
  schema::Schema& edited =
      changed.schema.emplace(schema::with_mapped_namespaces(compiled(schema), back_to_old));
  if (!root.empty()) schema::try_restrict_roots(edited, root);
  return Access::make<Schema>(std::make_shared<api::LoadedSchema>(std::move(changed)));
}

void reject_if_wrong(const Diagnostics& diagnostics) {
  if (diagnostics.has_errors()) throw Error({Verdict::kError, api::to_public(diagnostics.kept())});
}

// A source may be a stream, which can be read only once.
xml::Source in_memory(const xml::Source& source, Budget& budget) {
  constexpr std::size_t kChunk = 65536;
  const xml::ReadFunction read = source.open();
  std::string bytes;
  std::string chunk(kChunk, '\0');
  while (const std::size_t count = read(chunk)) {
    bytes.append(chunk, 0, count);
    budget.require(Limit::kSchemaSize, bytes.size() >> 20U, {source.name()});
  }
  return xml::Source::memory(std::move(bytes), source.name().text());
}

// XML in an encoding that is no Unicode one cannot be read as text.
bool is_xml(const xml::Source& source, const Budget& budget) {
  try {
    return trim_space(xml::read_text(source, budget)).starts_with('<');
  } catch (const SyntaxError&) {
    char first = 0;
    if (source.open()({&first, 1}) == 1 && first == '<') return true;
    throw;
  }
}

TransformCheck check_transducer(const xml::Source& source, const Schema& input,
                                const Schema& output, const compare::Options& options,
                                Budget& budget) {
  Diagnostics diagnostics;
  const typecheck::Transducer transducer = typecheck::read_transducer(
      xml::read_text(source, budget), source.name(), diagnostics, budget);
  reject_if_wrong(diagnostics);
  const typecheck::Result found =
      typecheck::check(transducer, compiled(input), compiled(output),
                       {options.root, options.xsi_type, options.identity}, budget);
  if (const auto& example = found.counterexample) {
    return {{Verdict::kNo}, example->input, example->output, api::to_public(example->failure)};
  }
  const bool is_safe = found.verdict == typecheck::Verdict::kSafe;
  return {{is_safe ? Verdict::kYes : Verdict::kUndecided, api::to_public(found.doubts)}};
}

TransformCheck check_stylesheet(const xml::Source& source, const Schema& input,
                                const Schema& output, const compare::Options& options,
                                const StylesheetOptions& own, Budget& budget) {
  Diagnostics diagnostics;
  xslt::Stylesheet sheet =
      xslt::read_stylesheet(source, Access::resolver(own.resolver), diagnostics, budget);
  reject_if_wrong(diagnostics);
  const compare::Regard comments =
      own.count_comments ? compare::Regard::kCounted : compare::Regard::kIgnored;
  xslt::Result found =
      xslt::check(sheet, compiled(input), compiled(output),
                  {options.root, options.xsi_type, options.identity, comments}, budget);
  if (const auto& example = found.counterexample) {
    return {{Verdict::kNo, api::to_public(found.warnings)},
            example->input,
            example->output,
            api::to_public(example->failure),
            api::to_public(example->culprit)};
  }
  found.doubts.insert(found.doubts.end(), found.warnings.begin(), found.warnings.end());
  const bool is_safe = found.verdict == xslt::Verdict::kSafe;
  return {{is_safe ? Verdict::kYes : Verdict::kUndecided, api::to_public(found.doubts)}};
}

}  // namespace

Documents check_emptiness(const Schema& schema, const Limits& limits) {
  return api::answer<Documents>([&](Documents& found) {
    Budget budget = api::budget_of(limits);
    std::optional<std::string> smallest = compare::smallest_document(compiled(schema), budget);
    found.verdict = smallest ? Verdict::kNo : Verdict::kYes;
    if (smallest) found.documents.push_back(std::move(*smallest));
  });
}

Documents sample(const Schema& schema, std::size_t count, std::uint64_t seed,
                 const Limits& limits) {
  return api::answer<Documents>([&](Documents& found) {
    Budget budget = api::budget_of(limits);
    found.documents = compare::random_documents(compiled(schema), count, seed, budget);
    found.verdict = found.documents.size() == count ? Verdict::kYes : Verdict::kNo;
  });
}

Documents convert(const Schema& schema, const ConvertOptions& options) {
  return api::answer<Documents>([&](Documents& made) {
    Budget budget = api::budget_of(options.limits);
    Diagnostics diagnostics;
    made.documents.push_back(hedge::convert::write(
        compiled(schema), {to_internal(options.to), options.element}, budget, diagnostics));
    made.diagnostics = api::to_public(diagnostics.kept());
    made.verdict = diagnostics.has_errors() ? Verdict::kError : Verdict::kYes;
  });
}

Comparison check_inclusion(const Schema& old_schema, const Schema& new_schema,
                           const CompareOptions& options) {
  return api::answer<Comparison>([&](Comparison& comparison) {
    Budget budget = api::budget_of(options.limits);
    comparison = to_public(compare::check_inclusion(compiled(old_schema), compiled(new_schema),
                                                    to_internal(options), budget));
  });
}

Migration check_equivalence(const Schema& first, const Schema& second,
                            const CompareOptions& options) {
  return compare_both_ways(compare::check_equivalence, first, second, options);
}

Migration report_migration(const Schema& old_schema, const Schema& new_schema,
                           const CompareOptions& options) {
  return compare_both_ways(compare::report_migration, old_schema, new_schema, options);
}

Impact find_impact(Comparison& comparison, const Schema& old_schema, const Schema& new_schema,
                   const CompareOptions& options, const std::vector<Input>& documents,
                   const ValidationOptions& validation) {
  Impact impact;
  std::vector<Input> valid_before;
  const auto sort_out = [&](const Input& document, const Result& result) {
    if (result) {
      valid_before.push_back(document);
    } else {
      impact.skipped.push_back(document.name());
    }
  };
  validate_all(Validator(as_compared(old_schema, options.root, {}), validation), documents,
               {.on_result = sort_out});

  std::vector<compare::Change> changes;
  changes.reserve(comparison.changes.size());
  for (const Change& change : comparison.changes) changes.push_back(to_internal(change));
  const auto blame = [&](const Input& document, const Result& result) {
    if (result.verdict != Verdict::kNo) {
      (result ? impact.unaffected : impact.skipped).push_back(document.name());
      return;
    }
    impact.broken.push_back(document.name());
    std::vector<hedge::Diagnostic> errors;
    for (const Diagnostic& diagnostic : result.diagnostics) {
      if (diagnostic.severity == Severity::kError) errors.push_back(api::to_internal(diagnostic));
    }
    for (const std::size_t index : compare::changes_behind(errors, changes)) {
      comparison.changes[index].documents.push_back(document.name());
    }
  };
  const Schema target = as_compared(new_schema, "", to_internal(options).reversed().namespaces);
  validate_all(Validator(target, validation), valid_before, {.on_result = blame});
  return impact;
}

TransformCheck check_transform(const Input& transform, const Schema& input, const Schema& output,
                               const CompareOptions& options, const StylesheetOptions& stylesheet) {
  return api::answer<TransformCheck>([&](TransformCheck& checked) {
    if (!options.namespaces.empty()) {
      throw AccessError({}, "bad-argument", "the namespaces of a transformation cannot be mapped");
    }
    Budget budget = api::budget_of(options.limits);
    const compare::Options chosen = to_internal(options);
    const xml::Source source = in_memory(Access::source(transform), budget);
    checked = is_xml(source, budget)
                  ? check_stylesheet(source, input, output, chosen, stylesheet, budget)
                  : check_transducer(source, input, output, chosen, budget);
  });
}

}  // namespace hedge::v1
