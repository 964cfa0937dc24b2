// Reads the namespace declarations, names and name classes of `.ha` and `.btt` files.
#pragma once

#include <memory>
#include <vector>

#include "base/budget.h"
#include "base/lexer.h"
#include "datatype/description.h"
#include "schema/schema.h"

namespace hedge::ha {

// Only an element's name takes the default namespace.
enum class NameRole : std::uint8_t { kElement, kAttribute };

class NameReader {
 public:
  NameReader(Lexer& lexer, Budget& budget) : lexer_(lexer), budget_(budget) {}

  // Reads a `namespace`, `default namespace` or `names literal` statement, if one comes next.
  bool accept_statement();

  schema::NameClass name_class(NameRole role);
  ExpandedName single_name(NameRole role);

  [[nodiscard]] schema::NameMatching matching() const { return matching_; }
  // The declarations so far. Later ones do not change it.
  [[nodiscard]] const std::shared_ptr<const datatype::Bindings>& scope() const { return scope_; }
  [[nodiscard]] std::vector<schema::PrefixBinding> prefixes() const;

 private:
  void read_binding(std::string_view prefix);
  schema::NameClass combination(NameRole role);
  schema::NameClass in_braces();
  schema::NameClass prefixed(NameRole role);

  Lexer& lexer_;
  Budget& budget_;
  std::shared_ptr<const datatype::Bindings> scope_ = std::make_shared<datatype::Bindings>();
  schema::NameMatching matching_ = schema::NameMatching::kExpanded;
  bool has_read_name_ = false;
};

}  // namespace hedge::ha
