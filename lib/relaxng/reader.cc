#include "relaxng/reader.h"

#include <algorithm>

#include "relaxng/grammar.h"

namespace hedge::relaxng {
namespace {

// The stages find faults in their own order, and one fault by way of several uses.
void report_in_source_order(std::vector<Diagnostic> found, Diagnostics& diagnostics) {
  const auto key = [](const Diagnostic& item) {
    return std::tie(item.position.file.text(), item.position.line, item.position.column,
                    item.message);
  };
  std::sort(found.begin(), found.end(),
            [&](const Diagnostic& left, const Diagnostic& right) { return key(left) < key(right); });
  for (std::size_t index = 0; index < found.size(); ++index) {
    if (index == 0 || key(found[index - 1]) != key(found[index])) diagnostics.report(found[index]);
  }
}

}  // namespace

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
