// Knows which parts of a grammar a document can use, and builds the smallest trees from them.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <span>

#include "compare/document.h"
#include "compare/grammar.h"
#include "word/cheapest.h"

namespace hedge::compare {

// A body is a letter too: the definition of an element type is a choice of them.
LetterId to_letter(BodyId body);

// Says which element types, bodies, attribute rules and text rules a tree should show.
using Marking = std::function<word::Marks(LetterId)>;

class Builder {
 public:
  // What one node costs. Penalties for awkward constructs only break ties, but for the large ones
  // that a caller adds.
  static constexpr Count kNodeCost = 100;

  enum class References : std::uint8_t { kAllowed, kBanned };

  // Solves for everything that the roots can reach. With `identity` counted, IDREFs are unusable
  // where no document has an ID.
  Builder(Grammar& grammar, Regard identity, References references = References::kAllowed);
  ~Builder();

  Grammar& grammar() { return grammar_; }

  // Of the smallest tree, attribute or text; kUnbounded if there is none.
  Count cost(LetterId letter);
  template <class RuleId>
  bool is_usable(RuleId id) {
    using schema::to_letter;
    return cost(to_letter(id)) != kUnbounded;
  }
  // The words of `model` whose letters are all usable.
  ExprId usable_part(ExprId model) { return usable_part_(model); }
  ExprId usable_model(BodyId body) { return usable_part(grammar_.body(body).model); }

  // Without a name, a wildcard gets one that means nothing.
  Node stub(ElementId type, NameId name = {});
  Node text(TextId rule);
  Attribute attribute(AttributeId rule, NameId name);

  // Appends the attributes and children for `word` to `element`, which has its body, and gives it
  // the attributes that the body requires.
  void fill(Forest& forest, NodeId element, std::span<const word::CheapestWords::Item> word);
  // The cheapest word of `model`, through `wanted` if it is valid, which is then marked.
  std::vector<word::CheapestWords::Item> cheapest_word(ExprId model, LetterId wanted = {});
  // Replaces the stubs of `document` by trees.
  void expand_stubs(Document& document);

  // The cheapest tree of a type in the choice `types` that has `marks`, which its parts then carry.
  // Invalid if there is none.
  NodeId marked_tree(Forest& forest, ExprId types, const Marking& marking, word::Marks marks);
  // Those of `types` that have a tree with the first mark.
  std::vector<LetterId> able_to_hold(ExprId types, const Marking& marking);
  // Marks the rules that give an ID.
  word::Marks mark_ids(LetterId letter);

 private:
  Count own_cost(LetterId letter);
  ExprId definition(LetterId letter, const Marking& marking);
  word::CheapestWords solve(ExprId types, const Marking& marking, word::Marks marks);
  void expand(Forest& forest, NodeId element, const word::CheapestWords& solved,
              const Marking& marking, word::Marks marks,
              std::vector<std::pair<NodeId, word::Marks>>& pending);
  NameId free_name(Node& element, AttributeId rule);
  [[nodiscard]] bool can_be_declared(const ExpandedName& name) const;

  Grammar& grammar_;
  Vocabulary& vocabulary_;
  References references_;
  SortedSet<std::string> declarable_prefixes_;
  std::unique_ptr<word::CheapestWords> smallest_;
  word::Substitution usable_part_;
  Forest patterns_;  // The top level of each smallest tree that has been needed.
  IdVector<ElementId, NodeId> pattern_of_;
};

}  // namespace hedge::compare
