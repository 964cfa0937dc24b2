#include <cstdint>
#include <cstdlib>
#include <stdexcept>

#include "targets.h"

namespace {

const hedge::fuzz::Target& chosen_target() {
  const char* name = std::getenv("HEDGE_FUZZ_TARGET");
  for (const hedge::fuzz::Target& target : hedge::fuzz::targets()) {
    if (name != nullptr && target.name == name) return target;
  }
  throw std::invalid_argument("set HEDGE_FUZZ_TARGET to the name of a folder in tests/fuzz/seeds");
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  static const hedge::fuzz::Target& target = chosen_target();
  target.run({reinterpret_cast<const char*>(data), size});
  return 0;
}
