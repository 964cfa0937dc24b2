// The `.re` format. A part without `&` and `~` stays an expression, and becomes an automaton by its
// derivatives; the parts around those operators are put together as automata.
#include <fmt/core.h>

#include <variant>

#include "base/lexer.h"
#include "base/unicode.h"
#include "base/wording.h"
#include "word/formats.h"
#include "word/model_syntax.h"
#include "word/operations.h"

namespace hedge::word {
namespace {

bool starts_bare_letter(char byte) {
  return (byte >= 'a' && byte <= 'z') || (byte >= 'A' && byte <= 'Z') || byte == '_' ||
         (byte >= '0' && byte <= '9') || static_cast<unsigned char>(byte) >= 0x80;
}

std::string spelling(const std::string& name) {
  const bool is_bare = count_characters(name) == 1 && starts_bare_letter(name.front());
  return is_bare ? name : string_literal(name);
}

class RegexReader {
 public:
  RegexReader(std::string_view text, const SourceName& file, LetterNames& names, Budget& budget)
      : lexer_(text, file), names_(names), budget_(budget), store_(budget.limits()) {}

  Language read() && {
    if (lexer_.accept_mark("%alphabet")) {
      alphabet_ = Alphabet(letter_class());
    } else {
      gather_alphabet();
    }
    Nfa nfa = as_nfa(choice());
    if (!lexer_.at_end()) lexer_.fail_expecting("a letter or an operator");
    return {std::move(nfa), std::move(alphabet_)};
  }

 private:
  using Part = std::variant<ExprId, Nfa>;

  // `.` and `~` need all the letters, so these are looked for first.
  void gather_alphabet() {
    const Lexer start = lexer_;
    std::vector<LetterId> used;
    for (Bounds ignored; !lexer_.at_end();) {
      if (at_letter() || lexer_.peek() == '[') {
        const std::vector<LetterId> more = letters();
        used.insert(used.end(), more.begin(), more.end());
      } else if (!accept_repetition(lexer_, ignored)) {
        lexer_.expect_mark(lexer_.rest().substr(0, 1));
      }
    }
    alphabet_ = Alphabet(std::move(used));
    lexer_ = start;
  }

  [[nodiscard]] bool at_letter() const {
    return lexer_.at_string() || lexer_.peek() == '\\' || starts_bare_letter(lexer_.peek());
  }

  char32_t character() {
    if (!lexer_.accept("\\") && !starts_bare_letter(lexer_.peek()))
      lexer_.fail_expecting("a letter");
    const char32_t found = lexer_.take_character();
    lexer_.skip();
    return found;
  }

  LetterId letter_of(char32_t character) {
    std::string name;
    append_utf8(name, character);
    return names_.intern(name);
  }

  std::vector<LetterId> letters() {
    if (lexer_.peek() == '[') return letter_class();
    return {lexer_.at_string() ? names_.intern(lexer_.string()) : letter_of(character())};
  }

  std::vector<LetterId> letter_class() {
    std::vector<LetterId> members;
    lexer_.expect_mark("[");
    while (!lexer_.accept_mark("]")) {
      if (lexer_.at_string()) {
        members.push_back(names_.intern(lexer_.string()));
        continue;
      }
      const std::size_t start = lexer_.offset();
      const char32_t first = character();
      const char32_t last = lexer_.accept_mark("-") ? character() : first;
      if (last < first) lexer_.fail_at(start, "the range ends before it begins");
      for (char32_t member = first; member <= last; ++member) {
        budget_.tick();
        members.push_back(letter_of(member));
      }
    }
    return members;
  }

  Nfa as_nfa(Part part) {
    if (const ExprId* expr = std::get_if<ExprId>(&part))
      return to_automaton(store_, *expr, budget_);
    return std::get<Nfa>(std::move(part));
  }

  // The parts as expressions, if they all are.
  static std::optional<std::vector<ExprId>> as_expressions(const std::vector<Part>& parts) {
    std::vector<ExprId> expressions;
    for (const Part& part : parts) {
      if (!std::holds_alternative<ExprId>(part)) return std::nullopt;
      expressions.push_back(std::get<ExprId>(part));
    }
    return expressions;
  }

  Part choice() {
    std::vector<Part> parts;
    do {
      parts.push_back(intersection());
    } while (lexer_.accept_mark("|"));
    if (const auto plain = as_expressions(parts)) return store_.choice(*plain);
    Nfa whole;
    for (Part& part : parts) whole = unite(whole, as_nfa(std::move(part)));
    return whole;
  }

  Part intersection() {
    Part whole = sequence();
    while (lexer_.accept_mark("&")) {
      const Nfa left = as_nfa(std::move(whole));
      whole = trim(intersect(left, as_nfa(sequence()), budget_), budget_);
    }
    return whole;
  }

  Part sequence() {
    std::vector<Part> parts;
    do {
      parts.push_back(factor());
    } while (at_letter() || std::string_view("([.~").find(lexer_.peek()) != std::string_view::npos);
    if (const auto plain = as_expressions(parts)) return store_.sequence(*plain);
    Nfa whole = all_words({});
    for (Part& part : parts) whole = concatenate(whole, as_nfa(std::move(part)), budget_);
    return whole;
  }

  Part factor() {
    const NestingGuard guard(budget_, lexer_.position());
    if (lexer_.accept_mark("~")) {
      return minimize(complement(as_nfa(factor()), alphabet_, budget_), budget_);
    }
    Part part = atom();
    for (Bounds bounds; accept_repetition(lexer_, bounds);) {
      if (const ExprId* expr = std::get_if<ExprId>(&part)) {
        part = store_.repeat(*expr, bounds);
      } else {
        part = repeat(std::get<Nfa>(part), bounds);
      }
    }
    return part;
  }

  Nfa repeat(const Nfa& body, Bounds bounds) {
    const bool is_unbounded = bounds.max == kUnbounded;
    const Nfa optional = unite(body, all_words({}));
    Nfa whole = is_unbounded ? star(body, budget_) : all_words({});
    for (Count round = is_unbounded ? bounds.min : bounds.max; round > 0; --round) {
      budget_.add_states(whole.state_count() + 1);
      whole = concatenate(round > bounds.min ? optional : body, whole, budget_);
    }
    return whole;
  }

  Part atom() {
    if (lexer_.accept_mark("(")) {
      Part inner = lexer_.peek() == ')' ? kEmptyWord : choice();
      lexer_.expect_mark(")");
      return inner;
    }
    const std::size_t start = lexer_.offset();
    std::vector<ExprId> options;
    for (const LetterId letter : lexer_.accept_mark(".") ? alphabet_.values() : letters()) {
      if (!alphabet_.contains(letter)) {
        lexer_.fail_at(start, fmt::format("{} is not in the alphabet", quote(names_[letter])));
      }
      options.push_back(store_.letter(letter));
    }
    return store_.choice(options);
  }

  Lexer lexer_;
  LetterNames& names_;
  Budget& budget_;
  Expressions store_;
  Alphabet alphabet_;
};

}  // namespace

Language read_regex(std::string_view text, const SourceName& file, LetterNames& names,
                    Budget& budget) {
  return RegexReader(text, file, names, budget).read();
}

std::string to_regex(const Language& language, const LetterNames& names, Budget& budget) {
  Expressions store(budget.limits());
  const ExprId expr = to_expression(language.nfa, store, budget);
  std::string text;
  if (store.letters(expr) != language.alphabet.values()) {
    text = "%alphabet [";
    for (const LetterId letter : language.alphabet) text += spelling(names[letter]);
    text += "]\n";
  }
  const auto spell = [&](LetterId letter) { return spelling(names[letter]); };
  const Notation notation{.sequence = "", .choice = "|", .empty_word = "()", .nothing = "[]"};
  return text + to_text(store, expr, spell, budget, notation) + '\n';
}

}  // namespace hedge::word
