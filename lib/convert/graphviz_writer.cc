// Draws the content model of an element as its least deterministic automaton. A large counter or a
// wide interleave would fill the picture with states, so it becomes the label of one arrow.
#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "base/wording.h"
#include "convert/writers.h"
#include "datatype/datatype.h"
#include "word/dot.h"
#include "word/model_syntax.h"
#include "word/operations.h"

namespace hedge::convert {
namespace {

using schema::Schema;
using word::ExprId;
using word::LetterId;
using word::Op;

constexpr Count kMostDrawnOut = 3;

std::string label_of(const schema::NameClass& names) {
  return names.single() != nullptr ? names.single()->local : '(' + to_string(names) + ')';
}

// Breaks lines at spaces.
std::string wrapped(std::string text) {
  constexpr std::size_t kLineLength = 40;
  std::size_t space = 0;
  while ((space = text.find(' ', space + kLineLength)) != std::string::npos) text[space] = '\n';
  return text;
}

class ModelArtist {
 public:
  ModelArtist(const Schema& schema, Budget& budget)
      : schema_(schema), source_(schema.expressions), budget_(budget), store_(budget.limits()) {}

  // The names of its nodes begin with `prefix`.
  void draw(const schema::ElementType& type, const std::string& prefix, word::Picture& picture) {
    std::string caption = label_of(type.names) + '\n' + to_string(type.position);
    if (!type.content.valid()) {
      picture.add_node(prefix, caption + "\nabstract", word::Picture::Shape::kBox);
      return;
    }
    const schema::Content& content = schema_.contents[type.content];
    std::string attributes;
    for (const schema::AttributeUse& use : content.attributes) {
      attributes += fmt::format("{}@{}{}", attributes.empty() ? "\n" : ", ",
                                label_of(schema_.attributes[use.rule].names),
                                use.presence == schema::Presence::kOptional ? "?" : "");
    }
    picture.add_node(prefix, caption + wrapped(attributes), word::Picture::Shape::kBox);
    const ExprId model = drawable(content.model);
    const word::Nfa least = word::minimize(word::to_automaton(store_, model, budget_), budget_);
    picture.add_automaton(
        with_one_label_for_each_arrow(least),
        [this](LetterId letter) { return wrapped(labels_[letter]); }, prefix + '_');
  }

 private:
  [[nodiscard]] std::string spell(LetterId letter) const {
    if (schema::kind_of(letter) == schema::LetterKind::kElement) {
      return label_of(schema_.elements[schema::element_of(letter)].names);
    }
    if (schema::kind_of(letter) == schema::LetterKind::kAttribute) {
      return '@' + label_of(schema_.attributes[schema::attribute_of(letter)].names);
    }
    const datatype::Datatype& type = *schema_.texts[schema::text_of(letter)].type;
    return type.accepts_everything() ? "#text" : '<' + type.expectation() + '>';
  }

  [[nodiscard]] bool is_too_large_to_draw(ExprId expr) const {
    if (source_.op(expr) == Op::kInterleave) return source_.operands(expr).size() > kMostDrawnOut;
    if (source_.op(expr) != Op::kRepeat) return false;
    const word::Bounds bounds = source_.bounds(expr);
    return (bounds.max == kUnbounded ? bounds.min : bounds.max) > kMostDrawnOut;
  }

  // The recursion is bounded by the store's limit on nesting.
  ExprId drawable(ExprId expr) {
    if (const auto known = drawable_.find(expr); known != drawable_.end()) return known->second;
    const ExprId result = rebuild(expr);
    return drawable_[expr] = result;
  }

  ExprId rebuild(ExprId expr) {
    const Op op = source_.op(expr);
    if (op == Op::kLetter || is_too_large_to_draw(expr)) {
      return store_.letter(labels_.intern(word::to_text(
          source_, expr, [this](LetterId letter) { return spell(letter); }, budget_)));
    }
    const std::span<const ExprId> operands = source_.operands(expr);
    std::vector<ExprId> parts =
        op == Op::kSequence ? source_.items(expr) : std::vector(operands.begin(), operands.end());
    for (ExprId& part : parts) part = drawable(part);
    if (op == Op::kRepeat) return store_.repeat(parts[0], source_.bounds(expr));
    if (op == Op::kInterleave) return store_.interleave(parts);
    return op == Op::kChoice || op == Op::kNothing ? store_.choice(parts) : store_.sequence(parts);
  }

  // So that a long list of letters can be wrapped as a whole.
  word::Nfa with_one_label_for_each_arrow(word::Nfa nfa) {
    for (const word::StateId state : nfa.states()) {
      std::map<word::StateId, std::string> arrows;
      for (const word::Edge& edge : nfa.edges(state)) {
        std::string& label = arrows[edge.target];
        label += (label.empty() ? "" : " | ") + labels_[edge.letter];
      }
      std::vector<word::Edge> edges;
      edges.reserve(arrows.size());
      for (const auto& [target, label] : arrows) edges.push_back({labels_.intern(label), target});
      nfa.set_edges(state, std::move(edges));
    }
    return nfa;
  }

  const Schema& schema_;
  const word::Expressions& source_;
  Budget& budget_;
  word::Expressions store_;
  word::LetterNames labels_;
  std::map<ExprId, ExprId> drawable_;
};

// The types that are declared for the name; a wildcard that happens to match it is not one.
std::vector<schema::ElementId> types_called(const Schema& schema, std::string_view wanted) {
  std::vector<schema::ElementId> types;
  std::vector<std::string> known;
  for (const schema::ElementId id : schema.elements.ids()) {
    const schema::NameClass& names = schema.elements[id].names;
    if (!names.is_finite()) continue;
    for (const ExpandedName& name : names.listed_names()) {
      known.push_back(wanted.starts_with('{') ? '{' + name.uri + '}' + name.local : name.local);
      if (known.back() == wanted && (types.empty() || types.back() != id)) types.push_back(id);
    }
  }
  if (!types.empty()) return types;
  throw AccessError({schema.source}, "unknown-element",
                    fmt::format("the schema declares no element {}{}", quote(wanted),
                                did_you_mean(wanted, known)));
}

}  // namespace

std::string write_graphviz(const Schema& schema, std::string_view element, Budget& budget) {
  if (element.empty() && schema.roots.empty()) {
    throw AccessError({schema.source}, "unknown-element",
                      "the schema has no document element to draw");
  }
  word::Picture picture;
  ModelArtist artist(schema, budget);
  for (const schema::ElementId id :
       element.empty() ? std::vector{schema.roots.front()} : types_called(schema, element)) {
    artist.draw(schema.elements[id], fmt::format("type{}", id.index()), picture);
  }
  return picture.text();
}

}  // namespace hedge::convert
