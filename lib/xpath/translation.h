// From XPath to routes and formulas.
//
// What is not translated exactly becomes a guess: a property that each node may have or lack. So a
// formula can hold wherever its expression does, and its negation wherever the expression does not.
#pragma once

#include <functional>

#include "xpath/evaluation.h"
#include "xpath/route.h"
#include "xpath/string_tests.h"

namespace hedge::xpath {

// What a node-set expression selects.
struct Selection {
  // The last step, if it takes several nodes along a line.
  struct Run {
    std::size_t legs_before;
    Axis axis;
    Kinds from;
    Formula member;
    bool has_one_origin;
  };

  Route route;
  Kinds kinds;
  bool is_single = true;     // At most one node.
  bool is_absolute = false;  // The same from every context node.
  std::optional<Run> run;
};

// What the expressions of one question are translated into.
struct Translation {
  Formulas formulas;
  StringTypes string_types;
  Interests interests;
  std::vector<Diagnostic> approximations;
};

class Translator {
 public:
  Translator(const TypedExpression& expression, Translation& target, Budget& budget)
      : expression_(expression),
        target_(target),
        formulas_(target.formulas),
        interests_(target.interests),
        budget_(budget) {}

  // Each is of the whole expression, with a context node of the given kinds.
  Selection selection(Kinds context) { return select(expression_.top, context); }
  Formula truth(Kinds context) { return condition(expression_.top, alone(context)); }

 private:
  // The other nodes of a context on one side of the context node.
  struct Neighbours {
    std::optional<Route> next;  // To one that is further on. Nothing if that is not known.
    Count most = 0;             // How many are worth counting.
  };
  struct Context {
    Kinds kinds;
    Neighbours before;
    Neighbours after;
  };
  using NodeProperty = std::function<std::optional<Formula>(Kinds)>;

  // Paths, in translation.cc.
  Selection select(TermId id, Kinds context);
  Selection unite(const Term& term, Kinds context);
  void filter(Selection& selection, const Term& term);
  void add_step(Selection& selection, const Step& step, Kinds wanted);
  Formula node_test(const Step& step, Kinds kinds);
  static Context alone(Kinds kinds);
  Context context_along(Axis axis, Kinds kinds, Formula member);
  Context context_in_document(const Selection& selection);
  std::optional<Count> fixed_position(TermId predicate);
  Formula at_least(Count count, const Neighbours& neighbours, TermId id);
  Formula at_least(Count count, const Selection& selection, TermId id);

  // Conditions, in conditions.cc.
  Formula predicate(TermId id, const Context& context);
  Formula condition(TermId id, const Context& context);
  std::optional<Formula> exact_condition(TermId id, const Context& context);
  std::optional<Formula> call(TermId id, const Context& context);
  Formula language(TermId id, const std::string& tag);
  Formula comparison(TermId id, const Context& context);
  std::optional<Formula> compare_with(TermId id, TermKind relation, const Value& value,
                                      const Context& context);
  std::optional<Formula> compare_number(TermId id, TermKind relation, double number,
                                        const Context& context);
  std::optional<Formula> compare_position(TermKind relation, TermId other, const Context& context);
  Formula count_is(TermKind relation, double number, const std::function<Formula(Count)>& reaches);
  std::optional<Formula> string_passes(TermId id, StringTest test, Kinds context);
  std::optional<Formula> argument_passes(const Term& call, const StringTest& test, Kinds context);
  std::optional<Formula> first_has(TermId nodes, const std::string& what, const StringTest& test,
                                   Kinds context, const NodeProperty& property);
  Formula value_passes(const StringTest& test, Kinds kinds);
  std::optional<Formula> name_passes(TermId call, const StringTest& test);
  Formula local_name_passes(TermId call, const StringTest& test);
  Value constant(TermId id);

  void note_approximation(TermId id);
  // Stands for the property of the context node that `what` names, of the term.
  Formula guess(TermId id, const std::string& what = {});
  Formula unknown(TermId id);

  const TypedExpression& expression_;
  Translation& target_;
  Formulas& formulas_;
  Interests& interests_;
  Budget& budget_;
  Routes routes_{formulas_};
  Tree empty_tree_;
};

}  // namespace hedge::xpath
