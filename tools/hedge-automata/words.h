// Finite words as a Kind of languages.h.
#pragma once

#include "hedge-automata/job.h"
#include "word/formats.h"

namespace hedge::automata {

class Words {
 public:
  using Language = word::Language;
  static constexpr std::string_view kFiles = "mata re";
  static constexpr std::string_view kResults = "mata re dot";

  explicit Words(Job& job) : job_(job), budget_(job.budget()) {}

  Language load(std::size_t operand);
  std::string write(const Language& language);
  [[nodiscard]] word::LetterNames& names() { return names_; }
  [[nodiscard]] std::string spell(std::span<const word::LetterId> word) const {
    return word::to_string(word, names_);
  }

  std::optional<std::string> difference(const Language& smaller, const Language& larger);
  std::optional<std::string> example(const Language& language);
  bool accepts(const Language& language, std::string_view text);
  // A prefix, a part to repeat and a suffix, if the language is infinite.
  std::optional<std::string> pump(const word::Nfa& nfa);

  Language everything(const Language& language);
  Language unite(const Language& left, const Language& right);
  Language intersect(const Language& left, const Language& right);
  Language concatenate(const Language& left, const Language& right);
  Language complement(const Language& language);
  Language determinize(const Language& language);
  Language minimize(const Language& language);
  Language star(const Language& language);
  Language reverse(const Language& language);

 private:
  Job& job_;
  Budget& budget_;
  word::LetterNames names_;
};

}  // namespace hedge::automata
