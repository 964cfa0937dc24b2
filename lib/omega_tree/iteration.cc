// The automaton follows a run on a finite tree from the top down, and starts on a new tree where
// that run has a leaf. Each path has to start anew infinitely often; by König's lemma the pieces
// are then finite.
#include "omega_tree/iteration.h"

#include <fmt/core.h>

#include "base/wording.h"
#include "omega_tree/construction.h"

namespace hedge::omega_tree {
namespace {

// A state of one of the automata on finite trees. With an invalid state, the root of its trees.
using PieceState = std::pair<const tree::RankedAutomaton*, tree::StateId>;

void declare_symbols(const tree::RankedAutomaton& automaton, const Replacements& replacements,
                     const tree::LabelNames& names, Alphabet& alphabet) {
  for (const tree::Symbol& symbol : automaton.alphabet()) {
    if (symbol.arity == 2) alphabet.symbol(names[symbol.label]);
  }
  for (const tree::RuleId id : automaton.rules()) {
    const tree::Symbol symbol = automaton.rule(id).symbol();
    if (symbol.arity == 2 || (symbol.arity == 0 && replacements.contains(symbol.label))) continue;
    const std::string name = quote(names[symbol.label]);
    throw AccessError(
        {}, "not-iterable",
        symbol.arity == 0
            ? fmt::format("nothing is given to replace the leaf {}", name)
            : fmt::format("the symbol {} has arity {}, but the trees are to be binary", name,
                          symbol.arity));
  }
}

class Iteration {
 public:
  Iteration(const Replacements& replacements, const tree::LabelNames& names, Alphabet& alphabet,
            Budget& budget)
      : replacements_(replacements),
        names_(names),
        alphabet_(alphabet),
        places_(alphabet, budget) {}

  Automaton build(const tree::RankedAutomaton& start) {
    return places_.build({&start, {}}, [&](PieceState place) {
      if (place.second.valid()) return add_rules(place);
      for (const PieceState& root : roots_of(*place.first)) add_rules(root);
    });
  }

 private:
  const std::vector<tree::RuleId>& rules_into(PieceState place) {
    const auto [entry, is_new] = rules_into_.try_emplace(place.first);
    if (is_new) entry->second = tree::rules_by_target(*place.first);
    return entry->second[place.second];
  }

  // The automata for the leaves that can be at `place`.
  std::vector<const tree::RankedAutomaton*> sequels(PieceState place) {
    std::vector<const tree::RankedAutomaton*> found;
    for (const tree::RuleId id : rules_into(place)) {
      const tree::Rule rule = place.first->rule(id);
      if (rule.children.empty()) found.push_back(&replacements_.at(rule.label));
    }
    return found;
  }

  // The final states of `first`, and of the automata that take over if its tree is a mere leaf.
  std::vector<PieceState> roots_of(const tree::RankedAutomaton& first) {
    std::vector<PieceState> roots;
    Interner<Id<struct SequelTag>, const tree::RankedAutomaton*> automata;
    automata.insert(&first);
    for (std::size_t next = 0; next < automata.size(); ++next) {
      const tree::RankedAutomaton* automaton = *(automata.begin() + std::ptrdiff_t(next));
      for (const tree::StateId state : automaton->states()) {
        if (!automaton->is_final(state)) continue;
        roots.emplace_back(automaton, state);
        for (const tree::RankedAutomaton* sequel : sequels(roots.back())) automata.insert(sequel);
      }
    }
    return roots;
  }

  std::vector<BranchTo<PieceState>> ways_on(PieceState place) {
    std::vector<BranchTo<PieceState>> ways;
    for (const tree::RankedAutomaton* sequel : sequels(place)) ways.push_back({{sequel, {}}, 0});
    if (ways.size() < rules_into(place).size()) ways.push_back({place, 1});
    return ways;
  }

  void add_rules(PieceState place) {
    for (const tree::RuleId id : rules_into(place)) {
      const tree::Rule rule = place.first->rule(id);
      if (rule.children.empty()) continue;
      for (const BranchTo<PieceState>& left : ways_on({place.first, rule.children[0]})) {
        for (const BranchTo<PieceState>& right : ways_on({place.first, rule.children[1]})) {
          places_.add_rule(alphabet_.symbol(names_[rule.label]),
                           [&](std::size_t side) { return side == 0 ? left : right; });
        }
      }
    }
  }

  const Replacements& replacements_;
  const tree::LabelNames& names_;
  Alphabet& alphabet_;
  Construction<PieceState> places_;
  std::map<const tree::RankedAutomaton*, IdVector<tree::StateId, std::vector<tree::RuleId>>>
      rules_into_;
};

}  // namespace

Automaton iterate(const tree::RankedAutomaton& start, const Replacements& replacements,
                  const tree::LabelNames& names, Alphabet& alphabet, Budget& budget) {
  declare_symbols(start, replacements, names, alphabet);
  for (const auto& [leaf, automaton] : replacements) {
    declare_symbols(automaton, replacements, names, alphabet);
  }
  return Iteration(replacements, names, alphabet, budget).build(start);
}

}  // namespace hedge::omega_tree
