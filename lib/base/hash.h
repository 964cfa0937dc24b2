#pragma once

#include <cstddef>
#include <functional>
#include <string_view>
#include <tuple>
#include <type_traits>

namespace hedge {

constexpr std::size_t mix_hash(std::size_t seed, std::size_t value) {
  const std::size_t product = (seed ^ value) * 0x9E3779B97F4A7C15ULL + 1;
  return product ^ (product >> 29U);
}

// Hashes strings, ranges, pairs and tuples, types with a `hash()` member, and whatever std::hash
// knows. All kinds of string hash alike, so a table of strings can be searched with a view.
struct Hash {
  using is_transparent = void;

  template <class Value>
  std::size_t operator()(const Value& value) const {
    if constexpr (requires { value.hash(); }) {
      return value.hash();
    } else if constexpr (std::is_convertible_v<const Value&, std::string_view>) {
      return std::hash<std::string_view>()(value);
    } else if constexpr (requires { value.begin(); }) {
      // From 0, a number and a range of just that number would hash alike, and cancel in a pair.
      std::size_t seed = 0x243F6A8885A308D3ULL;
      for (const auto& item : value) seed = mix_hash(seed, (*this)(item));
      return seed;
    } else if constexpr (requires { std::tuple_size<Value>::value; }) {
      return std::apply([](const auto&... parts) { return Hash::of(parts...); }, value);
    } else {
      return std::hash<Value>()(value);
    }
  }

  template <class... Parts>
  static std::size_t of(const Parts&... parts) {
    std::size_t seed = 0;
    ((seed = mix_hash(seed, Hash()(parts))), ...);
    return seed;
  }
};

}  // namespace hedge
