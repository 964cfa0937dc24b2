#include "arith/term.h"

#include <algorithm>

namespace hedge::arith {
namespace {

bool is_zero(const Summand& summand) { return summand.coefficient.sign() == 0; }

}  // namespace

Term::Term(std::vector<Summand> summands, Integer constant) : constant_(std::move(constant)) {
  std::sort(summands.begin(), summands.end(), [](const Summand& left, const Summand& right) {
    return left.variable < right.variable;
  });
  for (Summand& summand : summands) {
    if (!summands_.empty() && summands_.back().variable == summand.variable) {
      summands_.back().coefficient += summand.coefficient;
    } else {
      summands_.push_back(std::move(summand));
    }
  }
  std::erase_if(summands_, is_zero);
}

Integer Term::coefficient(VariableId variable) const {
  const auto place =
      std::partition_point(summands_.begin(), summands_.end(),
                           [variable](const Summand& one) { return one.variable < variable; });
  return place != summands_.end() && place->variable == variable ? place->coefficient : 0;
}

Integer Term::content() const {
  Integer divisor;
  for (const Summand& summand : summands_) {
    divisor = gcd(divisor, summand.coefficient);
    if (divisor == 1) break;
  }
  return divisor;
}

Term& Term::add(const Integer& factor, const Term& other) {
  if (&other == this) return *this *= factor + 1;
  constant_ += factor * other.constant_;
  if (factor == 0 || other.is_constant()) return *this;
  std::vector<Summand> merged;
  merged.reserve(summands_.size() + other.summands_.size());
  auto own = summands_.begin();
  for (const auto& [variable, coefficient] : other.summands_) {
    while (own != summands_.end() && own->variable < variable) merged.push_back(std::move(*own++));
    Integer sum = factor * coefficient;
    if (own != summands_.end() && own->variable == variable) sum += (own++)->coefficient;
    if (sum.sign() != 0) merged.push_back({variable, std::move(sum)});
  }
  std::move(own, summands_.end(), std::back_inserter(merged));
  summands_ = std::move(merged);
  return *this;
}

Term& Term::operator*=(const Integer& factor) {
  if (factor == 1) return *this;
  if (factor == 0) summands_.clear();
  for (Summand& summand : summands_) summand.coefficient *= factor;
  constant_ *= factor;
  return *this;
}

Term& Term::divide(const Integer& divisor) {
  if (divisor == 1) return *this;
  for (Summand& summand : summands_) {
    summand.coefficient = floor_divide(summand.coefficient, divisor);
  }
  std::erase_if(summands_, is_zero);
  constant_ = floor_divide(constant_, divisor);
  return *this;
}

Term& Term::substitute(VariableId variable, const Term& value) {
  const Integer factor = coefficient(variable);
  return factor == 0 ? *this : add(factor, value - variable);
}

Term operator+(Term left, const Term& right) { return std::move(left += right); }
Term operator-(Term left, const Term& right) { return std::move(left -= right); }
Term operator-(Term term) { return std::move(term *= -1); }
Term operator*(const Integer& factor, Term term) { return std::move(term *= factor); }

Integer Model::operator[](VariableId variable) const {
  const auto found = values_.find(variable);
  return found == values_.end() ? 0 : found->second;
}

Integer Model::value_of(const Term& term) const {
  Integer sum = term.constant();
  for (const auto& [variable, coefficient] : term.summands())
    sum += coefficient * (*this)[variable];
  return sum;
}

}  // namespace hedge::arith
