#pragma once

#include <condition_variable>
#include <functional>
#include <mutex>
#include <optional>
#include <string>
#include <thread>

#include "common/command.h"

namespace hedge::cli {

// While it lives, shows on a terminal how long work is getting on. It appears only after a second,
// and costs nothing if standard error is not a terminal or --quiet is given.
class ProgressBar {
 public:
  // The part of the work that is done, from 0 to 1, if that is known. Another thread calls this.
  using Gauge = std::function<std::optional<double>()>;

  ProgressBar(const Arguments& arguments, std::string label, Gauge gauge = {});
  ProgressBar(const ProgressBar&) = delete;
  ProgressBar& operator=(const ProgressBar&) = delete;
  ~ProgressBar();

 private:
  void draw_until_stopped();

  std::string label_;
  Gauge gauge_;
  std::mutex mutex_;
  std::condition_variable stop_requested_;
  bool is_stopping_ = false;
  std::thread painter_;
};

}  // namespace hedge::cli
