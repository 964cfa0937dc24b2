#include "xsd/documents.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "base/unicode.h"
#include "base/wording.h"

namespace hedge::xsd {
namespace {

// The attributes that the XML, XML Base and xml:id recommendations define.
constexpr std::string_view kXmlAttributes = R"(
<schema xmlns="http://www.w3.org/2001/XMLSchema"
        targetNamespace="http://www.w3.org/XML/1998/namespace">
  <attribute name="base" type="anyURI"/>
  <attribute name="id" type="ID"/>
  <attribute name="lang"><simpleType><union memberTypes="language">
    <simpleType><restriction base="string"><enumeration value=""/></restriction></simpleType>
  </union></simpleType></attribute>
  <attribute name="space"><simpleType><restriction base="NCName">
    <enumeration value="default"/><enumeration value="preserve"/>
  </restriction></simpleType></attribute>
  <attributeGroup name="specialAttrs">
    <attribute ref="xml:base"/><attribute ref="xml:id"/>
    <attribute ref="xml:lang"/><attribute ref="xml:space"/>
  </attributeGroup>
</schema>)";

constexpr std::string_view kXsiAttributes = R"(
<schema xmlns="http://www.w3.org/2001/XMLSchema"
        targetNamespace="http://www.w3.org/2001/XMLSchema-instance">
  <attribute name="type" type="QName"/>
  <attribute name="nil" type="boolean"/>
  <attribute name="schemaLocation"><simpleType><list itemType="anyURI"/></simpleType></attribute>
  <attribute name="noNamespaceSchemaLocation" type="anyURI"/>
</schema>)";

bool has_builtin_components(std::string_view uri) {
  return uri == kXmlNamespace || uri == kXsiNamespace || uri == kXsdNamespace;
}

bool is_annotation_text(const xml::Element& element) {
  return element.uri() == kXsdNamespace &&
         has_word(syntax_of(Construct::kAnnotationText).tags, element.local());
}

std::string own_namespace(const Node& root) {
  return collapse_space(root.text(Attr::kTargetNamespace));
}

class Loader {
 public:
  Loader(const xml::Resolver& resolver, Diagnostics& diagnostics, Budget& budget)
      : resolver_(resolver), diagnostics_(diagnostics), budget_(budget) {}

  Documents load(const SchemaSet& set) {
    for (const xml::Source& source : set.sources) {
      if (const Node* root = parse(source, xml::Trust::kTrusted)) {
        add({.root = root, .target_namespace = own_namespace(*root)});
      }
    }
    follow_references();
    const SortedSet<std::string> given = loaded_namespaces_;
    for (const LocationHint& hint : set.hints) {
      if (given.contains(hint.uri)) continue;
      const Node* root = parse(resolver_.resolve(hint.reference), resolver_.trust());
      add_import(root, hint.uri, hint.reference.position, resolver_.trust());
    }
    follow_references();
    add_builtin(std::string(kXmlNamespace), kXmlAttributes);
    add_builtin(std::string(kXsiNamespace), kXsiAttributes);
    return std::move(documents_);
  }

 private:
  struct Import {
    DocumentId importer;
    const Node* node;
  };

  // Null if the source is not a schema document.
  const Node* parse(const xml::Source& source, xml::Trust trust) {
    const std::string identity = source.identity();
    if (const auto known = roots_.find(identity); known != roots_.end()) return known->second;
    const Node* root = nullptr;
    try {
      xml::Tree tree(source, resolver_.with_trust(trust), budget_, {is_annotation_text});
      source_bytes_ += tree.source_bytes();
      budget_.require(Limit::kSchemaSize, source_bytes_ >> 20U, {source.name()});
      std::optional<Node> checked = check_syntax(tree.root(), diagnostics_, budget_);
      documents_.files.push_back({std::move(tree), std::move(checked)});
      if (const std::optional<Node>& kept = documents_.files.back().root) root = &*kept;
    } catch (const SyntaxError& error) {
      diagnostics_.report(error.diagnostic());
    }
    if (root == nullptr) documents_.all_parsed = false;
    return roots_[identity] = root;
  }

  DocumentId add(Document document) {
    DocumentId& id = ids_[{document.root, document.target_namespace}];
    if (id.valid()) return id;
    loaded_namespaces_.insert(document.target_namespace);
    return id = documents_.all.add(std::move(document));
  }

  void add_import(const Node* root, const std::string& uri, const SourcePosition& position,
                  xml::Trust trust) {
    if (root == nullptr) return;
    if (own_namespace(*root) != uri) {
      report_wrong_namespace(position, *root, uri);
      return;
    }
    const DocumentId itself(documents_.all.size());
    add({.root = root, .target_namespace = uri, .import = itself, .trust = trust});
  }

  void add_builtin(const std::string& uri, std::string_view text) {
    const auto imports_it = [&](const Document& document) {
      return document.imported_namespaces.contains(uri);
    };
    if (loaded_namespaces_.contains(uri) || std::ranges::none_of(documents_.all, imports_it))
      return;
    const xml::Source source = xml::Source::borrowed(text, fmt::format("(built-in {})", uri));
    if (const Node* root = parse(source, xml::Trust::kTrusted)) {
      add({.root = root, .target_namespace = uri, .is_builtin = true});
    }
  }

  // Includes go before imports, so that a document is credited to the import that includes it.
  void follow_references() {
    while (followed_ < documents_.all.size() || !imports_.empty()) {
      budget_.tick();
      if (followed_ == documents_.all.size()) {
        follow_import(imports_.front());
        imports_.pop_front();
        continue;
      }
      const DocumentId id(followed_++);
      for (const Node& node : documents_.all[id].root->children) {
        if (node.construct == Construct::kImport) imports_.push_back({id, &node});
        if (node.construct == Construct::kInclude || node.construct == Construct::kRedefine) {
          follow_inclusion(id, node);
        }
      }
    }
  }

  const Node* parse_location(const Node& node, xml::Trust trust) {
    xml::Reference reference = node.element->reference_to(node.token(Attr::kSchemaLocation));
    reference.position = node.position(Attr::kSchemaLocation);
    return parse(resolver_.with_trust(trust).resolve(reference), trust);
  }

  void follow_inclusion(DocumentId id, const Node& node) {
    if (!node.has(Attr::kSchemaLocation)) return;
    Document included{.target_namespace = documents_.all[id].target_namespace,
                      .import = documents_.all[id].import,
                      .trust = documents_.all[id].trust};
    try {
      included.root = parse_location(node, included.trust);
    } catch (const AccessError& error) {
      report_unreadable(node, error);
    }
    if (included.root == nullptr) return;
    const std::string uri = own_namespace(*included.root);
    if (!uri.empty() && uri != included.target_namespace) {
      report_wrong_namespace(node.position(), *included.root, included.target_namespace);
      return;
    }
    const DocumentId target = add(std::move(included));
    documents_.all[id].inclusions.push_back({&node, target});
  }

  void follow_import(const Import& import) {
    const Node& node = *import.node;
    if (node.mentions(Attr::kImportNamespace) && !node.has(Attr::kImportNamespace)) return;
    Document& importer = documents_.all[import.importer];
    const std::string uri = collapse_space(node.text(Attr::kImportNamespace));
    importer.imported_namespaces.insert(uri);
    if (uri == own_namespace(*importer.root)) {
      diagnostics_.error(node.position(), "import-own-namespace",
                         fmt::format("a schema for {} cannot import that same namespace; "
                                     "use include, or name another namespace",
                                     show_namespace(uri)));
      return;
    }
    const xml::Trust trust = importer.trust;
    try {
      add_import(parse_import(node, uri, trust), uri, node.position(), trust);
    } catch (const AccessError& error) {
      if (!has_builtin_components(uri)) report_unreadable(node, error);
    }
  }

  // Where the location is missing or leads nowhere, a catalog may know the namespace.
  const Node* parse_import(const Node& node, const std::string& uri, xml::Trust trust) {
    const auto look_up = [&] {
      const bool is_wanted =
          !uri.empty() && !has_builtin_components(uri) && !loaded_namespaces_.contains(uri);
      return is_wanted ? resolver_.look_up(uri) : std::nullopt;
    };
    std::optional<xml::Source> source;
    try {
      if (node.has(Attr::kSchemaLocation)) return parse_location(node, trust);
      source = look_up();
    } catch (const AccessError&) {
      source = look_up();
      if (!source) throw;
    }
    return source ? parse(*source, trust) : nullptr;
  }

  // A location is only a hint, unless something is redefined from it.
  void report_unreadable(const Node& node, const AccessError& error) {
    diagnostics_.report({.severity = node.children.empty() ? Severity::kWarning : Severity::kError,
                         .position = node.position(Attr::kSchemaLocation),
                         .rule = "unreadable-schema",
                         .message = fmt::format("{} has no effect: {}", show_tag(*node.element),
                                                error.diagnostic().message)});
  }

  void report_wrong_namespace(const SourcePosition& position, const Node& root,
                              std::string_view expected) {
    diagnostics_.report(
        {.position = position,
         .rule = "wrong-target-namespace",
         .message = fmt::format("{} is a schema for {}, but one for {} is needed here",
                                root.position().file.text(), show_namespace(own_namespace(root)),
                                show_namespace(expected)),
         .related = root.position()});
  }

  const xml::Resolver& resolver_;
  Diagnostics& diagnostics_;
  Budget& budget_;
  Documents documents_;
  std::map<std::string, const Node*> roots_;
  std::map<std::pair<const Node*, std::string>, DocumentId> ids_;
  SortedSet<std::string> loaded_namespaces_;
  std::deque<Import> imports_;
  std::size_t followed_ = 0;
  std::size_t source_bytes_ = 0;
};

}  // namespace

Documents load_documents(const SchemaSet& set, const xml::Resolver& resolver,
                         Diagnostics& diagnostics, Budget& budget) {
  return Loader(resolver, diagnostics, budget).load(set);
}

std::string show_namespace(std::string_view uri) {
  return uri.empty() ? "no namespace" : fmt::format("namespace \"{}\"", uri);
}

}  // namespace hedge::xsd
