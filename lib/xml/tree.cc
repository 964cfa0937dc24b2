#include "xml/tree.h"

#include <algorithm>
#include <deque>
#include <memory_resource>

#include "base/unicode.h"
#include "xml/detail/document_reader.h"

namespace hedge::xml {

struct Tree::Storage {
  Symbols symbols;
  std::pmr::monotonic_buffer_resource arena;
  std::pmr::deque<Element> elements{&arena};
  std::deque<SourceName> files;
  std::size_t source_bytes = 0;

  template <class Item>
  std::span<Item> allocate(std::size_t count) {
    if (count == 0) return {};
    auto* const items = static_cast<Item*>(arena.allocate(count * sizeof(Item), alignof(Item)));
    std::uninitialized_default_construct_n(items, count);
    return {items, count};
  }

  std::string_view keep(std::string_view text) {
    const std::span<char> copy = allocate<char>(text.size());
    return {copy.data(), text.copy(copy.data(), copy.size())};
  }
};

class TreeBuilder final : public Handler {
 public:
  TreeBuilder(Tree::Storage& storage, const TreeOptions& options, const Budget& budget)
      : storage_(storage), options_(options), budget_(budget) {}

  void build(const Source& source, const ParseSettings& settings) {
    DocumentReader reader(source.open(), source.name(), *this, settings);
    reader_ = &reader;
    reader.pull();
    storage_.source_bytes = reader.bytes_read();
    reader_ = nullptr;
  }

  void start_element(const StartTag& tag) override {
    check_size();
    if (dropped_depth_ > 0) {
      ++dropped_depth_;
      return;
    }
    Element& element = storage_.elements.emplace_back();
    element.uri_ = view(tag.name.uri);
    element.local_ = view(tag.name.local);
    element.prefix_ = view(tag.name.prefix);
    element.text_before_ = take_text();
    set_position(element);
    set_items(element, tag);
    link(element);
    if (options_.drop_content && options_.drop_content(element)) dropped_depth_ = 1;
  }

  void end_element() override {
    check_size();
    if (dropped_depth_ > 0 && --dropped_depth_ > 0) return;
    last_closed_ = open_.back();
    last_closed_->final_text_ = take_text();
    open_.pop_back();
  }

  void text(std::string_view piece, TextKind /*kind*/) override {
    check_size();
    if (dropped_depth_ == 0) text_ += piece;
  }

 private:
  static std::uint32_t narrow(std::uint64_t number) {
    return static_cast<std::uint32_t>(std::min<std::uint64_t>(number, UINT32_MAX));
  }

  void check_size() const {
    if (megabytes(reader_->bytes_read()) > budget_.limits().schema_size_mb) {
      budget_.exceed(Limit::kSchemaSize);
    }
  }

  std::string_view take_text() {
    const std::string_view kept = storage_.keep(text_);
    text_.clear();
    return kept;
  }

  void set_position(Element& element) {
    const SourcePosition position = reader_->element_position();
    if (storage_.files.empty() || &storage_.files.back().text() != &position.file.text()) {
      storage_.files.push_back(position.file);
    }
    element.file_ = &storage_.files.back();
    element.line_ = narrow(position.line);
    element.column_ = narrow(position.column);
  }

  void set_items(Element& element, const StartTag& tag) {
    const auto attributes = storage_.allocate<TreeAttribute>(tag.attributes.size());
    for (std::size_t index = 0; index < attributes.size(); ++index) {
      const auto [name, value] = tag.attributes[index];
      const SourcePosition position = reader_->attribute_position(index);
      attributes[index] = {view(name.uri),       view(name.local),      view(name.prefix),
                           storage_.keep(value), narrow(position.line), narrow(position.column)};
    }
    element.attributes_ = attributes;
    const auto bindings = storage_.allocate<Binding>(tag.namespaces.size());
    for (std::size_t index = 0; index < bindings.size(); ++index) {
      bindings[index] = {view(tag.namespaces[index].prefix), view(tag.namespaces[index].uri)};
    }
    element.bindings_ = bindings;
  }

  void link(Element& element) {
    if (!open_.empty()) {
      Element& parent = *open_.back();
      element.parent_ = &parent;
      element.outer_scope_ = parent.bindings_.empty() ? parent.outer_scope_ : &parent;
      (parent.first_child_ == nullptr ? parent.first_child_ : last_closed_->next_sibling_) =
          &element;
    }
    open_.push_back(&element);
  }

  Tree::Storage& storage_;
  const TreeOptions& options_;
  const Budget& budget_;
  const DocumentReader* reader_ = nullptr;
  std::vector<Element*> open_;
  Element* last_closed_ = nullptr;
  std::string text_;
  std::size_t dropped_depth_ = 0;  // Counts the element whose content is dropped.
};

Tree::Tree(const Source& source, const Resolver& resolver, Budget& budget,
           const TreeOptions& options) {
  within_memory(source.name(), [&] {
    storage_ = std::make_unique<Storage>();
    OwnedContext spare_context;
    TreeBuilder(*storage_, options, budget)
        .build(source, {resolver,
                        budget,
                        {.missing_dtd = MissingDtd::kTolerate},
                        storage_->symbols,
                        spare_context});
  });
}

Tree::Tree(Tree&&) noexcept = default;
Tree& Tree::operator=(Tree&&) noexcept = default;
Tree::~Tree() = default;

const Element& Tree::root() const { return storage_->elements.front(); }

std::size_t Tree::source_bytes() const { return storage_->source_bytes; }

std::string Element::qualified_name() const {
  return prefix_.empty() ? std::string(local_) : std::string(prefix_).append(":").append(local_);
}

const TreeAttribute* Element::find_attribute(std::string_view local, std::string_view uri) const {
  for (const TreeAttribute& attribute : attributes_) {
    if (attribute.local == local && attribute.uri == uri) return &attribute;
  }
  return nullptr;
}

std::optional<std::string_view> Element::attribute(std::string_view local,
                                                   std::string_view uri) const {
  const TreeAttribute* const found = find_attribute(local, uri);
  return found == nullptr ? std::nullopt : std::optional(found->value);
}

std::string Element::text() const {
  std::string text;
  for (const Element& child : children()) text += child.text_before_;
  return text.append(final_text_);
}

bool Element::has_text() const {
  for (const Element& child : children()) {
    if (!is_blank(child.text_before_)) return true;
  }
  return !is_blank(final_text_);
}

SourcePosition Element::position_of(std::string_view attribute) const {
  const TreeAttribute* const found = find_attribute(attribute);
  return found == nullptr ? position() : position_of(*found);
}

std::optional<std::string_view> Element::uri_of(std::string_view prefix) const {
  for (const Element* scope = this; scope != nullptr; scope = scope->outer_scope_) {
    for (const Binding& binding : scope->bindings_) {
      if (binding.prefix == prefix) return binding.uri;
    }
  }
  if (prefix == "xml") return kXmlNamespace;
  return prefix.empty() ? std::optional<std::string_view>("") : std::nullopt;
}

std::vector<Binding> Element::bindings_in_scope() const {
  std::vector<Binding> bindings;
  for (const Element* scope = this; scope != nullptr; scope = scope->outer_scope_) {
    for (const Binding& binding : scope->bindings_) {
      if (std::none_of(bindings.begin(), bindings.end(),
                       [&](const Binding& inner) { return inner.prefix == binding.prefix; })) {
        bindings.push_back(binding);
      }
    }
  }
  return bindings;
}

std::string Element::base() const {
  std::vector<std::string_view> changes;
  for (const Element* at = this; at != nullptr && *at->file_ == *file_; at = at->parent_) {
    if (const auto change = at->attribute("base", kXmlNamespace)) changes.push_back(*change);
  }
  std::string base = file_->text();
  for (; !changes.empty(); changes.pop_back()) base = resolve_against(base, changes.back());
  return base;
}

Reference Element::reference_to(std::string_view location) const {
  return {.location = std::string(location), .base = base(), .position = position()};
}

}  // namespace hedge::xml
