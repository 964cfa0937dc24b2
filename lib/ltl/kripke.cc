#include "ltl/kripke.h"

#include <fmt/core.h>

#include <algorithm>
#include <unordered_map>
#include <utility>

#include "base/lexer.h"
#include "base/wording.h"
#include "ltl/tableau.h"

namespace hedge::ltl {
namespace {

using omega::Edge;
using omega::Label;
using omega::StateId;

class KripkeReader {
 public:
  KripkeReader(std::string_view text, const SourceName& file, omega::Alphabet& alphabet,
               Budget& budget)
      : lexer_(text, file), alphabet_(alphabet), budget_(budget) {}

  Kripke read() && {
    lexer_.expect_header("kripke", 1);
    if (lexer_.accept_keyword("propositions")) propositions();
    if (!lexer_.accept_keyword("start")) lexer_.fail_expecting("\"start\"");
    kripke_.initial = states();
    while (!lexer_.at_end()) definition();
    for (const StateId state : names_.ids()) {
      if (mentions_[state].is_defined) continue;
      lexer_.fail_at(mentions_[state].first_offset,
                     fmt::format("the state {} is not defined", quote(names_[state])));
    }
    return std::move(kripke_);
  }

 private:
  struct Mention {
    std::size_t first_offset = 0;
    bool is_defined = false;
  };

  StateId state() {
    const std::size_t offset = lexer_.offset();
    const auto [id, is_new] = names_.insert(lexer_.name_or_string("a state"));
    if (is_new) {
      budget_.add_states();
      mentions_.add({offset});
      kripke_.states.add({names_[id], {}, {}});
    }
    return id;
  }

  std::vector<StateId> states() {
    std::vector<StateId> list{state()};
    while (lexer_.accept_mark(",")) list.push_back(state());
    return list;
  }

  SortedSet<omega::Proposition> propositions() {
    std::vector<omega::Proposition> list;
    lexer_.expect_mark("{");
    if (lexer_.accept_mark("}")) return {};
    do {
      list.push_back(alphabet_.proposition(lexer_.name_or_string("a proposition")));
    } while (lexer_.accept_mark(","));
    lexer_.expect_mark("}");
    return SortedSet(std::move(list));
  }

  void definition() {
    const std::size_t offset = lexer_.offset();
    const StateId defined = state();
    if (std::exchange(mentions_[defined].is_defined, true)) {
      lexer_.fail_at(offset, fmt::format("the state {} is defined twice", quote(names_[defined])));
    }
    kripke_.states[defined].propositions = propositions();
    if (!lexer_.accept_mark("->")) return;
    std::vector<StateId> successors = states();
    kripke_.states[defined].successors = std::move(successors);
  }

  Lexer lexer_;
  omega::Alphabet& alphabet_;
  Budget& budget_;
  Kripke kripke_;
  Interner<StateId, std::string> names_;
  IdVector<StateId, Mention> mentions_;
};

// Unlike omega::ProductAutomaton, this never asks for all the edges of a state of the tableau.
class Monitored final : public omega::LazyAutomaton<std::pair<StateId, StateId>> {
 public:
  Monitored(const omega::AbstractAutomaton& system, const Tableau& tableau, Budget& budget)
      : LazyAutomaton(
            system.alphabet(),
            tableau.acceptance() & system.acceptance().shifted(tableau.acceptance().mark_count()),
            budget),
        system_(system),
        tableau_(tableau),
        tableau_marks_(tableau.acceptance().mark_count()) {}

  [[nodiscard]] std::vector<StateId> initial_states() const override {
    std::vector<StateId> initial;
    for (const StateId state : system_.initial_states()) {
      initial.push_back(state_of({state, tableau_.initial_states().front()}));
    }
    return initial;
  }

 private:
  [[nodiscard]] std::vector<Edge> expand(StateId state) const override {
    const auto [own, watching] = key_of(state);
    std::vector<Edge> edges;
    for (std::size_t at = 0; const Edge* move = system_.edge(own, at); ++at) {
      const auto [answers, is_new] = answers_.try_emplace({move->label, watching});
      if (is_new) answers->second = tableau_.edges_within(watching, move->label);
      for (const Edge& answer : answers->second) {
        budget().tick();
        edges.push_back({answer.label, state_of({move->target, answer.target}),
                         omega::joined(answer.marks, move->marks, tableau_marks_)});
      }
    }
    return edges;
  }

  const omega::AbstractAutomaton& system_;
  const Tableau& tableau_;
  std::size_t tableau_marks_;
  mutable std::unordered_map<std::pair<Label, StateId>, std::vector<Edge>, Hash> answers_;
};

// The product may go round the system's cycle a few times before its own cycle begins.
void roll_up(omega::Run& run) {
  const std::size_t length = run.cycle.size();
  std::size_t rolled = 0;
  for (; !run.prefix.empty(); run.prefix.pop_back(), ++rolled) {
    const omega::Run::Step& twin = run.cycle[length - 1 - rolled % length];
    if (run.prefix.back().state != twin.state || run.prefix.back().label != twin.label) break;
  }
  std::rotate(run.cycle.begin(), run.cycle.end() - static_cast<std::ptrdiff_t>(rolled % length),
              run.cycle.end());
}

}  // namespace

Kripke read_kripke(std::string_view text, const SourceName& file, omega::Alphabet& alphabet,
                   Budget& budget) {
  return KripkeReader(text, file, alphabet, budget).read();
}

omega::Automaton to_automaton(const Kripke& kripke, const std::vector<omega::Proposition>& observed,
                              omega::Alphabet& alphabet, Budget& budget) {
  omega::Automaton automaton(alphabet, omega::Acceptance::always());
  for (const Kripke::State& state : kripke.states) {
    budget.tick();
    diagram::Cube letter;
    for (const omega::Proposition proposition : observed) {
      letter.push_back({proposition, state.propositions.contains(proposition)});
    }
    const Label label = alphabet.bdds().cube(letter);
    const StateId source = automaton.add_state();
    for (const StateId target : state.successors) automaton.add_edge(source, {label, target});
    if (state.successors.empty()) automaton.add_edge(source, {label, source});
  }
  for (const StateId state : kripke.initial) automaton.make_initial(state);
  return automaton;
}

std::optional<omega::Run> find_violation(const omega::AbstractAutomaton& system, FormulaId formula,
                                         Formulas& store, Budget& budget) {
  const Tableau negation(store.make(Op::kNot, formula), store, budget);
  const Monitored product(system, negation, budget);
  std::optional<omega::Run> run = omega::find_accepting_run(product, budget);
  if (!run) return std::nullopt;
  for (auto* steps : {&run->prefix, &run->cycle}) {
    for (omega::Run::Step& step : *steps) step.state = product.key_of(step.state).first;
  }
  roll_up(*run);
  return run;
}

std::optional<omega::Run> find_violation(const Kripke& system, FormulaId formula, Formulas& store,
                                         Budget& budget) {
  return find_violation(to_automaton(system, store.propositions(formula), store.alphabet(), budget),
                        formula, store, budget);
}

}  // namespace hedge::ltl
