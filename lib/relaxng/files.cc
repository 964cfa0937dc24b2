#include "relaxng/files.h"

#include <fmt/core.h>

#include <algorithm>

#include "base/wording.h"

namespace hedge::relaxng {

void Files::visit_main(const xml::Source& source, Syntax syntax, const Visit& visit) {
  open(source, {source.identity(), syntax}, "", visit);
}

void Files::visit_linked(const Node& referrer, const Visit& visit) {
  const xml::Source source = resolver_.resolve(*referrer.link);
  OpenFile file{source.identity(), open_.back().syntax};
  if (source.name().text().ends_with(".rng")) file.syntax = Syntax::kXml;
  if (source.name().text().ends_with(".rnc")) file.syntax = Syntax::kCompact;
  if (std::any_of(open_.begin(), open_.end(),
                  [&](const OpenFile& outer) { return outer.identity == file.identity; })) {
    diagnostics_.error(referrer.position, "cyclic-include",
                       fmt::format("{} refers to itself, directly or through other files",
                                   quote(referrer.link->location)));
    incomplete_ = true;
    return;
  }
  open(source, std::move(file), referrer.uri, visit);
}

void Files::open(const xml::Source& source, OpenFile file, const std::string& inherited_namespace,
                 const Visit& visit) {
  const auto [entry, is_new] = parsed_.try_emplace({file.identity, inherited_namespace});
  SyntaxFile& parsed = entry->second;
  if (is_new) parsed = parse(source, file.syntax, inherited_namespace);
  // Every visit counts, as at least a block: files that include each other twice double in size.
  constexpr std::size_t kBlockBytes = 4096;
  visited_bytes_ += std::max(parsed.bytes, kBlockBytes);
  budget_.require(Limit::kSchemaSize, visited_bytes_ >> 20U, {source.name()});
  if (parsed.root.tag == Tag::kError) return;
  open_.push_back(std::move(file));
  visit(parsed.root);
  open_.pop_back();
}

SyntaxFile Files::parse(const xml::Source& source, Syntax syntax,
                        const std::string& inherited_namespace) {
  const ParseContext context{inherited_namespace, resolver_, budget_, diagnostics_};
  const std::size_t errors_before = diagnostics_.error_count();
  SyntaxFile file;
  try {
    file = syntax == Syntax::kXml ? parse_xml_syntax(source, context)
                                  : parse_compact_syntax(source, context);
  } catch (const SyntaxError& error) {
    diagnostics_.report(error.diagnostic());
  }
  incomplete_ |= diagnostics_.error_count() > errors_before;
  prefixes_.insert(prefixes_.end(), file.prefixes.begin(), file.prefixes.end());
  if (file.schematron && !std::exchange(has_schematron_, true)) {
    diagnostics_.note(*file.schematron, "schematron-not-checked",
                      "the Schematron rules in this schema are not checked");
  }
  return file;
}

}  // namespace hedge::relaxng
