#include "api/language.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <utility>

#include "base/names.h"
#include "base/scanner.h"
#include "base/wording.h"
#include "ha/reader.h"
#include "xml/tree.h"

namespace hedge::api {
namespace {

using v1::Language;

constexpr std::array<std::pair<std::string_view, Language>, 6> kExtensions{{
    {".dtd", Language::kDtd},
    {".xsd", Language::kXsd},
    {".rng", Language::kRelaxNg},
    {".rnc", Language::kRelaxNgCompact},
    {".ha", Language::kHedgeAutomaton},
    {".tmb", Language::kTimbuk},
}};

std::string read_bytes(const xml::Source& source, const Budget& budget) {
  const xml::ReadFunction read = source.open();
  std::string bytes;
  std::string block(std::size_t{1} << 16U, '\0');
  while (const std::size_t count = read(block)) {
    bytes.append(block, 0, count);
    budget.require(Limit::kSchemaSize, bytes.size() >> 20U, {source.name()});
  }
  return bytes;
}

std::string readable_text(const xml::Source& source, const Budget& budget) {
  try {
    return xml::read_text(source, budget);
  } catch (const SyntaxError&) {
    // In a legacy encoding the markup is still ASCII.
    return read_bytes(source, budget);
  }
}

bool skip_between(Scanner& scanner, std::string_view start, std::string_view end) {
  if (!scanner.accept(start)) return false;
  scanner.take(std::min(scanner.rest().find(end), scanner.rest().size()));
  scanner.accept(end);
  scanner.skip_space();
  return true;
}

Language language_of_root(const xml::Source& source, const xml::Resolver& resolver,
                          Budget& budget) {
  const xml::Tree tree(source, resolver, budget, {[](const xml::Element&) { return true; }});
  const xml::Element& root = tree.root();
  if (root.uri() == kXsdNamespace) return Language::kXsd;
  if (root.uri() == kRelaxNgNamespace) return Language::kRelaxNg;
  throw SyntaxError(root.position(), "not-a-schema",
                    fmt::format("this is not a schema: its root element {} is in the namespace of "
                                "neither XML Schema ({}) nor RELAX NG ({})",
                                quote(root.qualified_name()), kXsdNamespace, kRelaxNgNamespace));
}

}  // namespace

Language language_by_name(std::string_view name) {
  std::string lower(name);
  for (char& letter : lower) {
    if (letter >= 'A' && letter <= 'Z') letter = static_cast<char>(letter - 'A' + 'a');
  }
  if (lower.ends_with(".gz")) lower.resize(lower.size() - 3);
  for (const auto& [extension, language] : kExtensions) {
    if (lower.ends_with(extension)) return language;
  }
  return Language::kDetect;
}

Language language_by_content(xml::Source& source, const xml::Resolver& resolver, Budget& budget) {
  source = xml::Source::memory(read_bytes(source, budget), source.name().text());
  const std::string text = readable_text(source, budget);
  if (ha::looks_like_ha(text)) return Language::kHedgeAutomaton;
  if (ha::looks_like_timbuk(text)) return Language::kTimbuk;

  Scanner scanner(text, source.name());
  scanner.skip_space();
  if (scanner.peek() != '<' && scanner.peek() != '%') return Language::kRelaxNgCompact;
  while (skip_between(scanner, "<!--", "-->") || skip_between(scanner, "<?", "?>")) {
  }
  const bool is_document =
      scanner.accept("<!DOCTYPE") || (scanner.peek() == '<' && scanner.peek(1) != '!');
  return is_document ? language_of_root(source, resolver, budget) : Language::kDtd;
}

}  // namespace hedge::api
