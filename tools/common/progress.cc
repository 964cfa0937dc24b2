#include "common/progress.h"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <chrono>
#include <csignal>
#include <cstdlib>
#include <system_error>

#include "common/console.h"

namespace hedge::cli {
namespace {

constexpr std::size_t kBarCells = 30;
constexpr std::chrono::milliseconds kDelay(1000);
constexpr std::chrono::milliseconds kFrame(100);

void erase_line_and_stop(int signal) {
  constexpr std::string_view kErase = "\r\x1b[K";
  [[maybe_unused]] const ssize_t written = ::write(STDERR_FILENO, kErase.data(), kErase.size());
  std::signal(signal, SIG_DFL);
  std::raise(signal);
}

std::string bar(std::optional<double> done, std::size_t frame) {
  std::string cells(kBarCells, ' ');
  if (!done) return fmt::format("[{}]", cells.replace(frame % (kBarCells - 2), 3, "<=>"));
  const double part = std::clamp(*done, 0.0, 1.0);
  std::fill_n(cells.begin(), static_cast<std::size_t>(part * kBarCells), '=');
  return fmt::format("[{}] {:3.0f}%", cells, part * 100);
}

}  // namespace

ProgressBar::ProgressBar(const Arguments& arguments, std::string label, Gauge gauge)
    : label_(std::move(label)), gauge_(std::move(gauge)) {
  const char* const terminal = std::getenv("TERM");
  if (arguments.has("quiet") || !standard_error().is_terminal() || terminal == nullptr ||
      std::string_view(terminal) == "dumb") {
    return;
  }
  if (std::signal(SIGINT, erase_line_and_stop) == SIG_IGN) std::signal(SIGINT, SIG_IGN);
  try {
    painter_ = std::thread(&ProgressBar::draw_until_stopped, this);
  } catch (const std::system_error&) {
    // With no room for a thread, the work goes on unseen.
  }
}

ProgressBar::~ProgressBar() {
  if (!painter_.joinable()) return;
  {
    const std::lock_guard lock(mutex_);
    is_stopping_ = true;
  }
  stop_requested_.notify_one();
  painter_.join();
}

void ProgressBar::draw_until_stopped() {
  leave_signals_to_other_threads();
  std::unique_lock lock(mutex_);
  const auto is_stopping = [this] { return is_stopping_; };
  try {
    for (unsigned frame = 0;
         !stop_requested_.wait_for(lock, frame == 0 ? kDelay : kFrame, is_stopping); ++frame) {
      const auto elapsed =
          std::chrono::duration_cast<std::chrono::seconds>(kDelay + frame * kFrame);
      show_status_line(fmt::format("{} {} {} s", label_,
                                   bar(gauge_ ? gauge_() : std::nullopt, frame), elapsed.count()));
    }
    show_status_line("");
  } catch (const std::bad_alloc&) {
    // The thread that does the work reports this.
  }
}

}  // namespace hedge::cli
