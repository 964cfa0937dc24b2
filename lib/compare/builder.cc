#include "compare/builder.h"

#include <algorithm>

namespace hedge::compare {
namespace {

using datatype::Role;
using schema::LetterKind;
using word::Marks;
using Item = word::CheapestWords::Item;

constexpr auto kBodyKind = static_cast<LetterKind>(3);
constexpr Count kAwkwardness = 3;

BodyId body_of(LetterId letter) { return BodyId(schema::element_of(letter).index()); }

Marks unmarked(LetterId /*letter*/) { return Marks::kNone; }

bool always_refers(const Grammar& grammar, const datatype::Datatype& type) {
  return grammar.checks(type, Role::kIdRef) && !type.accepts("") &&
         type.description().variety != datatype::Variety::kUnion;
}

// Whether the attribute is written or not, the element has a reference.
bool refers_by_default(const Grammar& grammar, const Body& body) {
  return std::any_of(body.uses.begin(), body.uses.end(), [&](const Use& use) {
    const schema::AttributeRule& rule = grammar.rule(use.rule);
    return rule.value && always_refers(grammar, *rule.type);
  });
}

// The type of an attribute or text letter; null for the others.
const datatype::DatatypeRef* type_of(const Grammar& grammar, LetterId letter) {
  if (schema::kind_of(letter) == LetterKind::kText) {
    return &grammar.rule(schema::text_of(letter)).type;
  }
  if (schema::kind_of(letter) != LetterKind::kAttribute) return nullptr;
  return &grammar.rule(schema::attribute_of(letter)).type;
}

}  // namespace

LetterId to_letter(BodyId body) { return schema::to_letter(kBodyKind, body.index()); }

Builder::Builder(Grammar& grammar, Regard identity, References references)
    : grammar_(grammar),
      vocabulary_(grammar.vocabulary()),
      references_(references),
      usable_part_(grammar.store(), word::kAnySignature, [this](LetterId letter) {
        return cost(letter) == kUnbounded ? word::kNothing : grammar_.store().letter(letter);
      }) {
  const schema::Schema& schema = grammar.schema();

  for (const schema::AttributeRule& rule : schema.attributes) {
    const ExpandedName* name = rule.names.single();
    if (name != nullptr && name->local.starts_with("xmlns:")) {
      declarable_prefixes_.insert(
          std::string(split_qname(name->local).value_or(PrefixedName()).local));
    }
  }
  const ExprId start = grammar.start();
  if (identity == Regard::kCounted && grammar.has_identity_constraints() &&
      references == References::kAllowed &&
      able_to_hold(start, [this](LetterId letter) { return mark_ids(letter); }).empty()) {
    references_ = References::kBanned;
  }
  smallest_ = std::make_unique<word::CheapestWords>(solve(start, unmarked, Marks::kNone));
}

Builder::~Builder() = default;

Marks Builder::mark_ids(LetterId letter) {
  const datatype::DatatypeRef* type = type_of(grammar_, letter);
  return type != nullptr && grammar_.checks(**type, Role::kId) ? Marks::kFirst : Marks::kNone;
}

// In a DTD a name can have a prefix only if some element may declare it.
bool Builder::can_be_declared(const ExpandedName& name) const {
  if (grammar_.schema().name_matching != schema::NameMatching::kLiteral) {
    return name.uri != kXmlnsNamespace;
  }
  const std::optional<PrefixedName> written = split_qname(name.local);
  return written &&
         (written->prefix.empty() || written->prefix == "xml" || written->prefix == "xmlns" ||
          declarable_prefixes_.contains(std::string(written->prefix)));
}

Count Builder::own_cost(LetterId letter) {
  const LetterKind kind = schema::kind_of(letter);
  if (kind == kBodyKind) {
    const bool is_banned = references_ == References::kBanned &&
                           refers_by_default(grammar_, grammar_.body(body_of(letter)));
    return is_banned ? kUnbounded : 0;
  }
  Count total = kNodeCost;
  if (kind != LetterKind::kText) {
    const schema::NameClass& names = kind == LetterKind::kElement
                                         ? grammar_.rule(schema::element_of(letter)).names
                                         : grammar_.rule(schema::attribute_of(letter)).names;
    if (names.empty() || (names.single() != nullptr && !can_be_declared(*names.single()))) {
      return kUnbounded;
    }
    if (!names.is_finite()) total += kAwkwardness;
  }
  const datatype::DatatypeRef* type = type_of(grammar_, letter);
  if (type == nullptr) return total;
  if (!vocabulary_.example(vocabulary_.intern(*type)).valid()) return kUnbounded;
  if (references_ == References::kBanned && always_refers(grammar_, **type)) return kUnbounded;
  if (kind == LetterKind::kText && (*type)->accepts("")) return 1;
  if (grammar_.checks(**type, Role::kIdRef)) total += kAwkwardness;
  if (grammar_.checks(**type, Role::kEntity)) total += 2 * kAwkwardness;
  return total;
}

Count Builder::cost(LetterId letter) {
  if (type_of(grammar_, letter) != nullptr) return own_cost(letter);
  return smallest_->cost(grammar_.store().letter(letter));
}

ExprId Builder::definition(LetterId letter, const Marking& marking) {
  word::Expressions& store = grammar_.store();
  std::vector<ExprId> parts;
  if (schema::kind_of(letter) == LetterKind::kElement) {
    for (const BodyId body : grammar_.bodies(schema::element_of(letter))) {
      parts.push_back(store.letter(to_letter(body)));
    }
    return store.choice(parts);
  }
  if (schema::kind_of(letter) != kBodyKind) return word::kEmptyWord;
  const Body& body = grammar_.body(body_of(letter));
  for (const Use& use : body.uses) {
    if (use.is_required()) {
      parts.push_back(grammar_.letter(use.rule));
    } else if (marking(schema::to_letter(use.rule)) != Marks::kNone) {
      parts.push_back(store.optional(grammar_.letter(use.rule)));
    }
  }
  parts.push_back(body.model);
  return store.sequence(parts);
}

word::CheapestWords Builder::solve(ExprId types, const Marking& marking, Marks marks) {
  const auto terms = [&](LetterId letter) {
    return word::LetterTerms{own_cost(letter), marking(letter), definition(letter, marking)};
  };
  return {grammar_.store(), std::span(&types, 1), {terms, marks}, grammar_.budget()};
}

Node Builder::stub(ElementId type, NameId name) {
  if (!name.valid()) name = grammar_.name_of(type);
  if (!name.valid()) name = vocabulary_.samples(grammar_.rule(type).names, {}).front().name;
  return {.type = type, .name = name};
}

Node Builder::text(TextId rule) {
  const TypeId type = grammar_.type_of(rule);
  return {.text_rule = rule, .text = {type, vocabulary_.example(type)}};
}

Attribute Builder::attribute(AttributeId rule, NameId name) {
  const TypeId type = grammar_.type_of(rule);
  return {rule, name, {type, vocabulary_.example(type)}};
}

NameId Builder::free_name(Node& element, AttributeId rule) {
  const Body& body = grammar_.body(element.body);
  const std::vector<NameSample> samples = vocabulary_.samples(grammar_.rule(rule).names, {});
  for (const NameSample& sample : samples) {
    for (std::size_t number = 0; number == 0 || sample.extent == NameSample::Extent::kEndless;
         ++number) {
      const NameId name = vocabulary_.sibling(sample.name, number);
      const Use* use = body.find(name);
      if (element.find(name) == nullptr && (use == nullptr || use->rule == rule)) return name;
    }
  }
  return {};
}

void Builder::fill(Forest& forest, NodeId element, std::span<const Item> word) {
  const bool has_elements = std::any_of(word.begin(), word.end(), [](const Item& item) {
    return schema::kind_of(item.letter) == LetterKind::kElement;
  });
  for (const Item& item : word) {
    grammar_.budget().require(Limit::kWitnessSize, forest.size());
    if (schema::kind_of(item.letter) == LetterKind::kAttribute) {
      const AttributeId rule = schema::attribute_of(item.letter);
      const NameId name = free_name(forest[element], rule);
      if (!name.valid()) continue;
      forest[element].attributes.push_back(attribute(rule, name));
      forest[element].attributes.back().value.mark = item.own;
      continue;
    }
    Node child = schema::kind_of(item.letter) == LetterKind::kText
                     ? text(schema::text_of(item.letter))
                     : stub(schema::element_of(item.letter));
    (child.is_text() ? child.text.mark : child.mark) = item.own;
    if (child.is_text() && !has_elements && vocabulary_.type(child.text.type)->accepts("")) {
      child.text.literal = vocabulary_.keep({});
    }
    const NodeId id = forest.add(std::move(child));
    forest[element].children.push_back(id);
  }
  Node& node = forest[element];
  for (const Use& use : grammar_.body(node.body).uses) {
    if (use.is_required() && node.find(use.name) == nullptr) {
      node.attributes.push_back(attribute(use.rule, use.name));
    }
  }
}

std::vector<Item> Builder::cheapest_word(ExprId model, LetterId wanted) {
  const Marks marks = wanted.valid() ? Marks::kFirst : Marks::kNone;
  const auto terms = [&](LetterId letter) {
    return word::LetterTerms{cost(letter), letter == wanted ? marks : Marks::kNone};
  };
  return word::CheapestWords(grammar_.store(), std::span(&model, 1), {terms, marks},
                             grammar_.budget())
      .word(model, marks);
}

// Gives the stub `element` a body and children. Those that must hold marks are added to `pending`.
void Builder::expand(Forest& forest, NodeId element, const word::CheapestWords& solved,
                     const Marking& marking, Marks marks,
                     std::vector<std::pair<NodeId, Marks>>& pending) {
  const Item body =
      solved.word(definition(schema::to_letter(forest[element].type), marking), marks).front();
  forest[element].body = body_of(body.letter);
  forest[element].mark = forest[element].mark | body.own;
  const std::vector<Item> items = solved.word(definition(body.letter, marking), body.inside);
  fill(forest, element, items);
  auto child = forest[element].children.begin();
  for (const Item& item : items) {
    if (schema::kind_of(item.letter) == LetterKind::kAttribute) continue;
    if (item.inside != Marks::kNone) pending.emplace_back(*child, item.inside);
    if ((item.inside | item.own) != Marks::kNone) forest[*child].pin = Pin::kKept;
    ++child;
  }
}

void Builder::expand_stubs(Document& document) {
  std::vector<std::pair<NodeId, Marks>> none;
  Forest& nodes = document.nodes;
  for (std::size_t next = 0; next < nodes.size(); ++next) {
    const NodeId id(next);
    if (nodes[id].is_text() || nodes[id].body.valid()) continue;
    const ElementId type = nodes[id].type;
    if (!pattern_of_.grow_to(type).valid()) {
      grammar_.budget().require(Limit::kWitnessSize,
                                cost(schema::to_letter(type)) / (2 * kNodeCost));
      pattern_of_[type] = patterns_.add(stub(type));
      expand(patterns_, pattern_of_[type], *smallest_, unmarked, Marks::kNone, none);
    }
    const Node& pattern = patterns_[pattern_of_[type]];
    nodes[id].body = pattern.body;
    nodes[id].attributes = pattern.attributes;
    for (const NodeId child : pattern.children) {
      const NodeId copy = nodes.add(patterns_[child]);
      nodes[id].children.push_back(copy);
    }
    grammar_.budget().require(Limit::kWitnessSize, nodes.size());
    grammar_.budget().tick();
  }
}

NodeId Builder::marked_tree(Forest& forest, ExprId types, const Marking& marking, Marks marks) {
  const word::CheapestWords solved = solve(types, marking, marks);
  if (solved.cost(types, marks) == kUnbounded) return {};
  const Item top = solved.word(types, marks).front();
  const NodeId root = forest.add(stub(schema::element_of(top.letter)));
  forest[root].mark = top.own;
  std::vector<std::pair<NodeId, Marks>> pending{{root, top.inside}};
  while (!pending.empty()) {
    const auto [element, inside] = pending.back();
    pending.pop_back();
    expand(forest, element, solved, marking, inside, pending);
  }
  return root;
}

std::vector<LetterId> Builder::able_to_hold(ExprId types, const Marking& marking) {
  const word::CheapestWords solved = solve(types, marking, Marks::kFirst);
  std::vector<LetterId> able = grammar_.store().letters(types, schema::kElementLetters);
  std::erase_if(able, [&](LetterId letter) {
    return solved.cost(grammar_.store().letter(letter), Marks::kFirst) == kUnbounded;
  });
  return able;
}

}  // namespace hedge::compare
