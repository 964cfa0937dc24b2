#include "relaxng/reader.h"

#include "base/source_order.h"
#include "relaxng/grammar.h"

namespace hedge::relaxng {

std::optional<schema::Schema> read(const xml::Source& source, const Options& options,
                                   const xml::Resolver& resolver, Budget& budget,
                                   Diagnostics& diagnostics) {
  Diagnostics found;
  Grammar grammar = assemble(source, options.syntax, resolver, budget, found);
  simplify(grammar, found);
  check_restrictions(grammar, budget, found);
  if (options.id_rules != schema::IdRules::kUnchecked) check_id_types(grammar, budget, found);
  report_in_source_order(found.kept(), diagnostics);
  if (found.has_errors()) return std::nullopt;

  schema::Schema schema = compile(grammar, budget);
  schema.id_rules = options.id_rules;
  schema.source = source.name();
  return schema;
}

}  // namespace hedge::relaxng
