// The letters of infinite words, and the infinite words that can be written down.
//
// A letter gives each proposition a truth value, and an edge is labelled by a set of letters: a
// Boolean function, so that propositions which an edge ignores cost nothing. An alphabet may
// instead be a list of named symbols. Each of those is encoded in a few variables, and the
// algorithms see no difference.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "base/interner.h"
#include "diagram/bdd.h"

namespace hedge::omega {

using Label = diagram::Bdd;
using Letter = diagram::Valuation;
using Proposition = diagram::Variable;
using Word = std::vector<Letter>;

// The prefix, then the cycle for ever. The cycle is not empty.
struct Lasso {
  Word prefix;
  Word cycle;
};

// Automata that are to be combined or compared share one alphabet, which outlives them. It may grow
// meanwhile. It belongs to one thread.
class Alphabet {
 public:
  enum class Kind : std::uint8_t { kPropositions, kSymbols };

  // The work on labels is charged to `budget`, which must outlive the alphabet.
  explicit Alphabet(Budget& budget, Kind kind = Kind::kPropositions)
      : kind_(kind), bdds_(budget), all_(has_symbols() ? diagram::kFalse : diagram::kTrue) {}
  Alphabet(const Alphabet&) = delete;
  Alphabet& operator=(const Alphabet&) = delete;

  [[nodiscard]] bool has_symbols() const { return kind_ == Kind::kSymbols; }
  [[nodiscard]] diagram::Bdds& bdds() { return bdds_; }
  // Every letter. A complement is taken within this.
  [[nodiscard]] Label all() const { return all_; }
  // The number of propositions, or of symbols.
  [[nodiscard]] std::size_t size() const { return names_.size(); }

  // For an alphabet of propositions. They are numbered in the order in which they are first named.
  Proposition proposition(std::string_view name) { return names_.intern(name); }
  [[nodiscard]] const std::string& name(Proposition proposition) const {
    return names_[proposition];
  }
  [[nodiscard]] std::vector<Proposition> propositions() const;

  // For an alphabet of symbols: adds one if it is new, and gives the label of it alone.
  Label symbol(std::string_view name);
  [[nodiscard]] const std::string& symbol_name(const Letter& letter) const;

  // The least letter of `label`, which is not empty: propositions are false where they may be.
  [[nodiscard]] Letter pick(Label label) const;
  // The label of `letter` alone.
  Label only(const Letter& letter);
  // Over propositions there may be exponentially many.
  std::vector<Letter> letters(Label label, Budget& budget);

  // A condition such as `a & !b | c`, or symbols between bars.
  std::string spell(Label label, Budget& budget);

 private:
  Kind kind_;
  diagram::Bdds bdds_;
  Label all_;
  Interner<Proposition, std::string> names_;
  std::vector<Label> symbol_labels_;
};

// The same word, with the shortest cycle and prefix.
[[nodiscard]] Lasso shortened(Lasso lasso);

// A lasso is written as `a & !b; cycle{b; !b}`, or over symbols as `x; y; cycle{z}`. A name that is
// not plain is in quotes. The reader takes a proposition that a letter leaves open for false, adds
// new names to the alphabet, and throws SyntaxError.
[[nodiscard]] Lasso read_lasso(std::string_view text, const SourceName& file, Alphabet& alphabet,
                               Budget& budget);
[[nodiscard]] std::string to_string(const Lasso& lasso, const Alphabet& alphabet);
// The letters, between semicolons.
[[nodiscard]] std::string to_string(const Word& word, const Alphabet& alphabet);

}  // namespace hedge::omega
