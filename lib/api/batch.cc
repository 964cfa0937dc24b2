// Validates many documents on several threads, and reports on them in their own order.
//
// Threads take short runs of documents from a shared counter. What is found in the first unreported
// run goes straight to the caller; a run further on is kept whole until its turn comes.
#include <sched.h>
#include <sys/resource.h>

#include <algorithm>
#include <atomic>
#include <exception>
#include <map>
#include <mutex>
#include <system_error>
#include <thread>
#include <utility>

#include "api/bridge.h"
#include "api/validator.h"

namespace hedge::v1 {
namespace {

std::size_t usable_cores() {
  cpu_set_t cores;
  if (::sched_getaffinity(0, sizeof cores, &cores) != 0) return std::thread::hardware_concurrency();
  return static_cast<std::size_t>(CPU_COUNT(&cores));
}

// Under `ulimit -v`, a thread's stack and heap take address space that the documents may need.
std::size_t threads_with_room() {
  constexpr rlim_t kBytesPerThread = rlim_t{128} << 20U;
  rlimit space{RLIM_INFINITY, RLIM_INFINITY};
  ::getrlimit(RLIMIT_AS, &space);
  return std::max<rlim_t>(space.rlim_cur / kBytesPerThread, 1);
}

const Input& as_input(const Input& document) { return document; }
// Each thread makes the inputs that it needs, so that none waits for all to be made or freed.
Input as_input(const std::string& path) { return Input::file(path); }

template <class Document>
class Batch {
 public:
  Batch(const api::Workspace& workspace, const std::vector<Document>& documents,
        const BatchOptions& options, std::size_t jobs)
      : workspace_(workspace), documents_(documents), options_(options), jobs_(jobs) {}

  // For each thread to run.
  void work() noexcept {
    try {
      api::Workspace workspace(workspace_);
      Findings findings;
      api::Listener listener;
      if (options_.on_diagnostic) {
        listener = [&](const Diagnostic& diagnostic) { take(findings, diagnostic); };
      }
      for (Run run = claim(); run.first < run.end; run = claim()) {
        findings.first = run.first;
        while (findings.current() < run.end && !has_failed_) {
          Result result =
              api::validate_input(workspace, as_input(documents_[findings.current()]), listener);
          findings.finished.push_back({std::exchange(findings.diagnostics, {}), std::move(result)});
        }
        hand_in(findings);
      }
    } catch (...) {
      const std::lock_guard lock(mutex_);
      fail();
    }
  }

  // Once all threads are done.
  [[nodiscard]] Verdict verdict() const {
    if (thrown_) std::rethrow_exception(thrown_);
    return verdict_;
  }

 private:
  struct Run {
    std::size_t first;
    std::size_t end;
  };
  struct Outcome {
    std::vector<Diagnostic> diagnostics;
    Result result;
  };
  // What one thread has found and not handed in.
  struct Findings {
    std::size_t first = 0;
    std::vector<Outcome> finished;        // From document `first` on.
    std::vector<Diagnostic> diagnostics;  // Of the current document.

    [[nodiscard]] std::size_t current() const { return first + finished.size(); }
  };

  void take(Findings& findings, const Diagnostic& diagnostic) {
    if (findings.first != reported_ && !has_failed_) {
      return findings.diagnostics.push_back(diagnostic);
    }
    hand_in(findings);
    const std::lock_guard lock(mutex_);
    if (thrown_) std::rethrow_exception(thrown_);
    calling_back([&] {
      const Input& document = as_input(documents_[findings.first]);
      for (const Diagnostic& earlier : std::exchange(findings.diagnostics, {})) {
        options_.on_diagnostic(document, earlier);
      }
      options_.on_diagnostic(document, diagnostic);
    });
  }

  // Runs shrink towards the end, so that the threads finish together.
  Run claim() {
    constexpr std::size_t kLongestRun = 32;
    constexpr std::size_t kRunsLeftPerJob = 32;
    const std::size_t count = documents_.size();
    const std::size_t left = count - std::min(next_.load(), count);
    const std::size_t length =
        jobs_ > 1 ? std::clamp<std::size_t>(left / (jobs_ * kRunsLeftPerJob), 1, kLongestRun) : 1;
    const std::size_t first = has_failed_ ? count : next_.fetch_add(length);
    return {first, std::min(first + length, count)};
  }

  void hand_in(Findings& findings) {
    if (findings.finished.empty()) return;
    const std::lock_guard lock(mutex_);
    const std::size_t first = std::exchange(findings.first, findings.current());
    waiting_.emplace(first, std::exchange(findings.finished, {}));
    if (!thrown_) calling_back([&] { report_what_is_due(); });
  }

  void report_what_is_due() {
    while (auto run = waiting_.extract(reported_)) {
      for (const Outcome& outcome : run.mapped()) {
        const Input& document = as_input(documents_[reported_]);
        for (const Diagnostic& diagnostic : outcome.diagnostics) {
          options_.on_diagnostic(document, diagnostic);
        }
        verdict_ = combine(verdict_, outcome.result.verdict);
        if (options_.on_result) options_.on_result(document, outcome.result);
        ++reported_;
      }
    }
  }

  // Notes a callback's exception while the lock is still held, so that no callback follows it.
  template <class Work>
  void calling_back(Work work) {
    try {
      work();
    } catch (...) {
      fail();
      throw;
    }
  }

  void fail() {
    has_failed_ = true;
    if (!thrown_) thrown_ = std::current_exception();
  }

  const api::Workspace& workspace_;
  const std::vector<Document>& documents_;
  const BatchOptions& options_;
  std::size_t jobs_;
  std::atomic<bool> has_failed_ = false;
  std::atomic<std::size_t> next_ = 0;

  std::mutex mutex_;
  std::atomic<std::size_t> reported_ = 0;                // Changes only under the lock.
  std::map<std::size_t, std::vector<Outcome>> waiting_;  // By their first document.
  Verdict verdict_ = Verdict::kYes;
  std::exception_ptr thrown_;
};

template <class Document>
Verdict run_batch(const Validator& validator, const std::vector<Document>& documents,
                  const BatchOptions& options) {
  const std::size_t jobs = std::min(
      {documents.size(), options.jobs == 0 ? usable_cores() : options.jobs, threads_with_room()});
  Batch<Document> batch(Access::state(validator).workspace, documents, options, jobs);
  {
    // The calling thread only waits. Its allocations would lie among the schema's, and each write
    // to them would take a cache line from the others.
    std::vector<std::jthread> workers;
    workers.reserve(jobs);
    try {
      while (jobs > 1 && workers.size() < jobs)
        workers.emplace_back(&Batch<Document>::work, &batch);
    } catch (const std::system_error&) {
      // The threads that there was room for do it all.
    }
    if (workers.empty()) batch.work();
  }
  return batch.verdict();
}

}  // namespace

Verdict validate_all(const Validator& validator, const std::vector<Input>& documents,
                     const BatchOptions& options) {
  return run_batch(validator, documents, options);
}

Verdict validate_files(const Validator& validator, const std::vector<std::string>& paths,
                       const BatchOptions& options) {
  return run_batch(validator, paths, options);
}

}  // namespace hedge::v1
