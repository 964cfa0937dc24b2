// pre* by saturation (Bouajjani, Esparza and Maler, 1997).
//
// The automaton of the target set gets a state for each control. Whenever a rule turns `p <a>` into
// `q <w>` and the automaton can read `w` from q to some state s, it gets an edge from p to s on
// `a`. Right-hand sides are matched a symbol at a time, cheapest first, so that each fact is found
// by a shortest run and can give that run back.
#pragma once

#include <optional>
#include <queue>
#include <unordered_map>
#include <unordered_set>
#include <vector>

#include "pushdown/configurations.h"

namespace hedge::pushdown {

class Saturation {
 public:
  using FactId = Id<struct FactTag>;

  // After `rule`, the automaton can read the first `matched` symbols that it pushed and come to
  // `state`. If that is the state of a control, the system can pop them and be in that control. An
  // edge of the target's own automaton is a fact without a rule.
  struct Fact {
    RuleId rule;
    std::size_t matched = 0;
    word::StateId state;
    bool is_accepting = false;  // Whether an accepting rule is applied on the way.
    Count steps = 0;
    FactId earlier;  // The same for one symbol less.
    FactId edge;     // That read the last symbol.
  };

  // `rules` and `budget` must outlive the object. Every control has an entry in `target`.
  Saturation(const IdVector<RuleId, Rule>& rules, const Configurations& target, Budget& budget);

  [[nodiscard]] const IdVector<FactId, Fact>& facts() const { return facts_; }
  // The state of a control has that control's number.
  [[nodiscard]] Configurations predecessors() const;

  // A shortest run from `start` to the target, if there is one.
  [[nodiscard]] std::optional<std::vector<RuleId>> run_from(const Configuration& start) const;
  // Appends the rules that `fact` applies.
  void unfold(FactId fact, std::vector<RuleId>& run) const;

 private:
  using Place = std::pair<word::StateId, Symbol>;
  struct Junction {
    std::vector<FactId> edges;
    std::vector<FactId> waiting;  // For an edge.
  };
  struct Costlier {
    bool operator()(const Fact& left, const Fact& right) const { return left.steps > right.steps; }
  };

  void copy_target(const Configurations& target);
  void add_edge(Place from, FactId edge);
  void accept(const Fact& fact);
  void combine(FactId waiting, FactId edge);

  const IdVector<RuleId, Rule>& rules_;
  Budget& budget_;
  std::size_t control_count_;
  IdVector<word::StateId, bool> is_final_;
  IdVector<FactId, Fact> facts_;
  std::unordered_map<Place, Junction, Hash> junctions_;
  std::priority_queue<Fact, std::vector<Fact>, Costlier> agenda_;
  std::unordered_set<std::tuple<RuleId, std::size_t, word::StateId, bool>, Hash> known_matches_;
  std::unordered_set<std::tuple<Head, word::StateId, bool>, Hash> known_edges_;
};

}  // namespace hedge::pushdown
