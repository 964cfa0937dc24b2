// A small read-only tree of elements and text, for the readers of schemas and stylesheets.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "base/budget.h"
#include "base/diagnostic.h"
#include "base/names.h"
#include "xml/resolver.h"
#include "xml/source.h"

namespace hedge::xml {

// All the views and pointers below last as long as their Tree.

struct TreeAttribute {
  std::string_view uri;
  std::string_view local;
  std::string_view prefix;
  std::string_view value;
  std::uint32_t line = 0;
  std::uint32_t column = 0;
};

struct Binding {
  std::string_view prefix;  // Empty for the default namespace.
  std::string_view uri;
};

// An element is also the scope in which the QNames in its attributes and text are expanded.
class Element final : public NamespaceScope {
 public:
  struct Children {
    struct Iterator {
      const Element* at;
      const Element& operator*() const { return *at; }
      void operator++() { at = at->next_sibling(); }
      bool operator==(const Iterator&) const = default;
    };
    const Element* first;
    [[nodiscard]] Iterator begin() const { return {first}; }
    [[nodiscard]] Iterator end() const { return {nullptr}; }
    [[nodiscard]] bool empty() const { return first == nullptr; }
  };

  [[nodiscard]] std::string_view uri() const { return uri_; }
  [[nodiscard]] std::string_view local() const { return local_; }
  [[nodiscard]] std::string_view prefix() const { return prefix_; }
  [[nodiscard]] std::string qualified_name() const;
  [[nodiscard]] bool is(std::string_view uri, std::string_view local) const {
    return local_ == local && uri_ == uri;
  }

  // Without the namespace declarations.
  [[nodiscard]] std::span<const TreeAttribute> attributes() const { return attributes_; }
  [[nodiscard]] const TreeAttribute* find_attribute(std::string_view local,
                                                    std::string_view uri = {}) const;
  [[nodiscard]] std::optional<std::string_view> attribute(std::string_view local,
                                                          std::string_view uri = {}) const;

  // Each is null if there is none.
  [[nodiscard]] const Element* parent() const { return parent_; }
  [[nodiscard]] const Element* first_child() const { return first_child_; }
  [[nodiscard]] const Element* next_sibling() const { return next_sibling_; }
  [[nodiscard]] Children children() const { return {first_child_}; }

  // All the text directly in this element, and whether any of it is not white space.
  [[nodiscard]] std::string text() const;
  [[nodiscard]] bool has_text() const;
  // For mixed content: the text between this element and the tag before it, and the text between
  // this element's end tag and the tag before that.
  [[nodiscard]] std::string_view text_before() const { return text_before_; }
  [[nodiscard]] std::string_view final_text() const { return final_text_; }

  [[nodiscard]] SourcePosition position() const { return {*file_, line_, column_}; }
  [[nodiscard]] SourcePosition position_of(const TreeAttribute& attribute) const {
    return {*file_, attribute.line, attribute.column};
  }
  // Of the attribute with this name and no namespace, or else of the element.
  [[nodiscard]] SourcePosition position_of(std::string_view attribute) const;

  [[nodiscard]] std::optional<std::string_view> uri_of(std::string_view prefix) const override;
  // The declarations on this element, and all those in force here, each prefix once.
  [[nodiscard]] std::span<const Binding> declared_bindings() const { return bindings_; }
  [[nodiscard]] std::vector<Binding> bindings_in_scope() const;

  // The name of the element's file, as changed by xml:base here and above.
  [[nodiscard]] std::string base() const;
  // `location`, found on this element, ready for Resolver::resolve.
  [[nodiscard]] Reference reference_to(std::string_view location) const;

 private:
  friend class TreeBuilder;

  std::string_view uri_;
  std::string_view local_;
  std::string_view prefix_;
  std::string_view text_before_;
  std::string_view final_text_;
  std::span<const TreeAttribute> attributes_;
  std::span<const Binding> bindings_;
  const Element* parent_ = nullptr;
  const Element* first_child_ = nullptr;
  const Element* next_sibling_ = nullptr;
  const Element* outer_scope_ = nullptr;  // The nearest ancestor that declares a namespace.
  const SourceName* file_ = nullptr;
  std::uint32_t line_ = 0;
  std::uint32_t column_ = 0;
};

struct TreeOptions {
  // Picks elements, such as xs:documentation, whose content is checked but not kept.
  std::function<bool(const Element&)> drop_content;
};

// Moving a tree leaves its elements where they are.
class Tree {
 public:
  // Throws as `parse` does. A DOCTYPE whose external subset cannot be found is tolerated, and a
  // source beyond Limit::kSchemaSize is refused.
  Tree(const Source& source, const Resolver& resolver, Budget& budget,
       const TreeOptions& options = {});
  Tree(Tree&&) noexcept;
  Tree& operator=(Tree&&) noexcept;
  ~Tree();

  [[nodiscard]] const Element& root() const;
  // For a reader that holds the sum of its files against Limit::kSchemaSize.
  [[nodiscard]] std::size_t source_bytes() const;

 private:
  friend class TreeBuilder;
  struct Storage;
  std::unique_ptr<Storage> storage_;
};

}  // namespace hedge::xml
