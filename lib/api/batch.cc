// Validates many documents on several threads, and reports on them in their own order.
//
// Threads take documents from a shared counter. What is found in the first unreported document goes
// straight to the caller; what is found further on waits in that document's slot.
#include <sched.h>

#include <algorithm>
#include <exception>
#include <map>
#include <mutex>
#include <system_error>
#include <thread>

#include "api/bridge.h"
#include "api/validator.h"

namespace hedge::v1 {
namespace {

std::size_t usable_cores() {
  cpu_set_t cores;
  if (::sched_getaffinity(0, sizeof cores, &cores) != 0) return std::thread::hardware_concurrency();
  return static_cast<std::size_t>(CPU_COUNT(&cores));
}

class Batch {
 public:
  Batch(const api::Workspace& workspace, const std::vector<Input>& documents,
        const BatchOptions& options)
      : workspace_(workspace), documents_(documents), options_(options) {}

  // For each thread to run.
  void work() noexcept {
    try {
      api::Workspace workspace(workspace_);
      std::size_t index = 0;
      api::Listener listener;
      if (options_.on_diagnostic) {
        listener = [&](const Diagnostic& diagnostic) { take(index, diagnostic); };
      }
      while ((index = next_++) < documents_.size()) {
        take(index, api::validate_input(workspace, documents_[index], listener));
      }
    } catch (...) {
      next_ = documents_.size();
      const std::lock_guard lock(mutex_);
      if (!thrown_) thrown_ = std::current_exception();
    }
  }

  // Once all threads are done.
  [[nodiscard]] Verdict verdict() const {
    if (thrown_) std::rethrow_exception(thrown_);
    return verdict_;
  }

 private:
  struct Slot {
    std::vector<Diagnostic> diagnostics;
    std::optional<Result> result;
  };

  void take(std::size_t index, const Diagnostic& diagnostic) {
    const std::lock_guard lock(mutex_);
    if (thrown_) std::rethrow_exception(thrown_);
    if (index == reported_) {
      options_.on_diagnostic(documents_[index], diagnostic);
    } else {
      waiting_[index].diagnostics.push_back(diagnostic);
    }
  }

  void take(std::size_t index, Result result) {
    const std::lock_guard lock(mutex_);
    if (thrown_) return;
    waiting_[index].result = std::move(result);
    while (auto node = waiting_.extract(reported_)) {
      const Slot& slot = node.mapped();
      const Input& document = documents_[reported_];
      for (const Diagnostic& diagnostic : slot.diagnostics)
        options_.on_diagnostic(document, diagnostic);
      if (!slot.result) return;
      verdict_ = combine(verdict_, slot.result->verdict);
      if (options_.on_result) options_.on_result(document, *slot.result);
      ++reported_;
    }
  }

  const api::Workspace& workspace_;
  const std::vector<Input>& documents_;
  const BatchOptions& options_;
  std::atomic<std::size_t> next_ = 0;

  std::mutex mutex_;
  std::size_t reported_ = 0;
  std::map<std::size_t, Slot> waiting_;
  Verdict verdict_ = Verdict::kYes;
  std::exception_ptr thrown_;
};

}  // namespace

Verdict validate_all(const Validator& validator, const std::vector<Input>& documents,
                     const BatchOptions& options) {
  Batch batch(Access::state(validator).workspace, documents, options);
  const std::size_t jobs =
      std::min(documents.size(), options.jobs == 0 ? usable_cores() : options.jobs);
  {
    std::vector<std::jthread> helpers;
    helpers.reserve(jobs);
    try {
      while (helpers.size() + 1 < jobs) helpers.emplace_back(&Batch::work, &batch);
    } catch (const std::system_error&) {
      // The threads that there was room for do it all.
    }
    batch.work();
  }
  return batch.verdict();
}

}  // namespace hedge::v1
