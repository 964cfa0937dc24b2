// Questions about datatypes as sets of strings: emptiness, inclusion, examples, differences.
//
// Strings are made of XML characters and are taken before any handling of white space. Each one
// that is handed out has been checked with `accepts`, and is as short and plain as could be found.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <variant>
#include <vector>

#include "base/budget.h"
#include "datatype/datatype.h"
#include "datatype/description.h"

namespace hedge::datatype {

// A found text never relies on a default namespace: a QName without a prefix is in no namespace.
// If that matters, `bindings` binds the empty prefix to "".
using Found = Literal;
struct None {};  // Proved.
struct Unknown {
  std::string reason;
};
using Finding = std::variant<Found, None, Unknown>;

// A string that all of `inside` accept and none of `outside` does.
[[nodiscard]] Finding find_string(std::span<const DatatypeRef> inside,
                                  std::span<const DatatypeRef> outside, Budget& budget);

// A string of `smaller` that `larger` does not accept; None means inclusion.
[[nodiscard]] Finding find_difference(const DatatypeRef& smaller, const DatatypeRef& larger,
                                      Budget& budget);

// Member `index`, from 0, of a fixed series of strings of `type` with distinct values. The first
// is not blank unless it must be. None if there are no more values.
[[nodiscard]] Finding example(const DatatypeRef& type, std::size_t index, Budget& budget);

// A string of `type` that depends only on `seed`.
[[nodiscard]] Finding sample(const DatatypeRef& type, std::uint64_t seed, Budget& budget);

// True only if any two strings that both types accept are equal as values of `left` exactly when
// they are as values of `right`, so that a key means the same under either.
[[nodiscard]] bool compare_values_alike(const Datatype& left, const Datatype& right);

// How `now` differs from `before`, such as `maxInclusive is 99, was 999` or `value "x" was
// removed`. Given a `witness` that only `before` accepts, it tells the changes that reject it.
[[nodiscard]] std::string describe_change(const Datatype& before, const Datatype& now,
                                          const Literal* witness = nullptr);

}  // namespace hedge::datatype
