#include "hedge/events.h"

#include <fmt/core.h>

#include <deque>
#include <unordered_set>

#include "api/bridge.h"
#include "api/validator.h"
#include "xml/tag_builder.h"

namespace hedge::api {
namespace {

using v1::QualifiedName;

// Lays the caller's events out as the XML layer's, and is their context.
class EventFeed final : private xml::Context {
 public:
  EventFeed(Workspace& workspace, std::string name)
      : position_{SourceName(std::move(name))},
        pass_(workspace, position_.file, workspace.options().on_diagnostic) {
    bindings_[symbol("xml")].push_back(symbol(kXmlNamespace));
  }

  void locate(std::uint64_t line, std::uint64_t column) {
    position_.line = line;
    position_.column = column;
  }

  void unparsed_entity(std::string_view name) {
    if (!dtd_->entity_index.emplace(name, dtd_->entities.size()).second) return;
    xml::EntityDeclaration& entity = dtd_->entities.emplace_back();
    entity.name = name;
    entity.reference.emplace();
    entity.notation = "unknown";
  }

  void declare_namespace(std::string_view prefix, std::string_view uri) {
    tag_.add(xml::NamespaceDeclaration{symbol(prefix), symbol(uri)});
  }

  void attribute(const QualifiedName& name, std::string_view value) {
    tag_.add(xml::Attribute{symbols_of(name), values_.emplace_back(value)});
  }

  void start_element(const QualifiedName& name) {
    pass_.step([&] {
      require(handler_ == nullptr || !open_.empty(), "a second root element");
      const xml::StartTag tag = tag_.to_tag(symbols_of(name));
      open_.push_back({position_.line, position_.column, declared_.size()});
      pass_.budget().require(Limit::kDepth, open_.size(), position_);
      pass_.budget().tick();
      for (const xml::NamespaceDeclaration declaration : tag.namespaces) {
        bindings_[declaration.prefix].push_back(declaration.uri);
        declared_.push_back(declaration.prefix);
      }
      if (handler_ == nullptr) start_document(tag);
      handler_->start_element(tag);
    });
    tag_.clear();
    values_.clear();
  }

  void text(std::string_view piece) {
    if (piece.empty()) return;
    pass_.step([&] {
      require(!open_.empty(), "text outside the root element");
      handler_->text(piece, xml::TextKind::kLiteral);
    });
  }

  void end_element() {
    pass_.step([&] {
      require(!open_.empty(), "the end of an element that is not open");
      handler_->end_element();
      for (; declared_.size() > open_.back().outer_declarations; declared_.pop_back()) {
        bindings_[declared_.back()].pop_back();
      }
      open_.pop_back();
    });
  }

  v1::Result finish() {
    pass_.step([&] {
      require(handler_ != nullptr && open_.empty(),
              "the end of the document before that of its root");
      handler_->end_document();
    });
    return pass_.finish();
  }

 private:
  struct OpenElement {
    std::uint64_t line;
    std::uint64_t column;
    std::size_t outer_declarations;
  };

  void start_document(const xml::StartTag& root) {
    if (!dtd_->entities.empty()) prolog_.doctype = {root.name.qualified(), position_, {}, dtd_};
    handler_ = &xml::hand_over_document(pass_, prolog_, root, *this);
  }

  void require(bool is_in_order, std::string_view event) const {
    if (is_in_order) return;
    throw AccessError(position_, "event-order", fmt::format("the events give {}", event));
  }

  xml::Symbol symbol(std::string_view text) const { return text.empty() ? nullptr : intern(text); }

  xml::Name symbols_of(const QualifiedName& name) const {
    return {intern(name.local), symbol(name.prefix), symbol(name.uri)};
  }

  xml::Symbol intern(std::string_view text) const override {
    const auto known = symbols_.find(text);
    return (known != symbols_.end() ? known : symbols_.emplace(text).first)->c_str();
  }

  std::optional<std::string_view> uri_of(std::string_view prefix) const override {
    const auto known = symbols_.find(prefix);
    const auto bound = prefix.empty()            ? bindings_.find(nullptr)
                       : known == symbols_.end() ? bindings_.end()
                                                 : bindings_.find(known->c_str());
    if (bound != bindings_.end() && !bound->second.empty()) return xml::view(bound->second.back());
    return prefix.empty() ? std::optional<std::string_view>("") : std::nullopt;
  }

  SourcePosition position() const override { return position_; }
  SourcePosition element_position() const override {
    if (open_.empty()) return position_;
    return {position_.file, open_.back().line, open_.back().column};
  }
  SourcePosition attribute_position(std::size_t /*index*/) const override { return position_; }
  SourcePosition namespace_position(std::size_t /*index*/) const override { return position_; }
  SourcePosition text_position(std::size_t /*offset*/) const override { return position_; }
  bool was_normalized(std::size_t /*index*/) const override { return false; }

  SourcePosition position_;
  Pass pass_;
  xml::Handler* handler_ = nullptr;  // Null until the root starts.
  std::shared_ptr<xml::Dtd> dtd_ = std::make_shared<xml::Dtd>();
  xml::Prolog prolog_;
  std::vector<OpenElement> open_;

  mutable std::unordered_set<std::string, Hash, std::equal_to<>> symbols_;
  std::unordered_map<xml::Symbol, std::vector<xml::Symbol>> bindings_;  // The innermost is last.
  std::vector<xml::Symbol> declared_;  // The prefixes that the open elements declare.

  // Of the next start tag.
  xml::TagBuilder tag_;
  std::deque<std::string> values_;
};

}  // namespace
}  // namespace hedge::api

namespace hedge::v1 {

struct EventValidator::State {
  api::EventFeed feed;
};

EventValidator::EventValidator(Validator& validator, std::string name)
    : state_(new State{{Access::state(validator).fresh_workspace(), std::move(name)}}) {}
EventValidator::EventValidator(EventValidator&& other) noexcept = default;
EventValidator& EventValidator::operator=(EventValidator&& other) noexcept = default;
EventValidator::~EventValidator() = default;

void EventValidator::locate(std::uint64_t line, std::uint64_t column) {
  state_->feed.locate(line, column);
}
void EventValidator::unparsed_entity(std::string_view name) { state_->feed.unparsed_entity(name); }
void EventValidator::declare_namespace(std::string_view prefix, std::string_view uri) {
  state_->feed.declare_namespace(prefix, uri);
}
void EventValidator::attribute(const QualifiedName& name, std::string_view value) {
  state_->feed.attribute(name, value);
}
void EventValidator::start_element(const QualifiedName& name) { state_->feed.start_element(name); }
void EventValidator::text(std::string_view piece) { state_->feed.text(piece); }
void EventValidator::end_element() { state_->feed.end_element(); }
Result EventValidator::finish() { return state_->feed.finish(); }

}  // namespace hedge::v1
