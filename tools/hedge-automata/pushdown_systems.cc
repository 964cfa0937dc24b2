// Pushdown systems. A set of configurations is read and written as a language of finite words.
#include <fmt/core.h>

#include "base/wording.h"
#include "hedge-automata/area.h"
#include "hedge-automata/temporal_logic.h"
#include "hedge-automata/words.h"
#include "pushdown/analysis.h"
#include "pushdown/syntax.h"
#include "word/regex_syntax.h"

namespace hedge::automata {
namespace {

using pushdown::Configurations;
using pushdown::System;

System load_system(Job& job) {
  const InputFile& file = job.files().front();
  System system = pushdown::read_system(file.text, file.name, job.budget());
  if (const std::optional<std::string> start = job.arguments().value("start")) {
    system.start = pushdown::read_configuration(*start, SourceName("--start"), system);
  }
  return system;
}

// In an expression, `.` and `~` range over the system's names.
Configurations load_target(Job& job, const System& system) {
  Words words(job);
  word::Alphabet known;
  for (const std::string& name : system.controls) known.insert(words.names().intern(name));
  for (const std::string& name : system.symbols) known.insert(words.names().intern(name));
  const InputFile& file = job.files()[1];
  const word::Nfa nfa =
      file.format == "re"
          ? to_automaton(parse_regex(file.text, file.name, words.names(), job.budget(), known),
                         job.budget())
          : words.load(1).nfa;
  if (const word::Alphabet strangers = nfa.letters() - known; !strangers.empty()) {
    const std::vector<std::string> names(words.names().begin(),
                                         words.names().begin() + std::ssize(known));
    const std::string& name = words.names()[*strangers.begin()];
    throw AccessError({file.name}, "unknown-symbol",
                      fmt::format("{} has no control or stack symbol {}{}", job.file_name(0),
                                  quote(name), did_you_mean(name, names)));
  }
  return pushdown::from_words(nfa, words.names(), system);
}

cli::Status print_set(Job& job, const Configurations& set, const System& system) {
  Words words(job);
  return print(words.write(pushdown::to_words(set, system, words.names(), job.budget())));
}

cli::Status predecessors(Job& job) {
  const System system = load_system(job);
  return print_set(job, pushdown::predecessors(system, load_target(job, system), job.budget()),
                   system);
}

cli::Status reaches(Job& job) {
  const System system = load_system(job);
  const auto rules = pushdown::find_run(system, load_target(job, system), job.budget());
  if (!rules) return no(fmt::format("no run of {} reaches {}", job.file_name(0), job.file_name(1)));
  return yes(fmt::format("this run reaches {}:\n{}", job.file_name(1),
                         to_string(pushdown::Run{*rules, {}}, system, job.budget())));
}

cli::Status empty(Job& job) {
  const System system = load_system(job);
  const std::optional<pushdown::Run> run = pushdown::find_accepting_run(system, job.budget());
  return run ? no(job.file_name(0) + " has this accepting run:",
                  to_string(*run, system, job.budget()))
             : yes(job.file_name(0) + " has no accepting run");
}

cli::Status recurrent(Job& job) {
  const System system = load_system(job);
  return print_set(job, pushdown::accepting_configurations(system, job.budget()), system);
}

// A system with a formula about it.
struct Claim {
  explicit Claim(Job& job) : system(load_system(job)), alphabet(job.budget()), store(alphabet) {
    for (const pushdown::Proposition& one : system.propositions) alphabet.proposition(one.name);
    formula = read_claim(job, store);
  }

  System system;
  omega::Alphabet alphabet;
  ltl::Formulas store;
  ltl::FormulaId formula;
};

cli::Status model_check(Job& job) {
  Claim claim(job);
  const auto run = pushdown::find_violation(claim.system, claim.formula, claim.store, job.budget());
  if (!run) return report_claim(job, std::nullopt);
  return report_claim(job, to_string(*run, claim.system, job.budget()) +
                               (run->cycle.empty() ? "and there it halts" : ""));
}

cli::Status violations(Job& job) {
  Claim claim(job);
  return print_set(job,
                   violating_configurations(claim.system, claim.formula, claim.store, job.budget()),
                   claim.system);
}

}  // namespace

Area pushdown_systems() {
  constexpr cli::Option kStart{"start", "CONFIGURATION",
                               "for a pushdown system: start here, as in 'p <a b>'"};
  Area area{{{"pds", "pds"}}, {}, {}, {}};
  area.commands = {
      {"reaches",
       "P SET",
       "tell whether a pushdown system can reach a set of configurations",
       "SET is a .re or .mata file whose words are a control and then a stack, from its top. If "
       "the "
       "answer is yes, a shortest run is printed.",
       "hedge-automata reaches walk.pds stuck.re",
       {kStart}},
      {"predecessors",
       "P SET",
       "write the configurations from which a pushdown system can reach a set",
       "Both sets are word languages: a word is a control and then a stack, from its top.",
       "hedge-automata predecessors walk.pds stuck.re --to re",
       {kToOption}},
      {"recurrent",
       "P",
       "write the configurations from which a pushdown system has an accepting run",
       "A run is accepting if it leaves an accepting head infinitely often.",
       "hedge-automata recurrent walk.pds",
       {kToOption}},
      {"violations",
       "P F",
       "write the configurations from which a pushdown system can break an LTL formula",
       "",
       "hedge-automata violations walk.pds safe.ltl --to re",
       {kToOption}},
  };
  area.operations = {{"reaches", {"pds", Words::kFiles}, reaches},
                     {"predecessors", {"pds", Words::kFiles}, predecessors, Words::kResults},
                     {"empty", {"pds"}, empty},
                     {"recurrent", {"pds"}, recurrent, Words::kResults},
                     {"model-check", {"pds", "ltl"}, model_check},
                     {"violations", {"pds", "ltl"}, violations, Words::kResults}};
  area.supplements = {
      {"model-check", "M may also be a pushdown system (.pds).", {kStart}},
      {"empty", "A pushdown system (.pds) is empty if it has no accepting run.", {kStart}}};
  return area;
}

}  // namespace hedge::automata
