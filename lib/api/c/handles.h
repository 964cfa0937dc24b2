// What lies behind the handles of the C interface, and the wall that keeps exceptions out of C.
#pragma once

#include <atomic>
#include <deque>
#include <exception>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "hedge/hedge.h"
#include "hedge/hedge_c.h"

// NOLINTBEGIN(readability-identifier-naming): the C header has named these.

struct hedge_input {
  hedge::v1::Input input;
};

struct hedge_schema {
  hedge::v1::Schema schema;
};

struct hedge_options {
  // A validator may outlive the options that it was made with.
  std::shared_ptr<std::atomic<bool>> cancelled = std::make_shared<std::atomic<bool>>(false);
  hedge::v1::Limits limits{.cancelled = cancelled.get()};
  hedge::v1::Language language = hedge::v1::Language::kDetect;
  hedge::v1::ResolverOptions resolver;
  hedge::v1::ValidationOptions validation;
  hedge::v1::CompareOptions comparison;
  std::exception_ptr failure;  // Of a setter.
};

struct hedge_validator {
  std::shared_ptr<std::atomic<bool>> cancelled;
  std::optional<hedge::v1::Validator> validator;
  std::exception_ptr failure;  // Of its making, or of the document that is being fed.
};

// The C structures point into the C++ ones, so a result stays where it is.
struct hedge_result {
  explicit hedge_result(hedge::v1::Result result);
  explicit hedge_result(hedge::v1::Documents found);
  explicit hedge_result(hedge::v1::Comparison made);
  explicit hedge_result(hedge::v1::Migration migration);
  hedge_result(const hedge_result&) = delete;
  hedge_result& operator=(const hedge_result&) = delete;

  hedge::v1::Comparison comparison;
  std::vector<std::string> documents;
  std::unique_ptr<hedge_result> forward;

  std::vector<hedge_diagnostic> diagnostics;
  std::vector<hedge_change> changes;
  std::deque<hedge_diagnostic> failures;
  std::deque<std::string> texts;
  std::deque<std::vector<const char*>> lists;
};

// NOLINTEND(readability-identifier-naming)

namespace hedge::api {

// The exception that is being handled, as a result; null if there is no memory for that.
hedge_result* result_of_exception() noexcept;

// What `ask` returns or throws.
template <class Ask>
hedge_result* guarded(const Ask& ask) noexcept {
  try {
    return new hedge_result(ask());
  } catch (...) {
    return result_of_exception();
  }
}

// Throws the v1::Error that tells of a mistake in a call.
[[noreturn]] void refuse(std::string message);

template <class Value>
Value* not_null(Value* pointer) {
  if (pointer == nullptr) refuse("an argument is NULL");
  return pointer;
}

// The C++ enum has the same constants in the same order, up to `last`.
template <class Enum>
Enum to_enum(unsigned constant, Enum last) {
  if (constant > static_cast<unsigned>(last))
    refuse("unknown constant " + std::to_string(constant));
  return static_cast<Enum>(constant);
}

// `options` may be null. These throw what a setter failed with.
v1::Limits limits_of(const hedge_options* options);
v1::LoadOptions load_options_of(const hedge_options* options);
v1::ValidationOptions validation_options_of(const hedge_options* options);
v1::CompareOptions compare_options_of(const hedge_options* options);

}  // namespace hedge::api
