// What lies behind the public handles, and the conversions between public and internal types.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "base/budget.h"
#include "base/diagnostic.h"
#include "hedge/hedge.h"
#include "xml/resolver.h"
#include "xml/source.h"

namespace hedge::api {

struct LoadedSchema;

enum class Medium : std::uint8_t { kFile, kMemory, kStream };

v1::Location to_public(const SourcePosition& position);
v1::Diagnostic to_public(const Diagnostic& diagnostic);
std::vector<v1::Diagnostic> to_public(const std::vector<Diagnostic>& diagnostics);

SourcePosition to_internal(const v1::Location& location);
Diagnostic to_internal(const v1::Diagnostic& diagnostic);
Limits to_internal(const v1::Limits& limits);
Budget budget_of(const v1::Limits& limits);
// A budget looks at the flag only now and then, which many short pieces of work would never reach.
void stop_if_cancelled(const v1::Limits& limits);

// Runs `work`, and gives the failure that it throws as a result: `on_syntax_error` for a
// SyntaxError, and what the Verdict's description says for the others. With none, it gives kYes.
v1::Result attempt(const std::function<void()>& work,
                   v1::Verdict on_syntax_error = v1::Verdict::kError);

// Runs `work`, which fills an answer in. After a failure the answer tells only of that.
template <class Answer, class Work>
Answer answer(const Work& work) {
  Answer made;
  v1::Result failure = attempt([&] { work(made); });
  if (failure) return made;
  Answer failed;
  static_cast<v1::Result&>(failed) = std::move(failure);
  return failed;
}

// Runs `work`, and throws its failure as a v1::Error.
void attempt_or_throw(const std::function<void()>& work);

// A file whose name is a URL is looked up as a reference would be. Throws AccessError.
xml::Source locate(const v1::Input& input, const xml::Resolver& resolver);

// Whether reading `input` a second time gives the same bytes.
bool can_reread(const v1::Input& input);

}  // namespace hedge::api

namespace hedge::v1 {

struct Input::State {
  xml::Source source;
  api::Medium medium;
};

struct Resolver::State {
  xml::Resolver resolver;
};

struct Schema::State {
  std::shared_ptr<const api::LoadedSchema> loaded;
  std::vector<Diagnostic> warnings;
};

struct Access {
  template <class Handle, class... Parts>
  static Handle make(Parts... parts) {
    using State = typename Handle::State;
    return Handle(std::make_shared<const State>(State{std::move(parts)...}));
  }
  template <class Handle>
  static auto& state(Handle& handle) {
    return *handle.state_;
  }
  static const xml::Source& source(const Input& input) { return input.state_->source; }
  static const api::LoadedSchema& loaded(const Schema& schema) { return *schema.state_->loaded; }
  static xml::Resolver resolver(const Resolver& resolver) {
    return resolver.state_ ? resolver.state_->resolver : xml::Resolver();
  }
};

}  // namespace hedge::v1
