// From an aperiodic monoid to star-free expressions, by Schützenberger's induction.
//
// In such a monoid a word has the image m exactly if a prefix of it generates the same right ideal
// as m, a suffix generates the same left ideal, and every factor's image divides m. The shortest
// such prefixes and suffixes, and the shortest factors that fail, are a letter or two around words
// whose images lie strictly above m. So the elements are described from the top down.
#include <algorithm>

#include "base/components.h"
#include "first_order/catalogue.h"
#include "first_order/star_free.h"

namespace hedge::first_order {
namespace {

using Element = word::MonoidElement;
// For each element, its product with each letter in turn.
using Graph = IdVector<Element, std::vector<Element>>;

class MonoidDescriber {
 public:
  MonoidDescriber(const word::Monoid& monoid, const word::Alphabet& alphabet, Budget& budget)
      : budget_(budget),
        languages_(alphabet, budget),
        divisors_(monoid.size()),
        words_(monoid.size()) {
    for (const word::LetterId letter : alphabet) letters_.push_back(languages_.letters({letter}));
    for (const Element element : monoid.elements()) {
      right_.add({});
      left_.add({});
      for (const word::LetterId letter : alphabet) {
        budget.tick();
        right_[element].push_back(monoid.image({&letter, 1}, element));
        left_[element].push_back(monoid.multiply(monoid.image({&letter, 1}), element));
        divisors_[right_[element].back()].push_back(element);
        divisors_[left_[element].back()].push_back(element);
      }
    }
  }

  StarFree describe(const SortedSet<Element>& accepted) {
    const Side prefixes{right_, component_numbers(right_), Direction::kForward};
    const Side suffixes{left_, component_numbers(left_), Direction::kBackward};
    LanguageId inside = Catalogue::kNoWord;
    LanguageId outside = Catalogue::kNoWord;
    for (const std::vector<Element>& peers : strongly_connected_components(divisors_)) {
      const LanguageId clean = languages_.complement(languages_.concatenate(
          Catalogue::kAllWords, forbidden_factors(peers.front()), Catalogue::kAllWords));
      for (const Element element : peers) {
        // Each half is tried alone, since it often says all.
        const LanguageId begins = entering(element, prefixes);
        const LanguageId ends = entering(element, suffixes);
        languages_.intersect(begins, clean);
        languages_.intersect(ends, clean);
        words_[element] = languages_.intersect(languages_.intersect(begins, ends), clean);
        LanguageId& side = accepted.contains(element) ? inside : outside;
        side = languages_.unite(side, words_[element]);
      }
    }
    // This is `inside` again, with the shorter of the two descriptions.
    return languages_.expression_of(languages_.complement(outside));
  }

 private:
  enum class Direction : std::uint8_t { kForward, kBackward };
  struct Side {
    const Graph& products;
    IdVector<Element, std::size_t> ideals;  // Equal for elements that generate the same one.
    Direction direction;
  };

  // The words that enter the ideal of `element` when they are read in this direction.
  LanguageId entering(Element element, const Side& side) {
    if (element == word::kIdentity) return Catalogue::kAllWords;
    const auto follow = [&](LanguageId first, LanguageId then) {
      return side.direction == Direction::kForward ? languages_.concatenate(first, then)
                                                   : languages_.concatenate(then, first);
    };
    LanguageId entries = Catalogue::kNoWord;
    for (const Element above : words_.ids()) {
      budget_.tick();
      if (side.ideals[above] == side.ideals[element]) continue;
      const LanguageId steps = letters_that([&](std::size_t at) {
        return side.ideals[side.products[above][at]] == side.ideals[element];
      });
      if (steps != Catalogue::kNoWord) {
        entries = languages_.unite(entries, follow(words_[above], steps));
      }
    }
    return follow(entries, Catalogue::kAllWords);
  }

  // The words whose images do not divide `element`, although those of all their factors do.
  LanguageId forbidden_factors(Element element) {
    const IdVector<Element, bool> divides = dividing(element);
    LanguageId factors =
        letters_that([&](std::size_t at) { return !divides[right_[word::kIdentity][at]]; });
    for (const Element middle : words_.ids()) {
      for (std::size_t first = 0; first < letters_.size(); ++first) {
        budget_.tick();
        const Element start = left_[middle][first];
        if (!divides[start]) continue;
        const LanguageId lasts = letters_that([&](std::size_t last) {
          return divides[right_[middle][last]] && !divides[right_[start][last]];
        });
        if (lasts == Catalogue::kNoWord) continue;
        factors = languages_.unite(factors,
                                   languages_.concatenate(letters_[first], words_[middle], lasts));
      }
    }
    return factors;
  }

  [[nodiscard]] IdVector<Element, bool> dividing(Element element) const {
    IdVector<Element, bool> divides(words_.size());
    divides[element] = true;
    for (std::vector<Element> open{element}; !open.empty();) {
      const Element multiple = open.back();
      open.pop_back();
      for (const Element divisor : divisors_[multiple]) {
        if (!divides[divisor]) open.push_back(divisor);
        divides[divisor] = true;
      }
    }
    return divides;
  }

  template <class Wanted>
  LanguageId letters_that(Wanted wanted) {
    LanguageId letters = Catalogue::kNoWord;
    for (std::size_t at = 0; at < letters_.size(); ++at) {
      if (wanted(at)) letters = languages_.unite(letters, letters_[at]);
    }
    return letters;
  }

  Budget& budget_;
  Catalogue languages_;
  std::vector<LanguageId> letters_;
  Graph right_;
  Graph left_;
  Graph divisors_;  // The elements from which one letter, on either side, leads here.
  IdVector<Element, LanguageId> words_;  // Those that have each image.
};

}  // namespace

std::optional<word::Counter> why_not_definable(const word::Nfa& nfa, const word::Alphabet& alphabet,
                                               Budget& budget) {
  return word::why_not_star_free(word::Monoid::syntactic(nfa, alphabet, budget), budget);
}

std::optional<StarFree> to_expression(const word::Nfa& nfa, const word::Alphabet& alphabet,
                                      Budget& budget) {
  const word::Monoid monoid = word::Monoid::syntactic(nfa, alphabet, budget);
  if (word::why_not_star_free(monoid, budget)) return std::nullopt;
  const SortedSet<Element> accepted(word::recognize(monoid, nfa, budget).accepted);
  return MonoidDescriber(monoid, alphabet, budget).describe(accepted);
}

}  // namespace hedge::first_order
