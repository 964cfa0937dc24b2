// DTD Compatibility demands that the names of an element and its attribute alone tell whether the
// attribute is an ID, an IDREF or neither.
#include <fmt/core.h>

#include <map>

#include "base/wording.h"
#include "relaxng/grammar.h"

namespace hedge::relaxng {
namespace {

class IdTypeChecker {
 public:
  IdTypeChecker(const Grammar& grammar, Budget& budget, Diagnostics& diagnostics)
      : grammar_(grammar), budget_(budget), diagnostics_(diagnostics) {}

  void run() {
    Occurrences occurrences(grammar_, budget_);
    std::vector<Use> uses;
    for (const PatternId id : grammar_.order) {
      check_placement(id);
      if (at(id).kind != Kind::kElement) continue;
      for (const PatternId attribute : occurrences.of(Kind::kAttribute, at(id).operands.front())) {
        uses.push_back({id, attribute});
      }
    }
    for (const Use& use : uses) {
      if (id_type_of(use.attribute) != IdType::kNone) record(use);
    }
    for (const Use& use : uses) check_competitors(use);
  }

 private:
  struct Use {
    PatternId element;
    PatternId attribute;
  };
  // The attributes with an ID-type of one element name.
  using TypedAttributes = std::map<ExpandedName, PatternId>;

  [[nodiscard]] const Pattern& at(PatternId id) const { return grammar_.patterns[id]; }
  [[nodiscard]] IdType id_type_of(PatternId attribute) const {
    return at(at(attribute).operands.front()).id_type;
  }

  void check_placement(PatternId parent) {
    if (at(parent).kind == Kind::kAttribute) return;
    for (const PatternId operand : at(parent).operands) {
      if (at(operand).id_type == IdType::kNone) continue;
      diagnostics_.error(at(operand).position, "id-type",
                         "to be checked, an ID, IDREF or IDREFS must be the whole value of an "
                         "attribute");
    }
  }

  void record(const Use& use) {
    const ExpandedName* attribute = grammar_.names_of(use.attribute).single();
    const schema::NameClass& elements = grammar_.names_of(use.element);
    if (attribute == nullptr || !elements.is_finite()) {
      diagnostics_.error(at(attribute == nullptr ? use.attribute : use.element).position, "id-type",
                         "to be checked, an ID, IDREF or IDREFS needs an attribute with one name, "
                         "in an element without a wildcard");
      return;
    }
    for (const ExpandedName& element : elements.listed_names()) {
      typed_[element].emplace(*attribute, use.attribute);
    }
  }

  void check_competitors(const Use& use) {
    const schema::NameClass& elements = grammar_.names_of(use.element);
    if (elements.is_finite()) {
      for (const ExpandedName& element : elements.listed_names()) {
        const auto found = typed_.find(element);
        if (found != typed_.end() && reports_conflict(use, element, found->second)) return;
      }
      return;
    }
    for (const auto& [element, attributes] : typed_) {
      if (elements.contains(element) && reports_conflict(use, element, attributes)) return;
    }
  }

  bool reports_conflict(const Use& use, const ExpandedName& element,
                        const TypedAttributes& attributes) {
    for (const auto& [name, typed] : attributes) {
      budget_.tick();
      if (id_type_of(typed) == id_type_of(use.attribute) ||
          !grammar_.names_of(use.attribute).contains(name)) {
        continue;
      }
      report_conflict(diagnostics_, at(use.attribute).position, "id-type",
                      fmt::format("the attribute {} of the element {} has two different ID-types",
                                  quote(to_string(name)), quote(to_string(element))),
                      "the other", at(typed).position);
      return true;
    }
    return false;
  }

  const Grammar& grammar_;
  Budget& budget_;
  Diagnostics& diagnostics_;
  std::map<ExpandedName, TypedAttributes> typed_;
};

}  // namespace

void check_id_types(const Grammar& grammar, Budget& budget, Diagnostics& diagnostics) {
  IdTypeChecker(grammar, budget, diagnostics).run();
}

}  // namespace hedge::relaxng
