#include "hedge-automata/schemas.h"

#include "api/loading.h"
#include "base/definitions.h"

namespace hedge::automata {

schema::Schema load_schema(const InputFile& file, Job& job) {
  const xml::Resolver resolver({.catalogs = job.arguments().values("catalog")});
  api::LoadedSchema loaded =
      std::move(api::Loader(resolver, {}, schema::IdRules::kUnchecked)
                    .load({xml::Source::borrowed(file.text, file.name.text())},
                          v1::Language::kDetect, job.budget())
                    .front());
  if (loaded.schema) return std::move(*loaded.schema);
  Diagnostics first_error = stop_at_first_error();
  for (const Diagnostic& diagnostic : loaded.diagnostics) first_error.report(diagnostic);
  throw SyntaxError({file.name}, "illegal-schema", "the schema is illegal");
}

}  // namespace hedge::automata
