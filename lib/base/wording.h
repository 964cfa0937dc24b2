// Pieces that messages are made of.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <string_view>

namespace hedge {

// `text` in double quotes, on one line, with control characters escaped and a long text cut.
std::string quote(std::string_view text);

// "a", "a or b", "a, b or c"; beyond `most` items, "a, b, c or 12 more".
std::string list_of(std::span<const std::string> items, std::string_view conjunction,
                    std::size_t most = 12);

// The candidate that `typed` is most likely a slip for, if any is near enough.
std::optional<std::string> nearest_spelling(std::string_view typed,
                                            std::span<const std::string> candidates);

// `; did you mean "x"?`, or nothing.
std::string did_you_mean(std::string_view typed, std::span<const std::string> candidates);

}  // namespace hedge
