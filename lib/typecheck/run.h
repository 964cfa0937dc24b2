// Runs a transducer on a document. A plan makes the choices of one run: the rule for each element,
// and the letter of its pattern for each child.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "typecheck/transducer.h"
#include "word/derivative.h"
#include "xml/tree.h"

namespace hedge::typecheck {

using StepId = Id<struct StepTag>;

struct PlanStep {
  struct Child {
    word::LetterId letter;
    StepId step;  // Invalid for text.
  };

  RuleId rule;
  std::vector<Child> children;
};

// Steps may be shared.
struct Plan {
  IdVector<StepId, PlanStep> steps;
  StepId root;
};

// The patterns of a transducer as automata, whose states are expressions.
class Patterns {
 public:
  Patterns(const Transducer& transducer, Budget& budget)
      : store_(transducer.patterns), derivatives_(store_, budget) {}

  // They stay valid.
  const std::vector<word::Step>& steps(word::ExprId state);
  [[nodiscard]] bool is_final(word::ExprId state) const { return store_.nullable(state); }
  // The letters with which the rule can read a text that is an element's whole content. A blank
  // one that none of them accepts is read as no child.
  std::vector<word::LetterId> letters_for_bare_text(const Rule& rule);

 private:
  word::Expressions store_;
  word::Derivatives derivatives_;
  std::map<word::ExprId, std::vector<word::Step>> steps_;
};

// A child as a rule sees it.
struct InputChild {
  const xml::Element* element = nullptr;  // Null for text.
  std::string_view text;
};
std::vector<InputChild> children_read(const xml::Element& element, const Rule& rule,
                                      Patterns& patterns);

// A run that prefers earlier rules and captures; or else, why there is none.
[[nodiscard]] std::variant<Plan, Diagnostic> find_plan(const Transducer& transducer,
                                                       const xml::Element& root, Budget& budget);

// Whether the plan is a run on this document.
[[nodiscard]] bool is_run(const Plan& plan, const Transducer& transducer, const xml::Element& root,
                          Budget& budget);

// `xsi:schemaLocation` and its like, which name the input's schema and so are never copied.
bool is_schema_hint(const ExpandedName& attribute);

// The output of a run, as XML. It is a document only if it is one element.
[[nodiscard]] std::string write_output(const Plan& run, const Transducer& transducer,
                                       const xml::Element& root, Budget& budget);

}  // namespace hedge::typecheck
