// The validity constraints that tie a document to its own DOCTYPE and that no schema can express:
// the root has the DOCTYPE's name, and standalone="yes" tells the truth.
#pragma once

#include <string>
#include <string_view>
#include <unordered_map>
#include <unordered_set>
#include <vector>

#include "base/diagnostic.h"
#include "xml/events.h"

namespace hedge::dtd {

// Passes every event on to `next`. Unless the document is standalone it steps aside after
// start_document, and so costs nothing.
class DocumentRules final : public xml::Handler {
 public:
  DocumentRules(xml::Handler& next, Diagnostics& diagnostics)
      : next_(&next), diagnostics_(diagnostics) {}

  Handler& start_document(const xml::Prolog& prolog, const xml::StartTag& root,
                          const xml::Context& context) override;
  void start_element(const xml::StartTag& tag) override;
  void end_element() override;
  void text(std::string_view piece, xml::TextKind kind) override;
  void aside(xml::Aside kind) override { next_->aside(kind); }
  void end_document() override { next_->end_document(); }

 private:
  void check_attributes(const xml::StartTag& tag, const xml::AttributeList& declared);
  void report_dependence(const xml::Declaration& declaration, SourcePosition position,
                         const std::string& what);

  xml::Handler* next_;
  Diagnostics& diagnostics_;
  const xml::Context* context_ = nullptr;
  const xml::Dtd* dtd_ = nullptr;
  // The external declarations of element content, by name and for each open element (or null).
  std::unordered_map<std::string_view, const xml::Declaration*> element_content_;
  std::vector<const xml::Declaration*> open_;
  std::unordered_set<const xml::Declaration*> reported_;
};

}  // namespace hedge::dtd
