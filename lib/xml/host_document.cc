#include "xml/host_document.h"

#include <libxml/entities.h>
#include <libxml/tree.h>

#include <deque>
#include <memory>
#include <new>
#include <vector>

#include "base/wording.h"
#include "xml/detail/document_reader.h"
#include "xml/detail/prolog_reader.h"
#include "xml/detail/syntax.h"
#include "xml/detail/tag_completer.h"

namespace hedge::xml {
namespace {

std::string_view text_of(const xmlChar* text) { return view(reinterpret_cast<const char*>(text)); }

std::string serialize(const xmlDtd& dtd) {
  const std::unique_ptr<xmlBuffer, void (*)(xmlBuffer*)> buffer(xmlBufferCreate(), xmlBufferFree);
  auto* const node = reinterpret_cast<xmlNode*>(const_cast<xmlDtd*>(&dtd));
  if (!buffer || xmlNodeDump(buffer.get(), dtd.doc, node, 0, 0) < 0) throw std::bad_alloc();
  return std::string(text_of(xmlBufferContent(buffer.get())));
}

class Walker final : public Context {
 public:
  Walker(const xmlDoc& document, SourceName name, Handler& handler, Budget& budget)
      : document_(document), name_(std::move(name)), handler_(&handler), budget_(budget) {}

  // libxml2's declarations are written out and read again, which also brings in the external
  // subset.
  void read_prolog(const Resolver& resolver, const ParseOptions& options) {
    const DtdSettings settings{
        resolver, budget_, options.missing_dtd, {.standalone = document_.standalone == 1}};
    const std::string doctype = document_.intSubset ? serialize(*document_.intSubset) : "";
    xml::read_prolog(doctype + "<root/>", name_, settings, options, prolog_);
    if (prolog_.doctype) completer_.use_dtd(*prolog_.doctype->dtd);
    for (node_ = document_.children; node_ != nullptr && node_->type != XML_ELEMENT_NODE;
         node_ = node_->next) {
      if (node_->type != XML_PI_NODE) continue;
      prolog_.instructions.push_back(
          {std::string(text_of(node_->name)), std::string(text_of(node_->content)), position()});
    }
    if (node_ == nullptr) fail_not_well_formed({name_}, "the document has no root element");
  }

  void walk() {
    try {
      for (enter(*node_); !open_.empty(); budget_.tick()) {
        if (const xmlNode* const child = open_.back().next_child) {
          open_.back().next_child = child->next;
          enter(*child);
        } else {
          leave();
        }
      }
      handler_->end_document();
    } catch (Failure& failure) {
      failure.locate(position());
      throw;
    }
  }

  [[nodiscard]] SourcePosition position() const override { return position_of(*node_); }
  [[nodiscard]] SourcePosition element_position() const override {
    return elements_.empty() ? position() : position_of(*elements_.back());
  }
  [[nodiscard]] SourcePosition attribute_position(std::size_t) const override { return position(); }
  [[nodiscard]] SourcePosition namespace_position(std::size_t) const override { return position(); }
  [[nodiscard]] SourcePosition text_position(std::size_t) const override { return position(); }
  [[nodiscard]] bool was_normalized(std::size_t index) const override {
    return completer_.was_normalized(index);
  }
  [[nodiscard]] Symbol intern(std::string_view text) const override {
    return symbols_.intern(text);
  }
  [[nodiscard]] std::optional<std::string_view> uri_of(std::string_view prefix) const override {
    return completer_.uri_of(prefix);
  }

 private:
  // An element, or a reference to an entity.
  struct Open {
    const xmlNode* node;
    const xmlNode* next_child;
  };

  [[nodiscard]] SourcePosition position_of(const xmlNode& node) const {
    return {name_, static_cast<std::uint64_t>(std::max(xmlGetLineNo(&node), 0L))};
  }

  void enter(const xmlNode& node) {
    node_ = &node;
    const std::string_view text = node.type == XML_TEXT_NODE || node.type == XML_CDATA_SECTION_NODE
                                      ? text_of(node.content)
                                      : std::string_view();
    if (node.type == XML_ELEMENT_NODE) start_element(node);
    if (node.type == XML_TEXT_NODE && !text.empty()) handler_->text(text, TextKind::kLiteral);
    if (node.type == XML_CDATA_SECTION_NODE) handler_->text(text, TextKind::kCdata);
    if (node.type == XML_COMMENT_NODE) handler_->aside(Aside::kComment);
    if (node.type == XML_PI_NODE) handler_->aside(Aside::kInstruction);
    if (node.type == XML_ENTITY_REF_NODE) enter_entity(node);
  }

  void leave() {
    node_ = open_.back().node;
    open_.pop_back();
    if (node_->type != XML_ELEMENT_NODE) return;
    handler_->end_element();
    completer_.end_element(elements_.size());
    elements_.pop_back();
  }

  void enter_entity(const xmlNode& reference) {
    handler_->aside(Aside::kEntityReference);
    const xmlEntity* const entity = xmlGetDocEntity(&document_, reference.name);
    if (entity != nullptr && entity->etype == XML_INTERNAL_PREDEFINED_ENTITY) {
      return handler_->text(text_of(entity->content), TextKind::kCharacterReference);
    }
    if (entity == nullptr || (entity->children == nullptr &&
                              (entity->content == nullptr || !text_of(entity->content).empty()))) {
      throw AccessError(position(), "unexpanded-entity",
                        "the tree lacks the content of the entity " +
                            quote(text_of(reference.name)) +
                            "; parse the document with XML_PARSE_NOENT and XML_PARSE_DTDLOAD");
    }
    expanded_bytes_ += static_cast<Count>(entity->length) + 1;
    budget_.require(Limit::kEntityExpansion, megabytes(expanded_bytes_));
    open_.push_back({&reference, entity->children});
  }

  Name name_of(const xmlChar* local, const xmlNs* space) const {
    if (space == nullptr) return {intern(text_of(local))};
    return {intern(text_of(local)), symbols_.intern_or_null(text_of(space->prefix)),
            symbols_.intern_or_null(text_of(space->href))};
  }

  std::string_view value_of(const xmlAttr& attribute) {
    const xmlNode* const first = attribute.children;
    if (first == nullptr) return "";
    if (first->type == XML_TEXT_NODE && first->next == nullptr) return text_of(first->content);
    const std::unique_ptr<xmlChar, xmlFreeFunc> joined(
        xmlNodeListGetString(attribute.doc, first, 1), xmlFree);
    return values_.emplace_back(text_of(joined.get()));
  }

  void start_element(const xmlNode& element) {
    open_.push_back({&element, element.children});
    elements_.push_back(&element);
    budget_.require(Limit::kDepth, elements_.size());
    written_.clear();
    values_.clear();
    for (const xmlAttr* at = element.properties; at != nullptr; at = at->next) {
      written_.add(Attribute{name_of(at->name, at->ns), value_of(*at)});
    }
    for (const xmlNs* at = element.nsDef; at != nullptr; at = at->next) {
      written_.add(NamespaceDeclaration{symbols_.intern_or_null(text_of(at->prefix)),
                                        symbols_.intern_or_null(text_of(at->href))});
    }
    StartTag tag = written_.to_tag(name_of(element.name, element.ns));
    if (!completer_.is_complete(tag)) tag = completer_.complete(tag, elements_.size());
    if (elements_.size() == 1) handler_ = &hand_over_document(*handler_, prolog_, tag, *this);
    handler_->start_element(tag);
  }

  const xmlDoc& document_;
  SourceName name_;
  Handler* handler_;
  Budget& budget_;
  Symbols symbols_;
  TagCompleter completer_{symbols_};
  Prolog prolog_;
  const xmlNode* node_ = nullptr;
  std::vector<Open> open_;
  std::vector<const xmlNode*> elements_;
  TagBuilder written_;
  std::deque<std::string> values_;
  Count expanded_bytes_ = 0;
};

}  // namespace

void walk(const xmlDoc& document, Handler& handler, const Resolver& resolver, Budget& budget,
          const ParseOptions& options) {
  const SourceName name(document.URL == nullptr ? "<document>"
                                                : resolve_against({}, text_of(document.URL)));
  within_memory(name, [&] {
    Walker walker(document, name, handler, budget);
    walker.read_prolog(resolver, options);
    walker.walk();
  });
}

}  // namespace hedge::xml
