#include "random_schemas/languages.h"

#include "compare/examples.h"
#include "dtd/compile.h"
#include "ha/reader.h"
#include "random_schemas/random_dtd_xsd.h"
#include "random_schemas/random_relaxng.h"
#include "relaxng/reader.h"
#include "xsd/reader.h"

namespace hedge::testing {
namespace {

std::optional<schema::Schema> read_any(std::string_view extension, const std::string& text,
                                       Diagnostics& diagnostics) {
  const xml::Source source = xml::Source::borrowed(text, "schema." + std::string(extension));
  const xml::Resolver resolver({.system_catalogs = xml::SystemCatalogs::kIgnore});
  Budget budget;
  if (extension == "dtd") return dtd::read_schema(source, resolver, diagnostics, budget);
  if (extension == "xsd") return xsd::read_schema({{source}}, resolver, diagnostics, budget);
  if (extension == "ha") return ha::read_ha(text, source.name(), diagnostics, budget);
  if (extension == "tmb") return ha::read_timbuk(text, source.name(), diagnostics, budget);
  const relaxng::Syntax syntax =
      extension == "rnc" ? relaxng::Syntax::kCompact : relaxng::Syntax::kXml;
  return relaxng::read(source, {syntax}, resolver, budget, diagnostics);
}

std::vector<std::string> samples_of(const schema::Schema& schema, Choices& choices) {
  constexpr std::size_t kSamples = 8;
  Budget budget;
  try {
    return compare::random_documents(schema, kSamples, choices.below(1000), budget);
  } catch (const LimitReached&) {
    return {};  // Its IDs or keys may be impossible to satisfy.
  }
}

}  // namespace

const Language& dtd_language() {
  static const Language language{"dtd", random_dtd, dtd_vocabulary(), {"", "r"}};
  return language;
}

const Language& xsd_language() {
  static const Language language{"xsd", random_xsd, xsd_vocabulary(), {"urn:t", "r"}};
  return language;
}

const Language& relaxng_language() {
  static const Language language{
      "rnc",
      [](Genome& genome) { return to_compact_syntax(random_grammar(genome)); },
      relaxng_vocabulary(),
      {"", "a"}};
  return language;
}

std::optional<schema::Schema> read_schema(std::string_view extension, const std::string& text,
                                          Diagnostics& diagnostics) {
  std::optional<schema::Schema> schema = read_any(extension, text, diagnostics);
  if (diagnostics.has_errors()) return std::nullopt;
  return schema;
}

std::vector<std::string> probe_documents(const schema::Schema& schema, const Language& language,
                                         Choices& choices) {
  constexpr std::size_t kEnumerated = 40;
  constexpr int kEditsOfEach = 6;
  std::vector<std::string> documents = samples_of(schema, choices);
  for (std::size_t index = documents.size(); index-- > 0;) {
    const Element sample = parse_document(documents[index]);
    for (int round = 0; round < kEditsOfEach; ++round) {
      Element edited = sample;
      edit(edited, language.vocabulary, choices);
      if (round % 3 == 0) edit(edited, language.vocabulary, choices);
      documents.push_back(to_xml(edited));
    }
  }
  static std::map<const Language*, std::vector<Element>> enumerations;
  std::vector<Element>& smallest = enumerations[&language];
  if (smallest.empty()) smallest = enumerate_documents(language.vocabulary, language.root);
  const std::size_t stride = smallest.size() / kEnumerated + 1;
  for (std::size_t index = choices.below(stride); index < smallest.size(); index += stride) {
    documents.push_back(to_xml(smallest[index]));
  }
  return documents;
}

}  // namespace hedge::testing
