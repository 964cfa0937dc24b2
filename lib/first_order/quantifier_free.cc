// Writing formulas without quantifiers. In a `.mso` file an atom is false if one of its terms is
// not a position of the word, so a distance is written in the direction in which that does no harm.
#include "first_order/quantifier_free.h"

#include <fmt/core.h>

#include <algorithm>

#include "logic/tokens.h"

namespace hedge::first_order {
namespace {

using Texts = std::vector<std::string>;

std::string joined(const Texts& texts, std::string_view separator, std::string_view if_none) {
  std::string whole(texts.empty() ? if_none : texts.front());
  for (std::size_t at = 1; at < texts.size(); ++at) whole.append(separator).append(texts[at]);
  return whole;
}

class CaseWriter {
 public:
  CaseWriter(const word::Alphabet& alphabet, const logic::Formulas& store)
      : alphabet_(alphabet), store_(store) {}

  [[nodiscard]] std::string declarations(const std::vector<logic::VariableId>& variables) const {
    Texts letters;
    for (const word::LetterId letter : alphabet_) letters.push_back(name(letter));
    std::string text = fmt::format("mso 1;\nalphabet {};\n", joined(letters, ", ", ""));
    for (const logic::VariableId variable : variables) {
      text += fmt::format("var1 {};\n", store_.name(variable));
    }
    return text;
  }

  [[nodiscard]] std::string conjunction(const Case& one) const {
    Texts atoms;
    add_letters(one.front, kFirst, atoms);
    add_letters(one.back, kLast, atoms);
    for (const Distance& bound : one.distances) {
      const Distance opposite{bound.to, bound.from, -bound.least};
      const auto twin = std::find(one.distances.begin(), one.distances.end(), opposite);
      const bool is_exact = twin != one.distances.end();
      if (!is_exact) {
        atoms.push_back(is_direct(bound) ? at_least(bound)
                                         : "~(" + at_least(bound.negated()) + ")");
      } else if (is_direct(bound) && (!is_direct(opposite) || &bound < &*twin)) {
        atoms.push_back(term(bound.from, bound.least) + " = " + term(bound.to, 0));
      }
    }
    return joined(atoms, " & ", "true");
  }

 private:
  static bool is_direct(const Distance& bound) {
    return bound.least >= 0 && (bound.from != kLast || bound.to != kFirst);
  }

  [[nodiscard]] std::string name(word::LetterId letter) const {
    return logic::spell_letter(store_.letters()[letter]);
  }

  [[nodiscard]] std::string term(Point point, std::int64_t offset) const {
    if (point == kFirst) return std::to_string(offset);
    const std::string base = point == kLast ? "last" : store_.name(point.variable);
    return offset == 0 ? base
                       : fmt::format("{} {} {}", base, offset > 0 ? '+' : '-', std::abs(offset));
  }

  [[nodiscard]] std::string at_least(const Distance& bound) const {
    if (bound.least == 1) return term(bound.from, 0) + " < " + term(bound.to, 0);
    return term(bound.from, bound.least) + " <= " + term(bound.to, 0);
  }

  // A position that may carry any letter needs no atom if a later one implies that it exists.
  void add_letters(const std::vector<word::Alphabet>& pattern, Point end, Texts& atoms) const {
    std::int64_t offset = 0;
    for (const word::Alphabet& letters : pattern) {
      Texts options;
      for (const word::LetterId letter : letters) {
        options.push_back(fmt::format("{}({})", name(letter), term(end, offset)));
      }
      const std::string choice = joined(options, " | ", "false");
      if (letters != alphabet_ || &letters == &pattern.back()) {
        atoms.push_back(options.size() > 1 ? "(" + choice + ")" : choice);
      }
      offset += end == kFirst ? 1 : -1;
    }
  }

  const word::Alphabet& alphabet_;
  const logic::Formulas& store_;
};

}  // namespace

std::string to_string(const QuantifierFree& formula, const word::Alphabet& alphabet,
                      const std::vector<logic::VariableId>& variables, const logic::Formulas& store,
                      Budget& budget) {
  const CaseWriter writer(alphabet, store);
  Texts cases;
  for (const Case& one : formula) {
    budget.tick();
    cases.push_back(writer.conjunction(one));
  }
  return writer.declarations(variables) + joined(cases, "\n| ", "false") + ";\n";
}

}  // namespace hedge::first_order
