// Which rules of the two schemas can meet on one child or attribute, going by names.
#pragma once

#include <span>
#include <vector>

#include "compare/builder.h"
#include "compare/grammar.h"
#include "word/difference.h"

namespace hedge::compare {

// The two sides of a comparison.
struct Sides {
  Builder& builder;
  Grammar& old_side;
  Grammar& new_side;
  Vocabulary& vocabulary;
  Budget& budget;
  Regard xsi_type;
  word::Thoroughness thoroughness;
};

struct ChildMatch {
  ElementId type;  // Of the old side.
  NameId name;
  std::vector<ElementId> rivals;  // The types of the new side that have that name.
};

// A type with several names has one match for each different set of rivals.
std::vector<ChildMatch> match_children(const Sides& sides, ExprId old_model,
                                       std::span<const ExprId> new_models);
std::vector<ChildMatch> match_roots(const Sides& sides);

// The attribute rules of one body.
class AttributeRules {
 public:
  AttributeRules(Grammar& grammar, BodyId body, ExprId model);

  [[nodiscard]] const Body& body() const { return *body_; }
  [[nodiscard]] ExprId model() const { return model_; }
  [[nodiscard]] const std::vector<AttributeId>& in_model() const { return in_model_; }
  // The use for `name` if there is one, or else the letters of the model that match it.
  [[nodiscard]] std::vector<AttributeId> for_name(NameId name) const;

 private:
  Grammar* grammar_;
  const Body* body_;
  ExprId model_;
  std::vector<AttributeId> in_model_;
};

// The names that need looking at: those that the old body allows, one for each way in which the
// new bodies can treat them, and those that a new body requires.
std::vector<NameSample> attribute_names(const Sides& sides, const AttributeRules& old_rules,
                                        std::span<const AttributeRules> new_rules);

// Whether the comparison leaves the attribute out.
bool is_disregarded(const Sides& sides, NameId name);

}  // namespace hedge::compare
