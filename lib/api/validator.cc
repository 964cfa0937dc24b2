#include "api/validator.h"

#include "api/bridge.h"
#include "hedge/libxml2.h"
#include "xml/host_document.h"

namespace hedge::v1 {

Validator::Validator(const Schema& schema, ValidationOptions options)
    : state_(std::make_unique<State>(Access::state(schema).loaded, std::move(options))) {}

Validator::Validator(ValidationOptions options)
    : state_(std::make_unique<State>(nullptr, std::move(options))) {}

Validator::Validator(const Validator& other) : state_(std::make_unique<State>(*other.state_)) {}

Validator::Validator(Validator&& other) noexcept = default;

Validator& Validator::operator=(Validator other) noexcept {
  state_.swap(other.state_);
  return *this;
}

Validator::~Validator() = default;

Result Validator::validate(const Input& document) {
  api::Workspace& workspace = state_->fresh_workspace();
  return api::validate_input(workspace, document, workspace.options().on_diagnostic);
}

void Validator::start(std::string name) {
  api::Workspace& workspace = state_->fresh_workspace();
  const SourceName source(std::move(name));
  state_->pass = std::make_unique<api::Pass>(workspace, source, workspace.options().on_diagnostic);
  api::Pass& pass = *state_->pass;
  pass.step([&] {
    state_->parser = std::make_unique<xml::PushParser>(source, pass, workspace.document_resolver(),
                                                       pass.budget(), pass.parse_options());
  });
}

bool Validator::feed(std::string_view chunk) {
  if (!state_->pass) start();
  return state_->pass->step([&] { state_->parser->feed(chunk); });
}

Result Validator::finish() {
  if (!state_->pass) start();
  state_->pass->step([&] { state_->parser->finish(); });
  Result result = state_->pass->finish();
  state_->fresh_workspace();
  return result;
}

Result validate(Validator& validator, const _xmlDoc& document) {
  api::Workspace& workspace = Access::state(validator).fresh_workspace();
  const auto walk = [&](api::Pass& pass) {
    xml::walk(document, pass, workspace.document_resolver(), pass.budget(), pass.parse_options());
  };
  return api::validate_events(workspace, {}, api::Rereading::kPossible,
                              workspace.options().on_diagnostic, walk);
}

}  // namespace hedge::v1
