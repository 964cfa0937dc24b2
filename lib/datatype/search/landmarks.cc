#include "datatype/search/landmarks.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <map>

#include "base/sorted_set.h"

namespace hedge::datatype {
namespace {

constexpr std::size_t kLongestPlainNumber = 20;

using Texts = std::vector<std::string>;

// Each point, and one in each gap and beyond each end.
std::vector<Decimal> points_and_gaps(std::vector<Decimal> points) {
  const SortedSet<Decimal> sorted(std::move(points));
  if (sorted.empty()) return {Decimal(1)};
  std::vector<Decimal> all = {sorted.values().front().floor() - Decimal(1)};
  for (const Decimal& point : sorted) {
    if (all.size() > 1) all.push_back(number_between(all.back(), point));
    all.push_back(point);
  }
  all.push_back(all.back().floor() + Decimal(1));
  return all;
}

Texts real_landmarks(std::span<const OrderedValue> constants) {
  std::vector<Decimal> edges;
  for (const OrderedValue& constant : constants) edges.push_back(std::get<Decimal>(constant));
  Texts texts;
  for (const Decimal& number : points_and_gaps(std::move(edges))) {
    const DecimalView view = number.view();
    if (view.whole.size() + view.fraction.size() <= kLongestPlainNumber) {
      texts.insert(texts.end(), {number.text(), number.text() + "E0"});
      continue;
    }
    std::string digits = std::string(view.whole).append(view.fraction);
    const std::size_t kept = digits.find_last_not_of('0') + 1;
    const auto exponent = static_cast<long>(view.whole.size()) - static_cast<long>(kept);
    digits.resize(kept);
    texts.push_back(to_string(DecimalView::trimmed(view.negative, digits, {})) + 'E' +
                    std::to_string(exponent));
  }
  std::stable_sort(texts.begin(), texts.end(),
                   [](auto& left, auto& right) { return left.size() < right.size(); });
  return texts;
}

// Adds the values of a calendar type that are nearest to an instant, on each side and at it.
class MomentLandmarks {
 public:
  MomentLandmarks(Primitive primitive, Decimal tiny)
      : primitive_(primitive), tiny_(std::move(tiny)) {}

  void surround(const Decimal& instant) {
    if (period_of(primitive_) == 1) return surround_densely(instant);
    Decimal local = start_of_value(start_of_value(instant) - Decimal(1));
    for (int count = 0; count < 4; ++count) {
      plain_.push_back(spell_moment(primitive_, local));
      zoned_.push_back(spell_moment(primitive_, local, 0));
      // The zone that brings this value to the instant, or as near as zones can.
      const Decimal shift =
          std::clamp(local - instant, Decimal(-2 * kWidestShift), Decimal(2 * kWidestShift));
      const int minutes = std::stoi(shift.divide(60).quotient.text());
      for (const int zone : {minutes, minutes - 1, minutes + 1}) {
        odd_.push_back(
            spell_moment(primitive_, local, std::clamp(zone, -kWidestZone, kWidestZone)));
      }
      local = start_of_value(local + Decimal(period_of(primitive_)));
    }
  }

  Texts texts() && {
    plain_.insert(plain_.end(), zoned_.begin(), zoned_.end());
    plain_.insert(plain_.end(), odd_.begin(), odd_.end());
    return std::move(plain_);
  }

 private:
  // For the types without a year this wraps around, which only adds harmless landmarks.
  [[nodiscard]] Decimal start_of_value(const Decimal& instant) const {
    return parse_moment(primitive_, spell_moment(primitive_, instant)).value_or(Moment()).seconds;
  }

  void surround_densely(const Decimal& instant) {
    for (const Decimal& step : {Decimal(), Decimal(1), Decimal(-1), tiny_, -tiny_}) {
      const Decimal near = instant + step;
      const bool is_plain = step.places() == 0;
      (is_plain ? plain_ : odd_).push_back(spell_moment(primitive_, near));
      (is_plain ? zoned_ : odd_).push_back(spell_moment(primitive_, near, 0));
      // Only with a zone does a time reach into the days before and after.
      for (const int zone : {-kWidestZone, kWidestZone}) {
        odd_.push_back(spell_moment(primitive_, near + Decimal(std::int64_t{zone} * 60), zone));
      }
    }
  }

  Primitive primitive_;
  Decimal tiny_;
  Texts plain_;
  Texts zoned_;
  Texts odd_;
};

Texts moment_landmarks(Primitive primitive, std::span<const OrderedValue> constants,
                       Budget& budget) {
  std::size_t places = 0;
  for (const OrderedValue& constant : constants) {
    places = std::max(places, std::get<Moment>(constant).seconds.places());
  }
  MomentLandmarks found(primitive, Decimal::unit(places + 1));
  for (const std::int64_t shift : {std::int64_t{0}, -kWidestShift, kWidestShift}) {
    for (const OrderedValue& constant : constants) {
      budget.tick();
      found.surround(std::get<Moment>(constant).seconds + Decimal(shift));
    }
  }
  return std::move(found).texts();
}

// The four lengths of a duration differ from each other by amounts that depend only on its months.
// For each such profile, the fewest months that have it leave the most room for the seconds.
std::vector<int> telling_months(int direction) {
  std::map<std::array<std::int64_t, 4>, int> fewest;
  for (int count = 0; count < kMonthsPerCycle; ++count) {
    std::array<std::int64_t, 4> profile = lengths_of_months(direction * count);
    const std::int64_t first = profile[0];
    for (std::int64_t& length : profile) length -= first;
    fewest.try_emplace(profile, direction * count);
  }
  std::vector<int> months;
  months.reserve(fewest.size());
  for (const auto& [profile, count] : fewest) months.push_back(count);
  return months;
}

Texts duration_landmarks(std::span<const OrderedValue> constants, Budget& budget) {
  Texts texts;
  static const std::vector<int> forwards = telling_months(1);
  static const std::vector<int> backwards = telling_months(-1);
  for (const int direction : {1, -1}) {
    for (const int months : direction > 0 ? forwards : backwards) {
      const std::array<std::int64_t, 4> lengths = lengths_of_months(months);
      std::vector<Decimal> points = {Decimal()};
      for (const OrderedValue& constant : constants) {
        for (std::size_t i = 0; i < lengths.size(); ++i) {
          points.push_back(std::get<Duration>(constant).lengths[i] - Decimal(lengths[i]));
        }
      }
      for (const Decimal& seconds : points_and_gaps(std::move(points))) {
        budget.tick();
        if (seconds == Decimal() || seconds.negative() == (direction < 0)) {
          texts.push_back(spell_duration(months, seconds));
        }
      }
    }
  }
  std::stable_sort(texts.begin(), texts.end(), [](auto& left, auto& right) {
    return std::pair(left[0] == '-', left.size()) < std::pair(right[0] == '-', right.size());
  });
  return texts;
}

template <class Real>
std::optional<Decimal> edge_above(Real value) {
  constexpr Real kMost = std::numeric_limits<Real>::max();
  const Real next = std::nextafter(value, std::numeric_limits<Real>::infinity());
  if (!(next > value)) return std::nullopt;
  // For rounding, infinity is one more step beyond the largest number.
  const auto exactly = [&](Real number) {
    if (std::isfinite(number)) return Decimal::exactly(number);
    const Decimal beyond =
        Decimal::exactly(kMost) * 2 - Decimal::exactly(std::nextafter(kMost, Real{0}));
    return number > 0 ? beyond : -beyond;
  };
  return (exactly(value) + exactly(next)).half();
}

}  // namespace

std::int64_t period_of(Primitive primitive) {
  switch (primitive) {
    case Primitive::kDateTime:
    case Primitive::kTime: return 1;
    case Primitive::kGYear: return 366 * kSecondsPerDay;
    case Primitive::kGYearMonth:
    case Primitive::kGMonth: return 31 * kSecondsPerDay;
    default: return kSecondsPerDay;
  }
}

std::vector<std::string> landmarks(Primitive primitive, std::span<const OrderedValue> constants,
                                   Budget& budget) {
  if (is_real(primitive)) return real_landmarks(constants);
  if (primitive == Primitive::kDuration) return duration_landmarks(constants, budget);
  return moment_landmarks(primitive, constants, budget);
}

std::optional<Decimal> rounding_edge(Primitive primitive, double value, Side side) {
  if (side == Side::kLower) value = -value;
  std::optional<Decimal> edge =
      primitive == Primitive::kFloat ? edge_above(static_cast<float>(value)) : edge_above(value);
  if (edge && side == Side::kLower) edge = -*edge;
  return edge;
}

}  // namespace hedge::datatype
