// Pushdown systems as text (`.pds`). The readers throw SyntaxError.
//
//   pds 1
//   start idle <main>
//   idle <main> -> busy <work main>
//   _ <work> -> _ <>
//   accepting busy <_>
//   proposition working = _ <work>
#pragma once

#include <string>
#include <string_view>

#include "pushdown/system.h"

namespace hedge::pushdown {

// Each control and each symbol also becomes a proposition, unless the file defines one of its name.
[[nodiscard]] System read_system(std::string_view text, const SourceName& file, Budget& budget);

// Such as `busy <work main>`, with the names that `system` has.
[[nodiscard]] Configuration read_configuration(std::string_view text, const SourceName& file,
                                               const System& system);
[[nodiscard]] std::string to_string(const Configuration& configuration, const System& system);

// The configurations of a run from the start, one a line. Those of its cycle are in `cycle{...}`,
// and the last of them has the head that the cycle began with.
[[nodiscard]] std::string to_string(const Run& run, const System& system, Budget& budget);

}  // namespace hedge::pushdown
