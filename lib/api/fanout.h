#pragma once

#include <vector>

#include "xml/events.h"

namespace hedge::api {

// Passes each event to several handlers.
class Fanout : public xml::Handler {
 public:
  void add(xml::Handler& handler) { handlers_.push_back(&handler); }
  // The only handler, if there is just one, and otherwise this.
  xml::Handler& simplified() { return handlers_.size() == 1 ? *handlers_.front() : *this; }

  Handler& start_document(const xml::Prolog& prolog, const xml::StartTag& root,
                          const xml::Context& context) override {
    for (Handler*& handler : handlers_) {
      handler = &xml::hand_over_document(*handler, prolog, root, context);
    }
    return *this;
  }
  void start_element(const xml::StartTag& tag) override {
    for (Handler* handler : handlers_) handler->start_element(tag);
  }
  void end_element() override {
    for (Handler* handler : handlers_) handler->end_element();
  }
  void text(std::string_view piece, xml::TextKind kind) override {
    for (Handler* handler : handlers_) handler->text(piece, kind);
  }
  void aside(xml::Aside kind) override {
    for (Handler* handler : handlers_) handler->aside(kind);
  }
  void end_document() override {
    for (Handler* handler : handlers_) handler->end_document();
  }

 protected:
  void clear() { handlers_.clear(); }

 private:
  std::vector<xml::Handler*> handlers_;
};

}  // namespace hedge::api
