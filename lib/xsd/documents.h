// Loads the documents of a schema: those given, and all that they include, import or redefine.
#pragma once

#include <deque>
#include <optional>
#include <string>
#include <vector>

#include "base/ids.h"
#include "base/sorted_set.h"
#include "xml/tree.h"
#include "xsd/reader.h"
#include "xsd/syntax.h"

namespace hedge::xsd {

using DocumentId = Id<struct DocumentTag>;

struct Inclusion {
  const Node* node;  // An include or a redefine.
  DocumentId target;
};

// A file as part of one namespace. A file that has none of its own (a chameleon) makes one
// document for each namespace that includes it.
struct Document {
  const Node* root = nullptr;
  std::string target_namespace;
  SortedSet<std::string> imported_namespaces;
  std::vector<Inclusion> inclusions;
  // The imported or hinted document whose includes lead here; invalid for those of the sources.
  DocumentId import;
  xml::Trust trust = xml::Trust::kTrusted;
  bool is_builtin = false;

  [[nodiscard]] bool is_chameleon() const {
    return !target_namespace.empty() && !root->has(Attr::kTargetNamespace);
  }
};

struct Documents {
  struct File {
    xml::Tree tree;
    std::optional<Node> root;
  };

  std::deque<File> files;
  IdVector<DocumentId, Document> all;
  // False if a file was not well-formed or not a schema, which would make most later errors noise.
  bool all_parsed = true;
};

Documents load_documents(const SchemaSet& set, const xml::Resolver& resolver,
                         Diagnostics& diagnostics, Budget& budget);

// `namespace "uri"` or `no namespace`.
std::string show_namespace(std::string_view uri);

}  // namespace hedge::xsd
