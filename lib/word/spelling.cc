// Words as text.
#include "base/lexer.h"
#include "base/unicode.h"
#include "word/formats.h"

namespace hedge::word {
namespace {

// The letters of `run` if each of its characters is one.
std::optional<Word> split_into_letters(std::string_view run, const LetterNames& names) {
  Word word;
  for (std::size_t end = 0; end < run.size();) {
    const std::size_t start = end;
    decode_utf8(run, end);
    word.push_back(names.find(run.substr(start, end - start)));
    if (!word.back().valid()) return std::nullopt;
  }
  return word;
}

}  // namespace

Word read_word(std::string_view text, const SourceName& file, LetterNames& names) {
  Lexer lexer(text, file);
  if (lexer.accept_mark("()")) lexer.expect_end();
  Word word;
  while (!lexer.at_end()) {
    const bool may_be_run = !lexer.at_string();
    const std::string name = lexer.name_or_string("a letter");
    std::optional<Word> letters;
    if (may_be_run && !names.find(name).valid()) letters = split_into_letters(name, names);
    if (!letters) letters = Word{names.intern(name)};
    word.insert(word.end(), letters->begin(), letters->end());
  }
  return word;
}

std::string to_string(std::span<const LetterId> word, const LetterNames& names) {
  std::string text;
  for (const LetterId letter : word)
    text += (text.empty() ? "" : " ") + name_literal(names[letter]);
  return word.empty() ? "()" : text;
}

}  // namespace hedge::word
