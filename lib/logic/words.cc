#include "logic/words.h"

#include <fmt/core.h>

#include "logic/atoms.h"
#include "logic/compile.h"
#include "word/operations.h"

namespace hedge::logic {
namespace {

// Describes a run by the state before each position, whose number some sets spell in binary.
class RunFormula {
 public:
  RunFormula(const word::Nfa& nfa, Formulas& store, Budget& budget)
      : nfa_(nfa), store_(store), budget_(budget) {
    for (std::size_t bit = 0; bit < tracks_for_letters(nfa.state_count()); ++bit) {
      sets_.push_back(store.add_variable(fmt::format("Q{}", bit), Sort::kSet));
    }
    here_ = store.add_variable("x", Sort::kPosition);
    next_ = store.add_variable("y", Sort::kPosition);
  }

  FormulaId sentence() {
    std::vector<FormulaId> starts;
    for (const word::StateId state : nfa_.initial_states()) starts.push_back(is_in(state, here_));
    std::vector<FormulaId> moves;
    std::vector<FormulaId> ends;
    for (const word::StateId state : nfa_.states()) add_edges(state, moves, ends);
    const FormulaId starts_well = store_.any_of(std::move(starts));
    const FormulaId is_first = store_.at(here_, 0);
    const FormulaId is_next = store_.plus(here_, 1, next_);
    FormulaId run = store_.all_of(
        {nfa_.any_final(nfa_.initial_states())
             ? store_.forall(here_, store_.implies(is_first, starts_well))
             : store_.exists(here_, store_.conjoin(is_first, starts_well)),
         store_.forall(here_, store_.forall(next_, store_.implies(is_next, store_.any_of(moves)))),
         store_.forall(here_,
                       store_.any_of({store_.exists(next_, is_next), store_.any_of(ends)}))});
    for (auto set = sets_.rbegin(); set != sets_.rend(); ++set) run = store_.exists(*set, run);
    return run;
  }

 private:
  FormulaId is_in(word::StateId state, VariableId position) {
    std::vector<FormulaId> digits;
    for (std::size_t bit = 0; bit < sets_.size(); ++bit) {
      const FormulaId is_set = store_.in(position, sets_[bit]);
      digits.push_back(((state.index() >> bit) & 1U) != 0 ? is_set : store_.negate(is_set));
    }
    return store_.all_of(std::move(digits));
  }

  // The ways to leave `state` at `here_`: for a state at `next_`, and for a final one.
  void add_edges(word::StateId state, std::vector<FormulaId>& moves, std::vector<FormulaId>& ends) {
    std::vector<FormulaId> onward;
    std::vector<FormulaId> last_letters;
    for (const word::Edge& edge : nfa_.edges(state)) {
      budget_.tick();
      const FormulaId reads = store_.letter(edge.letter, here_);
      onward.push_back(store_.conjoin(reads, is_in(edge.target, next_)));
      if (nfa_.is_final(edge.target)) last_letters.push_back(reads);
    }
    const FormulaId is_here = is_in(state, here_);
    moves.push_back(store_.conjoin(is_here, store_.any_of(std::move(onward))));
    ends.push_back(store_.conjoin(is_here, store_.any_of(std::move(last_letters))));
  }

  const word::Nfa& nfa_;
  Formulas& store_;
  Budget& budget_;
  std::vector<VariableId> sets_;
  VariableId here_;
  VariableId next_;
};

}  // namespace

word::Nfa to_automaton(Formulas& store, FormulaId sentence, const word::Alphabet& alphabet,
                       Budget& budget) {
  const Tracks tracks(alphabet, {});
  const diagram::Automaton automaton = compile(store, sentence, Structure::kWords, tracks, budget);
  word::Nfa nfa;
  for (const diagram::StateId state : automaton.states()) {
    const word::StateId source = nfa.add_state();
    if (state == diagram::Automaton::initial()) nfa.make_initial(source);
    if (automaton.is_accepting(state)) nfa.make_final(source);
    std::vector<word::Edge> edges;
    for (const word::LetterId letter : alphabet) {
      budget.tick();
      edges.push_back(
          {letter, word::StateId(automaton.step({state}, tracks.encode(letter)).index())});
    }
    nfa.set_edges(source, std::move(edges));
  }
  return word::minimize(nfa, budget);
}

FormulaId to_sentence(const word::Nfa& nfa, Formulas& store, Budget& budget) {
  return RunFormula(nfa, store, budget).sentence();
}

}  // namespace hedge::logic
