#include "hedge-automata/words.h"

#include "hedge-automata/languages.h"
#include "word/classify.h"
#include "word/dot.h"
#include "word/inclusion.h"
#include "word/operations.h"

namespace hedge::automata {

using word::Language;

Language Words::load(std::size_t operand) {
  const InputFile& file = job_.files()[operand];
  const auto read = file.format == "re" ? word::read_regex : word::read_mata;
  return read(file.text, file.name, names_, budget_);
}

std::string Words::write(const Language& language) {
  const std::string format = job_.result_format(kResults);
  if (format == "re") return word::to_regex(language, names_, budget_);
  if (format == "mata") return word::to_mata(language, names_);
  return word::to_dot(language.nfa, [this](word::LetterId letter) { return names_[letter]; });
}

std::optional<std::string> Words::difference(const Language& smaller, const Language& larger) {
  const std::optional<word::Word> found = word::find_difference(smaller.nfa, larger.nfa, budget_);
  return found ? std::optional(spell(*found)) : std::nullopt;
}

std::optional<std::string> Words::example(const Language& language) {
  const std::optional<word::Word> found = word::shortest_word(language.nfa, budget_);
  return found ? std::optional(spell(*found)) : std::nullopt;
}

bool Words::accepts(const Language& language, std::string_view text) {
  return word::accepts(language.nfa, word::read_word(text, operand_name(), names_));
}

std::optional<std::string> Words::pump(const word::Nfa& nfa) {
  const std::optional<word::Pump> found = word::why_not_finite(nfa, budget_);
  if (!found) return std::nullopt;
  return fmt::format("{}({})*{}", found->prefix.empty() ? "" : spell(found->prefix) + ' ',
                     spell(found->loop), found->suffix.empty() ? "" : ' ' + spell(found->suffix));
}

Language Words::everything(const Language& language) {
  return {word::all_words(language.alphabet), language.alphabet};
}

Language Words::unite(const Language& left, const Language& right) {
  return {word::unite(left.nfa, right.nfa), left.alphabet | right.alphabet};
}

Language Words::intersect(const Language& left, const Language& right) {
  return {word::trim(word::intersect(left.nfa, right.nfa, budget_), budget_),
          left.alphabet | right.alphabet};
}

Language Words::concatenate(const Language& left, const Language& right) {
  return {word::concatenate(left.nfa, right.nfa, budget_), left.alphabet | right.alphabet};
}

Language Words::complement(const Language& language) {
  return {word::complement(language.nfa, language.alphabet, budget_), language.alphabet};
}

Language Words::determinize(const Language& language) {
  return {word::determinize(language.nfa, budget_), language.alphabet};
}

Language Words::minimize(const Language& language) {
  return {word::minimize(language.nfa, budget_), language.alphabet};
}

Language Words::star(const Language& language) {
  return {word::star(language.nfa, budget_), language.alphabet};
}

Language Words::reverse(const Language& language) {
  return {word::reverse(language.nfa), language.alphabet};
}

namespace {

cli::Status finite(Job& job) {
  Words words(job);
  const std::optional<std::string> pump = words.pump(words.load(0).nfa);
  return pump ? no(job.file_name(0) + " accepts all these words:", *pump)
              : yes(job.file_name(0) + " accepts finitely many words");
}

}  // namespace

Area finite_words() {
  using Generic = LanguageOperations<Words>;
  constexpr std::string_view kFiles = Words::kFiles;
  Area area{{{"mata", "@NFA"}, {"re", "%alphabet"}}, {}, Generic::all()};
  area.commands = {
      {"concat",
       "A B",
       "write an automaton for a word of A followed by a word of B",
       "",
       "hedge-automata concat head.re tail.mata",
       {kToOption}},
      {"star",
       "A",
       "write an automaton for any number of words of A",
       "",
       "hedge-automata star block.mata",
       {kToOption}},
      {"reverse",
       "A",
       "write an automaton for the words of A read backwards",
       "",
       "hedge-automata reverse a.mata",
       {kToOption}},
  };
  area.operations.insert(
      area.operations.end(),
      {{"finite", {kFiles}, finite},
       {"concat", {kFiles, kFiles}, Generic::combine<&Words::concatenate>, Words::kResults},
       {"star", {kFiles}, Generic::transform<&Words::star>, Words::kResults},
       {"reverse", {kFiles}, Generic::transform<&Words::reverse>, Words::kResults}});
  return area;
}

}  // namespace hedge::automata
