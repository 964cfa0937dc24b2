#include "api/loading.h"

#include "api/language.h"
#include "dtd/compile.h"
#include "ha/reader.h"
#include "relaxng/reader.h"
#include "schema/editing.h"

namespace hedge::api {

using v1::Language;

const schema::Schema& LoadedSchema::compiled() const {
  if (!schema) throw std::bad_optional_access();
  return *schema;
}

bool concerns_users(const Diagnostic& diagnostic) {
  return diagnostic.severity == Severity::kError || !diagnostic.rule.starts_with("unreachable");
}

std::vector<LoadedSchema> Loader::load(std::vector<xml::Source> sources, Language language,
                                       Budget& budget) const {
  std::vector<LoadedSchema> loaded;
  xsd::SchemaSet set;
  for (xml::Source& source : sources) {
    Diagnostics diagnostics;
    std::optional<schema::Schema> schema;
    Language own =
        language == Language::kDetect ? language_by_name(source.name().text()) : language;
    try {
      if (own == Language::kDetect) own = language_by_content(source, resolver_, budget);
      if (own == Language::kXsd) {
        set.sources.push_back(source);
        continue;
      }
      schema = read(source, own, diagnostics, budget);
    } catch (const SyntaxError& error) {
      diagnostics.report(error.diagnostic());
    }
    if (diagnostics.has_errors()) schema.reset();
    loaded.push_back(finish(own, std::move(schema), diagnostics));
    if (own == Language::kDtd) loaded.back().dtd_source = source;
  }
  if (!set.sources.empty()) loaded.push_back(load(set, budget));
  return loaded;
}

LoadedSchema Loader::load(const xsd::SchemaSet& set, Budget& budget) const {
  Diagnostics diagnostics;
  std::optional<schema::Schema> schema = xsd::read_schema(set, resolver_, diagnostics, budget);
  return finish(Language::kXsd, std::move(schema), diagnostics);
}

LoadedSchema Loader::load(const xml::Doctype& doctype, Budget& budget) const {
  Diagnostics diagnostics;
  // Other documents may share the result, so it does not take this one's name.
  const SourceName name = doctype.external_subset ? SourceName(doctype.external_subset->location)
                                                  : doctype.position.file;
  schema::Schema schema = dtd::compile(*doctype.dtd, name, diagnostics, budget);
  LoadedSchema loaded = finish(Language::kDtd, std::move(schema), diagnostics);
  loaded.dtd = doctype.dtd;
  return loaded;
}

std::optional<schema::Schema> Loader::read(const xml::Source& source, Language language,
                                           Diagnostics& diagnostics, Budget& budget) const {
  switch (language) {
    case Language::kDtd: return dtd::read_schema(source, resolver_, diagnostics, budget);
    case Language::kHedgeAutomaton:
      return ha::read_ha(xml::read_text(source, budget), source.name(), diagnostics, budget);
    case Language::kTimbuk:
      return ha::read_timbuk(xml::read_text(source, budget), source.name(), diagnostics, budget);
    default: break;
  }
  const relaxng::Syntax syntax =
      language == Language::kRelaxNg ? relaxng::Syntax::kXml : relaxng::Syntax::kCompact;
  return relaxng::read(source, {syntax, relaxng_ids_}, resolver_, budget, diagnostics);
}

LoadedSchema Loader::finish(Language language, std::optional<schema::Schema> schema,
                            const Diagnostics& diagnostics) const {
  if (schema && !root_.empty()) schema::restrict_roots(*schema, root_);
  return {language, std::move(schema), diagnostics.kept()};
}

}  // namespace hedge::api
