// The names, datatypes and strings of one comparison, numbered alike for both schemas, with the
// answers to questions about them remembered.
#pragma once

#include <deque>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <unordered_map>
#include <vector>

#include "base/budget.h"
#include "base/interner.h"
#include "base/names.h"
#include "compare/outcomes.h"
#include "datatype/description.h"
#include "schema/name_class.h"

namespace hedge::compare {

using NameId = Id<struct NameTag>;
using TypeId = Id<struct TypeTag>;
using LiteralId = Id<struct LiteralTag>;

// How the made-up local names and URIs start that stand for all those which no schema lists.
inline constexpr std::string_view kOtherName = "other";
inline constexpr std::string_view kOtherNamespace = "urn:other";

// Stands for the names that some name classes cannot tell apart.
struct NameSample {
  enum class Extent : std::uint8_t { kThisName, kEndless };

  NameId name;
  Extent extent = Extent::kThisName;
};

// The local name, after `xml:` or `xsi:` where that applies.
std::string display_name(const ExpandedName& name);

class Vocabulary {
 public:
  explicit Vocabulary(Budget& budget) : budget_(budget) {}

  NameId intern(const ExpandedName& name);
  [[nodiscard]] const ExpandedName& name(NameId id) const { return stable_names_[id.index()]; }
  // One member of `names` for each way in which `others` can treat its members.
  std::vector<NameSample> samples(const schema::NameClass& names,
                                  std::span<const schema::NameClass* const> others);
  // Another name of the endless kind that `sample` stands for.
  NameId sibling(NameId sample, std::size_t number);

  TypeId intern(const datatype::DatatypeRef& type);
  [[nodiscard]] datatype::DatatypeRef type(TypeId id) const { return types_[id].type; }

  LiteralId keep(datatype::Literal literal);
  [[nodiscard]] const datatype::Literal& literal(LiteralId id) const {
    return literals_[id.index()];
  }
  [[nodiscard]] bool accepts(TypeId type, LiteralId literal) const;

  // Invalid if the type is empty. If that cannot be told, a string that may not belong.
  LiteralId example(TypeId type);
  // Member `index` of a series of distinct values; invalid after the last.
  LiteralId nth_example(TypeId type, std::size_t index);
  // A string of all the types; invalid if none was found.
  LiteralId common_example(std::span<const TypeId> types);

  struct ValueOutcomes {
    Outcomes<LiteralId> outcomes;  // Not empty unless the type is.
    std::string doubt;             // Why there may be worse ones; empty if there are none.
  };
  const ValueOutcomes& outcomes(TypeId type, const std::vector<TypeId>& rivals);

 private:
  struct StructuralType {
    datatype::DatatypeRef type;
    bool operator==(const StructuralType& other) const { return *type == *other.type; }
    [[nodiscard]] std::size_t hash() const { return type->hash(); }
  };

  Budget& budget_;
  Interner<NameId, ExpandedName> names_;
  std::deque<ExpandedName> stable_names_;
  Interner<TypeId, StructuralType> types_;
  std::unordered_map<datatype::DatatypeRef, TypeId> types_by_address_;
  std::deque<datatype::Literal> literals_;
  std::unordered_map<TypeId, LiteralId> examples_;
  std::map<std::pair<TypeId, std::vector<TypeId>>, ValueOutcomes> outcomes_;
};

}  // namespace hedge::compare
