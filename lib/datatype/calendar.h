// Dates, times and durations as exact numbers of seconds, with the partial orders of XML Schema.
#pragma once

#include <array>
#include <compare>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "datatype/decimal.h"
#include "datatype/description.h"

namespace hedge::datatype {

inline constexpr std::int64_t kSecondsPerDay = 86'400;
inline constexpr int kWidestZone = 14 * 60;                                   // In minutes.
inline constexpr std::int64_t kWidestShift = std::int64_t{kWidestZone} * 60;  // In seconds.
inline constexpr int kMonthsPerCycle = 4800;  // After which the calendar repeats.

constexpr bool is_calendar(Primitive primitive) {
  return primitive >= Primitive::kDateTime && primitive <= Primitive::kGMonth;
}

// The start of a date or time. Fields that its type lacks are those of 1972-01-01T00:00:00.
struct Moment {
  Decimal seconds;  // In UTC if there is a zone.
  bool zoned = false;
};

bool is_moment(Primitive primitive, std::string_view text);
std::optional<Moment> parse_moment(Primitive primitive, std::string_view text);
// A moment without a zone could be in any, so it is unordered with those less than 14 hours away.
std::partial_ordering compare(const Moment& left, const Moment& right);
// Writes those fields of the local time that `primitive` has; `zone` is in minutes.
std::string spell_moment(Primitive primitive, const Decimal& local, std::optional<int> zone = {});

// A duration is ordered by its length in seconds from each of four dates (Part 2, 3.2.6.2).
struct Duration {
  std::array<Decimal, 4> lengths;
};

bool is_duration(std::string_view text);
std::optional<Duration> parse_duration(std::string_view text);
std::partial_ordering compare(const Duration& left, const Duration& right);
// The lengths of a whole number of months, of at most one cycle either way.
std::array<std::int64_t, 4> lengths_of_months(int months);
// `months` and `seconds` do not have opposite signs.
std::string spell_duration(int months, const Decimal& seconds);

}  // namespace hedge::datatype
