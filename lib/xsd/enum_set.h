#pragma once

#include <cstdint>
#include <initializer_list>

namespace hedge::xsd {

// A set of the values of an enumeration that has at most 64.
template <class Enum>
class EnumSet {
 public:
  constexpr EnumSet() = default;
  constexpr EnumSet(std::initializer_list<Enum> members) {
    for (const Enum member : members) insert(member);
  }

  constexpr void insert(Enum member) { bits_ |= bit(member); }
  [[nodiscard]] constexpr bool contains(Enum member) const { return (bits_ & bit(member)) != 0; }
  [[nodiscard]] constexpr bool empty() const { return bits_ == 0; }
  [[nodiscard]] constexpr bool includes(EnumSet other) const { return (*this & other) == other; }

  friend constexpr EnumSet operator|(EnumSet left, EnumSet right) {
    left.bits_ |= right.bits_;
    return left;
  }
  friend constexpr EnumSet operator&(EnumSet left, EnumSet right) {
    left.bits_ &= right.bits_;
    return left;
  }
  constexpr bool operator==(const EnumSet&) const = default;
  [[nodiscard]] std::uint64_t hash() const { return bits_; }

 private:
  static constexpr std::uint64_t bit(Enum member) {
    return std::uint64_t{1} << static_cast<unsigned>(member);
  }

  std::uint64_t bits_ = 0;
};

}  // namespace hedge::xsd
