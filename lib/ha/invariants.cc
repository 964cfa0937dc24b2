#include "ha/invariants.h"

#include <fmt/core.h>

#include <algorithm>
#include <unordered_map>

#include "base/wording.h"
#include "datatype/description.h"

namespace hedge::ha {
namespace {

using schema::LetterKind;
using schema::NameClass;
using word::ExprId;
using word::Op;

// What the words of a model can hold.
struct Traits {
  bool children = false;  // Elements or text.
  bool typed_text = false;
  bool attribute_in_company = false;  // An attribute and another letter in one round.
  bool unrepeated_wildcard = false;
  NameClass attributes;
};

class Checker {
 public:
  Checker(const schema::Schema& schema, Diagnostics& diagnostics, Budget& budget)
      : schema_(schema), store_(schema.expressions), diagnostics_(diagnostics), budget_(budget) {}

  void check(const schema::Content& content) {
    position_ = content.position;
    if (traits(content.model).unrepeated_wildcard) {
      report("attribute-wildcard", "an attribute wildcard must be repeated, as in @**");
    }
    std::vector<ExpandedName> named;
    for (const word::LetterId letter : store_.letters(content.model, schema::kAttributeLetters)) {
      const NameClass& names = schema_.attributes[schema::attribute_of(letter)].names;
      if (!names.is_finite()) continue;
      named.insert(named.end(), names.listed_names().begin(), names.listed_names().end());
    }
    SortedSet<ExpandedName> seen(std::move(named));
    for (const schema::AttributeUse& use : content.attributes) {
      const NameClass& name = schema_.attributes[use.rule].names;
      if (!seen.insert(*name.single())) report_duplicate(name);
    }
  }

  void check(const schema::ElementType& type) {
    if (!type.value || !type.content.valid()) return;
    position_ = type.position;
    const std::vector<word::LetterId> texts =
        store_.letters(schema_.contents[type.content].model, schema::kTextLetters);
    if (std::none_of(texts.begin(), texts.end(), [&](word::LetterId letter) {
          return schema_.texts[schema::text_of(letter)].type->accepts(type.value->text,
                                                                      *type.value->scope);
        })) {
      report("invalid-value", fmt::format("the element's model does not allow the text {}",
                                          quote(type.value->text)));
    }
  }

  void check(const schema::IdentityConstraint& constraint) {
    if (!constraint.referenced.valid()) return;
    position_ = constraint.position;
    const schema::IdentityConstraint& key = schema_.constraints[constraint.referenced];
    if (key.kind == schema::IdentityConstraint::Kind::kKeyRef) {
      report("keyref-target", "a keyref must refer to a key or a unique constraint");
    } else if (key.fields.size() != constraint.fields.size()) {
      report("keyref-fields", "a keyref must have as many fields as the key that it refers to");
    }
  }

 private:
  // The recursion is bounded by the store's limit on nesting.
  const Traits& traits(ExprId expr) {
    if (const auto known = traits_.find(expr); known != traits_.end()) return known->second;
    budget_.tick();
    const Op op = store_.op(expr);
    Traits found = op == Op::kLetter   ? of_letter(store_.letter_of(expr))
                   : op == Op::kRepeat ? of_repetition(expr)
                                       : of_group(expr);
    return traits_.emplace(expr, std::move(found)).first->second;
  }

  [[nodiscard]] Traits of_letter(word::LetterId letter) const {
    if (schema::kind_of(letter) == LetterKind::kAttribute) {
      const NameClass& names = schema_.attributes[schema::attribute_of(letter)].names;
      return {.unrepeated_wildcard = !names.is_finite(), .attributes = names};
    }
    return {.children = true,
            .typed_text = schema::kind_of(letter) == LetterKind::kText &&
                          !schema_.texts[schema::text_of(letter)].type->accepts_everything()};
  }

  Traits of_repetition(ExprId expr) {
    Traits whole = traits(store_.body(expr));
    const word::Bounds bounds = store_.bounds(expr);
    if (bounds.max == 1) return whole;
    if (whole.typed_text) report_typed_text();
    if (!whole.attributes.empty() && (bounds.min > 1 || bounds.max != kUnbounded)) {
      report("repeated-attribute", "an attribute can be repeated only by * or +");
    } else if (whole.attribute_in_company) {
      report("repeated-attribute", "a repeated attribute must be alone in its round");
    }
    return {.children = whole.children, .attributes = std::move(whole.attributes)};
  }

  Traits of_group(ExprId expr) {
    const Op op = store_.op(expr);
    const std::span<const ExprId> operands = store_.operands(expr);
    const bool are_together = op != Op::kChoice;
    Traits whole;
    // A choice may have very many names, which are united all at once.
    std::vector<ExpandedName> offered;
    for (const ExprId operand :
         op == Op::kSequence ? store_.items(expr) : std::vector(operands.begin(), operands.end())) {
      const Traits& part = traits(operand);
      if (are_together && whole.children && part.children &&
          (std::exchange(whole.typed_text, false) || part.typed_text)) {
        report_typed_text();
      } else {
        whole.typed_text |= part.typed_text;
      }
      whole.children |= part.children;
      if (part.attributes.empty()) continue;
      if (are_together && whole.attributes.overlaps(part.attributes)) {
        report_duplicate(whole.attributes & part.attributes);
      }
      whole.attribute_in_company |= are_together || part.attribute_in_company;
      whole.unrepeated_wildcard |= part.unrepeated_wildcard;
      if (!are_together && part.attributes.single() != nullptr) {
        offered.push_back(*part.attributes.single());
      } else {
        whole.attributes = whole.attributes | part.attributes;
      }
    }
    whole.attributes = whole.attributes | NameClass::of_all(std::move(offered));
    return whole;
  }

  void report_typed_text() {
    report("typed-text",
           "a datatype stands for the element's whole text, so it cannot be repeated "
           "or come beside an element or other text");
  }

  void report_duplicate(const NameClass& names) {
    report("duplicate-attribute",
           fmt::format("two parts of the model both match the attribute {}", to_string(names)));
  }

  void report(std::string rule, std::string message) {
    diagnostics_.error(position_, std::move(rule), std::move(message));
  }

  const schema::Schema& schema_;
  const word::Expressions& store_;
  Diagnostics& diagnostics_;
  Budget& budget_;
  SourcePosition position_;
  std::unordered_map<ExprId, Traits> traits_;
};

}  // namespace

void check_invariants(const schema::Schema& schema, Diagnostics& diagnostics, Budget& budget) {
  Checker checker(schema, diagnostics, budget);
  for (const schema::Content& content : schema.contents) checker.check(content);
  for (const schema::ElementType& type : schema.elements) checker.check(type);
  for (const schema::IdentityConstraint& constraint : schema.constraints) checker.check(constraint);
}

}  // namespace hedge::ha
