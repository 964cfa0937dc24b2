#include "datatype/search/counting.h"

#include <algorithm>

#include "base/unicode.h"
#include "datatype/model.h"
#include "datatype/search/shortcuts.h"
#include "word/difference.h"
#include "word/occurrences.h"

namespace hedge::datatype {
namespace {

using word::ExprId;
using word::LetterId;

// A search follows if this is not enough.
constexpr Limits kEffort{.states = 20'000};

bool has_counters(const Model& type) {
  return std::any_of(type.patterns.begin(), type.patterns.end(), [](const PatternRef& pattern) {
    return pattern->regex().store.has_counter(pattern->regex().root);
  });
}

// The patterns of two types in one store, with classes of characters for letters.
class PatternPair {
 public:
  PatternPair(const Model& smaller, const Model& larger) : smaller_(smaller), larger_(larger) {
    std::vector<CharSet> sets = {CharSet(xml_characters())};
    for (const Model* type : {&smaller, &larger}) {
      for (const PatternRef& pattern : type->patterns) {
        sets.insert(sets.end(), pattern->regex().letters.begin(), pattern->regex().letters.end());
      }
    }
    for (const CharSet& set : Partition(sets).classes()) {
      for (const char32_t character : plainest_characters(set, 1)) characters_.add(character);
    }
  }

  // The larger type without the patterns and lengths that the smaller one is shown to obey. Texts
  // that break the others are added to `suspects`.
  DatatypeRef relax(std::vector<Literal>& suspects) {
    Definition relaxed = static_cast<const Definition&>(larger_);
    for (const PatternRef& pattern : smaller_.patterns) {
      const ExprId own = translate(pattern->regex());
      if (own == word::kNothing) continue;
      std::erase_if(relaxed.patterns, [&](const PatternRef& wanted) {
        const auto words = finder_.find(own, translate(wanted->regex()));
        for (const std::vector<LetterId>& word : words) suspects.push_back(spell(word));
        return words.empty();
      });
      if (!is_textual(larger_.primitive)) continue;
      word::Occurrences occurrences(store_, {});
      const word::Bounds length = occurrences.range(own);
      if (length.min >= relaxed.length.min) relaxed.length.min = 0;
      if (length.max <= relaxed.length.max) {
        relaxed.length.max = kUnbounded;
      } else {
        suspects.push_back(
            spell(finder_.cheapest_word(occurrences.with_at_least(own, relaxed.length.max + 1))));
      }
    }
    return seal(std::move(relaxed));
  }

 private:
  ExprId translate(const Regex& regex) {
    return word::Substitution(regex.store, store_, [&](LetterId letter) {
      std::vector<ExprId> classes;
      for (const LetterId id : characters_.ids()) {
        if (regex.letters[letter].contains(characters_[id])) classes.push_back(store_.letter(id));
      }
      return store_.choice(classes);
    })(regex.root);
  }

  [[nodiscard]] Literal spell(const std::vector<LetterId>& word) const {
    Literal literal;
    for (const LetterId letter : word) append_utf8(literal.text, characters_[letter]);
    return literal;
  }

  const Model& smaller_;
  const Model& larger_;
  IdVector<LetterId, char32_t> characters_;
  word::Expressions store_;
  Budget budget_{kEffort};
  word::DifferenceFinder finder_{
      store_, [this](LetterId letter) { return oddness(characters_[letter]); }, budget_};
};

Finding compare_patterns(const Datatype& smaller, const Datatype& larger,
                         const Question& question) {
  const Model& inner = smaller.model();
  const Model& outer = larger.model();
  if (inner.variety != Variety::kAtomic || outer.variety != Variety::kAtomic || outer.enumeration ||
      !read_alike(inner, outer) || !(has_counters(inner) || has_counters(outer))) {
    return Unknown{};
  }
  std::vector<Literal> suspects;
  try {
    if (plainly_includes(*PatternPair(inner, outer).relax(suspects), smaller)) return None{};
  } catch (const LimitReached&) {
    // The suspects so far are still worth a try.
  }
  for (Literal& suspect : suspects) {
    if (question.is_answered_by(suspect)) return std::move(suspect);
  }
  return Unknown{};
}

}  // namespace

Finding settle_by_counting(const Question& question) {
  for (const DatatypeRef& smaller : question.inside) {
    for (const DatatypeRef& larger : question.outside) {
      Finding finding = compare_patterns(*smaller, *larger, question);
      if (!std::holds_alternative<Unknown>(finding)) return finding;
    }
  }
  return Unknown{};
}

}  // namespace hedge::datatype
