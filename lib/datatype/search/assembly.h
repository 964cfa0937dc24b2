// Assembles the machine for one question, and keeps what a search needs to run it: the letters
// that tell its characters apart, and the answers to try for its guesses.
#pragma once

#include <map>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "base/budget.h"
#include "datatype/search/machine.h"

namespace hedge::datatype {

class Assembly {
 public:
  Assembly(std::span<const DatatypeRef> inside, std::span<const DatatypeRef> outside,
           Valuation valuation, Budget& budget);

  [[nodiscard]] Machine& machine() const { return *root_; }
  // One XML character of each class, the plainest first.
  [[nodiscard]] std::vector<char32_t> letters() const;
  const std::vector<Region>& regions(Primitive family);
  [[nodiscard]] bool has_ordered_oracles() const;

  // Set if lengths are guessed; then `length_cuts` are the lengths at which an outcome changes.
  [[nodiscard]] std::optional<Measure> guessed_measure() const { return guessed_measure_; }
  [[nodiscard]] const std::vector<Count>& length_cuts() const { return length_cuts_; }

 private:
  // A length can be guessed only for the whole text, and not for an item of a list.
  enum class Extent : std::uint8_t { kWhole, kItem };

  struct Atom {
    Primitive primitive;
    std::string text;
    std::string canonical;
  };
  struct Value {
    bool is_list;
    std::vector<Atom> atoms;
  };
  struct Family {
    std::vector<std::function<bool(std::string_view)>> tests;
    std::vector<OrderedValue> constants;
    std::vector<std::string> namespaces;
    std::vector<Region> regions;
  };

  static Value value_of(const Model& type, const Literal& literal);

  Machine* keep(MachinePtr machine);
  Machine* all(Machines parts);
  Machine* any(Machines options);
  Machine* negated(Machine* operand);
  Machine* spaced(WhiteSpace white_space, Machine* normalized);
  Machine* regex(const Regex& regex);
  Machine* matching(const Pattern& pattern);
  Machine* literals(std::vector<std::string> texts, Folding folding = Folding::kNone);
  Machine* length(Measure measure, word::Bounds bounds, Extent extent);
  Machine* oracle(Machine* syntax, Oracle oracle);
  void distinguish(std::string_view characters);

  Machine* language(const Model& type, Extent extent);
  Machine* atomic(const Model& type, Extent extent);
  Machine* composite(const Model& type, Extent extent);
  Machine* pattern_facet(const Pattern& pattern, WhiteSpace white_space, Extent extent);
  Machine* by_governor(const Model& type, Extent extent,
                       const std::function<Machine*(const Model&)>& condition);

  Machine* having_value(const Model& type, std::span<const Value> values, Extent extent);
  Machine* equal_to(Primitive primitive, std::span<const Atom> atoms);
  // Names in that namespace, or with any declared prefix.
  Machine* in_namespace(const std::optional<std::string>& uri);

  // In assembly_orders.cc.
  Machine* comparing(Primitive primitive, const std::vector<OrderedValue>& constants,
                     Orders passing);
  Machine* by_sign(Machine* syntax, const OrderedValue& constant, Orders passing,
                   const Oracle& judge);
  Machine* rounding_to(Primitive primitive, double constant, Orders passing);
  Machine* comparing_moments(Primitive primitive, const Moment& constant, Orders passing,
                             Machine* guessed);
  Machine* locally_beyond(Primitive primitive, const Decimal& instant, Side side);

  Valuation valuation_;
  Budget& budget_;
  std::vector<std::unique_ptr<Regex>> runs_;
  std::vector<MachinePtr> machines_;
  std::map<std::pair<const Model*, Extent>, Machine*> languages_;
  std::map<const Regex*, Machine*> regexes_;
  Interner<Id<struct CharSetTag>, CharSet> sets_;
  std::map<Primitive, Family> families_;
  std::optional<Measure> guessed_measure_;
  std::vector<Count> length_cuts_;
  Machine* root_ = nullptr;
};

}  // namespace hedge::datatype
