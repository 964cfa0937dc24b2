// One pass over one document's events, wherever they come from: it picks the schemas, sets their
// validators to work, and makes a verdict of what they find.
#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "api/fanout.h"
#include "api/hints.h"
#include "api/workspace.h"
#include "dtd/document_rules.h"
#include "hedge/hedge.h"
#include "xml/parser.h"

namespace hedge::api {

using Listener = std::function<void(const v1::Diagnostic&)>;

class Pass final : public xml::Handler {
 public:
  // `workspace` serves one pass at a time. `listener` may be empty, and must outlive the pass.
  Pass(Workspace& workspace, SourceName document, const Listener& listener,
       Rereading rereading = Rereading::kImpossible, Hints inner_hints = {});
  Pass(const Pass&) = delete;
  Pass& operator=(const Pass&) = delete;

  [[nodiscard]] Budget& budget() { return budget_; }
  [[nodiscard]] xml::ParseOptions parse_options();

  // Runs `work`, which sends events here, unless the pass has failed. False once it has.
  bool step(const std::function<void()>& work);

  // If there are any, the findings are void, and another pass must be made with these hints.
  [[nodiscard]] Hints new_hints() const { return watcher_ ? watcher_->new_hints() : Hints(); }
  v1::Result finish();

  Handler& start_document(const xml::Prolog& prolog, const xml::StartTag& root,
                          const xml::Context& context) override;

 private:
  void take(v1::Diagnostic diagnostic);
  void stop_holding();

  Workspace& workspace_;
  SourceName document_;
  const Listener& listener_;
  Rereading rereading_;
  Hints inner_hints_;
  Budget budget_;

  Diagnostics diagnostics_;
  Diagnostics as_warnings_;
  std::vector<v1::Diagnostic> findings_;
  Count errors_ = 0;
  bool is_holding_ = true;  // The listener must not hear what a second pass may take back.
  v1::Result failure_{v1::Verdict::kYes};

  Fanout validators_;
  std::optional<dtd::DocumentRules> document_rules_;
  std::optional<HintWatcher> watcher_;
};

// Sends a document's events to a pass: a second time, if hints on inner elements call for that.
v1::Result validate_events(Workspace& workspace, const SourceName& document, Rereading rereading,
                           const Listener& listener, const std::function<void(Pass&)>& send);

v1::Result validate_input(Workspace& workspace, const v1::Input& document,
                          const Listener& listener);

}  // namespace hedge::api
