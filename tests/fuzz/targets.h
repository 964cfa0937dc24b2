// What libFuzzer runs. A target may report errors in its input and reach limits; anything else that
// it throws is a finding, as is a crash, a leak or a hang.
#pragma once

#include <span>
#include <string_view>

namespace hedge::fuzz {

struct Target {
  std::string_view name;  // Also of its folder in tests/fuzz/seeds.
  void (*read)(std::string_view input);

  // False if the input was refused with a Failure.
  bool run(std::string_view input) const;
};

std::span<const Target> targets();

}  // namespace hedge::fuzz
