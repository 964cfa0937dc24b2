#include "compare/sampler.h"

#include <algorithm>

#include "datatype/analysis.h"

namespace hedge::compare {

Document Sampler::draw(std::size_t size) {
  Word top;
  draw_word(builder_.usable_part(grammar_.start()), top);
  Document document;
  document.root = document.nodes.add(builder_.stub(schema::element_of(top.front().letter)));
  std::vector<NodeId> stubs{document.root};
  while (!stubs.empty() && document.nodes.size() <= size) {
    std::swap(stubs[below(stubs.size())], stubs.back());
    const NodeId element = stubs.back();
    stubs.pop_back();
    draw_element(document, element);
    for (const NodeId child : document.nodes[element].children) {
      if (!document.nodes[child].is_text()) stubs.push_back(child);
    }
  }
  builder_.expand_stubs(document);
  return document;
}

void Sampler::draw_element(Document& document, NodeId element) {
  constexpr std::size_t kUsualOptionalAttributes = 2;
  const BodyId body = draw_body(document.nodes[element].type);
  document.nodes[element].body = body;
  Word word;
  const std::vector<Use>& uses = grammar_.body(body).uses;
  for (const Use& use : uses) {
    const bool is_drawn =
        below(std::max(uses.size() / kUsualOptionalAttributes, std::size_t{2})) == 0;
    // An entity would need a DOCTYPE, and a namespace declaration a meaningful value.
    const bool is_awkward =
        grammar_.rule(use.rule).type->may_have(datatype::Role::kEntity) ||
        schema::is_namespace_declaration(grammar_.vocabulary().name(use.name).local);
    if (is_drawn && !is_awkward && builder_.is_usable(use.rule)) {
      word.push_back({schema::to_letter(use.rule)});
    }
  }
  draw_word(builder_.usable_model(body), word);
  builder_.fill(document.nodes, element, word);
  for (Attribute& attribute : document.nodes[element].attributes) draw_value(attribute.value);
  for (const NodeId child : document.nodes[element].children) {
    if (document.nodes[child].is_text()) draw_value(document.nodes[child].text);
  }
}

// Mostly the declared type, which comes first.
BodyId Sampler::draw_body(ElementId type) {
  constexpr std::size_t kOddsOfAnother = 8;
  std::vector<BodyId> usable = grammar_.bodies(type);
  std::erase_if(usable, [&](BodyId body) { return !builder_.is_usable(body); });
  const bool is_forced = grammar_.body(usable.front()).xsi_type.valid();
  return usable[is_forced || below(kOddsOfAnother) == 0 ? below(usable.size()) : 0];
}

void Sampler::draw_word(ExprId expr, Word& word) {
  constexpr Count kMostExtraRounds = 3;
  const word::Expressions& store = grammar_.store();
  grammar_.budget().require(Limit::kWitnessSize, word.size());
  grammar_.budget().tick();
  const std::vector<ExprId> parts = store.parts(expr);
  switch (store.op(expr)) {
    case word::Op::kLetter: word.push_back({store.letter_of(expr)}); break;
    case word::Op::kChoice: draw_word(parts[below(parts.size())], word); break;
    case word::Op::kRepeat: {
      // A long word gets no further options, so that nested stars cannot multiply.
      constexpr std::size_t kLongWord = 24;
      const word::Bounds bounds = store.bounds(expr);
      const Count extra =
          word.size() > kLongWord ? 0 : std::min(bounds.max - bounds.min, kMostExtraRounds);
      for (Count rounds = bounds.min + below(extra + 1); rounds > 0; --rounds) {
        draw_word(parts[0], word);
      }
      break;
    }
    case word::Op::kInterleave: {
      Word mixed;
      for (const ExprId part : parts) {
        Word own;
        draw_word(part, own);
        mixed = shuffle(mixed, own);
      }
      word.insert(word.end(), mixed.begin(), mixed.end());
      break;
    }
    default:
      for (const ExprId part : parts) draw_word(part, word);
  }
}

Sampler::Word Sampler::shuffle(const Word& left, const Word& right) {
  Word mixed;
  std::size_t from_left = 0;
  std::size_t from_right = 0;
  while (const std::size_t remaining = left.size() + right.size() - mixed.size()) {
    const bool takes_left = below(remaining) < left.size() - from_left;
    mixed.push_back(takes_left ? left[from_left++] : right[from_right++]);
  }
  return mixed;
}

void Sampler::draw_value(Value& value) {
  Vocabulary& vocabulary = grammar_.vocabulary();
  datatype::Finding finding =
      datatype::sample(vocabulary.type(value.type), random_(), grammar_.budget());
  if (auto* found = std::get_if<datatype::Found>(&finding)) {
    value.literal = vocabulary.keep(std::move(*found));
  }
}

}  // namespace hedge::compare
