// Evaluates XPath on sets of nodes, where a processor would on one node.
//
// A node here is a form, with what is known of its surroundings. A path gives a regular expression
// over nodes. A test cuts a node into those that pass and those that fail, each narrowed to say so;
// that is what lets `<xsl:if test="item">` promise an item. A test that cannot be followed leaves
// the node on both sides, with a note of the answer, so that asking again gives the same one.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <unordered_map>
#include <vector>

#include "base/sorted_set.h"
#include "xslt/equations.h"
#include "xslt/input.h"

namespace hedge::xslt {

using NodeId = Id<struct NodeTag>;
using FactsId = Id<struct FactsTag>;
using PathsId = Id<struct PathsTag>;

// The place of a node in the current list.
struct Rank {
  Bounds position{1, kUnbounded};
  Bounds following{0, kUnbounded};  // How many nodes come after it.

  bool operator==(const Rank&) const = default;
};

struct Node {
  FormId form;
  FactsId facts{0};  // Tests whose answers are known.
  Rank rank;
  PathsId paths{0};  // Within a selection: the paths that have come this far.

  bool operator==(const Node&) const = default;
  [[nodiscard]] std::size_t hash() const {
    return Hash::of(form, facts, rank.position.min, rank.following.min, paths);
  }
};

// A side is empty only if no node can take it.
struct Cases {
  std::vector<NodeId> yes;
  std::vector<NodeId> no;

  std::vector<NodeId>& side(bool answer) { return answer ? yes : no; }
};

struct Value {
  Type type = Type::kUnknown;
  TextSet text;                 // As a string. Invalid for nodes.
  ExprId content;               // The nodes, or what a fragment would add to the result.
  std::optional<Bounds> range;  // Of a whole number that is not negative.

  bool operator==(const Value&) const = default;
  [[nodiscard]] std::size_t hash() const { return Hash::of(type, text, content); }
};

// Whether selected nodes are told about their ancestors and siblings.
enum class Surroundings : std::uint8_t { kUnknown, kKnown };

// The terms that are passed in have no variables.
class Evaluator {
 public:
  Evaluator(Stylesheet& sheet, Input& input, Words& words);

  Node operator[](NodeId id) const { return nodes_[id]; }
  [[nodiscard]] Form form(NodeId id) const { return input_[nodes_[id].form]; }
  NodeId node(FormId form) { return nodes_.intern(Node{form}); }
  NodeId with_rank(NodeId id, const Rank& rank);
  ExprId letter(NodeId id) { return words_.letter(terminal(id)); }
  // Without what is known of frozen values, which belong to one call of a template.
  NodeId detached(NodeId id);
  [[nodiscard]] std::optional<bool> fact(NodeId id, TermId test) const;

  Cases split(TermId test, NodeId id);
  // Keeps a list of cases short. `whole` includes them all.
  void merge(std::vector<NodeId>& nodes, NodeId whole);
  // Goes by kind and name alone. A `guard` is a step, of Op::kIs or Op::kIsRoot, or invalid.
  [[nodiscard]] bool may_pass(TermId guard, FormId form) const;
  // The forms of the children and attributes at which `term` may look.
  const SortedSet<FormId>& touched(TermId term, FormId form);

  // The nodes of `path` in document order. The text of an element without child elements is one
  // node here, though comments may cut it up; `with_pieces` adds that case.
  ExprId select(TermId path, NodeId id, Surroundings surroundings);
  ExprId select_with_pieces(TermId path, NodeId id, Surroundings surroundings);
  ExprId with_pieces(ExprId nodes);
  // Invalid unless the node is such a text.
  NodeId piece_of(NodeId id);
  // Gives the nodes that pass `counted` their ranks among each other.
  ExprId ranked(ExprId nodes, Ranks ranks, const LetterTest& counted = any_letter);
  ExprId any_nodes();
  // From now on no node is told of its surroundings, which keeps their number down.
  void forget_surroundings() { clues_.clear(); }

  TextSet text_of(TermId term, NodeId id);
  // What is left of `text`, as the string of `term`, after the tests that were made on it.
  TextSet as_tested(TermId term, NodeId id, TextSet text);
  // What `function`, such as local-name(), gives for a node.
  TextSet name_of(std::string_view function, NodeId id);
  Value evaluate(TermId term, NodeId id);
  // `label` must differ for values that may differ within one call of a template.
  TermId freeze(const Value& value, std::string label);
  [[nodiscard]] Value value(ValueId id) const { return values_[id]; }

 private:
  using Facts = std::map<TermId, bool>;
  using Paths = SortedSet<TermId>;

  // A test on ancestors or siblings, which only the parent can answer, and for which nodes.
  struct Clue {
    TermId test;
    TermId guard;
  };
  // A test on a string.
  struct Condition {
    TermId subject;
    TextSet passing;  // These surely pass,
    TextSet failing;  // and these surely fail.
  };
  class DescendantTest;

  // evaluator.cc
  NodeId with_form(NodeId id, FormId form);
  NodeId with_fact(NodeId id, TermId test, bool answer);
  NodeId with_facts(NodeId id, const std::function<bool(TermId)>& kept);
  bool may_take(TermId step, FormId form);
  Cases narrowed(NodeId id, FormId passing, FormId failing);

  Cases decide(TermId test, NodeId id);
  Cases split_chain(const std::vector<TermId>& tests, bool going_on, NodeId id);
  Cases split_by_name(Axis axis, const NodeTest& test, NodeId id);
  Cases split_by_self(const Term& step, NodeId id);
  Cases split_by_children(TermId step, NodeId id);
  Cases split_by_selection(TermId path, NodeId id);

  // selection.cc
  void gather_clues(TermId term, TermId guard);
  const SortedSet<TermId>& clues_of(FormId form);
  ExprId children(NodeId id);
  ExprId children_in_surroundings(NodeId id, const Paths& paths);
  ExprId tell_of_siblings(ExprId nodes, TermId clue);
  NodeId with_paths(NodeId id, Paths paths);
  [[nodiscard]] bool is_on(LetterId letter, TermId path) const;
  [[nodiscard]] bool sees_pieces(TermId path) const;
  ExprId pick(ExprId nodes, TermId step);
  ExprId narrow(ExprId nodes, TermId step, TermId predicate);
  ExprId filter(ExprId nodes, TermId term, std::size_t first_predicate);
  ExprId walk(NodeId id, const Paths& paths, Surroundings surroundings);
  ExprId visit(NodeId id, std::vector<TermId> paths, Surroundings surroundings);
  ExprId descend(NodeId id, const Paths& paths, Surroundings surroundings);
  ExprId find(TermId path, NodeId id, Surroundings surroundings);
  ExprId follow(ExprId nodes, TermId rest, Surroundings surroundings);
  ExprId along_axis(const Term& term, NodeId id, Surroundings surroundings);
  ExprId merged(ExprId nodes);
  ExprId parents(NodeId id);
  ExprId siblings(Axis axis, NodeId id);
  ExprId if_named(TermId step, NodeId id);
  ExprId ancestors(TermId step, NodeId id);
  ExprId nodes_where(NodeId id, const std::function<bool(FormId)>& wanted);
  ExprId call_for_nodes(const Term& call, NodeId id);

  // values.cc
  std::optional<Condition> as_condition(TermId test);
  std::optional<Condition> compare_with_constant(const Term& comparison);
  Condition equality(TermId subject, const std::string& text);
  Condition compare_length(TermId subject, Operator sign, Count length);
  Condition compare_with_number(TermId subject, Operator sign, double number);
  Cases split_by_value(TermId test, const Condition& condition, NodeId id);
  Cases split_own_value(const Condition& condition, NodeId id);
  Cases split_by_comparison(const Term& comparison, NodeId id);
  std::optional<Bounds> range_of(TermId term, NodeId id);
  TextSet compute_text(TermId term, NodeId id);
  TextSet call_for_text(const Term& call, NodeId id);
  TextSet of_first(TermId path, NodeId id, const std::function<TextSet(NodeId)>& text);

  Stylesheet& sheet_;
  Terms& terms_;
  Input& input_;
  Strings& strings_;
  Words& words_;
  Interner<NodeId, Node> nodes_;
  Interner<FactsId, Facts> facts_;
  Interner<PathsId, Paths> paths_;
  Interner<ValueId, Value> values_;
  std::vector<Clue> clues_;
  std::unordered_map<FormId, SortedSet<TermId>> clues_of_;
  // An unknown is a walk from a node, with its paths, down to all descendants.
  Interner<UnknownId, std::pair<NodeId, Surroundings>> walks_;
  Equations equations_;
  std::map<TermId, Equations> lineages_;
  std::map<std::pair<TermId, NodeId>, Cases> splits_;
  std::map<std::pair<TermId, FormId>, std::pair<FormId, FormId>> descendant_splits_;
  std::map<std::tuple<TermId, NodeId, Surroundings>, ExprId> selections_;
  std::map<std::pair<TermId, NodeId>, TextSet> texts_;
  std::map<std::pair<TermId, FormId>, SortedSet<FormId>> touched_;
  std::unordered_map<TermId, std::optional<Condition>> conditions_;
};

}  // namespace hedge::xslt
