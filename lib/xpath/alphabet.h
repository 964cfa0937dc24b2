// A schema's content models, spelled with just the distinctions that one question can observe.
//
// A letter becomes a symbol: one kind of node with one name. A wildcard gives a symbol for each
// name that the question mentions and for each endless kind of other names. Attributes that the
// question can see come before the children; what it cannot see is dropped wherever it is optional.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "compare/builder.h"
#include "compare/writer.h"
#include "xpath/tree.h"

namespace hedge::xpath {

using SymbolId = Id<struct SymbolTag>;
using Extent = compare::NameSample::Extent;
using word::ExprId;

// What a question can observe, besides the elements and how they nest.
struct Interests {
  // The names that it tells from others, and parts of names.
  SortedSet<ExpandedName> names;
  SortedSet<std::string> namespaces;
  SortedSet<std::string> local_names;
  schema::NameClass attributes;
  bool sees_order = false;  // Of siblings.
  bool sees_text = false;   // And so blanks, comments and processing instructions.
  NamespaceNodes namespace_nodes = NamespaceNodes::kOmitted;
  std::vector<std::string> literals;  // Worth trying as values.
};

// Whether only documents with an ID are wanted, so that references can point somewhere.
enum class IdNeed : std::uint8_t { kNone, kSome };

struct Symbol {
  NodeKind kind = NodeKind::kElement;
  word::LetterId rule;  // Of the schema. Invalid for the nodes that schemas do not govern.
  compare::NameId name;
  compare::TypeId type;  // Of a leaf's value.
  Extent extent = Extent::kThisName;
  Count cost = compare::Builder::kNodeCost;
  bool is_visible = true;
  bool gives_id = false;  // Set only if an ID is needed.

  bool operator==(const Symbol&) const = default;
  [[nodiscard]] std::size_t hash() const { return Hash::of(kind, rule, name, type); }
};

// One way to fill an element or the document node.
struct Filling {
  compare::BodyId body;
  ExprId model;
  ExprId gaps;  // A choice of the symbols that may also stand anywhere.
  Count cost;   // Of the attributes that are required and not in the model.
};

// What a search pays for something that an example may turn out not to have.
inline constexpr Count kGuessCost = 10'000 * compare::Builder::kNodeCost;

class Alphabet {
 public:
  Alphabet(compare::Builder& builder, const compare::Spelling& spelling, const Interests& interests,
           IdNeed id_need);

  compare::Builder& builder() { return builder_; }
  compare::Vocabulary& vocabulary() { return vocabulary_; }
  Budget& budget() { return grammar_.budget(); }
  word::Expressions& store() { return store_; }
  [[nodiscard]] const Interests& interests() const { return interests_; }
  [[nodiscard]] IdNeed id_need() const { return id_need_; }

  static constexpr SymbolId kDocument{0};
  // Signatures tell which kinds of symbol a model has, as they do for the letters of a schema.
  static SymbolId symbol_of(word::LetterId letter) {
    return SymbolId(schema::element_of(letter).index());
  }
  Symbol operator[](SymbolId id) const { return symbols_[id]; }
  // Empty for a symbol that has none.
  [[nodiscard]] const ExpandedName& name_of(SymbolId id) const;
  // Whether the question names the symbol.
  [[nodiscard]] bool is_mentioned(SymbolId id) const;

  std::vector<Filling> fillings(SymbolId parent);

 private:
  ExprId letter(const Symbol& symbol);
  std::vector<compare::NameSample> samples(const schema::NameClass& names);
  ExprId unruled(NodeKind kind, const datatype::DatatypeRef& type, Count cost,
                 compare::NameSample name = {});
  ExprId elements(schema::ElementId type);
  ExprId attribute(schema::AttributeId rule, compare::NameSample name);
  ExprId attributes(schema::AttributeId rule, const compare::Body& body);
  ExprId text(schema::TextId rule);
  ExprId spell(ExprId model, compare::BodyId body);
  ExprId repeat_attributes(ExprId round, word::Bounds bounds);
  ExprId start_tag(const compare::Body& body, Count& unseen_cost);
  void add_fillings(compare::BodyId id, std::vector<Filling>& found);

  compare::Builder& builder_;
  compare::Grammar& grammar_;
  compare::Vocabulary& vocabulary_;
  const Interests& interests_;
  IdNeed id_need_;
  bool is_dtd_;
  std::vector<schema::NameClass> distinctions_;
  word::Expressions store_;
  Interner<SymbolId, Symbol> symbols_;
  std::map<std::pair<ExprId, compare::BodyId>, ExprId> spelled_;
  std::map<compare::BodyId, std::vector<Filling>> fillings_;
  ExprId asides_ = word::kNothing;  // Comments and processing instructions.
  ExprId blanks_ = word::kNothing;
  ExprId namespace_nodes_ = word::kEmptyWord;
};

}  // namespace hedge::xpath
