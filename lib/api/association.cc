#include "api/association.h"

#include <fmt/core.h>

#include <algorithm>

#include "api/bridge.h"
#include "api/language.h"
#include "base/unicode.h"
#include "base/wording.h"

namespace hedge::api {
namespace {

using v1::Language;

// Nothing for a language that Hedge does not read, such as Schematron.
std::optional<Language> language_of(const xml::Instruction& model, std::string_view href) {
  const std::string type = model.pseudo_attribute("type").value_or("");
  if (type == "application/relax-ng-compact-syntax") return Language::kRelaxNgCompact;
  if (type == "application/xml-dtd") return Language::kDtd;
  const std::optional<std::string> uri = model.pseudo_attribute("schematypens");
  if (!uri) {
    const bool is_foreign = href.ends_with(".sch") || href.ends_with(".nvdl");
    return is_foreign ? std::nullopt : std::optional(Language::kDetect);
  }
  if (*uri == kXsdNamespace) return Language::kXsd;
  return *uri == kRelaxNgNamespace ? std::optional(Language::kDetect) : std::nullopt;
}

class Associator {
 public:
  Associator(const Workspace& workspace, Diagnostics& diagnostics, Budget& budget)
      : workspace_(workspace), diagnostics_(diagnostics), budget_(budget) {}

  [[nodiscard]] bool has_schema() const { return !found_.schemas.empty(); }
  Association take() { return std::move(found_); }

  void add_doctype(const xml::Doctype& doctype) {
    const auto load = [&] { return workspace_.loader().load(doctype, budget_); };
    // The entry holds on to the declarations, so their address cannot come to mean others.
    const std::string key = fmt::format("doctype {}", static_cast<const void*>(doctype.dtd.get()));
    add(doctype.dtd->shared ? workspace_.cached(key, load) : std::make_shared<LoadedSchema>(load()),
        doctype.position);
  }

  void add_model(const xml::Instruction& model) {
    // An instruction in a group applies only if the user asks for that group.
    if (!model.pseudo_attribute("group").value_or("").empty()) return;
    const std::optional<std::string> href = model.pseudo_attribute("href");
    if (!href) {
      diagnostics_.warning(model.position, "bad-xml-model", "xml-model is ignored: it has no href");
      return;
    }
    const std::optional<Language> language = language_of(model, *href);
    if (!language) {
      diagnostics_.note(
          model.position, "unchecked-xml-model",
          fmt::format("{} is not applied: Hedge does not check that kind of schema", quote(*href)));
      return;
    }
    const xml::Source source =
        workspace_.document_resolver().resolve({*href, model.position.file.text(), model.position});
    const std::string key =
        fmt::format("model {} {}", static_cast<int>(*language), source.identity());
    const auto load = [&] {
      return std::move(workspace_.loader().load({source}, *language, budget_).front());
    };
    add(workspace_.cached(key, load), model.position);
  }

  void add_hints(const Hints& hints, std::string_view root_uri, const SourcePosition& position) {
    xsd::SchemaSet set;
    std::string key = "hints";
    for (const xsd::LocationHint& hint : hints) {
      try {
        // A schema that the document may reach is the user's own, and trusted from there on.
        const xml::Source source = workspace_.document_resolver().resolve(hint.reference);
        key += fmt::format("\n{} {}", hint.uri, source.identity());
        set.hints.push_back(hint);
      } catch (const AccessError& error) {
        if (const auto source = workspace_.document_resolver().look_up(hint.uri)) {
          key += "\n" + source->identity();
          set.sources.push_back(*source);
        } else if (hint.uri == root_uri) {
          throw;
        } else {
          diagnostics_.warning(error.diagnostic().position, "unused-schema-hint",
                               fmt::format("the hint is not followed: {}", error.what()));
        }
      }
    }
    add(workspace_.cached(key, [&] { return workspace_.loader().load(set, budget_); }), position);
    found_.hints = hints;
  }

 private:
  void add(SchemaRef loaded, const SourcePosition& named_at) {
    if (!loaded->schema) {
      std::vector<v1::Diagnostic> reasons = to_public(loaded->diagnostics);
      reasons.push_back({v1::Severity::kError, to_public(named_at), "illegal-schema",
                         "the schema that is named here is not legal; mend it, or give another "
                         "with --schema"});
      throw v1::Error({v1::Verdict::kError, std::move(reasons)});
    }
    std::vector<SchemaRef>& schemas = found_.schemas;
    if (std::find(schemas.begin(), schemas.end(), loaded) != schemas.end()) return;
    for (const Diagnostic& diagnostic : loaded->diagnostics) {
      if (concerns_users(diagnostic)) diagnostics_.report(diagnostic);
    }
    schemas.push_back(std::move(loaded));
  }

  const Workspace& workspace_;
  Diagnostics& diagnostics_;
  Budget& budget_;
  Association found_;
};

[[noreturn]] void fail_for_want_of_schema(const xml::StartTag& root, const xml::Context& context) {
  const bool has_odd_hint = root.attribute(kXsiNamespace, "schemaLocation").has_value();
  throw AccessError(context.position(), "no-schema",
                    has_odd_hint ? "xsi:schemaLocation takes pairs of a namespace and a location; "
                                   "for no namespace use xsi:noNamespaceSchemaLocation"
                                 : "the document names no schema (by DOCTYPE, xml-model or "
                                   "xsi:schemaLocation); give one with --schema, or use "
                                   "--well-formed");
}

}  // namespace

Association associate(const xml::Prolog& prolog, const xml::StartTag& root,
                      const xml::Context& context, const Hints& inner_hints,
                      const Workspace& workspace, Diagnostics& diagnostics, Budget& budget) {
  Associator associator(workspace, diagnostics, budget);
  const xml::Doctype* const doctype = prolog.doctype ? &*prolog.doctype : nullptr;
  const Diagnostic* const unread =
      doctype != nullptr && doctype->dtd->unread ? &*doctype->dtd->unread : nullptr;
  if (doctype != nullptr && unread == nullptr && !doctype->dtd->elements.empty()) {
    associator.add_doctype(*doctype);
  }
  const bool looks_further = !workspace.options().doctype_only;
  if (!looks_further && doctype == nullptr) {
    throw AccessError(context.position(), "no-schema", "the document has no DOCTYPE");
  }
  for (const xml::Instruction& instruction : prolog.instructions) {
    if (looks_further && instruction.target == "xml-model") associator.add_model(instruction);
  }
  if (looks_further && !associator.has_schema()) {
    Hints hints = hints_of(root, context);
    // The built-in types need no schema document.
    if (!hints.empty() || (doctype == nullptr && root.attribute(kXsiNamespace, "type"))) {
      hints.insert(hints.end(), inner_hints.begin(), inner_hints.end());
      associator.add_hints(hints, xml::view(root.name.uri), context.position());
    }
  }
  if (unread != nullptr) {
    if (!associator.has_schema())
      throw AccessError(unread->position, unread->rule, unread->message);
    diagnostics.warning(unread->position, "unused-dtd",
                        "the DTD is not applied: " + unread->message);
  }
  if (!associator.has_schema()) {
    if (doctype == nullptr) fail_for_want_of_schema(root, context);
    associator.add_doctype(*doctype);
  }
  return associator.take();
}

}  // namespace hedge::api
