#include <new>

#include "api/c/handles.h"

namespace v1 = hedge::v1;

namespace {

hedge_location view_of(const v1::Location& location) {
  return {location.file.c_str(), location.line, location.column};
}

hedge_diagnostic view_of(const v1::Diagnostic& diagnostic, hedge_result& owner) {
  return {owner.texts.emplace_back(to_string(diagnostic)).c_str(),
          static_cast<hedge_severity>(diagnostic.severity),
          view_of(diagnostic.location),
          diagnostic.rule.c_str(),
          diagnostic.message.c_str(),
          diagnostic.path.c_str(),
          view_of(diagnostic.related)};
}

const char* const* view_of(const std::vector<std::string>& strings, hedge_result& owner) {
  std::vector<const char*>& list = owner.lists.emplace_back();
  for (const std::string& string : strings) list.push_back(string.c_str());
  list.push_back(nullptr);
  return list.data();
}

hedge_change view_of(const v1::Change& change, hedge_result& owner) {
  return {change.rule.c_str(),
          change.sentence.c_str(),
          change.allowance.c_str(),
          change.path.c_str(),
          change.witness.c_str(),
          static_cast<hedge_route>(change.route),
          view_of(change.old_location),
          view_of(change.new_location),
          &owner.failures.emplace_back(view_of(change.failure, owner)),
          view_of(change.elements, owner),
          view_of(change.keys, owner)};
}

v1::Result describe_exception() {
  try {
    throw;
  } catch (const v1::Error& error) {
    return error.result();
  } catch (const std::bad_alloc&) {
    return {v1::Verdict::kUndecided, {{.rule = "out-of-memory", .message = "out of memory"}}};
  } catch (const std::exception& error) {
    return {v1::Verdict::kError, {{.rule = "exception", .message = error.what()}}};
  }
}

}  // namespace

hedge_result::hedge_result(v1::Comparison made) : comparison(std::move(made)) {
  for (const v1::Diagnostic& diagnostic : comparison.diagnostics) {
    diagnostics.push_back(view_of(diagnostic, *this));
  }
  for (const v1::Change& change : comparison.changes) changes.push_back(view_of(change, *this));
}

hedge_result::hedge_result(v1::Result result) : hedge_result(v1::Comparison{std::move(result)}) {}

hedge_result::hedge_result(v1::Documents found)
    : hedge_result(v1::Result{found.verdict, std::move(found.diagnostics)}) {
  documents = std::move(found.documents);
}

hedge_result::hedge_result(v1::Migration migration) : hedge_result(std::move(migration.backward)) {
  forward = std::make_unique<hedge_result>(std::move(migration.forward));
}

hedge_result* hedge::api::result_of_exception() noexcept {
  try {
    return new hedge_result(describe_exception());
  } catch (...) {
    return nullptr;
  }
}

void hedge::api::refuse(std::string message) {
  throw v1::Error({v1::Verdict::kError, {{.rule = "bad-argument", .message = std::move(message)}}});
}

hedge_verdict hedge_result_verdict(const hedge_result* result) {
  return result == nullptr ? HEDGE_UNDECIDED
                           : static_cast<hedge_verdict>(result->comparison.verdict);
}

const hedge_diagnostic* hedge_result_diagnostic(const hedge_result* result, size_t index) {
  return result != nullptr && index < result->diagnostics.size() ? &result->diagnostics[index]
                                                                 : nullptr;
}

const hedge_change* hedge_result_change(const hedge_result* result, size_t index) {
  return result != nullptr && index < result->changes.size() ? &result->changes[index] : nullptr;
}

const char* hedge_result_document(const hedge_result* result, size_t index) {
  return result != nullptr && index < result->documents.size() ? result->documents[index].c_str()
                                                               : nullptr;
}

const hedge_result* hedge_result_forward(const hedge_result* result) {
  return result == nullptr ? nullptr : result->forward.get();
}

void hedge_result_free(hedge_result* result) { delete result; }
