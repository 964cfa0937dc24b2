// The syntax of `.re` files, for those who need an expression as it is written.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "base/diagnostic.h"
#include "word/automaton.h"

namespace hedge::word {

struct RegexTree {
  using NodeId = Id<struct RegexNodeTag>;
  enum class Kind : std::uint8_t {
    kLetters,  // Any one of them.
    kEmpty,    // The empty word.
    kChoice,   // These three have two or more operands.
    kIntersection,
    kSequence,
    kComplement,
    kRepeat,
  };
  struct Node {
    Kind kind;
    std::vector<NodeId> operands;
    std::vector<LetterId> letters = {};
    Bounds bounds = {};
  };

  IdVector<NodeId, Node> nodes;  // Operands first, and the whole last.
  Alphabet alphabet;
};

// Unless the file declares its alphabet, that is the letters in it and `implied`. Throws
// SyntaxError.
[[nodiscard]] RegexTree parse_regex(std::string_view text, const SourceName& file,
                                    LetterNames& names, Budget& budget,
                                    const Alphabet& implied = {});

[[nodiscard]] Nfa to_automaton(const RegexTree& tree, Budget& budget);

// How a `.re` file writes the letter of this name, and a choice of letters such as `[ab]`.
[[nodiscard]] std::string regex_letter(const std::string& name);
[[nodiscard]] std::string regex_class(const Alphabet& letters, const LetterNames& names);

}  // namespace hedge::word
