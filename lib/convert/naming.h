// Names for what the writers define: namespace prefixes, and the parts of models that they share.
#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <span>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "schema/schema.h"

namespace hedge::convert {

// `items` with `separator` between them.
std::string join(const std::vector<std::string>& items, std::string_view separator);

class UniqueNames {
 public:
  // A name without a colon that has not been given yet: `hint` less any prefix or namespace, or
  // `fallback` if that is no name, with a number if it needs one.
  std::string give(std::string_view hint, std::string_view fallback);

 private:
  std::unordered_map<std::string, std::size_t> times_asked_;
};

// Gives each namespace a prefix, that of the source if it has one.
class Prefixes {
 public:
  explicit Prefixes(const std::vector<schema::PrefixBinding>& preferred);

  const std::string& of(const std::string& uri);
  // `prefix:local`, or `local` for a name in `unprefixed`.
  std::string spell(const ExpandedName& name, std::string_view unprefixed);
  // `text`, with the QNames that `scope` gives a namespace spelled in that way.
  std::string respell(std::string_view text, const NamespaceScope& scope,
                      std::string_view unprefixed);

  // Those that `of` has given, but for `xml`.
  [[nodiscard]] const std::vector<schema::PrefixBinding>& used() const { return used_; }

 private:
  UniqueNames names_;
  std::map<std::string, std::string> preferred_;
  std::map<std::string, std::string> given_;
  std::vector<schema::PrefixBinding> used_;
};

enum class Placement : std::uint8_t { kUnused, kInPlace, kDefinition };

// Of the expressions under `roots`, those that are used twice and are not small get a definition.
// That keeps a text linear in the size of the store.
IdVector<word::ExprId, Placement> place_parts(const word::Expressions& store,
                                              std::span<const word::ExprId> roots);

// What to call the definition of an element type: its local name, or else that of its content.
std::string name_hint(const schema::Schema& schema, schema::ElementId element);

}  // namespace hedge::convert
