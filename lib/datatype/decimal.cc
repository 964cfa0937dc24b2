#include "datatype/decimal.h"

#include <algorithm>
#include <array>
#include <charconv>

namespace hedge::datatype {
namespace {

constexpr std::size_t kWidestFactor = 18;

Decimal parsed(std::string_view text) {
  return Decimal(parse_decimal(text).value_or(DecimalView()));
}

}  // namespace

Count to_count(std::string_view digits) {
  Count count = 0;
  for (const char digit : digits) {
    count = add_counts(multiply_counts(count, 10), static_cast<Count>(digit - '0'));
  }
  return count;
}

std::string to_string(const DecimalView& number) {
  std::string text = number.negative ? "-" : "";
  text += number.whole.empty() ? "0" : number.whole;
  if (!number.fraction.empty()) text.append(".").append(number.fraction);
  return text;
}

Decimal::Decimal(std::int64_t number) : Decimal(parsed(std::to_string(number))) {}

Decimal Decimal::exactly(double number) {
  constexpr int kMostPlaces = 1074;
  std::array<char, 1400> text{};
  const auto written = std::to_chars(text.data(), text.data() + text.size(), number,
                                     std::chars_format::fixed, kMostPlaces);
  return parsed(std::string_view(text.data(), written.ptr));
}

Decimal Decimal::unit(std::size_t places) {
  return from_digits(false, std::string(places, '0') + '1', places);
}

std::string Decimal::digits(std::size_t whole_width, std::size_t places) const {
  std::string all(whole_width - whole_.size(), '0');
  all.append(whole_).append(fraction_).append(places - fraction_.size(), '0');
  return all;
}

Decimal Decimal::from_digits(bool negative, std::string_view digits, std::size_t places) {
  const std::size_t point = digits.size() - places;
  return Decimal(DecimalView::trimmed(negative, digits.substr(0, point), digits.substr(point)));
}

Decimal Decimal::operator-() const {
  return Decimal(DecimalView::trimmed(!negative_, whole_, fraction_));
}

Decimal Decimal::operator+(const Decimal& other) const {
  const std::size_t width = std::max(whole_.size(), other.whole_.size()) + 1;
  const std::size_t scale = std::max(places(), other.places());
  std::string larger = digits(width, scale);
  std::string smaller = other.digits(width, scale);
  const bool negative = larger < smaller ? other.negative_ : negative_;
  if (larger < smaller) larger.swap(smaller);
  const int direction = negative_ == other.negative_ ? 1 : -1;
  int carry = 0;
  for (std::size_t at = larger.size(); at-- > 0;) {
    const int sum = larger[at] - '0' + direction * (smaller[at] - '0') + carry;
    carry = sum < 0 ? -1 : sum / 10;
    larger[at] = static_cast<char>('0' + sum - 10 * carry);
  }
  return from_digits(negative, larger, scale);
}

Decimal Decimal::operator*(std::uint64_t factor) const {
  std::string product = digits(whole_.size() + kWidestFactor, places());
  std::uint64_t carry = 0;
  for (std::size_t at = product.size(); at-- > 0;) {
    carry += static_cast<std::uint64_t>(product[at] - '0') * factor;
    product[at] = static_cast<char>('0' + carry % 10);
    carry /= 10;
  }
  return from_digits(negative_, product, places());
}

Decimal::Division Decimal::divide(std::int64_t divisor) const {
  std::string quotient = floor().whole_;
  std::int64_t remainder = 0;
  for (char& digit : quotient) {
    remainder = remainder * 10 + (digit - '0');
    digit = static_cast<char>('0' + remainder / divisor);
    remainder %= divisor;
  }
  const Decimal truncated = from_digits(negative_, quotient, 0);
  if (!negative_ || remainder == 0) return {truncated, remainder};
  return {truncated - Decimal(1), divisor - remainder};
}

Decimal Decimal::half() const {
  const Decimal fivefold = *this * 5;
  const std::string all = fivefold.digits(fivefold.whole_.size() + 1, fivefold.places());
  return from_digits(negative_, all, fivefold.places() + 1);
}

Decimal Decimal::floor(std::size_t places) const {
  if (fraction_.size() <= places) return *this;
  const Decimal truncated(
      DecimalView::trimmed(negative_, whole_, std::string_view(fraction_).substr(0, places)));
  return negative_ ? truncated - unit(places) : truncated;
}

Decimal number_between(const Decimal& low, const Decimal& high) {
  if (low.negative() && high > Decimal()) return {};
  const bool mirrored = low.negative();
  const Decimal near = mirrored ? -high : low;
  const Decimal far = mirrored ? -low : high;
  // Growing steps keep this fast for neighbours that agree in a thousand digits.
  for (std::size_t places = 0;; places += 1 + places / 8) {
    const Decimal next = near.floor(places) + Decimal::unit(places);
    if (next < far) return mirrored ? -next : next;
  }
}

}  // namespace hedge::datatype
