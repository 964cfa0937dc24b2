#pragma once

#include <cstddef>
#include <vector>

#include "xml/events.h"

namespace hedge::xml {

// Holds the arrays of a StartTag that does not come straight from libxml2. It copies no text.
class TagBuilder {
 public:
  void clear() {
    attributes_.clear();
    namespaces_.clear();
    written_attributes_ = written_namespaces_ = kAll;
  }

  void add(const Attribute& attribute) {
    const auto& [name, value] = attribute;
    attributes_.insert(attributes_.end(), {name.local, name.prefix, name.uri, value.data(),
                                           value.data() + value.size()});
  }
  void add(const NamespaceDeclaration& declaration) {
    namespaces_.insert(namespaces_.end(), {declaration.prefix, declaration.uri});
  }
  // What is added from now on is supplied by the DTD.
  void start_defaults() {
    written_attributes_ = attributes().size();
    written_namespaces_ = namespaces().size();
  }
  void set_attribute_uri(std::size_t index, Symbol uri) {
    attributes_[index * kAttributeFields + 2] = uri;
  }

  // Each lasts until the next change.
  [[nodiscard]] Attributes attributes() const {
    const std::size_t size = attributes_.size() / kAttributeFields;
    return {attributes_.data(), size, written_attributes_ == kAll ? size : written_attributes_};
  }
  [[nodiscard]] NamespaceDeclarations namespaces() const {
    const std::size_t size = namespaces_.size() / kNamespaceFields;
    return {namespaces_.data(), size, written_namespaces_ == kAll ? size : written_namespaces_};
  }
  [[nodiscard]] StartTag to_tag(const Name& name) const {
    return {name, attributes(), namespaces()};
  }

 private:
  static constexpr std::size_t kAttributeFields = Attributes::kFieldCount;
  static constexpr std::size_t kNamespaceFields = NamespaceDeclarations::kFieldCount;
  static constexpr std::size_t kAll = SIZE_MAX;

  std::vector<const char*> attributes_;
  std::vector<const char*> namespaces_;
  std::size_t written_attributes_ = kAll;
  std::size_t written_namespaces_ = kAll;
};

}  // namespace hedge::xml
