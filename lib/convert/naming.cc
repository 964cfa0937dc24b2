#include "convert/naming.h"

#include <fmt/core.h>

#include "base/unicode.h"
#include "relaxng/syntax.h"

namespace hedge::convert {

using word::ExprId;

std::string join(const std::vector<std::string>& items, std::string_view separator) {
  std::string text;
  for (const std::string& item : items) text.append(&item == items.data() ? "" : separator) += item;
  return text;
}

std::string UniqueNames::give(std::string_view hint, std::string_view fallback) {
  hint.remove_prefix(hint.find_last_of(":}") + 1);
  std::string stem(relaxng::is_schema_ncname(hint) ? hint : fallback);
  std::size_t& times = times_asked_[stem];
  if (times++ == 0) return stem;
  while (true) {
    std::string numbered = fmt::format("{}-{}", stem, times);
    if (times_asked_.emplace(numbered, 1).second) return numbered;
    ++times;
  }
}

Prefixes::Prefixes(const std::vector<schema::PrefixBinding>& preferred) {
  given_.emplace(kXmlNamespace, names_.give("xml", {}));
  names_.give("xmlns", {});
  for (const schema::PrefixBinding& binding : preferred) {
    if (!binding.prefix.empty()) preferred_.emplace(binding.uri, binding.prefix);
  }
  preferred_.emplace(kXsiNamespace, "xsi");
  preferred_.emplace(kXsdNamespace, "xs");
  preferred_.emplace("", "local");
}

const std::string& Prefixes::of(const std::string& uri) {
  const auto [entry, is_new] = given_.try_emplace(uri);
  if (is_new) {
    entry->second = names_.give(preferred_[uri], "ns");
    used_.push_back({entry->second, uri});
  }
  return entry->second;
}

std::string Prefixes::spell(const ExpandedName& name, std::string_view unprefixed) {
  return name.uri == unprefixed ? name.local : of(name.uri) + ':' + name.local;
}

std::string Prefixes::respell(std::string_view text, const NamespaceScope& scope,
                              std::string_view unprefixed) {
  std::string result;
  for (const std::string_view token : split_at_space(text)) {
    const std::optional<ExpandedName> name = scope.expand(token);
    if (!result.empty()) result += ' ';
    result += name ? spell(*name, unprefixed) : std::string(token);
  }
  return result;
}

IdVector<ExprId, Placement> place_parts(const word::Expressions& store,
                                        std::span<const ExprId> roots) {
  constexpr std::size_t kMostLettersInPlace = 5;
  IdVector<ExprId, std::size_t> uses(store.size());
  for (const ExprId root : roots) ++uses[root];
  for (std::size_t index = store.size(); index-- > 0;) {
    if (uses[ExprId(index)] == 0) continue;
    for (const ExprId operand : store.operands(ExprId(index))) ++uses[operand];
  }
  IdVector<ExprId, Placement> placements(store.size(), Placement::kUnused);
  IdVector<ExprId, std::size_t> letters(store.size());
  for (const ExprId expr : store.ids()) {
    if (uses[expr] == 0) continue;
    for (const ExprId operand : store.operands(expr)) letters[expr] += letters[operand];
    const bool is_shared = uses[expr] > 1 && letters[expr] > kMostLettersInPlace;
    placements[expr] = is_shared ? Placement::kDefinition : Placement::kInPlace;
    if (is_shared || letters[expr] == 0) letters[expr] = 1;
  }
  return placements;
}

std::string name_hint(const schema::Schema& schema, schema::ElementId element) {
  const schema::ElementType& type = schema.elements[element];
  if (const ExpandedName* name = type.names.single()) return name->local;
  return type.content.valid() ? schema.contents[type.content].name : "";
}

}  // namespace hedge::convert
