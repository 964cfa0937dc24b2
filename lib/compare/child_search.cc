#include "compare/child_search.h"

#include <algorithm>

#include "base/unicode.h"

namespace hedge::compare {

using word::kNothing;
using word::Marks;

class ChildSearch::Question {
 public:
  Question(ChildSearch& owner, Model old_model, const std::vector<Model>& rivals)
      : owner_(owner),
        sides_(owner.sides_),
        words_(owner.words_),
        old_model_(old_model),
        rivals_(rivals) {
    std::vector<ExprId> models;
    models.reserve(rivals.size());
    for (const Model& rival : rivals) models.push_back(rival.expr);
    any_rival_ = sides_.new_side.store().choice(models);
  }

  ChildVerdict run(const std::vector<Offer>& offers) && {
    compare_bare_text();
    ExprId remaining = old_model_.expr;
    if ((sides_.old_side.store().signature(remaining) & ~schema::kTextLetters) != 0) {
      remaining = translate_old(offers);
      compare_sequences();
    }
    if (!rejected_.empty()) {
      const auto find_more = [&](ExprId lenient, const SortedSet<NameId>& overlooked) {
        return rejected_by(translate_new(lenient, overlooked));
      };
      for (Fault& fault : explain_children(sides_, remaining, any_rival_, rejected_, find_more)) {
        verdict_.faults.push_back(std::move(fault));
      }
    }
    return std::move(verdict_);
  }

 private:
  void compare_bare_text() {
    const BareText& old_text = sides_.old_side.bare_text(old_model_.expr, old_model_.blanks);
    std::vector<TypeId> types;
    types.reserve(rivals_.size());
    for (const Model& rival : rivals_) {
      types.push_back(sides_.new_side.bare_text(rival.expr, rival.blanks).allowed);
    }
    const BareText& new_text = sides_.new_side.bare_text(any_rival_, rivals_.front().blanks);
    const Vocabulary::ValueOutcomes& values = sides_.vocabulary.outcomes(old_text.allowed, types);
    if (!values.doubt.empty()) {
      owner_.doubts_.report(
          value_doubt(position_of(sides_.new_side, new_text), "the text", values.doubt));
    }
    for (const auto& outcome : values.outcomes) {
      if (outcome.key.size() == rivals_.size()) continue;
      if (outcome.key.empty()) {
        explain_bare_text(old_text, new_text, outcome.payload);
      } else {
        verdict_.outcomes.insert(outcome.key, text_child(old_text, outcome.payload));
      }
    }
  }

  static SourcePosition position_of(const Grammar& grammar, const BareText& text) {
    return text.rule.valid() ? grammar.rule(text.rule).position : SourcePosition();
  }

  Children text_child(const BareText& text, LiteralId literal) {
    const datatype::Literal& value = sides_.vocabulary.literal(literal);
    const bool is_by_rule = text.by_rules && text.by_rules->accepts(value.text, value.bindings);
    const TypeId type = is_by_rule ? sides_.vocabulary.intern(text.by_rules) : text.allowed;
    return {{owner_.forest_.add({.text_rule = text.rule, .text = {type, literal, Pin::kKept}})},
            value.text.empty() ? 0 : Builder::kNodeCost};
  }

  void add_text_fault(Cause cause, const BareText& old_text, const BareText& new_text,
                      LiteralId literal) {
    cause.old_position = position_of(sides_.old_side, old_text);
    cause.new_position = position_of(sides_.new_side, new_text);
    Children children = text_child(old_text, literal);
    verdict_.faults.push_back(
        {.cause = std::move(cause), .cost = children.cost, .children = std::move(children.nodes)});
  }

  void explain_bare_text(const BareText& old_text, const BareText& new_text, LiteralId literal) {
    Vocabulary& vocabulary = sides_.vocabulary;
    if (new_text.by_rules) {
      return add_text_fault(old_text.by_rules
                                ? cause::text_narrowed(*old_text.by_rules, *new_text.by_rules,
                                                       vocabulary.literal(literal))
                                : cause::text_required(*new_text.by_rules),
                            old_text, new_text, literal);
    }
    const bool needs_children = !sides_.new_side.store().nullable(any_rival_);
    if (needs_children && vocabulary.type(old_text.allowed)->accepts("")) rejected_.emplace_back();
    if (!is_blank(vocabulary.literal(literal).text)) {
      const bool has_text =
          (sides_.new_side.store().signature(any_rival_) & schema::kTextLetters) != 0;
      if (!has_text) return add_text_fault(cause::text_removed(), old_text, new_text, literal);
    } else if (!needs_children) {
      return add_text_fault(cause::blanks_removed(), old_text, new_text, literal);
    }
    if (rejected_.empty()) {
      add_text_fault(cause::children_required({}, "", ""), old_text, new_text, literal);
    }
  }

  // A reading for the smallest tree or text of an old letter.
  ReadingId plain_reading(LetterId letter, const std::vector<LetterId>& accepting) {
    const auto [entry, is_new] = owner_.plain_readings_.try_emplace({letter, accepting});
    if (!is_new) return entry->second;
    if (schema::kind_of(letter) == schema::LetterKind::kAttribute) {
      const AttributeId rule = schema::attribute_of(letter);
      const NameId name = sides_.old_side.name_of(rule);
      return entry->second = owner_.add(
                 {{}, Builder::kNodeCost, name, accepting, sides_.builder.attribute(rule, name)});
    }
    Node node = schema::kind_of(letter) == schema::LetterKind::kText
                    ? sides_.builder.text(schema::text_of(letter))
                    : sides_.builder.stub(schema::element_of(letter));
    const NameId name = node.name;
    node.text.pin = Pin::kKept;
    const Count cost = std::max(sides_.builder.cost(letter), Builder::kNodeCost);
    return entry->second = owner_.add({owner_.forest_.add(std::move(node)), cost, name, accepting});
  }

  static std::vector<LetterId> free_text_letters(Grammar& grammar, ExprId model) {
    std::vector<LetterId> letters = grammar.store().letters(model, schema::kTextLetters);
    std::erase_if(letters, [&](LetterId letter) {
      return !grammar.rule(schema::text_of(letter)).type->accepts_everything();
    });
    return letters;
  }

  void report_text_beside_elements() {
    const auto terms = [&](LetterId letter) {
      const bool is_text = schema::kind_of(letter) == schema::LetterKind::kText;
      return word::LetterTerms{sides_.builder.cost(letter),
                               is_text ? Marks::kFirst : Marks::kSecond};
    };
    word::Expressions& store = sides_.old_side.store();
    const word::CheapestWords mixed(store, std::span(&old_model_.expr, 1), {terms, Marks::kBoth},
                                    sides_.budget);
    const Count cost = mixed.cost(old_model_.expr, Marks::kBoth);
    if (cost == kUnbounded) return;
    std::vector<ExprId> letters;
    for (const auto& item : mixed.word(old_model_.expr, Marks::kBoth)) {
      letters.push_back(store.letter(item.letter));
    }
    verdict_.faults.push_back(
        {.cause = cause::text_removed(), .cost = cost, .rest = store.sequence(letters)});
  }

  // Sets `old_words_`, and returns the old model without the letters that are at fault themselves.
  ExprId translate_old(const std::vector<Offer>& offers) {
    Grammar& old_side = sides_.old_side;
    std::unordered_map<LetterId, std::vector<ReadingId>> readings;
    for (const Offer& offer : offers) readings[schema::to_letter(offer.type)] = offer.readings;
    const std::vector<LetterId> old_texts = free_text_letters(old_side, old_model_.expr);
    const std::vector<LetterId> new_texts = free_text_letters(sides_.new_side, any_rival_);
    if (!old_texts.empty() && new_texts.empty()) report_text_beside_elements();
    for (const LetterId text : old_texts) {
      readings[text] = {};
      if (!new_texts.empty()) readings[text].push_back(plain_reading(text, new_texts));
    }

    for (const LetterId letter :
         old_side.store().letters(old_model_.expr, schema::kAttributeLetters)) {
      std::vector<LetterId> namesakes =
          sides_.new_side.store().letters(any_rival_, schema::kAttributeLetters);
      std::erase_if(namesakes, [&](LetterId other) {
        return sides_.new_side.name_of(schema::attribute_of(other)) !=
               old_side.name_of(schema::attribute_of(letter));
      });
      readings[letter] = {plain_reading(letter, namesakes)};
    }

    ExprId remaining = old_side.replace(old_model_.expr, word::kAnySignature, [&](LetterId letter) {
      const auto own = readings.find(letter);
      return own != readings.end() && own->second.empty() ? kNothing
                                                          : old_side.store().letter(letter);
    });
    if (remaining == kNothing) {
      remaining = old_model_.expr;
      for (auto& [letter, own] : readings) {
        if (own.empty()) own.push_back(plain_reading(letter, {}));
      }
    }
    old_words_ = word::Substitution(old_side.store(), words_, [&](LetterId letter) {
      std::vector<ExprId> options;
      for (const ReadingId id : readings[letter])
        options.push_back(words_.letter(LetterId(id.index())));
      return words_.choice(options);
    })(remaining);
    return remaining;
  }

  ExprId translate_new(ExprId model, const SortedSet<NameId>& overlooked = {}) {
    std::unordered_map<LetterId, std::vector<ExprId>> accepted;
    std::vector<ExprId> passed_over;
    for (const LetterId letter : words_.letters(old_words_)) {
      const Reading& reading = owner_.reading(ReadingId(letter.index()));
      if (reading.letters.empty() || overlooked.contains(reading.name))
        passed_over.push_back(words_.letter(letter));
      for (const LetterId judge : reading.letters) accepted[judge].push_back(words_.letter(letter));
    }
    const ExprId translated = words_.interleave(
        word::Substitution(sides_.new_side.store(), words_,
                           [&](LetterId letter) { return words_.choice(accepted[letter]); })(model),
        words_.star(words_.choice(passed_over)));
    // Elements without children have been judged by their text.
    const ExprId childless = word::Substitution(words_, words_, [&](LetterId letter) {
      return owner_.reading(ReadingId(letter.index())).name.valid() ? kNothing
                                                                    : words_.letter(letter);
    })(old_words_);
    return owner_.finder_.find(childless, translated).empty()
               ? translated
               : words_.choice(translated, childless);
  }

  std::vector<Sequence> rejected_by(ExprId new_words) {
    std::vector<Sequence> rejected;
    for (const auto& word : owner_.finder_.find(old_words_, new_words, sides_.thoroughness)) {
      rejected.push_back(to_sequence(word));
    }
    return rejected;
  }

  Sequence to_sequence(const std::vector<LetterId>& word) {
    Sequence children;
    children.reserve(word.size());
    for (const LetterId letter : word)
      children.push_back(&owner_.reading(ReadingId(letter.index())));
    return children;
  }

  Outcomes<Children>::Entry outcome_of(const Sequence& children) {
    Outcomes<Children>::Entry outcome;
    for (const RivalId rival : IdRange<RivalId>(rivals_.size())) {
      const Run run = run_children(sides_.new_side, rivals_[rival.index()].expr, children);
      if (run.length == children.size() && sides_.new_side.store().nullable(run.rest)) {
        outcome.key.insert(rival);
      }
    }
    for (const Reading* child : children) {
      outcome.payload.nodes.push_back(child->tree);
      outcome.payload.cost = add_counts(outcome.payload.cost, child->cost);
    }
    return outcome;
  }

  void compare_sequences() {
    std::vector<ExprId> models;
    models.reserve(rivals_.size());
    for (const Model& rival : rivals_) models.push_back(translate_new(rival.expr));
    if (models.size() > 1) {
      const auto find = [&](const Rivals& rejecting) -> std::optional<Outcomes<Children>::Entry> {
        std::vector<ExprId> options;
        for (const RivalId rival : rejecting) options.push_back(models[rival.index()]);
        const auto words = owner_.finder_.find(old_words_, words_.choice(options));
        return words.empty() ? std::nullopt : std::optional(outcome_of(to_sequence(words.front())));
      };
      const Outcomes<Children> outcomes =
          minimal_outcomes<Children>(models.size(), find, sides_.budget);
      if (!outcomes.covers({})) {
        for (const auto& outcome : outcomes) verdict_.outcomes.insert(outcome.key, outcome.payload);
        return;
      }
    }
    for (Sequence& children : rejected_by(words_.choice(models)))
      rejected_.push_back(std::move(children));
  }

  ChildSearch& owner_;
  const Sides& sides_;
  word::Expressions& words_;
  Model old_model_;
  const std::vector<Model>& rivals_;
  ExprId any_rival_;
  ExprId old_words_ = kNothing;
  std::vector<Sequence> rejected_;
  ChildVerdict verdict_;
};

ChildSearch::ChildSearch(const Sides& sides, Forest& forest, Diagnostics& doubts)
    : sides_(sides),
      forest_(forest),

      doubts_(doubts),
      words_(sides.budget.limits()),
      finder_(
          words_, [this](LetterId letter) { return readings_[letter.index()].cost; },
          sides.budget) {}

ChildSearch::ReadingId ChildSearch::add(Reading reading) {
  readings_.push_back(std::move(reading));
  return ReadingId(readings_.size() - 1);
}

ChildVerdict ChildSearch::compare(Model old_model, const std::vector<Model>& rivals,
                                  const std::vector<Offer>& offers) {
  return Question(*this, old_model, rivals).run(offers);
}

}  // namespace hedge::compare
