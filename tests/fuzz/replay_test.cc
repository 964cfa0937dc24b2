#include <gtest/gtest.h>

#include <filesystem>

#include "base/files.h"
#include "targets.h"

namespace hedge::fuzz {
namespace {

// The seeds include every input that once was a finding. Those named "valid" must get to the end,
// or the fuzzer would start from nothing.
TEST(Fuzzing, ReplaysTheSeeds) {
  for (const Target& target : targets()) {
    const std::filesystem::path folder = std::filesystem::path("tests/fuzz/seeds") / target.name;
    EXPECT_TRUE(target.run(read_file(folder / "valid"))) << target.name;
    for (const auto& seed : std::filesystem::directory_iterator(folder)) {
      EXPECT_NO_THROW(target.run(read_file(seed.path()))) << seed.path();
    }
  }
}

}  // namespace
}  // namespace hedge::fuzz
