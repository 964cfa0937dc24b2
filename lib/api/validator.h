#pragma once

#include <memory>

#include "api/pass.h"
#include "api/workspace.h"
#include "hedge/hedge.h"
#include "xml/parser.h"

namespace hedge::v1 {

struct Validator::State {
  State(api::SchemaRef schema, ValidationOptions options)
      : workspace(std::move(schema), std::move(options)) {}
  State(const State& other) : workspace(other.workspace) {}
  State& operator=(const State&) = delete;

  // Drops the document that is being fed, since the workspace serves one at a time.
  api::Workspace& fresh_workspace() {
    parser.reset();
    pass.reset();
    return workspace;
  }

  api::Workspace workspace;
  std::unique_ptr<api::Pass> pass;
  std::unique_ptr<xml::PushParser> parser;
};

}  // namespace hedge::v1
