// Whole numbers of any size. One that fits a machine word is kept inline and costs an overflow
// check per operation; the others go to GMP.
#pragma once

#include <compare>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

namespace hedge::arith {

class Integer {
 public:
  Integer() = default;
  template <std::integral Builtin>
  Integer(Builtin value)  // NOLINT(google-explicit-constructor): numbers convert.
      : small_(static_cast<std::int64_t>(value)) {
    if (!std::in_range<std::int64_t>(value)) *this = from_unsigned(small_);
  }
  Integer(const Integer& other) : small_(other.small_), big_(other.big_) {
    if (big_ != nullptr) share();
  }
  Integer(Integer&& other) noexcept
      : small_(other.small_), big_(std::exchange(other.big_, nullptr)) {}
  Integer& operator=(Integer other) noexcept {
    small_ = other.small_;
    std::swap(big_, other.big_);
    return *this;
  }
  ~Integer() {
    if (big_ != nullptr) release();
  }

  // Decimal digits after an optional minus sign; nothing for any other text.
  [[nodiscard]] static std::optional<Integer> parse(std::string_view text);
  [[nodiscard]] std::string to_string() const;
  // Nothing if the number does not fit.
  [[nodiscard]] std::optional<std::int64_t> to_int64() const {
    return big_ == nullptr ? std::optional(small_) : std::nullopt;
  }
  // -1, 0 or 1.
  [[nodiscard]] int sign() const { return (small_ > 0 ? 1 : 0) - (small_ < 0 ? 1 : 0); }
  [[nodiscard]] std::size_t hash() const {
    return big_ == nullptr ? static_cast<std::size_t>(small_) : big_hash();
  }

  friend Integer operator+(const Integer& left, const Integer& right) {
    std::int64_t sum = 0;
    if (are_small(left, right) && !__builtin_add_overflow(left.small_, right.small_, &sum)) {
      return sum;
    }
    return compute(Operation::kAdd, left, right);
  }
  friend Integer operator-(const Integer& left, const Integer& right) {
    std::int64_t rest = 0;
    if (are_small(left, right) && !__builtin_sub_overflow(left.small_, right.small_, &rest)) {
      return rest;
    }
    return compute(Operation::kSubtract, left, right);
  }
  friend Integer operator*(const Integer& left, const Integer& right) {
    std::int64_t product = 0;
    if (are_small(left, right) && !__builtin_mul_overflow(left.small_, right.small_, &product)) {
      return product;
    }
    return compute(Operation::kMultiply, left, right);
  }
  // Without this, the built-in number could as well become a Term.
  template <std::integral Builtin>
  friend Integer operator*(const Integer& left, Builtin right) {
    return left * Integer(right);
  }
  Integer operator-() const { return Integer() - *this; }
  Integer& operator+=(const Integer& other) { return *this = *this + other; }
  Integer& operator-=(const Integer& other) { return *this = *this - other; }
  Integer& operator*=(const Integer& other) { return *this = *this * other; }

  friend bool operator==(const Integer& left, const Integer& right) {
    return are_small(left, right) ? left.small_ == right.small_ : compare(left, right) == 0;
  }
  friend std::strong_ordering operator<=>(const Integer& left, const Integer& right) {
    return are_small(left, right) ? left.small_ <=> right.small_ : compare(left, right) <=> 0;
  }

  friend Integer floor_divide(const Integer& dividend, const Integer& divisor);
  friend Integer gcd(const Integer& left, const Integer& right);

 private:
  struct Big;
  class View;
  enum class Operation : std::uint8_t { kAdd, kSubtract, kMultiply, kFloorDivide, kGcd };

  static bool are_small(const Integer& left, const Integer& right) {
    return left.big_ == nullptr && right.big_ == nullptr;
  }
  static Integer from_unsigned(std::int64_t wrapped);
  static Integer adopt(Big* big);
  static Integer compute(Operation operation, const Integer& left, const Integer& right);
  static int compare(const Integer& left, const Integer& right);
  [[nodiscard]] std::size_t big_hash() const;
  void share() const;
  void release() const;

  std::int64_t small_ = 0;  // The value, or the sign of a big one.
  Big* big_ = nullptr;      // Immutable and shared; null whenever the value fits.
};

// The divisor is not zero.
[[nodiscard]] Integer floor_divide(const Integer& dividend, const Integer& divisor);
[[nodiscard]] Integer ceiling_divide(const Integer& dividend, const Integer& divisor);
// Rounds halves up.
[[nodiscard]] Integer nearest_divide(const Integer& dividend, const Integer& divisor);
// It has the sign of the divisor.
[[nodiscard]] Integer modulo(const Integer& dividend, const Integer& divisor);

// None of these is negative.
[[nodiscard]] Integer gcd(const Integer& left, const Integer& right);
[[nodiscard]] Integer lcm(const Integer& left, const Integer& right);
[[nodiscard]] inline Integer abs(const Integer& value) { return value.sign() < 0 ? -value : value; }

}  // namespace hedge::arith
