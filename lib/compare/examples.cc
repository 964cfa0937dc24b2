#include "compare/examples.h"

#include <fmt/core.h>

#include <algorithm>

#include "base/wording.h"
#include "compare/builder.h"
#include "compare/mending.h"
#include "compare/repair.h"
#include "compare/sampler.h"
#include "compare/writer.h"
#include "validate/validator.h"

namespace hedge::compare {
namespace {

class ExampleMaker {
 public:
  ExampleMaker(const schema::Schema& schema, Budget& budget)
      : vocabulary_(budget),
        grammar_(schema, Regard::kCounted, vocabulary_, budget),
        validator_(schema) {}

  // A document is valid if it has no IDREF or has an ID, so the smallest is one of two.
  std::optional<std::string> smallest() {
    const ExprId start = grammar_.start();
    if (builder_.usable_part(start) == word::kNothing) return std::nullopt;
    const Marking unmarked = [](LetterId) { return word::Marks::kNone; };
    Document plain = grow(builder_, unmarked, word::Marks::kNone);
    const std::size_t least = size_of(plain);
    std::optional<std::string> best = finish(plain);
    if (best && size_of(plain) == least) return best;

    std::size_t best_size = best ? size_of(plain) : SIZE_MAX;
    Builder without_references(grammar_, Regard::kCounted, Builder::References::kBanned);
    for (Document other : {grow(without_references, unmarked, word::Marks::kNone),
                           grow(
                               builder_, [&](LetterId letter) { return builder_.mark_ids(letter); },
                               word::Marks::kFirst)}) {
      std::optional<std::string> text = other.root.valid() ? finish(other) : std::nullopt;
      if (text && size_of(other) < best_size) {
        best_size = size_of(other);
        best = std::move(text);
      }
    }
    if (!best) give_up();
    return best;
  }

  std::vector<std::string> random(std::size_t count, std::uint64_t seed) {
    constexpr std::size_t kUsualSize = 64;
    std::vector<std::string> documents;
    if (builder_.usable_part(grammar_.start()) == word::kNothing) return documents;
    Sampler sampler(builder_, seed);
    while (documents.size() < count) {
      // Keys that a large document cannot meet are often met by a smaller one.
      std::optional<std::string> text;
      for (std::size_t size = kUsualSize; size > 0 && !text; size = size * 3 / 4) {
        Document document = sampler.draw(size);
        text = finish(document);
      }
      documents.push_back(text ? *text : *smallest());
    }
    return documents;
  }

 private:
  Document grow(Builder& builder, const Marking& marking, word::Marks marks) {
    Document document;
    document.root = builder.marked_tree(document.nodes, grammar_.start(), marking, marks);
    builder.expand_stubs(document);
    return document;
  }

  static std::size_t size_of(const Document& document) {
    std::size_t size = 0;
    for (const NodeId id : document.in_order()) size += 1 + document.nodes[id].attributes.size();
    return size;
  }

  std::optional<std::string> finish(Document& document) {
    embed(document, roots_to_declare(document, grammar_, {}), builder_);
    repair_identities(document, builder_);
    std::string text = write_document(document, grammar_);
    const std::vector<Diagnostic> errors = validator_.validate_text(text, grammar_.budget());
    if (errors.empty()) return text;
    last_error_ = errors.front();
    return std::nullopt;
  }

  [[noreturn]] void give_up() const {
    throw LimitReached(last_error_.related.line > 0 ? last_error_.related
                                                    : SourcePosition{grammar_.schema().source},
                       "no-example",
                       fmt::format("there are documents of the right structure, but none was found "
                                   "that meets every constraint; the last attempt failed with: {}",
                                   last_error_.message));
  }

  Vocabulary vocabulary_;
  Grammar grammar_;
  Builder builder_{grammar_, Regard::kCounted};
  validate::Validator validator_;
  Diagnostic last_error_;
};

}  // namespace

std::optional<std::string> smallest_document(const schema::Schema& schema, Budget& budget) {
  return ExampleMaker(schema, budget).smallest();
}

std::vector<std::string> random_documents(const schema::Schema& schema, std::size_t count,
                                          std::uint64_t seed, Budget& budget) {
  return ExampleMaker(schema, budget).random(count, seed);
}

void warn_of_unusable_types(const schema::Schema& schema, Diagnostics& diagnostics,
                            Budget& budget) {
  Vocabulary vocabulary(budget);
  Grammar grammar(schema, Regard::kCounted, vocabulary, budget);
  Builder builder(grammar, Regard::kIgnored);
  // Only what the roots can reach has been solved for; readers warn of the rest.
  IdVector<ElementId, bool> is_reached(schema.elements.size());
  IdVector<BodyId, bool> is_visited;
  std::deque<ElementId> reached;
  const auto reach = [&](ExprId model) {
    for (const LetterId letter : grammar.store().letters(model, schema::kElementLetters)) {
      if (!is_reached[schema::element_of(letter)]) reached.push_back(schema::element_of(letter));
      is_reached[schema::element_of(letter)] = true;
    }
  };
  reach(grammar.start());
  for (; !reached.empty(); reached.pop_front()) {
    const ElementId id = reached.front();
    for (const BodyId body : grammar.bodies(id)) {
      if (!is_visited.grow_to(body)) reach(grammar.body(body).model);
      is_visited[body] = true;
    }
    const schema::ElementType& type = schema.elements[id];
    if (!type.content.valid() || type.names.single() == nullptr || builder.is_usable(id)) continue;
    diagnostics.warning(type.position, "unusable-element",
                        fmt::format("no document can contain element {}: nothing finite satisfies "
                                    "all that it requires",
                                    quote(type.names.single()->local)));
  }
  if (!schema.roots.empty() && builder.usable_part(grammar.start()) == word::kNothing) {
    diagnostics.warning({schema.source}, "empty-schema", "no document is valid under this schema");
  }
}

}  // namespace hedge::compare
