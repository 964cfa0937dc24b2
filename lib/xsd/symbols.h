// The names of a schema's components, with redefinitions applied, and the references to them.
#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "base/budget.h"
#include "base/names.h"
#include "xsd/documents.h"

namespace hedge::xsd {

enum class SymbolSpace : std::uint8_t {
  kType,
  kElement,
  kAttribute,
  kGroup,
  kAttributeGroup,
  kNotation,
  kConstraint,
};

// Counts within one symbol space.
using DefinitionId = Id<struct DefinitionTag>;

struct Definition {
  ExpandedName name;
  const Node* node = nullptr;  // Null for a built-in type.
  DocumentId document;
  DefinitionId redefines;
  bool is_replaced = false;  // By a redefinition.
};

// A QName in an attribute of a schema document.
struct Mention {
  DocumentId document;
  const Node& node;
  Attr attr;
  std::string_view qname;
};

class Symbols {
 public:
  // Declares `builtin_types`, in that order, and then the top-level components of `documents`.
  Symbols(const Documents& documents, const std::vector<std::string>& builtin_types,
          Diagnostics& diagnostics, Budget& budget);

  // A name that is taken is reported, and keeps its first definition.
  DefinitionId declare(SymbolSpace space, DocumentId document, const Node& node);

  // Also those that have been redefined or have no legal name.
  [[nodiscard]] const IdVector<DefinitionId, Definition>& definitions(SymbolSpace space) const {
    return table(space).definitions;
  }
  // These give an invalid id if there is no such component; `resolve` then also reports why.
  [[nodiscard]] DefinitionId find(SymbolSpace space, const ExpandedName& name) const;
  DefinitionId resolve(SymbolSpace space, const Mention& mention);
  // The name that is meant, which in a chameleon may not be the one written.
  [[nodiscard]] std::optional<ExpandedName> expand(const Mention& mention) const;

 private:
  struct Table {
    IdVector<DefinitionId, Definition> definitions;
    std::unordered_map<ExpandedName, DefinitionId, Hash> by_name;
  };
  static constexpr std::size_t kSpaces = static_cast<std::size_t>(SymbolSpace::kConstraint) + 1;

  Table& table(SymbolSpace space) { return tables_[static_cast<std::size_t>(space)]; }
  [[nodiscard]] const Table& table(SymbolSpace space) const {
    return tables_[static_cast<std::size_t>(space)];
  }
  [[nodiscard]] ExpandedName name_of(DocumentId document, const Node& node) const;

  void declare_top_level(SymbolSpace space, DocumentId document, const Node& node);
  void apply_redefinitions();
  void redefine(DocumentId document, const Node& node, const SortedSet<DocumentId>& redefined);
  void report_duplicate(SymbolSpace space, const Definition& first, const Node& second);
  std::string advice(SymbolSpace space, const ExpandedName& missing);

  const Documents& documents_;
  Diagnostics& diagnostics_;
  Budget& budget_;
  std::array<Table, kSpaces> tables_;
  std::size_t advice_given_ = 0;
};

}  // namespace hedge::xsd
