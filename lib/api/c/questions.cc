// The C functions that make inputs and schemas, and put questions.
#include <utility>

#include "api/c/handles.h"

namespace v1 = hedge::v1;
namespace api = hedge::api;
using api::guarded;
using api::not_null;

namespace {

template <class Make>
hedge_input* new_input(const Make& make) noexcept {
  try {
    return new hedge_input{make()};
  } catch (...) {
    return nullptr;
  }
}

const char* name_or(const char* name, const char* fallback) {
  return name == nullptr ? fallback : name;
}

std::string_view bytes_of(const char* bytes, size_t size) {
  return size == 0 ? std::string_view() : std::string_view(not_null(bytes), size);
}

const v1::Schema& schema_of(const hedge_schema* schema) { return not_null(schema)->schema; }

std::vector<v1::Input> inputs_of(const hedge_input* const* inputs, size_t count) {
  std::vector<v1::Input> all;
  for (size_t index = 0; index < count; ++index)
    all.push_back(not_null(not_null(inputs)[index])->input);
  return all;
}

template <class Make>
hedge_validator* new_validator(const hedge_options* options, const Make& make) noexcept {
  auto* const handle = new (std::nothrow) hedge_validator;
  if (handle == nullptr) return nullptr;
  if (options != nullptr) handle->cancelled = options->cancelled;
  try {
    handle->validator = make(api::validation_options_of(options));
  } catch (...) {
    handle->failure = std::current_exception();
  }
  return handle;
}

v1::Validator& validator_of(hedge_validator* handle) {
  if (!not_null(handle)->validator) std::rethrow_exception(handle->failure);
  return *handle->validator;
}

// A failure is kept for hedge_validator_finish.
template <class Step>
bool push(hedge_validator* handle, const Step& step) noexcept {
  if (handle == nullptr || handle->failure) return false;
  try {
    return step(validator_of(handle));
  } catch (...) {
    handle->failure = std::current_exception();
    return false;
  }
}

}  // namespace

const char* hedge_version() { return v1::version(); }

hedge_input* hedge_input_file(const char* path) {
  return new_input([&] { return v1::Input::file(not_null(path)); });
}

hedge_input* hedge_input_memory(const char* bytes, size_t size, const char* name) {
  return new_input([&] {
    return v1::Input::memory(std::string(bytes_of(bytes, size)), name_or(name, "<memory>"));
  });
}

hedge_input* hedge_input_reader(hedge_read_function read, void* context, const char* name) {
  const auto fill = [read, context](char* buffer, std::size_t capacity) {
    const ptrdiff_t count = not_null(read)(context, buffer, capacity);
    if (count >= 0 && static_cast<std::size_t>(count) <= capacity)
      return static_cast<std::size_t>(count);
    throw v1::Error(
        {v1::Verdict::kError, {{.rule = "cannot-read", .message = "the read function failed"}}});
  };
  return new_input([&] { return v1::Input::reader(fill, name_or(name, "<stream>")); });
}

void hedge_input_free(hedge_input* input) { delete input; }

hedge_schema* hedge_schema_load(const hedge_input* input, const hedge_options* options,
                                hedge_result** report) {
  return hedge_schema_load_set(&input, 1, options, report);
}

hedge_schema* hedge_schema_load_set(const hedge_input* const* inputs, size_t count,
                                    const hedge_options* options, hedge_result** report) {
  std::unique_ptr<hedge_schema> loaded;
  std::unique_ptr<hedge_result> result(guarded([&] {
    loaded = std::make_unique<hedge_schema>(
        hedge_schema{v1::Schema::load(inputs_of(inputs, count), api::load_options_of(options))});
    return v1::Result{v1::Verdict::kYes, loaded->schema.warnings()};
  }));
  if (hedge_result_verdict(result.get()) != HEDGE_YES) loaded.reset();
  if (report != nullptr) *report = result.release();
  return loaded.release();
}

void hedge_schema_free(hedge_schema* schema) { delete schema; }

hedge_result* hedge_check(const hedge_input* const* inputs, size_t count,
                          const hedge_options* options) {
  return guarded(
      [&] { return v1::check(inputs_of(inputs, count), api::load_options_of(options)); });
}

hedge_result* hedge_validate(const hedge_schema* schema, const hedge_input* document,
                             const hedge_options* options) {
  return guarded([&] {
    return schema_of(schema).validate(not_null(document)->input,
                                      api::validation_options_of(options));
  });
}

hedge_validator* hedge_validator_new(const hedge_schema* schema, const hedge_options* options) {
  return new_validator(options, [&](const v1::ValidationOptions& chosen) {
    return v1::Validator(schema_of(schema), chosen);
  });
}

hedge_validator* hedge_validator_new_without_schema(const hedge_options* options) {
  return new_validator(options,
                       [](const v1::ValidationOptions& chosen) { return v1::Validator(chosen); });
}

hedge_result* hedge_validator_validate(hedge_validator* validator, const hedge_input* document) {
  return guarded([&] { return validator_of(validator).validate(not_null(document)->input); });
}

void hedge_validator_start(hedge_validator* validator, const char* name) {
  if (validator != nullptr && validator->validator) validator->failure = nullptr;
  push(validator, [&](v1::Validator& pushed) {
    pushed.start(name_or(name, "<stream>"));
    return true;
  });
}

int hedge_validator_feed(hedge_validator* validator, const char* bytes, size_t size) {
  return push(validator, [&](v1::Validator& pushed) { return pushed.feed(bytes_of(bytes, size)); })
             ? 1
             : 0;
}

hedge_result* hedge_validator_finish(hedge_validator* validator) {
  return guarded([&] {
    v1::Result result = validator_of(validator).finish();
    if (validator->failure) std::rethrow_exception(std::exchange(validator->failure, nullptr));
    return result;
  });
}

void hedge_validator_free(hedge_validator* validator) { delete validator; }

hedge_result* hedge_check_emptiness(const hedge_schema* schema, const hedge_options* options) {
  return guarded([&] { return v1::check_emptiness(schema_of(schema), api::limits_of(options)); });
}

hedge_result* hedge_sample(const hedge_schema* schema, size_t count, uint64_t seed,
                           const hedge_options* options) {
  return guarded(
      [&] { return v1::sample(schema_of(schema), count, seed, api::limits_of(options)); });
}

hedge_result* hedge_convert(const hedge_schema* schema, hedge_notation to, const char* element,
                            const hedge_options* options) {
  return guarded([&] {
    return v1::convert(schema_of(schema), {api::to_enum(to, v1::Notation::kGraphviz),
                                           name_or(element, ""), api::limits_of(options)});
  });
}

hedge_result* hedge_check_inclusion(const hedge_schema* old_schema, const hedge_schema* new_schema,
                                    const hedge_options* options) {
  return guarded([&] {
    return v1::check_inclusion(schema_of(old_schema), schema_of(new_schema),
                               api::compare_options_of(options));
  });
}

hedge_result* hedge_check_equivalence(const hedge_schema* first, const hedge_schema* second,
                                      const hedge_options* options) {
  return guarded([&] {
    return v1::check_equivalence(schema_of(first), schema_of(second),
                                 api::compare_options_of(options))
        .both_ways();
  });
}

hedge_result* hedge_report_migration(const hedge_schema* old_schema, const hedge_schema* new_schema,
                                     const hedge_options* options) {
  return guarded([&] {
    return v1::report_migration(schema_of(old_schema), schema_of(new_schema),
                                api::compare_options_of(options));
  });
}

hedge_result* hedge_check_transform(const hedge_input* transform, const hedge_schema* input,
                                    const hedge_schema* output, const hedge_options* options) {
  return guarded([&] {
    const v1::TransformCheck checked =
        v1::check_transform(not_null(transform)->input, schema_of(input), schema_of(output),
                            api::compare_options_of(options));
    if (checked.verdict != v1::Verdict::kNo)
      return v1::Documents{{checked.verdict, checked.diagnostics}};
    v1::Documents found{{checked.verdict, {checked.failure}}, {checked.witness}};
    if (checked.output) found.documents.push_back(*checked.output);
    return found;
  });
}
