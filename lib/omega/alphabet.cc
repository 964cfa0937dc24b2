#include "omega/alphabet.h"

#include <algorithm>
#include <bit>

#include "omega/condition_syntax.h"

namespace hedge::omega {
namespace {

bool holds(const Letter& letter, std::size_t variable) {
  return variable < letter.size() && letter[variable];
}

// Elias's gamma code of `number` + 1: a zero for each binary digit but one, then the digits. No
// code begins another, so the labels stay disjoint however many symbols are added.
diagram::Cube code_of(std::size_t number) {
  const std::size_t value = number + 1;
  diagram::Cube code;
  for (std::size_t bit = 2 * std::bit_width(value) - 1; bit-- > 0;) {
    code.push_back({Proposition(code.size()), ((value >> bit) & 1U) != 0});
  }
  return code;
}

std::size_t number_of(const Letter& code) {
  const auto zeros =
      static_cast<std::size_t>(std::find(code.begin(), code.end(), true) - code.begin());
  std::size_t value = 0;
  for (std::size_t bit = zeros; bit <= 2 * zeros; ++bit)
    value = 2 * value + (holds(code, bit) ? 1 : 0);
  return value - 1;
}

// Equal letters are then equal vectors.
void drop_trailing_falses(Word& word) {
  for (Letter& letter : word) {
    while (!letter.empty() && !letter.back()) letter.pop_back();
  }
}

bool has_period(const Word& word, std::size_t period) {
  return word.size() % period == 0 &&
         std::equal(word.begin() + static_cast<std::ptrdiff_t>(period), word.end(), word.begin());
}

Letter read_letter(Lexer& lexer, Alphabet& alphabet, Budget& budget) {
  const std::size_t start = lexer.offset();
  const Label label = alphabet.has_symbols() ? alphabet.symbol(lexer.name_or_string("a symbol"))
                                             : read_condition(lexer, alphabet, budget);
  if (label == diagram::kFalse) lexer.fail_at(start, "no letter satisfies this condition");
  return alphabet.pick(label);
}

std::string letter_text(const Letter& letter, const Alphabet& alphabet) {
  if (alphabet.has_symbols()) return name_literal(alphabet.symbol_name(letter));
  std::string text;
  for (const Proposition proposition : alphabet.propositions()) {
    if (!text.empty()) text += " & ";
    if (!holds(letter, proposition.index())) text += '!';
    text += proposition_literal(alphabet.name(proposition));
  }
  return text.empty() ? "true" : text;
}

}  // namespace

std::vector<Proposition> Alphabet::propositions() const {
  std::vector<Proposition> all;
  for (const Proposition proposition : names_.ids()) all.push_back(proposition);
  return all;
}

Label Alphabet::symbol(std::string_view name) {
  const auto [id, is_new] = names_.insert(name);
  if (is_new) {
    symbol_labels_.push_back(bdds_.cube(code_of(id.index())));
    all_ = bdds_.disjoin(all_, symbol_labels_.back());
  }
  return symbol_labels_[id.index()];
}

const std::string& Alphabet::symbol_name(const Letter& letter) const {
  return names_[Proposition(number_of(letter))];
}

Letter Alphabet::pick(Label label) const { return diagram::least_valuation(bdds_.pick(label)); }

Label Alphabet::only(const Letter& letter) {
  if (has_symbols()) return symbol_labels_[number_of(letter)];
  diagram::Cube cube;
  for (const Proposition proposition : names_.ids()) {
    cube.push_back({proposition, holds(letter, proposition.index())});
  }
  return bdds_.cube(cube);
}

std::vector<Letter> Alphabet::letters(Label label, Budget& budget) {
  std::vector<Letter> found;
  for (; label != diagram::kFalse; label = bdds_.subtract(label, only(found.back()))) {
    budget.add_states();
    found.push_back(pick(label));
  }
  if (has_symbols()) {
    std::sort(found.begin(), found.end(), [](const Letter& left, const Letter& right) {
      return number_of(left) < number_of(right);
    });
  }
  return found;
}

std::string Alphabet::spell(Label label, Budget& budget) {
  if (!has_symbols()) {
    return bdds_.to_string(label, [&](Proposition one) { return proposition_literal(name(one)); });
  }
  std::string text;
  for (const Letter& letter : letters(label, budget)) {
    text += (text.empty() ? "" : " | ") + letter_text(letter, *this);
  }
  return text;
}

Label read_condition(Lexer& lexer, Alphabet& alphabet, Budget& budget) {
  const auto atom = [&] {
    if (lexer.accept_keyword("true")) return diagram::kTrue;
    if (lexer.accept_keyword("false")) return diagram::kFalse;
    return alphabet.bdds().literal(alphabet.proposition(lexer.name_or_string("a proposition")));
  };
  return ConditionParser(lexer, alphabet.bdds(), budget, atom).disjunction();
}

std::string proposition_literal(std::string_view name) {
  return name == "true" || name == "false" ? string_literal(name) : name_literal(name);
}

Lasso shortened(Lasso lasso) {
  Word& prefix = lasso.prefix;
  Word& cycle = lasso.cycle;
  drop_trailing_falses(prefix);
  drop_trailing_falses(cycle);
  std::size_t period = 1;
  while (!has_period(cycle, period)) ++period;
  cycle.resize(period);
  std::size_t start = period;  // Where the cycle is to begin, from 1 to `period`.
  while (!prefix.empty() && prefix.back() == cycle[start - 1]) {
    prefix.pop_back();
    start = start == 1 ? period : start - 1;
  }
  std::rotate(cycle.begin(), cycle.begin() + static_cast<std::ptrdiff_t>(start), cycle.end());
  return lasso;
}

Lasso read_lasso(std::string_view text, const SourceName& file, Alphabet& alphabet,
                 Budget& budget) {
  Lexer lexer(text, file);
  Lasso lasso;
  while (lexer.peek_past_name() != '{' || !lexer.accept_keyword("cycle")) {
    lasso.prefix.push_back(read_letter(lexer, alphabet, budget));
    if (!lexer.accept_mark(";")) lexer.fail_expecting(R"(";" and in the end "cycle{...}")");
  }
  lexer.expect_mark("{");
  do {
    lasso.cycle.push_back(read_letter(lexer, alphabet, budget));
  } while (lexer.accept_mark(";"));
  lexer.expect_mark("}");
  lexer.expect_end();
  return lasso;
}

std::string to_string(const Word& word, const Alphabet& alphabet) {
  std::string text;
  for (const Letter& letter : word)
    text += (text.empty() ? "" : "; ") + letter_text(letter, alphabet);
  return text;
}

std::string to_string(const Lasso& lasso, const Alphabet& alphabet) {
  return to_string(lasso.prefix, alphabet) + (lasso.prefix.empty() ? "cycle{" : "; cycle{") +
         to_string(lasso.cycle, alphabet) + '}';
}

}  // namespace hedge::omega
