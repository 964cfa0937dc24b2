#include "validate/model_questions.h"

#include <algorithm>

namespace hedge::validate {
namespace {

using schema::LetterKind;
using schema::NameClass;
using word::ExprId;
using word::Op;

// Computes a result for an expression from those of its parts, each once. The store's limit on
// nesting bounds the recursion.
template <class Result>
class Fold {
 public:
  virtual ~Fold() = default;

  const Result& of(ExprId expr) {
    if ((store.signature(expr) & relevant_) == 0) return irrelevant_;
    return results_.get(expr, [&] { return compute(expr); });
  }

 protected:
  Fold(word::Expressions& expressions, word::Signature relevant)
      : store(expressions), relevant_(relevant) {}

  virtual Result compute(ExprId expr) = 0;

  [[nodiscard]] std::vector<ExprId> parts_of(ExprId expr) const {
    if (store.op(expr) == Op::kSequence) return store.items(expr);
    return {store.operands(expr).begin(), store.operands(expr).end()};
  }

  word::Expressions& store;

 private:
  word::Signature relevant_;
  Result irrelevant_{};
  Memo<ExprId, Result> results_;
};

// A fold that looks for certain letters.
template <class Result>
class Search : public Fold<Result> {
 public:
  Search(word::Expressions& expressions, const word::LetterFilter& filter)
      : Fold<Result>(expressions, filter.signature), filter_(filter) {}

 protected:
  [[nodiscard]] bool is_sought(ExprId expr) const {
    return this->store.op(expr) == Op::kLetter && filter_.accepts(this->store.letter_of(expr));
  }

 private:
  word::LetterFilter filter_;
};

// Linear in the number of listed names, unlike uniting the classes one by one.
NameClass unite(const std::vector<const NameClass*>& classes) {
  std::vector<ExpandedName> listed;
  NameClass wildcards;
  for (const NameClass* names : classes) {
    if (names->is_finite()) {
      listed.insert(listed.end(), names->listed_names().begin(), names->listed_names().end());
    } else {
      wildcards = wildcards | *names;
    }
  }
  NameClass finite = NameClass::of_all(std::move(listed));
  return wildcards.empty() ? finite : finite | wildcards;
}

class Needs final : public Fold<std::vector<Need>> {
 public:
  Needs(Automaton& automaton, LetterKind kind)
      : Fold(automaton.store(),
             kind == LetterKind::kElement ? schema::kElementLetters : schema::kAttributeLetters),
        schema_(automaton.schema()) {}

 private:
  static constexpr std::size_t kMostNeeds = 1000;

  std::vector<Need> compute(ExprId expr) override {
    if (store.nullable(expr)) return {};
    if (store.op(expr) == Op::kLetter) {
      const word::LetterId letter = store.letter_of(expr);
      return {{names_of(schema_, {&letter, 1})}};
    }
    if (store.op(expr) == Op::kChoice) return of_choice(store.operands(expr));
    std::vector<Need> needs;
    for (const ExprId part : parts_of(expr)) {
      if (needs.size() < kMostNeeds) needs.insert(needs.end(), of(part).begin(), of(part).end());
    }
    if (store.op(expr) == Op::kRepeat) {
      for (Need& need : needs) need.times = multiply_counts(need.times, store.bounds(expr).min);
    }
    return needs;
  }

  // What all the options need, after a choice of the first things that only some do.
  std::vector<Need> of_choice(std::span<const ExprId> options) {
    const auto find_in = [](const std::vector<Need>& needs, const Need& sought) {
      return std::find_if(needs.begin(), needs.end(),
                          [&](const Need& need) { return need.names == sought.names; });
    };
    std::vector<Need> common = of(options.front());
    for (const ExprId option : options) {
      const std::vector<Need>& own = of(option);
      std::erase_if(common, [&](const Need& need) { return find_in(own, need) == own.end(); });
      for (Need& need : common) need.times = std::min(need.times, find_in(own, need)->times);
    }
    std::vector<const NameClass*> firsts;
    for (const ExprId option : options) {
      const std::vector<Need>& own = of(option);
      const auto first = std::find_if(own.begin(), own.end(), [&](const Need& need) {
        return find_in(common, need) == common.end();
      });
      if (first == own.end()) return common;
      firsts.push_back(&first->names);
    }
    common.insert(common.begin(), {unite(firsts)});
    return common;
  }

  const schema::Schema& schema_;
};

class Leaps final : public Search<std::optional<Leap>> {
 public:
  using Search::Search;

 private:
  std::optional<Leap> compute(ExprId expr) override {
    if (is_sought(expr)) return Leap{word::kEmptyWord, word::kEmptyWord};
    std::vector<ExprId> parts = parts_of(expr);
    if (store.op(expr) == Op::kChoice) return of_choice(parts);
    const auto part = std::find_if(parts.begin(), parts.end(),
                                   [&](ExprId candidate) { return of(candidate).has_value(); });
    if (part == parts.end()) return std::nullopt;
    const Leap inner = *of(*part);
    if (store.op(expr) == Op::kRepeat) {
      const auto [min, max] = store.bounds(expr);
      const word::Bounds fewer{min == 0 ? 0 : min - 1, max == kUnbounded ? max : max - 1};
      return Leap{inner.skipped, store.sequence(inner.rest, store.repeat(*part, fewer))};
    }
    *part = inner.rest;
    if (store.op(expr) == Op::kInterleave) return Leap{inner.skipped, store.interleave(parts)};
    return Leap{store.sequence(store.sequence({parts.begin(), part}), inner.skipped),
                store.sequence({part, parts.end()})};
  }

  std::optional<Leap> of_choice(const std::vector<ExprId>& options) {
    std::vector<ExprId> skipped;
    std::vector<ExprId> rests;
    for (const ExprId option : options) {
      if (const std::optional<Leap>& leap = of(option)) {
        skipped.push_back(leap->skipped);
        rests.push_back(leap->rest);
      }
    }
    if (rests.empty()) return std::nullopt;
    return Leap{store.choice(skipped), store.choice(rests)};
  }
};

class Occurrences final : public Search<Count> {
 public:
  using Search::Search;

 private:
  Count compute(ExprId expr) override {
    Count count = is_sought(expr) ? 1 : 0;
    for (const ExprId part : parts_of(expr)) {
      count =
          store.op(expr) == Op::kChoice ? std::max(count, of(part)) : add_counts(count, of(part));
    }
    return store.op(expr) == Op::kRepeat ? multiply_counts(count, store.bounds(expr).max) : count;
  }
};

class SharedBounds final : public Search<Count> {
 public:
  using Search::Search;

 private:
  Count compute(ExprId expr) override {
    if (!store.has_counter(expr)) return 0;
    if (store.op(expr) == Op::kRepeat && store.op(store.body(expr)) == Op::kChoice) {
      const Count max = store.bounds(expr).max;
      const std::span<const ExprId> options = store.operands(store.body(expr));
      if (max > 1 && max != kUnbounded &&
          std::any_of(options.begin(), options.end(), [&](ExprId one) { return is_sought(one); })) {
        return max;
      }
    }
    Count bound = 0;
    for (const ExprId part : parts_of(expr)) bound = std::max(bound, of(part));
    return bound;
  }
};

}  // namespace

NameClass names_of(const schema::Schema& schema, Letters letters) {
  std::vector<const NameClass*> classes;
  for (const word::LetterId letter : letters) {
    if (schema::kind_of(letter) == LetterKind::kElement) {
      classes.push_back(&schema.elements[schema::element_of(letter)].names);
    } else if (schema::kind_of(letter) == LetterKind::kAttribute) {
      classes.push_back(&schema.attributes[schema::attribute_of(letter)].names);
    }
  }
  return unite(classes);
}

std::vector<Need> needs_of(Automaton& automaton, ExprId expr, LetterKind kind) {
  return Needs(automaton, kind).of(expr);
}

std::optional<Leap> leap_to(Automaton& automaton, ExprId expr, Letters letters) {
  return Leaps(automaton.store(), word::LetterFilter::among(letters)).of(expr);
}

Count most_occurrences(Automaton& automaton, ExprId expr, Letters letters) {
  return Occurrences(automaton.store(), word::LetterFilter::among(letters)).of(expr);
}

NameClass parents_of(Automaton& automaton, Letters letters, Letters wildcards) {
  const schema::Schema& schema = automaton.schema();
  Occurrences sought(automaton.store(), word::LetterFilter::among(letters));
  Occurrences wild(automaton.store(), word::LetterFilter::among(wildcards));
  std::vector<const NameClass*> parents;
  for (const schema::ElementType& type : schema.elements) {
    if (!type.content.valid() || !type.names.is_finite()) continue;
    const ExprId model = schema.contents[type.content].model;
    if (sought.of(model) > 0 && wild.of(model) == 0) parents.push_back(&type.names);
  }
  return unite(parents);
}

Count shared_bound(Automaton& automaton, ExprId expr, Letters letters) {
  return SharedBounds(automaton.store(), word::LetterFilter::among(letters)).of(expr);
}

}  // namespace hedge::validate
