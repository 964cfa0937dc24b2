#include "xpath/hunt.h"

#include "compare/mending.h"
#include "compare/repair.h"
#include "compare/sampler.h"
#include "schema/editing.h"

namespace hedge::xpath {
namespace {

using compare::Pin;
using compare::Regard;
using Kind = Outcome::Kind;

constexpr std::size_t kVariations = 60;
constexpr std::size_t kLargestVaried = 2000;  // In nodes.
constexpr std::size_t kRandomDocuments = 200;

bool is_dtd(const schema::Schema& schema) {
  return schema.name_matching == schema::NameMatching::kLiteral;
}

schema::Schema narrowed(schema::Schema schema, const compare::Options& options,
                        DefaultXmlns xmlns) {
  if (options.root) schema::restrict_roots(schema, *options.root);
  if (!is_dtd(schema) || xmlns == DefaultXmlns::kWritten) return schema;
  for (schema::Content& content : schema.contents) {
    std::erase_if(content.attributes, [&](const schema::AttributeUse& use) {
      return use.presence == schema::Presence::kOptional &&
             schema.attributes[use.rule].names.single()->local == "xmlns";
    });
  }
  return schema;
}

validate::Options validator_options(Regard identity) {
  return {
      identity == Regard::kCounted ? validate::Identity::kChecked : validate::Identity::kIgnored,
      1};
}

}  // namespace

ValidDocuments::ValidDocuments(const schema::Schema& schema, const compare::Options& options,
                               DefaultXmlns xmlns, Budget& budget)
    : identity_(options.identity),
      original_(narrowed(schema, options, xmlns)),
      expanded_(is_dtd(schema) ? std::optional(with_expanded_names(original_)) : std::nullopt),
      spelling_{&original_, expanded_ ? &*expanded_ : nullptr},
      vocabulary_(budget),
      grammar_(expanded_ ? expanded_->schema : original_, options.xsi_type, vocabulary_, budget),
      builder_(grammar_, identity_),
      structure_validator_(original_, validator_options(Regard::kIgnored)),
      validator_(original_, validator_options(identity_)) {}

SortedSet<ExpandedName> ValidDocuments::names(NodeKind kind) const {
  std::vector<ExpandedName> found;
  const auto gather = [&](const auto& rules) {
    for (const auto& rule : rules) {
      if (!rule.names.is_finite()) continue;
      found.insert(found.end(), rule.names.listed_names().begin(), rule.names.listed_names().end());
    }
  };
  kind == NodeKind::kAttribute ? gather(schema().attributes) : gather(schema().elements);
  return SortedSet(std::move(found));
}

Outcome Hunt::run(const Search& search) {
  Alphabet alphabet(documents_.builder_, documents_.spelling_, interests_, IdNeed::kNone);
  Outcome first = search(alphabet);
  if (first.is_settled()) return first;
  if (documents_.identity_ == Regard::kCounted && documents_.grammar_.has_identity_constraints()) {
    Outcome second = run_with_references_settled(search);
    if (second.is_settled()) return second;
  }
  Outcome lucky = try_random_documents();
  return lucky.kind == Kind::kFound ? lucky : first;
}

// A valid document has no reference or has an ID.
Outcome Hunt::run_with_references_settled(const Search& search) {
  std::optional<compare::Builder>& builder = documents_.builder_without_references_;
  if (!builder) {
    builder.emplace(documents_.grammar_, Regard::kCounted, compare::Builder::References::kBanned);
  }
  Alphabet without_references(*builder, documents_.spelling_, interests_, IdNeed::kNone);
  Outcome first = search(without_references);
  if (first.kind == Kind::kFound) return first;
  Alphabet with_id(documents_.builder_, documents_.spelling_, interests_, IdNeed::kSome);
  Outcome second = search(with_id);
  return second.kind == Kind::kNone ? first : second;
}

Outcome Hunt::try_smallest_document() {
  compare::Builder& builder = documents_.builder_;
  const ExprId roots = builder.usable_part(documents_.grammar_.start());
  if (roots == word::kNothing) return {Kind::kFailsCheck};
  const word::LetterId root = builder.cheapest_word(roots).front().letter;
  if (builder.cost(root) > kLargestVaried * compare::Builder::kNodeCost) return {Kind::kFailsCheck};
  Draft draft;
  draft.document.root = draft.document.nodes.add(builder.stub(schema::element_of(root)));
  builder.expand_stubs(draft.document);
  return try_draft(std::move(draft));
}

Outcome Hunt::try_random_documents() {
  if (documents_.builder_.usable_part(documents_.grammar_.start()) == word::kNothing) {
    return {Kind::kFailsCheck};
  }
  constexpr std::size_t kLargestSize = 60;
  compare::Sampler sampler(documents_.builder_, 0);
  for (std::size_t count = 0; count < kRandomDocuments; ++count) {
    Draft draft;
    try {
      draft.document = sampler.draw(count % kLargestSize);
    } catch (const LimitReached& limit) {
      if (limit.diagnostic().rule != option_name(Limit::kWitnessSize)) throw;
      break;
    }
    if (draft.document.nodes.size() > kLargestVaried) break;
    vary_values(draft.document);
    Outcome outcome = try_draft(std::move(draft));
    if (outcome.kind == Kind::kFound) return outcome;
  }
  return {Kind::kFailsCheck};
}

Outcome Hunt::confirm(const Draft& draft) {
  Outcome first = try_draft(draft);
  if (first.kind == Kind::kFound || first.kind == Kind::kMisshapen ||
      draft.document.nodes.size() > kLargestVaried) {
    return first;
  }
  for (std::size_t count = 0; count < kVariations; ++count) {
    Draft varied = draft;
    // A value that the search chose may be one of many that would do.
    for (compare::Value* value : varied.document.values()) {
      if (count % 2 == 1 && value->pin == Pin::kKept) value->pin = Pin::kFree;
    }
    if (count != 1) vary_values(varied.document);
    Outcome outcome = try_draft(std::move(varied));
    if (outcome.kind == Kind::kFound) return outcome;
  }
  return first;
}

// Gives some of the free values a literal of the question, or another example of their type.
void Hunt::vary_values(compare::Document& document) {
  constexpr std::size_t kExamples = 4;
  compare::Vocabulary& vocabulary = documents_.vocabulary_;
  const std::vector<std::string>& literals = interests_.literals;
  const auto roll = [&](std::size_t bound) { return (dice_ = mix_hash(dice_, 1)) % bound; };
  for (compare::Value* value : document.values()) {
    if (value->pin != Pin::kFree || roll(3) == 0) continue;
    const compare::LiteralId other = !literals.empty() && roll(2) == 0
                                         ? vocabulary.keep({literals[roll(literals.size())]})
                                         : vocabulary.nth_example(value->type, roll(kExamples));
    if (other.valid() && vocabulary.accepts(value->type, other)) value->literal = other;
  }
}

Outcome Hunt::try_draft(Draft draft) {
  compare::Grammar& grammar = documents_.grammar_;
  const compare::Spelling& spelling = documents_.spelling_;
  embed(draft.document, roots_to_declare(draft.document, grammar, spelling), documents_.builder_);
  if (documents_.identity_ == Regard::kCounted)
    repair_identities(draft.document, documents_.builder_);
  Outcome outcome = try_text(draft.write(grammar, spelling, Layout::kIndented));
  if (outcome.kind != Kind::kFailsCheck) return outcome;
  return try_text(draft.write(grammar, spelling, Layout::kCompact));
}

Outcome Hunt::try_text(std::string text) {
  Budget& budget = documents_.grammar_.budget();
  const std::vector<Diagnostic> errors = documents_.validator_.validate_text(text, budget);
  if (!errors.empty()) {
    const bool has_structure = documents_.structure_validator_.validate_text(text, budget).empty();
    return {has_structure ? Kind::kBreaksRules : Kind::kMisshapen, {}, errors.front().message};
  }
  if (!check_(Tree(text, interests_.namespace_nodes, budget))) return {Kind::kFailsCheck};
  return {Kind::kFound, std::move(text)};
}

}  // namespace hedge::xpath
