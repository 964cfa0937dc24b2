// Spells name classes, values and datatypes as docs/ha-format.md describes them.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "base/budget.h"
#include "convert/naming.h"
#include "convert/type_parts.h"
#include "relaxng/syntax.h"

namespace hedge::convert {

class HaTerms {
 public:
  enum class NameRole : std::uint8_t { kElement, kAttribute };

  HaTerms(const schema::Schema& schema, Budget& budget);

  std::string name(const ExpandedName& name, NameRole role);
  std::string names(const schema::NameClass& names, NameRole role);
  // `text` in quotes, with any QNames that `type` finds in it under our prefixes.
  std::string value(std::string_view text, const datatype::Datatype& type,
                    const NamespaceScope& scope);
  // It may be an operand. A long type gets a definition, which is named after `owner` if need be.
  std::string type(const datatype::DatatypeRef& type, std::string_view owner);

  // The statements that must come before all that has been spelled.
  [[nodiscard]] std::string declarations() const;

 private:
  std::string names(const relaxng::Node& node, NameRole role);
  std::string restricted(const datatype::Datatype& type, std::string_view owner);
  std::string base(const datatype::Description& type, std::string_view owner);
  std::string define(const std::string& text, std::string_view hint);

  Budget& budget_;
  schema::NameMatching matching_;
  Prefixes prefixes_;
  std::string default_namespace_;
  UniqueNames type_names_;
  TypeNames spelled_;
  std::string definitions_;
};

}  // namespace hedge::convert
