#include "arith/integer.h"

#include <gmp.h>

#include <algorithm>
#include <atomic>
#include <memory>
#include <numeric>

namespace hedge::arith {

static_assert(sizeof(long) == sizeof(std::int64_t) && sizeof(mp_limb_t) == sizeof(std::int64_t));

struct Integer::Big {
  Big() { mpz_init(value); }
  Big(const Big&) = delete;
  Big& operator=(const Big&) = delete;
  ~Big() { mpz_clear(value); }

  mpz_t value;
  std::atomic<std::size_t> owners = 1;
};

namespace {

std::uint64_t magnitude(std::int64_t value) {
  const auto bits = static_cast<std::uint64_t>(value);
  return value < 0 ? 0 - bits : bits;
}

}  // namespace

// Shows any Integer to GMP, without allocating.
class Integer::View {
 public:
  explicit View(const Integer& number)
      : limb_(magnitude(number.small_)),
        value_(number.big_ != nullptr ? number.big_->value
                                      : mpz_roinit_n(small_, &limb_, number.sign())) {}
  View(const View&) = delete;
  View& operator=(const View&) = delete;

  [[nodiscard]] mpz_srcptr get() const { return value_; }

 private:
  mp_limb_t limb_;
  mpz_t small_;
  mpz_srcptr value_;
};

Integer Integer::adopt(Big* big) {
  std::unique_ptr<Big> owned(big);
  if (mpz_fits_slong_p(big->value) != 0) return mpz_get_si(big->value);
  Integer result = mpz_sgn(big->value);
  result.big_ = owned.release();
  return result;
}

Integer Integer::from_unsigned(std::int64_t wrapped) {
  auto* big = new Big;
  mpz_set_ui(big->value, static_cast<std::uint64_t>(wrapped));
  return adopt(big);
}

void Integer::share() const { ++big_->owners; }

void Integer::release() const {
  if (--big_->owners == 0) delete big_;
}

std::optional<Integer> Integer::parse(std::string_view text) {
  const std::string_view digits = text.substr(text.starts_with('-') ? 1 : 0);
  const auto is_digit = [](char character) { return character >= '0' && character <= '9'; };
  if (digits.empty() || !std::all_of(digits.begin(), digits.end(), is_digit)) return std::nullopt;
  const std::string terminated(text);
  auto* big = new Big;
  mpz_set_str(big->value, terminated.c_str(), 10);
  return adopt(big);
}

std::string Integer::to_string() const {
  if (big_ == nullptr) return std::to_string(small_);
  std::string text(mpz_sizeinbase(big_->value, 10) + 2, '\0');
  mpz_get_str(text.data(), 10, big_->value);
  text.resize(text.find('\0'));
  return text;
}

std::size_t Integer::big_hash() const {
  constexpr std::uint64_t kLargePrime = (std::uint64_t{1} << 61U) - 1;
  return mpz_fdiv_ui(big_->value, kLargePrime);
}

int Integer::compare(const Integer& left, const Integer& right) {
  return mpz_cmp(View(left).get(), View(right).get());
}

Integer Integer::compute(Operation operation, const Integer& left, const Integer& right) {
  using Routine = void (*)(mpz_ptr, mpz_srcptr, mpz_srcptr);
  static constexpr Routine kRoutines[] = {mpz_add, mpz_sub, mpz_mul, mpz_fdiv_q, mpz_gcd};
  auto* big = new Big;
  kRoutines[static_cast<std::size_t>(operation)](big->value, View(left).get(), View(right).get());
  return adopt(big);
}

Integer floor_divide(const Integer& dividend, const Integer& divisor) {
  if (!Integer::are_small(dividend, divisor)) {
    return Integer::compute(Integer::Operation::kFloorDivide, dividend, divisor);
  }
  if (divisor.small_ == -1) return -dividend;  // The one quotient that can overflow.
  const std::int64_t rest = dividend.small_ % divisor.small_;
  const bool was_rounded_up = rest != 0 && (rest < 0) != (divisor.small_ < 0);
  return dividend.small_ / divisor.small_ - (was_rounded_up ? 1 : 0);
}

Integer ceiling_divide(const Integer& dividend, const Integer& divisor) {
  return -floor_divide(-dividend, divisor);
}

Integer nearest_divide(const Integer& dividend, const Integer& divisor) {
  return floor_divide(2 * dividend + divisor, 2 * divisor);
}

Integer modulo(const Integer& dividend, const Integer& divisor) {
  return dividend - divisor * floor_divide(dividend, divisor);
}

Integer gcd(const Integer& left, const Integer& right) {
  if (!Integer::are_small(left, right)) {
    return Integer::compute(Integer::Operation::kGcd, left, right);
  }
  return std::gcd(magnitude(left.small_), magnitude(right.small_));
}

Integer lcm(const Integer& left, const Integer& right) {
  if (left == 0 || right == 0) return 0;
  return abs(floor_divide(left, gcd(left, right)) * right);
}

}  // namespace hedge::arith
