// Finitely many values that stand for all. Comparisons with some constants cut an ordered type
// into regions within which every comparison comes out alike; a landmark lies in each.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "base/budget.h"
#include "datatype/model.h"

namespace hedge::datatype {

// Texts of `primitive`, the plainest first, with at least one in each region. For float and double
// the constants are Decimals, which the numbers as written are compared with.
std::vector<std::string> landmarks(Primitive primitive, std::span<const OrderedValue> constants,
                                   Budget& budget);

// Where rounding to float or double turns from `value` to its neighbour on that side. Nothing if
// there is no neighbour.
std::optional<Decimal> rounding_edge(Primitive primitive, double value, Side side);

// The longest time from one value of a calendar type to the next; a second if it has times.
std::int64_t period_of(Primitive primitive);

}  // namespace hedge::datatype
