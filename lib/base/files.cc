#include "base/files.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <cerrno>
#include <csignal>
#include <filesystem>
#include <system_error>

#include "base/diagnostic.h"

namespace hedge {
namespace {

[[noreturn]] void fail(const std::string& path, std::string_view verb, int error) {
  throw AccessError(
      {SourceName(path)}, fmt::format("cannot-{}", verb),
      fmt::format("cannot {} the file: {}", verb, std::generic_category().message(error)));
}

class Descriptor {
 public:
  Descriptor(const std::string& path, int flags)
      : number_(::open(path.c_str(), flags | O_CLOEXEC, 0666)) {}
  Descriptor(const Descriptor&) = delete;
  Descriptor& operator=(const Descriptor&) = delete;
  ~Descriptor() {
    if (is_open()) ::close(number_);
  }

  [[nodiscard]] bool is_open() const { return number_ >= 0; }
  [[nodiscard]] int number() const { return number_; }

  [[nodiscard]] bool write(std::string_view content) const {
    while (!content.empty()) {
      const ssize_t written = ::write(number_, content.data(), content.size());
      if (written < 0 && errno != EINTR) return false;
      if (written > 0) content.remove_prefix(static_cast<std::size_t>(written));
    }
    return true;
  }

 private:
  int number_;
};

// Holds back Ctrl-C and its kin, so that they cannot leave a temporary file behind.
class DeferredSignals {
 public:
  DeferredSignals() {
    sigset_t deferred;
    ::sigemptyset(&deferred);
    for (const int signal : {SIGINT, SIGTERM, SIGHUP, SIGXFSZ}) ::sigaddset(&deferred, signal);
    ::pthread_sigmask(SIG_BLOCK, &deferred, &previous_);
  }
  DeferredSignals(const DeferredSignals&) = delete;
  DeferredSignals& operator=(const DeferredSignals&) = delete;
  ~DeferredSignals() { ::pthread_sigmask(SIG_SETMASK, &previous_, nullptr); }

 private:
  sigset_t previous_{};
};

}  // namespace

std::string read_file(const std::string& path) {
  const Descriptor file(path, O_RDONLY);
  if (!file.is_open()) fail(path, "read", errno);
  std::string content;
  std::array<char, 1U << 16U> block;
  while (const ssize_t count = ::read(file.number(), block.data(), block.size())) {
    if (count < 0 && errno != EINTR) fail(path, "read", errno);
    if (count > 0) content.append(block.data(), static_cast<std::size_t>(count));
  }
  return content;
}

void write_file_atomically(const std::string& path, std::string_view content) {
  struct stat existing {};
  const bool exists = ::stat(path.c_str(), &existing) == 0;
  if (exists && !S_ISREG(existing.st_mode)) {
    const Descriptor device(path, O_WRONLY);
    if (!device.is_open() || !device.write(content)) fail(path, "write", errno);
    return;
  }
  // Renaming onto a symbolic link would replace the link and not the file behind it.
  std::error_code unresolved;
  const std::string target = exists ? std::filesystem::canonical(path, unresolved).string() : path;
  if (unresolved) fail(path, "write", unresolved.value());

  static std::atomic<unsigned> serial = 0;
  const std::string temporary = fmt::format("{}.{}-{}.tmp", target, ::getpid(), serial++);
  const DeferredSignals deferred;
  const Descriptor file(temporary, O_WRONLY | O_CREAT | O_EXCL);
  if (!file.is_open()) fail(path, "write", errno);
  if ((exists && ::fchmod(file.number(), existing.st_mode & 0777U) != 0) || !file.write(content) ||
      ::fsync(file.number()) != 0 || ::rename(temporary.c_str(), target.c_str()) != 0) {
    const int error = errno;
    ::unlink(temporary.c_str());
    fail(path, "write", error);
  }
}

}  // namespace hedge
