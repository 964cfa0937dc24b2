#include "compare/mending.h"

#include <algorithm>
#include <queue>

namespace hedge::compare {
namespace {

using schema::LetterKind;
using word::kNothing;

constexpr std::size_t kMostArrangements = 4000;
constexpr std::size_t kMostHealedElements = 500;

LetterId letter_of(const Node& node) {
  return node.is_text() ? schema::to_letter(node.text_rule) : schema::to_letter(node.type);
}

// What `grammar` allows as children after the attributes of `element`, going by their names.
ExprId children_model(Grammar& grammar, const Body& body, const Node& element) {
  Vocabulary& vocabulary = grammar.vocabulary();
  ExprId model = body.model;
  for (const Attribute& attribute : element.attributes) {
    if (body.find(attribute.name) != nullptr) continue;
    const auto matches = [&](LetterId letter) {
      const AttributeId rule = schema::attribute_of(letter);
      return grammar.matches(rule, attribute.name) &&
             vocabulary.accepts(grammar.type_of(rule), attribute.value.literal);
    };
    model = grammar.derivatives().derive_anywhere(model, {matches, schema::kAttributeLetters});
  }
  return grammar.close(model);
}

class Rearrangement {
 public:
  Rearrangement(Document& document, NodeId element, const ChildWish& wish, Builder& builder)
      : document_(document),
        element_(element),
        wish_(wish),
        builder_(builder),
        grammar_(builder.grammar()) {
    for (const NodeId child : document.nodes[element].children) {
      const Node& node = document.nodes[child];
      const bool is_pinned = node.pin != Pin::kFree || node.text.pin != Pin::kFree;
      if (is_pinned || document.nodes[element].pin == Pin::kFrozen) kept_.push_back(child);
    }
  }

  NodeId run() {
    const Node& node = document_.nodes[element_];
    const ExprId own =
        builder_.usable_part(children_model(grammar_, grammar_.body(node.body), node));
    agenda_.push({0, {}, {}, {own, wish_.other_model, 0, !wish_.extra}});
    while (!agenda_.empty() && states_.size() < kMostArrangements) {
      const Arrival arrival = agenda_.top();
      agenda_.pop();
      const auto [id, is_new] = states_.insert(arrival.state);
      if (!is_new) continue;
      arrivals_.add(arrival);
      const State& state = arrival.state;
      if (state.kept == kept_.size() && state.has_extra && grammar_.store().nullable(state.own) &&
          (wish_.other == nullptr || wish_.other->store().nullable(state.other))) {
        return adopt(id);
      }
      extend(id, arrival);
    }
    return {};
  }

 private:
  using StateId = Id<struct StateTag>;

  struct State {
    ExprId own;
    ExprId other;
    std::size_t kept;
    bool has_extra;

    bool operator==(const State&) const = default;
    [[nodiscard]] std::size_t hash() const { return Hash::of(own, other, kept, has_extra); }
  };

  struct Arrival {
    Count cost;
    StateId from;
    LetterId letter;
    State state;

    bool operator<(const Arrival& other) const { return cost > other.cost; }
  };

  void extend(StateId id, const Arrival& arrival) {
    const State& state = arrival.state;
    const auto go = [&](const word::Step& step, NameId name, Count cost, State next) {
      next.own = step.rest;
      if (wish_.other != nullptr) {
        next.other =
            wish_.other->derivatives().derive(state.other, wish_.other->children_called(name));
      }
      if (next.other == kNothing) return;
      agenda_.push({add_counts(arrival.cost, cost), id, step.letter, next});
    };
    for (const word::Step& step : grammar_.derivatives().steps(state.own)) {
      grammar_.budget().tick();
      if (state.kept < kept_.size() &&
          step.letter == letter_of(document_.nodes[kept_[state.kept]])) {
        go(step, document_.nodes[kept_[state.kept]].name, 0,
           {.kept = state.kept + 1, .has_extra = state.has_extra});
      }
      const NameId name = schema::kind_of(step.letter) == LetterKind::kText
                              ? NameId()
                              : builder_.stub(schema::element_of(step.letter)).name;
      const bool has_extra = state.has_extra || wish_.extra(step.letter);
      go(step, name, builder_.cost(step.letter), {.kept = state.kept, .has_extra = has_extra});
    }
  }

  NodeId adopt(StateId last) {
    std::vector<NodeId> children;
    NodeId extra = element_;
    for (StateId at = last; arrivals_[at].from.valid(); at = arrivals_[at].from) {
      const Arrival& arrival = arrivals_[at];
      const State& before = arrivals_[arrival.from].state;
      if (before.kept < arrival.state.kept) {
        children.push_back(kept_[before.kept]);
        continue;
      }
      children.push_back(
          document_.nodes.add(schema::kind_of(arrival.letter) == LetterKind::kText
                                  ? builder_.text(schema::text_of(arrival.letter))
                                  : builder_.stub(schema::element_of(arrival.letter))));
      if (before.has_extra != arrival.state.has_extra) extra = children.back();
    }
    document_.nodes[element_].children.assign(children.rbegin(), children.rend());
    return extra;
  }

  Document& document_;
  NodeId element_;
  const ChildWish& wish_;
  Builder& builder_;
  Grammar& grammar_;
  std::vector<NodeId> kept_;
  Interner<StateId, State> states_;
  IdVector<StateId, Arrival> arrivals_;
  std::priority_queue<Arrival> agenda_;
};

class Healer {
 public:
  Healer(Document& document, Builder& builder, Grammar& other)
      : document_(document), builder_(builder), other_(other), vocabulary_(other.vocabulary()) {}

  void run() {
    pending_.emplace_back(document_.root, other_.start());
    for (std::size_t next = 0; next < std::min(pending_.size(), kMostHealedElements); ++next) {
      const auto [element, context] = pending_[next];
      const word::LetterFilter named = other_.children_called(document_.nodes[element].name);
      for (const LetterId letter : other_.store().letters(context, schema::kElementLetters)) {
        if (!named.accepts(letter)) continue;
        const std::vector<BodyId> bodies =
            other_.bodies_against(schema::element_of(letter), builder_.grammar(),
                                  builder_.grammar().body(document_.nodes[element].body));
        if (bodies.empty()) continue;
        heal_attributes(element, other_.body(bodies.front()));
        heal_children(element, other_.body(bodies.front()));
        break;
      }
    }
  }

 private:
  void heal_value(Value& value, TypeId wanted) {
    if (value.pin != Pin::kFree || vocabulary_.accepts(wanted, value.literal)) return;
    const LiteralId common = vocabulary_.common_example(std::vector{value.type, wanted});
    if (common.valid()) value.literal = common;
  }

  void heal_attributes(NodeId element, const Body& body) {
    for (const Use& use : body.uses) {
      if (element == document_.focus && use.name == document_.focus_attribute) continue;
      if (use.is_required()) {
        add_attribute(
            document_, element, [&](const Use& own) { return own.name == use.name; }, builder_);
      }
      if (Attribute* attribute = document_.nodes[element].find(use.name)) {
        heal_value(attribute->value, other_.type_of(use.rule));
      }
    }
  }

  void heal_children(NodeId element, const Body& body) {
    const ExprId model = children_model(other_, body, document_.nodes[element]);
    ExprId state = model;
    for (const NodeId child : document_.nodes[element].children) {
      const Node& node = document_.nodes[child];
      if (node.is_text() && vocabulary_.literal(node.text.literal).text.empty()) continue;
      state = other_.derivatives().derive(state, other_.children_called(node.name));
    }
    if (!other_.store().nullable(state) && document_.nodes[element].pin != Pin::kFrozen) {
      rearrange_children(document_, element, {.other = &other_, .other_model = model}, builder_);
      builder_.expand_stubs(document_);
    }
    const std::vector<NodeId>& children = document_.nodes[element].children;
    for (const NodeId child : children) {
      if (!document_.nodes[child].is_text()) {
        pending_.emplace_back(child, body.model);
      } else if (children.size() == 1) {
        heal_value(document_.nodes[child].text, other_.bare_text(model, body.blanks).allowed);
      }
    }
  }

  Document& document_;
  Builder& builder_;
  Grammar& other_;
  Vocabulary& vocabulary_;
  std::vector<std::pair<NodeId, ExprId>> pending_;  // Each with the model that it is a letter of.
};

}  // namespace

NodeId rearrange_children(Document& document, NodeId element, const ChildWish& wish,
                          Builder& builder) {
  return Rearrangement(document, element, wish, builder).run();
}

Attribute* add_attribute(Document& document, NodeId element,
                         const std::function<bool(const Use&)>& wanted, Builder& builder) {
  Node& node = document.nodes[element];
  for (const Use& use : builder.grammar().body(node.body).uses) {
    if (wanted(use) && node.find(use.name) == nullptr && builder.is_usable(use.rule)) {
      return &node.attributes.emplace_back(builder.attribute(use.rule, use.name));
    }
  }
  return nullptr;
}

bool embed(Document& document, const std::vector<ElementId>& roots, Builder& builder) {
  if (roots.empty()) return false;
  const NodeId inner = document.root;
  const LetterId wanted = schema::to_letter(document.nodes[inner].type);
  const NodeId outer = builder.marked_tree(
      document.nodes, builder.grammar().any_of(roots),
      [&](LetterId letter) { return letter == wanted ? word::Marks::kFirst : word::Marks::kNone; },
      word::Marks::kFirst);
  if (!outer.valid()) return false;
  if (document.nodes[outer].mark != word::Marks::kNone) return true;
  for (const NodeId parent : document.in_order(outer)) {
    for (NodeId& child : document.nodes[parent].children) {
      if (document.nodes[child].mark != word::Marks::kNone) child = inner;
    }
  }
  document.nodes[inner].pin = std::max(document.nodes[inner].pin, Pin::kKept);
  document.root = outer;
  builder.expand_stubs(document);
  return true;
}

void heal(Document& document, Builder& builder, Grammar& other) {
  Healer(document, builder, other).run();
}

}  // namespace hedge::compare
