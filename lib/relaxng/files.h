// The files of one schema. Each is parsed once for every namespace that it inherits.
#pragma once

#include <functional>
#include <map>
#include <string>
#include <utility>
#include <vector>

#include "relaxng/reader.h"
#include "relaxng/syntax.h"

namespace hedge::relaxng {

class Files {
 public:
  // Is given the root of a file, which lives as long as this object. It is not called for a file
  // that cannot be parsed or that refers to itself.
  using Visit = std::function<void(const Node&)>;

  Files(const xml::Resolver& resolver, Budget& budget, Diagnostics& diagnostics)
      : resolver_(resolver), budget_(budget), diagnostics_(diagnostics) {}

  void visit_main(const xml::Source& source, Syntax syntax, const Visit& visit);
  // `referrer` is an include or externalRef in the file that is being visited.
  void visit_linked(const Node& referrer, const Visit& visit);

  // Whether definitions may be missing because of an error.
  [[nodiscard]] bool are_incomplete() const { return incomplete_; }
  [[nodiscard]] const std::vector<schema::PrefixBinding>& prefixes() const { return prefixes_; }

 private:
  struct OpenFile {
    std::string identity;
    Syntax syntax;
  };

  void open(const xml::Source& source, OpenFile file, const std::string& inherited_namespace,
            const Visit& visit);
  SyntaxFile parse(const xml::Source& source, Syntax syntax,
                   const std::string& inherited_namespace);

  const xml::Resolver& resolver_;
  Budget& budget_;
  Diagnostics& diagnostics_;
  std::map<std::pair<std::string, std::string>, SyntaxFile> parsed_;
  std::vector<OpenFile> open_;
  std::vector<schema::PrefixBinding> prefixes_;
  std::size_t visited_bytes_ = 0;
  bool incomplete_ = false;
  bool has_schematron_ = false;
};

}  // namespace hedge::relaxng
