#include "api/bridge.h"
#include "api/language.h"
#include "api/loading.h"
#include "compare/examples.h"

namespace hedge::v1 {
namespace {

std::vector<api::LoadedSchema> load_all(const std::vector<Input>& inputs,
                                        const LoadOptions& options, Budget& budget) {
  if (inputs.empty()) throw AccessError({}, "no-schema", "no schema was given");
  const xml::Resolver resolver = Access::resolver(options.resolver);
  std::vector<xml::Source> sources;
  sources.reserve(inputs.size());
  for (const Input& input : inputs) sources.push_back(api::locate(input, resolver));
  return api::loader_of(options, resolver).load(std::move(sources), options.language, budget);
}

// These warnings are a courtesy: if they cost too much, the schema is legal all the same.
void warn_of_unusable_types(const schema::Schema& schema, Diagnostics& diagnostics,
                            Budget& budget) {
  try {
    compare::warn_of_unusable_types(schema, diagnostics, budget);
  } catch (const LimitReached& limit) {
    diagnostics.note({schema.source}, limit.diagnostic().rule,
                     std::string("the search for unusable types was given up: ") + limit.what());
  }
}

}  // namespace

Schema Schema::load(const Input& input, const LoadOptions& options) {
  return load(std::vector{input}, options);
}

Schema Schema::load(const std::vector<Input>& inputs, const LoadOptions& options) {
  const auto state = std::make_shared<State>();
  api::attempt_or_throw([&] {
    Budget budget = api::budget_of(options.limits);
    std::vector<api::LoadedSchema> loaded = load_all(inputs, options, budget);
    for (const api::LoadedSchema& part : loaded) {
      for (const hedge::Diagnostic& diagnostic : part.diagnostics) {
        if (api::concerns_users(diagnostic)) state->warnings.push_back(api::to_public(diagnostic));
      }
      if (!part.schema) throw Error({Verdict::kError, state->warnings});
    }
    if (loaded.size() > 1) {
      throw AccessError({}, "several-schemas",
                        "only XML Schema documents can form a set; use the others one at a time");
    }
    state->loaded = std::make_shared<api::LoadedSchema>(std::move(loaded.front()));
  });
  return Schema(state);
}

Language Schema::language() const { return state_->loaded->language; }

const std::vector<Diagnostic>& Schema::warnings() const { return state_->warnings; }

Result Schema::validate(const Input& document, const ValidationOptions& options) const {
  return Validator(*this, options).validate(document);
}

Result check(const std::vector<Input>& schemas, const LoadOptions& options) {
  // Each schema is judged, whatever happens to the others.
  std::vector<std::vector<Input>> groups(1);
  for (const Input& schema : schemas) {
    const Language language = api::language_by_name(schema.name());
    if (language == Language::kXsd || language == Language::kDetect) {
      groups.back().push_back(schema);
    } else {
      groups.insert(groups.end() - 1, {schema});
    }
  }
  if (groups.back().empty() && groups.size() > 1) groups.pop_back();

  Result result{Verdict::kYes};
  Diagnostics diagnostics([&](const hedge::Diagnostic& diagnostic) {
    result.diagnostics.push_back(api::to_public(diagnostic));
  });
  for (const std::vector<Input>& group : groups) {
    const Result failure = api::attempt([&] {
      Budget budget = api::budget_of(options.limits);
      for (const api::LoadedSchema& loaded : load_all(group, options, budget)) {
        for (const hedge::Diagnostic& diagnostic : loaded.diagnostics)
          diagnostics.report(diagnostic);
        if (loaded.schema) {
          warn_of_unusable_types(*loaded.schema, diagnostics, budget);
        } else {
          result.verdict = combine(result.verdict, Verdict::kNo);
        }
      }
    });
    result.verdict = combine(result.verdict, failure.verdict);
    result.diagnostics.insert(result.diagnostics.end(), failure.diagnostics.begin(),
                              failure.diagnostics.end());
  }
  return result;
}

}  // namespace hedge::v1
