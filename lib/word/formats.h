// The text formats of languages of finite words: Mata's explicit automata (`.mata`) and regular
// expressions with intersection and complement (`.re`). The readers throw SyntaxError.
#pragma once

#include <string>
#include <string_view>

#include "base/diagnostic.h"
#include "word/automaton.h"

namespace hedge::word {

struct Language {
  Nfa nfa;
  Alphabet alphabet;  // Holds the automaton's letters, and perhaps more.
};

[[nodiscard]] Language read_mata(std::string_view text, const SourceName& file, LetterNames& names,
                                 Budget& budget);
[[nodiscard]] std::string to_mata(const Language& language, const LetterNames& names);

[[nodiscard]] Language read_regex(std::string_view text, const SourceName& file, LetterNames& names,
                                  Budget& budget);
[[nodiscard]] std::string to_regex(const Language& language, const LetterNames& names,
                                   Budget& budget);

// A word is its letters with spaces between them, or `()` if it has none. A letter that is not a
// name is in quotes. The reader also takes `abc` for `a b c` if only those are in `names`.
[[nodiscard]] Word read_word(std::string_view text, const SourceName& file, LetterNames& names);
[[nodiscard]] std::string to_string(std::span<const LetterId> word, const LetterNames& names);

}  // namespace hedge::word
