#include "support/property.h"

#include <gtest/gtest-spi.h>
#include <gtest/gtest.h>
#include <rapidcheck.h>
#include <rapidcheck/detail/TestListenerAdapter.h>

#include <cstdint>
#include <cstdlib>
#include <random>
#include <string>
#include <vector>

namespace hedge::testing {
namespace {

using Tape = std::vector<std::uint32_t>;

constexpr std::size_t kTapeLength = 2048;

// Replays a tape. Past its end every choice is the simplest one, so cutting the tape shrinks.
class TapeChoices final : public Choices {
 public:
  explicit TapeChoices(const Tape& tape) : tape_(tape) {}

  std::size_t below(std::size_t bound) override {
    return next_ < tape_.size() ? tape_[next_++] % bound : 0;
  }

 private:
  const Tape& tape_;
  std::size_t next_ = 0;
};

rc::Gen<Tape> tapes() {
  const rc::Gen<Tape> random = [](rc::Random source, int /*size*/) {
    std::mt19937_64 engine(source.next());
    Tape tape(kTapeLength);
    for (std::uint32_t& choice : tape) choice = static_cast<std::uint32_t>(engine() >> 40U);
    return rc::shrinkable::just(std::move(tape));
  };
  return rc::gen::shrink(random, [](const Tape& tape) {
    std::vector<Tape> smaller;
    for (std::size_t cut = (tape.size() + 1) / 2; cut > 0; cut /= 2) {
      smaller.emplace_back(tape.begin(), tape.end() - static_cast<std::ptrdiff_t>(cut));
    }
    constexpr std::size_t kZeroedPrefix = 100;
    for (std::size_t at = 0; at < std::min(tape.size(), kZeroedPrefix); ++at) {
      if (tape[at] != 0) smaller.emplace_back(tape)[at] = 0;
    }
    return rc::seq::fromContainer(std::move(smaller));
  });
}

std::uint64_t setting(const char* name, std::uint64_t fallback) {
  const char* text = std::getenv(name);
  return text == nullptr ? fallback : std::stoull(text);
}

// The failures that `property` reports on `tape`, kept from the running test.
std::string failures_on(const Tape& tape, const std::function<void(Choices&)>& property) {
  ::testing::TestPartResultArray results;
  {
    const ::testing::ScopedFakeTestPartResultReporter intercept(&results);
    TapeChoices choices(tape);
    property(choices);
  }
  std::ostringstream text;
  for (int at = 0; at < results.size(); ++at) {
    if (results.GetTestPartResult(at).failed()) text << results.GetTestPartResult(at);
  }
  return text.str();
}

}  // namespace

void check_property(std::size_t runs, const std::function<void(Choices&)>& property) {
  rc::detail::TestParams params;
  params.seed = setting("HEDGE_TEST_SEED", 1);
  params.maxSuccess = static_cast<int>(runs * setting("HEDGE_TEST_SCALE", 1));
  rc::detail::TestListenerAdapter listener;
  const rc::detail::TestResult result = rc::detail::checkTestable(
      [&] {
        const std::string failures = failures_on(*tapes(), property);
        if (!failures.empty()) RC_FAIL(failures);
      },
      rc::detail::TestMetadata(), params, listener);
  if (result.is<rc::detail::FailureResult>()) {
    ADD_FAILURE() << "seed " << params.seed << ": "
                  << result.get<rc::detail::FailureResult>().description;
  } else {
    EXPECT_TRUE(result.is<rc::detail::SuccessResult>());
  }
}

}  // namespace hedge::testing
