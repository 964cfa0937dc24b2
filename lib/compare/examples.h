// Documents made from a schema. Each has passed our validator, IDs and keys included. When none
// can be made or refuted, these throw LimitReached with the reason.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "base/budget.h"
#include "base/diagnostic.h"
#include "schema/schema.h"

namespace hedge::compare {

// A document with the fewest nodes; nothing if the schema is empty.
[[nodiscard]] std::optional<std::string> smallest_document(const schema::Schema& schema,
                                                           Budget& budget);

// `count` documents that depend only on the schema and `seed`; none if the schema is empty.
[[nodiscard]] std::vector<std::string> random_documents(const schema::Schema& schema,
                                                        std::size_t count, std::uint64_t seed,
                                                        Budget& budget);

// Warns of declared elements that no document can use, and of a schema without any document.
void warn_of_unusable_types(const schema::Schema& schema, Diagnostics& diagnostics, Budget& budget);

}  // namespace hedge::compare
