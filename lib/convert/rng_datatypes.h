// Writes datatypes as RELAX NG patterns. Where none has exactly a type's strings, it warns and
// writes one that has more.
#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "base/budget.h"
#include "convert/losses.h"
#include "convert/rng_patterns.h"
#include "convert/type_parts.h"

namespace hedge::convert {

// Validators that follow DTD Compatibility refuse many schemas that use xsd:ID and its kin.
enum class IdTypes : std::uint8_t { kKept, kAsNames };

class DatatypeWriter {
 public:
  DatatypeWriter(Definitions& definitions, IdTypes id_types, Budget& budget, Losses& losses)
      : definitions_(definitions), id_types_(id_types), budget_(budget), losses_(losses) {}

  // For the whole text or value of something called `owner` at `position`. A long pattern gets a
  // definition.
  Node write(const datatype::DatatypeRef& type, std::string_view owner,
             const SourcePosition& position);

 private:
  enum class Place : std::uint8_t { kWhole, kToken };

  // What the types around a type demand of its strings. Only `data` can state these, so they are
  // handed down to the atomic types.
  struct Demands {
    Place place = Place::kWhole;
    std::vector<std::string> patterns;
    std::vector<datatype::DatatypeRef> excluded;
  };

  Node pattern(const datatype::DatatypeRef& type, Demands demands);
  Node union_pattern(const datatype::DatatypeRef& type, Demands demands);
  void add_union_value(const datatype::DatatypeRef& type, const datatype::Literal& literal,
                       const Demands& demands, std::vector<Node>& options);
  Node atomic_pattern(const datatype::Datatype& type, const Demands& demands);
  Node dtd_pattern(const datatype::Datatype& type, const Demands& demands);
  Node list_pattern(const datatype::Datatype& type, const Demands& demands);
  Node tokens(const word::Expressions& store, word::ExprId expr,
              const std::function<datatype::DatatypeRef(word::LetterId)>& type_of);
  Node data(std::string_view builtin, std::vector<Node> parameters, const Demands& demands,
            std::vector<Node> exceptions = {});

  [[nodiscard]] std::string_view builtin_for(const datatype::Description& type) const;
  [[nodiscard]] bool needs_list(const datatype::Description& type) const;
  [[nodiscard]] bool contains_list(const datatype::Description& type) const;
  void widen(std::string_view what);

  Definitions& definitions_;
  IdTypes id_types_;
  Budget& budget_;
  Losses& losses_;
  SourcePosition position_;
  TypeNames defined_;
};

}  // namespace hedge::convert
