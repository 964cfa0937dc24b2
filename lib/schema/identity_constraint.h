// XML Schema's unique, key and keyref, with their paths resolved to name classes.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "base/diagnostic.h"
#include "base/ids.h"
#include "schema/name_class.h"

namespace hedge::schema {

using ConstraintId = Id<struct ConstraintTag>;

struct KeyPath {
  enum class Start : std::uint8_t { kSelf, kSelfOrDescendant };  // The latter is `.//`.

  Start start = Start::kSelf;
  std::vector<NameClass> children;     // The `.` steps are left out.
  std::optional<NameClass> attribute;  // Only in a field.

  bool operator==(const KeyPath&) const = default;
};

struct KeyExpression {
  std::vector<KeyPath> alternatives;
  std::string text;  // As written, for messages.
};

struct IdentityConstraint {
  enum class Kind : std::uint8_t { kUnique, kKey, kKeyRef };

  Kind kind = Kind::kUnique;
  ExpandedName name;
  KeyExpression selector;
  std::vector<KeyExpression> fields;
  ConstraintId referenced;  // For a keyref.
  SourcePosition position;
};

}  // namespace hedge::schema
