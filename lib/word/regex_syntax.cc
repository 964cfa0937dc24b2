#include "word/regex_syntax.h"

#include <fmt/core.h>

#include "base/lexer.h"
#include "base/unicode.h"
#include "base/wording.h"
#include "word/model_syntax.h"

namespace hedge::word {
namespace {

using Kind = RegexTree::Kind;
using NodeId = RegexTree::NodeId;

bool starts_bare_letter(char byte) {
  return (byte >= 'a' && byte <= 'z') || (byte >= 'A' && byte <= 'Z') || byte == '_' ||
         (byte >= '0' && byte <= '9') || static_cast<unsigned char>(byte) >= 0x80;
}

class RegexParser {
 public:
  RegexParser(std::string_view text, const SourceName& file, LetterNames& names, Budget& budget)
      : lexer_(text, file), names_(names), budget_(budget) {}

  RegexTree parse(const Alphabet& implied) && {
    if (lexer_.accept_mark("%alphabet")) {
      tree_.alphabet = Alphabet(letter_class());
    } else {
      tree_.alphabet = letters_in_text() | implied;
    }
    choice();
    if (!lexer_.at_end()) lexer_.fail_expecting("a letter or an operator");
    return std::move(tree_);
  }

 private:
  // `.` and `~` need all the letters, so these are looked for first.
  Alphabet letters_in_text() {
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
    lexer_ = start;
    return Alphabet(std::move(used));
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

  NodeId join(Kind kind, std::vector<NodeId> parts) {
    return parts.size() == 1 ? parts.front() : tree_.nodes.add({kind, std::move(parts)});
  }

  NodeId choice() {
    std::vector<NodeId> parts{intersection()};
    while (lexer_.accept_mark("|")) parts.push_back(intersection());
    return join(Kind::kChoice, std::move(parts));
  }

  NodeId intersection() {
    std::vector<NodeId> parts{sequence()};
    while (lexer_.accept_mark("&")) parts.push_back(sequence());
    return join(Kind::kIntersection, std::move(parts));
  }

  NodeId sequence() {
    std::vector<NodeId> parts;
    do {
      parts.push_back(factor());
    } while (at_letter() || std::string_view("([.~").find(lexer_.peek()) != std::string_view::npos);
    return join(Kind::kSequence, std::move(parts));
  }

  NodeId factor() {
    const NestingGuard guard(budget_, lexer_.position());
    if (lexer_.accept_mark("~")) return tree_.nodes.add({Kind::kComplement, {factor()}});
    NodeId part = atom();
    for (Bounds bounds; accept_repetition(lexer_, bounds);) {
      part = tree_.nodes.add({Kind::kRepeat, {part}, {}, bounds});
    }
    return part;
  }

  NodeId atom() {
    if (lexer_.accept_mark("(")) {
      const NodeId inner = lexer_.peek() == ')' ? tree_.nodes.add({Kind::kEmpty, {}}) : choice();
      lexer_.expect_mark(")");
      return inner;
    }
    const std::size_t start = lexer_.offset();
    std::vector<LetterId> options = lexer_.accept_mark(".") ? tree_.alphabet.values() : letters();
    for (const LetterId letter : options) {
      if (!tree_.alphabet.contains(letter)) {
        lexer_.fail_at(start, fmt::format("{} is not in the alphabet", quote(names_[letter])));
      }
    }
    return tree_.nodes.add({Kind::kLetters, {}, std::move(options)});
  }

  Lexer lexer_;
  LetterNames& names_;
  Budget& budget_;
  RegexTree tree_;
};

}  // namespace

RegexTree parse_regex(std::string_view text, const SourceName& file, LetterNames& names,
                      Budget& budget, const Alphabet& implied) {
  return RegexParser(text, file, names, budget).parse(implied);
}

std::string regex_letter(const std::string& name) {
  const bool is_bare = count_characters(name) == 1 && starts_bare_letter(name.front());
  return is_bare ? name : string_literal(name);
}

std::string regex_class(const Alphabet& letters, const LetterNames& names) {
  std::string text = "[";
  for (const LetterId letter : letters) text += regex_letter(names[letter]);
  return text + ']';
}

}  // namespace hedge::word
