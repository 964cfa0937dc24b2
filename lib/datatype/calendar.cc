#include "datatype/calendar.h"

#include <fmt/core.h>

#include <cstdlib>

namespace hedge::datatype {
namespace {

constexpr int kYearsPerCycle = 400;
constexpr std::int64_t kSecondsPerCycle = 146'097 * kSecondsPerDay;
// There is no year 0: the years before it move up by its length.
constexpr std::int64_t kLengthOfYearZero = 366 * kSecondsPerDay;

constexpr bool is_leap(int year) { return year % 4 == 0 && (year % 100 != 0 || year % 400 == 0); }

// From the start of year 0. `month` counts from 1, and may be 13.
constexpr std::int64_t days_before(int year, int month) {
  constexpr std::array<int, 13> kDays = {0,   31,  59,  90,  120, 151, 181,
                                         212, 243, 273, 304, 334, 365};
  const int leap_days = (year + 3) / 4 - (year + 99) / 100 + (year + 399) / 400;
  return std::int64_t{365} * year + leap_days + kDays[static_cast<std::size_t>(month - 1)] +
         (month > 2 && is_leap(year) ? 1 : 0);
}

struct Layout {
  bool year, month, day, time;
};

constexpr Layout layout_of(Primitive primitive) {
  switch (primitive) {
    case Primitive::kDateTime: return {true, true, true, true};
    case Primitive::kTime: return {false, false, false, true};
    case Primitive::kDate: return {true, true, true, false};
    case Primitive::kGYearMonth: return {true, true, false, false};
    case Primitive::kGYear: return {true, false, false, false};
    case Primitive::kGMonthDay: return {false, true, true, false};
    case Primitive::kGDay: return {false, false, true, false};
    default: return {false, true, false, false};
  }
}

struct Fields {
  bool before_era = false;
  std::string_view year = "1972";
  int month = 1;
  int day = 1;
  int hour = 0;
  int minute = 0;
  int second = 0;
  std::string_view fraction;
  bool zoned = false;
  int zone = 0;

  // As good as the year for telling leap years.
  [[nodiscard]] int last_four_digits() const {
    int value = 0;
    for (const char digit : year.substr(year.size() - 4)) value = value * 10 + (digit - '0');
    return value;
  }
};

inline bool take_field(std::string_view& text, int least, int most, int& field) {
  if (text.size() < 2 || !is_digit(text[0]) || !is_digit(text[1])) return false;
  field = (text[0] - '0') * 10 + (text[1] - '0');
  text.remove_prefix(2);
  return field >= least && field <= most;
}

inline bool take_year(std::string_view& text, Fields& fields) {
  fields.before_era = take(text, '-');
  fields.year = take_digits(text);
  if (fields.year.size() == 4) return fields.year != "0000";
  return fields.year.size() > 4 && fields.year.front() != '0';
}

inline bool take_date(std::string_view& text, Layout layout, Fields& fields) {
  if (!(layout.year ? take_year(text, fields) : take(text, '-'))) return false;
  if (!layout.month && !layout.day) return true;
  if (!take(text, '-') || (layout.month && !take_field(text, 1, 12, fields.month))) return false;
  if (!layout.day) return true;
  if (!take(text, '-') || !take_field(text, 1, 31, fields.day)) return false;
  if (fields.day <= 28) return true;
  const int year = fields.last_four_digits();
  return fields.day <= days_before(year, fields.month + 1) - days_before(year, fields.month);
}

inline bool take_time(std::string_view& text, Fields& fields) {
  if (!take_field(text, 0, 24, fields.hour) || !take(text, ':') ||
      !take_field(text, 0, 59, fields.minute) || !take(text, ':') ||
      !take_field(text, 0, 59, fields.second)) {
    return false;
  }
  if (take(text, '.')) {
    fields.fraction = take_digits(text);
    if (fields.fraction.empty()) return false;
  }
  return fields.hour < 24 || (fields.minute == 0 && fields.second == 0 &&
                              fields.fraction.find_first_not_of('0') == std::string_view::npos);
}

inline bool take_zone(std::string_view& text, Fields& fields) {
  fields.zoned = !text.empty();
  if (!fields.zoned || take(text, 'Z')) return true;
  const bool west = take(text, '-');
  int hours = 0;
  int minutes = 0;
  if (!(west || take(text, '+')) || !take_field(text, 0, 14, hours) || !take(text, ':') ||
      !take_field(text, 0, 59, minutes)) {
    return false;
  }
  fields.zone = (west ? -1 : 1) * (hours * 60 + minutes);
  return std::abs(fields.zone) <= kWidestZone;
}

inline bool read_fields(Primitive primitive, std::string_view text, Fields& fields) {
  const Layout layout = layout_of(primitive);
  if (primitive != Primitive::kTime && !take_date(text, layout, fields)) return false;
  if (primitive == Primitive::kDateTime && !take(text, 'T')) return false;
  return (!layout.time || take_time(text, fields)) && take_zone(text, fields) && text.empty();
}

Decimal seconds_of(const Fields& fields) {
  const auto within = [&](int year) {
    const std::int64_t days = days_before(year, fields.month) + fields.day - 1;
    return ((days * 24 + fields.hour) * 60 + fields.minute - fields.zone) * 60 + fields.second;
  };
  if (fields.year.size() == 4 && !fields.before_era) {
    return Decimal(within(fields.last_four_digits()));
  }
  const auto [cycles, year] =
      Decimal(DecimalView::trimmed(fields.before_era, fields.year, {})).divide(kYearsPerCycle);
  return cycles * kSecondsPerCycle +
         Decimal(within(static_cast<int>(year)) + (fields.before_era ? kLengthOfYearZero : 0));
}

std::string spell_zone(int zone) {
  if (zone == 0) return "Z";
  return fmt::format("{}{:02}:{:02}", zone < 0 ? '-' : '+', std::abs(zone) / 60,
                     std::abs(zone) % 60);
}

// The numbers of a duration as they are written, from years to seconds.
struct DurationFields {
  bool negative = false;
  std::array<std::string_view, 6> numbers;
  std::string_view fraction;
};

// Reads the date part or the time part, and tells whether it has any number.
bool take_duration_part(std::string_view& text, std::size_t first, DurationFields& fields) {
  constexpr std::string_view kUnits = "YMDHMS";
  const std::size_t size = text.size();
  for (std::size_t unit = first; unit < first + 3; ++unit) {
    std::string_view rest = text;
    const std::string_view number = take_digits(rest);
    std::string_view fraction;
    if (kUnits[unit] == 'S' && take(rest, '.')) {
      fraction = take_digits(rest);
      if (fraction.empty()) break;
    }
    if ((number.empty() && fraction.empty()) || !take(rest, kUnits[unit])) continue;
    fields.numbers[unit] = number;
    fields.fraction = fraction;
    text = rest;
  }
  return text.size() < size;
}

bool read_duration(std::string_view text, DurationFields& fields) {
  fields.negative = take(text, '-');
  if (!take(text, 'P')) return false;
  bool complete = take_duration_part(text, 0, fields);
  if (take(text, 'T')) complete = take_duration_part(text, 3, fields);
  return complete && text.empty();
}

}  // namespace

[[gnu::flatten]] bool is_moment(Primitive primitive, std::string_view text) {
  Fields fields;
  return read_fields(primitive, text, fields);
}

std::optional<Moment> parse_moment(Primitive primitive, std::string_view text) {
  Fields fields;
  if (!read_fields(primitive, text, fields)) return std::nullopt;
  if (primitive == Primitive::kTime) fields.hour %= 24;
  Moment moment{seconds_of(fields), fields.zoned};
  if (!fields.fraction.empty()) {
    moment.seconds = moment.seconds + Decimal(DecimalView::trimmed(false, {}, fields.fraction));
  }
  return moment;
}

std::partial_ordering compare(const Moment& left, const Moment& right) {
  if (left.zoned == right.zoned) return left.seconds <=> right.seconds;
  const Decimal doubt(kWidestShift);
  if (left.seconds + doubt < right.seconds) return std::partial_ordering::less;
  if (left.seconds - doubt > right.seconds) return std::partial_ordering::greater;
  return std::partial_ordering::unordered;
}

std::string spell_moment(Primitive primitive, const Decimal& local, std::optional<int> zone) {
  const Decimal gap(kLengthOfYearZero);
  const auto [cycles, seconds] = (local < gap ? local - gap : local).divide(kSecondsPerCycle);
  const std::int64_t days = seconds / kSecondsPerDay;
  int year = static_cast<int>(days / 366);
  while (days_before(year + 1, 1) <= days) ++year;
  int month = 1;
  while (days_before(year, month + 1) <= days) ++month;

  const Layout layout = layout_of(primitive);
  std::string text;
  if (layout.year) {
    const Decimal full_year = cycles * kYearsPerCycle + Decimal(year);
    text = fmt::format("{}{:0>4}", full_year.negative() ? "-" : "", full_year.view().whole);
  } else if (primitive != Primitive::kTime) {
    text = layout.month ? "-" : "--";
  }
  if (layout.month) text += fmt::format("-{:02}", month);
  if (layout.day) text += fmt::format("-{:02}", days - days_before(year, month) + 1);
  if (layout.time) {
    text += fmt::format("{}{:02}:{:02}:{:02}", layout.day ? "T" : "", seconds / 3600 % 24,
                        seconds / 60 % 60, seconds % 60);
    text += (local - local.floor()).text().substr(1);
  }
  return zone ? text + spell_zone(*zone) : text;
}

bool is_duration(std::string_view text) {
  DurationFields fields;
  return read_duration(text, fields);
}

std::array<std::int64_t, 4> lengths_of_months(int months) {
  constexpr std::array<int, 4> kStarts = {1696 * 12 + 8, 1697 * 12 + 1, 1903 * 12 + 2,
                                          1903 * 12 + 6};
  const auto days = [](int month) { return days_before(month / 12, month % 12 + 1); };
  std::array<std::int64_t, 4> lengths{};
  for (std::size_t i = 0; i < lengths.size(); ++i) {
    lengths[i] = (days(kStarts[i] + months) - days(kStarts[i])) * kSecondsPerDay;
  }
  return lengths;
}

std::optional<Duration> parse_duration(std::string_view text) {
  DurationFields fields;
  if (!read_duration(text, fields)) return std::nullopt;
  const auto number = [&](std::size_t unit, std::string_view fraction = {}) {
    return Decimal(DecimalView::trimmed(fields.negative, fields.numbers[unit], fraction));
  };
  const auto [cycles, months] = (number(0) * 12 + number(1)).divide(kMonthsPerCycle);
  const Decimal seconds = cycles * kSecondsPerCycle +
                          ((number(2) * 24 + number(3)) * 60 + number(4)) * 60 +
                          number(5, fields.fraction);
  const std::array<std::int64_t, 4> lengths = lengths_of_months(static_cast<int>(months));
  Duration duration;
  for (std::size_t i = 0; i < lengths.size(); ++i) {
    duration.lengths[i] = seconds + Decimal(lengths[i]);
  }
  return duration;
}

std::partial_ordering compare(const Duration& left, const Duration& right) {
  const std::strong_ordering order = left.lengths[0] <=> right.lengths[0];
  for (std::size_t i = 1; i < left.lengths.size(); ++i) {
    if ((left.lengths[i] <=> right.lengths[i]) != order) return std::partial_ordering::unordered;
  }
  return order;
}

std::string spell_duration(int months, const Decimal& seconds) {
  const auto part = [](const Decimal& number, char unit) {
    return number == Decimal() ? std::string() : number.text() + unit;
  };
  const Decimal size = seconds.negative() ? -seconds : seconds;
  const auto [days, rest] = size.divide(kSecondsPerDay);
  const std::string date = part(Decimal(std::abs(months) / 12), 'Y') +
                           part(Decimal(std::abs(months) % 12), 'M') + part(days, 'D');
  const std::string time = part(Decimal(rest / 3600), 'H') + part(Decimal(rest / 60 % 60), 'M') +
                           part(Decimal(rest % 60) + size - size.floor(), 'S');
  if (date.empty() && time.empty()) return "P0D";
  return (months < 0 || seconds.negative() ? "-P" : "P") + date + (time.empty() ? "" : "T") + time;
}

}  // namespace hedge::datatype
