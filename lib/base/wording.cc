#include "base/wording.h"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>
#include <vector>

#include "base/unicode.h"

namespace hedge {
namespace {

constexpr std::size_t kLongestQuotation = 100;
constexpr std::size_t kLongestComparedName = 100;

char lower(char letter) {
  return letter >= 'A' && letter <= 'Z' ? static_cast<char>(letter - 'A' + 'a') : letter;
}

// Insertions, deletions, replacements and swaps of neighbours; a change of case is free.
std::size_t edit_distance(std::string_view from, std::string_view to) {
  std::vector<std::size_t> older(to.size() + 1);
  std::vector<std::size_t> previous(to.size() + 1);
  std::vector<std::size_t> current(to.size() + 1);
  std::iota(previous.begin(), previous.end(), 0);
  for (std::size_t i = 1; i <= from.size(); ++i) {
    current[0] = i;
    for (std::size_t j = 1; j <= to.size(); ++j) {
      const std::size_t replacement = lower(from[i - 1]) == lower(to[j - 1]) ? 0 : 1;
      current[j] = std::min({previous[j] + 1, current[j - 1] + 1, previous[j - 1] + replacement});
      if (i > 1 && j > 1 && from[i - 1] == to[j - 2] && from[i - 2] == to[j - 1]) {
        current[j] = std::min(current[j], older[j - 2] + 1);
      }
    }
    older.swap(previous);
    previous.swap(current);
  }
  return previous.back();
}

}  // namespace

std::string quote(std::string_view text) {
  std::string quoted = "\"";
  std::size_t offset = 0;
  for (std::size_t count = 0; offset < text.size() && count < kLongestQuotation; ++count) {
    const char32_t character = decode_utf8(text, offset);
    if (character == '\n' || character == '\t' || character == '\r') {
      quoted += character == '\n' ? "\\n" : character == '\t' ? "\\t" : "\\r";
    } else if (character == kMalformedUtf8) {
      quoted += fmt::format("\\x{:02X}", static_cast<unsigned char>(text[offset - 1]));
    } else if (character < ' ' || (character >= 0x7F && character < 0xA0)) {
      quoted += fmt::format("\\x{:02X}", static_cast<unsigned>(character));
    } else {
      append_utf8(quoted, character);
    }
  }
  return quoted + (offset < text.size() ? "...\"" : "\"");
}

std::string list_of(std::span<const std::string> items, std::string_view conjunction,
                    std::size_t most) {
  std::string text;
  const std::size_t shown = std::min(items.size(), most);
  for (std::size_t at = 0; at < shown; ++at) {
    if (at > 0) text += at + 1 == items.size() ? fmt::format(" {} ", conjunction) : ", ";
    text += items[at];
  }
  if (shown < items.size()) text += fmt::format(" {} {} more", conjunction, items.size() - shown);
  return text;
}

std::optional<std::string> nearest_spelling(std::string_view typed,
                                            std::span<const std::string> candidates) {
  if (typed.size() > kLongestComparedName) return std::nullopt;
  std::optional<std::string> nearest;
  std::size_t too_far = std::min<std::size_t>(typed.size() / 3, 3) + 1;
  for (const std::string& candidate : candidates) {
    const auto [shorter, longer] = std::minmax({typed.size(), candidate.size()});
    if (longer - shorter >= too_far || candidate == typed) continue;
    const std::size_t distance = edit_distance(typed, candidate);
    if (distance < too_far) {
      too_far = distance;
      nearest = candidate;
    }
  }
  return nearest;
}

std::string did_you_mean(std::string_view typed, std::span<const std::string> candidates) {
  const std::optional<std::string> nearest = nearest_spelling(typed, candidates);
  return nearest ? fmt::format("; did you mean {}?", quote(*nearest)) : "";
}

}  // namespace hedge
