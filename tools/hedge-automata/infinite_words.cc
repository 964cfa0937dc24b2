#include "hedge-automata/infinite_words.h"

#include <algorithm>
#include <array>

#include "base/wording.h"
#include "hedge-automata/languages.h"
#include "omega/alternating.h"
#include "omega/classify.h"
#include "omega/conversion.h"
#include "omega/determinize.h"
#include "omega/emptiness.h"
#include "omega/formats.h"
#include "omega/inclusion.h"
#include "omega/lazy.h"
#include "omega/operations.h"
#include "omega/reduction.h"
#include "omega/weak.h"

namespace hedge::automata {
namespace {

using omega::Alphabet;
using omega::Automaton;

// For results whose acceptance condition or determinism matters.
constexpr std::string_view kExactResults = "hoa dot";

bool is_over_symbols(const InputFile& file) {
  return file.format == "ba" ||
         (file.format == "ore" &&
          omega::expression_alphabet(file.text, file.name) == Alphabet::Kind::kSymbols);
}

Alphabet::Kind common_kind(const std::vector<InputFile>& files) {
  return std::all_of(files.begin(), files.end(), is_over_symbols) ? Alphabet::Kind::kSymbols
                                                                  : Alphabet::Kind::kPropositions;
}

Automaton read_infinite_words(const InputFile& file, Alphabet& alphabet, Budget& budget) {
  if (file.format == "ba") return omega::read_ba(file.text, file.name, alphabet, budget);
  if (file.format == "hoa") return omega::read_hoa(file.text, file.name, alphabet, budget);
  return omega::read_expression(file.text, file.name, alphabet, budget);
}

}  // namespace

InfiniteWords::InfiniteWords(Job& job)
    : job_(job),
      budget_(job.budget()),
      alphabet_(budget_, common_kind(job.files())),
      symbols_(budget_, Alphabet::Kind::kSymbols) {
  for (const InputFile& file : job.files()) {
    operands_.emplace_back();
    if (!is_among(file.format, kFiles)) continue;
    const bool is_foreign = !alphabet_.has_symbols() && is_over_symbols(file);
    operands_.back() = read_infinite_words(file, is_foreign ? symbols_ : alphabet_, budget_);
  }
}

Automaton InfiniteWords::load(std::size_t operand) {
  const Automaton& automaton = operands_[operand].value();
  if (&automaton.alphabet() == &alphabet_) return automaton;
  return omega::over_propositions(automaton, alphabet_, budget_);
}

std::string InfiniteWords::write(const Automaton& automaton) {
  return write_as(job_.result_format(kResults), automaton);
}

std::string InfiniteWords::write_as(std::string_view format, const Automaton& automaton) {
  if (format == "ba") return omega::to_ba(automaton, budget_);
  if (format == "ore") return omega::to_expression(automaton, budget_);
  if (format == "dot") return omega::to_dot(automaton, budget_);
  return omega::to_hoa(automaton, budget_);
}

std::optional<std::string> InfiniteWords::difference(const Automaton& smaller,
                                                     const Automaton& larger) {
  const std::optional<omega::Lasso> found = omega::find_difference(smaller, larger, budget_);
  return found ? std::optional(to_string(*found, alphabet_)) : std::nullopt;
}

std::optional<std::string> InfiniteWords::example(const Automaton& automaton) {
  const std::optional<omega::Lasso> found = omega::find_word(automaton, budget_);
  return found ? std::optional(to_string(*found, alphabet_)) : std::nullopt;
}

bool InfiniteWords::accepts(const Automaton& automaton, std::string_view text) {
  return omega::accepts(automaton, omega::read_lasso(text, operand_name(), alphabet_, budget_),
                        budget_);
}

Automaton InfiniteWords::everything(const Automaton& /*automaton*/) {
  return omega::all_words(alphabet_);
}

Automaton InfiniteWords::unite(const Automaton& left, const Automaton& right) {
  return omega::trim(omega::unite(left, right), budget_);
}

Automaton InfiniteWords::intersect(const Automaton& left, const Automaton& right) {
  return omega::trim(omega::intersect(left, right, budget_), budget_);
}

Automaton InfiniteWords::complement(const Automaton& automaton) {
  if (job_.arguments().value("method") == "ramsey")
    return omega::complement_by_ramsey(automaton, budget_);
  return omega::complement(automaton, budget_);
}

Automaton InfiniteWords::determinize(const Automaton& automaton) {
  return omega::determinize(automaton, budget_);
}

Automaton InfiniteWords::minimize(const Automaton& automaton) {
  if (std::optional<Automaton> least = omega::minimize_weak(automaton, budget_))
    return *std::move(least);
  throw LimitReached({job_.files().front().name}, "not-weak",
                     "only weak deterministic automata are minimised, and the language has none; "
                     "`reduce` makes any automaton smaller");
}

namespace {

using Reason = std::optional<std::string>;

// The automaton of a job with one file, and why its language is not in a class.
class InfiniteLanguage {
 public:
  explicit InfiniteLanguage(Job& job) : job_(job), words_(job), automaton_(words_.load(0)) {}

  [[nodiscard]] const Automaton& automaton() const { return automaton_; }
  cli::Status print_exactly(const Automaton& result) {
    return print(words_.write_as(job_.result_format(kExactResults), result));
  }

  Reason pump() {
    const auto found = omega::why_not_finite(automaton_, job_.budget());
    if (!found) return std::nullopt;
    return fmt::format("{}({})*; {}", opening(found->prefix), spell(found->loop),
                       to_string(found->rest, words_.alphabet()));
  }

  Reason finite() {
    const Reason words = pump();
    return words ? "it has all the words " + *words : words;
  }
  Reason countable() { return explain(omega::why_not_countable, "all"); }
  Reason deterministic_buchi() {
    return explain(omega::why_not_deterministic_buchi, "those with finitely many of the second");
  }
  Reason co_buchi() {
    return explain(omega::why_not_co_buchi, "those with infinitely many of the second");
  }
  Reason weak() {
    const Reason reason = deterministic_buchi();
    return reason ? reason : co_buchi();
  }

 private:
  std::string spell(const omega::Word& word) { return to_string(word, words_.alphabet()); }
  std::string opening(const omega::Word& word) { return word.empty() ? "" : spell(word) + "; "; }

  Reason explain(std::optional<omega::TwoLoops> (*why_not)(const Automaton&, Budget&),
                 std::string_view which) {
    const std::optional<omega::TwoLoops> loops = why_not(automaton_, job_.budget());
    if (!loops) return std::nullopt;
    return fmt::format("of the words {}(({}) | ({}))^w it has {}", opening(loops->prefix),
                       spell(loops->first), spell(loops->second), which);
  }

  Job& job_;
  InfiniteWords words_;
  Automaton automaton_;
};

cli::Status count_infinite_words(Job& job) {
  const Reason words = InfiniteLanguage(job).pump();
  return words ? no(job.file_name(0) + " accepts all these words:", *words)
               : yes(job.file_name(0) + " accepts finitely many words");
}

cli::Status classify_infinite_words(Job& job) {
  struct Class {
    std::string_view name;
    Reason (InfiniteLanguage::*why_not)();
    std::string_view why;
  };
  constexpr std::array<Class, 5> kClasses{{
      {"finite", &InfiniteLanguage::finite,
       "after a cycle, a run can only repeat that cycle's word"},
      {"countable", &InfiniteLanguage::countable, "all its words are lassos"},
      {"deterministic-buchi", &InfiniteLanguage::deterministic_buchi,
       "no accepting cycle lies within a rejecting one"},
      {"co-buchi", &InfiniteLanguage::co_buchi, "no rejecting cycle lies within an accepting one"},
      {"weak", &InfiniteLanguage::weak, "no accepting cycle meets a rejecting one"},
  }};
  const std::optional<std::string> asked = job.arguments().value("is");
  InfiniteLanguage language(job);
  for (const Class& one : kClasses) {
    if (asked == one.name) {
      const Reason reason = (language.*one.why_not)();
      return reason ? no(*reason) : yes(one.why);
    }
  }
  if (asked)
    throw cli::UsageError(fmt::format("{} is a class of languages of finite words", quote(*asked)));
  for (const Class& one : kClasses) {
    const Reason reason = (language.*one.why_not)();
    print(fmt::format("{}: {}, {}\n", one.name, reason ? "no" : "yes",
                      reason.value_or(std::string(one.why))));
  }
  return cli::Status::kYes;
}

cli::Status determinize_to_parity(Job& job) {
  InfiniteWords words(job);
  return print(words.write_as(job.result_format(kExactResults), words.determinize(words.load(0))));
}

std::optional<Automaton> to_weak_normal_form(const Automaton& automaton, Budget& budget) {
  const Automaton deterministic = automaton.is_deterministic()
                                      ? omega::trim(automaton, budget)
                                      : omega::determinize(automaton, budget);
  if (!omega::is_weak(deterministic, budget)) return std::nullopt;
  return omega::weak_normal_form(deterministic, budget);
}

// Nothing if the language has no such automaton.
std::optional<Automaton> with_condition(std::string_view name, const Automaton& automaton,
                                        Budget& budget) {
  if (name == "buchi") return omega::to_buchi(automaton, budget);
  if (name == "generalized-buchi") return omega::to_generalized_buchi(automaton, budget);
  if (name == "deterministic-buchi") return omega::to_deterministic_buchi(automaton, budget);
  if (name == "co-buchi") return omega::to_co_buchi(automaton, budget);
  if (name == "weak") return to_weak_normal_form(automaton, budget);
  if (name == "rabin") return omega::to_rabin(automaton, budget);
  if (name == "streett") return omega::to_streett(automaton, budget);
  if (name == "muller") return omega::to_muller(automaton, budget);
  if (name == "parity") return omega::to_parity(automaton, budget);
  return automaton;
}

cli::Status convert_acceptance(Job& job) {
  const std::string name = job.arguments().value("acceptance").value_or("");
  InfiniteLanguage language(job);
  const std::optional<Automaton> result = with_condition(name, language.automaton(), job.budget());
  if (!result) {
    const Reason reason = name == "co-buchi" ? language.co_buchi() : language.weak();
    return no("the language has no such automaton: " + reason.value());
  }
  if (!job.arguments().has("state-marks")) return language.print_exactly(*result);
  return language.print_exactly(omega::with_marks_on_states(*result, job.budget()));
}

cli::Status reduce_by_simulation(Job& job) {
  InfiniteWords words(job);
  const auto effort =
      job.arguments().has("quick") ? omega::Effort::kQuick : omega::Effort::kThorough;
  return print(words.write(omega::reduce(words.load(0), job.budget(), effort)));
}

cli::Status disjoint(Job& job) {
  InfiniteWords words(job);
  const Automaton left = words.load(0);
  const Automaton right = words.load(1);
  const auto word =
      omega::find_word(omega::ProductAutomaton(left, right, job.budget()), job.budget());
  const std::string both = job.file_name(0) + " and " + job.file_name(1);
  return word ? no(both + " both accept this:", to_string(*word, words.alphabet()))
              : yes(both + " have no word in common");
}

cli::Status dualize(Job& job) {
  const InputFile& file = job.files().front();
  Alphabet alphabet(job.budget());
  const omega::AlternatingAutomaton automaton =
      omega::read_alternating_hoa(file.text, file.name, alphabet, job.budget());
  return print(omega::to_hoa(omega::dual(automaton, job.budget()), job.budget()));
}

std::vector<cli::Command> infinite_word_commands() {
  return {
      {"convert",
       "A",
       "write an ω-automaton with another acceptance condition",
       "Conversion to Rabin, Streett, Muller and parity acceptance keeps an automaton "
       "deterministic. Not every language has a deterministic Büchi, a co-Büchi or a weak "
       "deterministic automaton; the answer is then no, with the reason.",
       "hedge-automata determinize a.hoa | hedge-automata convert - --acceptance rabin",
       {{"acceptance", "KIND", "the condition of the result", '\0', cli::Repeat::kOnce,
         "buchi generalized-buchi deterministic-buchi co-buchi weak rabin streett muller parity"},
        {"state-marks", "", "put the acceptance marks on states, not on edges"},
        kToOption}},
      {"reduce",
       "A",
       "write a smaller ω-automaton for the same language",
       "It drops useless states, edges and marks, and merges states by bisimulation, direct "
       "simulation and, under Büchi acceptance, delayed simulation.",
       "hedge-automata reduce a.ba",
       {{"quick", "", "skip the simulations, which take quadratic time, on a large automaton"},
        kToOption}},
      {"disjoint", "A B", "tell whether no infinite word is accepted by both A and B",
       "The product is built only as far as the search for a common word needs it.",
       "hedge-automata disjoint system.hoa bad.hoa"},
      {"dual", "A", "write an alternating ω-automaton for the words that A rejects",
       "A is a HOA file. The result has about as many states; `translate` removes its alternation.",
       "hedge-automata dual a.hoa"},
  };
}

std::vector<Supplement> infinite_word_supplements() {
  return {
      {"subset",
       "A and B may also be automata on infinite words (.hoa, .ba) or ω-regular expressions "
       "(.ore). The witness is then a lasso."},
      {"accepts",
       "An infinite word is a lasso such as 'a; b; cycle{a}', or over propositions 'p & !q; "
       "cycle{q}'."},
      {"complement",
       "An ω-automaton is determinised, unless --method ramsey asks for Büchi's construction.",
       {{"method", "NAME", "the construction to use", '\0', cli::Repeat::kOnce, "safra ramsey"}}},
      {"determinize", "An ω-automaton becomes a parity automaton, in HOA."},
      {"minimize",
       "For infinite words it is the least weak deterministic automaton, if the language has one."},
      {"translate",
       "Infinite words have hoa, ba and ore. An alternating automaton becomes nondeterministic."},
      {"classify",
       "For infinite words the classes are the finite and countable languages, and those of "
       "deterministic Büchi, co-Büchi and weak deterministic automata.",
       {{"is", "CLASS", "", '\0', cli::Repeat::kOnce,
         "countable deterministic-buchi co-buchi weak"}}},
  };
}

}  // namespace

Area infinite_words() {
  constexpr std::string_view kFiles = InfiniteWords::kFiles;
  Area area{{{"hoa", "HOA:"}, {"ba"}, {"ore", "%symbols"}},
            infinite_word_commands(),
            LanguageOperations<InfiniteWords>::all(),
            infinite_word_supplements()};
  std::erase_if(area.operations, [](const Operation& one) { return one.command == "determinize"; });
  area.operations.insert(area.operations.end(),
                         {{"determinize", {kFiles}, determinize_to_parity, kExactResults},
                          {"finite", {kFiles}, count_infinite_words},
                          {"classify", {kFiles}, classify_infinite_words},
                          {"convert", {kFiles}, convert_acceptance, kExactResults},
                          {"reduce", {kFiles}, reduce_by_simulation, InfiniteWords::kResults},
                          {"disjoint", {kFiles, kFiles}, disjoint},
                          {"dual", {"hoa"}, dualize}});
  return area;
}

}  // namespace hedge::automata
