// The Parikh image of a grammar as a semilinear set, by Newton's method.
//
// With union for addition and `sum` for multiplication, the rules are polynomial equations over a
// commutative semiring. Each step solves their linearisation at the last approximation, and
// finitely many steps reach the least solution (Hopkins and Kozen, 1999; Esparza, Kiefer and
// Luttenberger, 2010). The sets keep the cycles of the grammar as periods, so they are far smaller
// than those that come from a formula.
#include <algorithm>
#include <map>

#include "arith/semilinear.h"
#include "base/scc.h"

namespace hedge::arith {
namespace {

using Images = std::map<NonterminalId, SemilinearSet>;

// X = constant + the sum of coefficient * Y, for some nonterminals Y.
struct LinearEquation {
  SemilinearSet constant;
  Images coefficients;
};
using LinearEquations = std::map<NonterminalId, LinearEquation>;

class Newton {
 public:
  Newton(const Grammar& grammar, std::size_t dimension, Budget& budget)
      : budget_(budget),
        nothing_{dimension, {}},
        origin_{dimension, {{Vector(dimension), {}}}},
        rules_(grammar.nonterminal_count),
        images_(grammar.nonterminal_count, nothing_) {
    for (const Rule& rule : grammar.rules) rules_[rule.head].push_back(&rule);
  }

  SemilinearSet run() {
    // Only what the start reaches gets its edges, and the rest is passed over.
    IdVector<NonterminalId, std::vector<NonterminalId>> successors(rules_.size());
    IdVector<NonterminalId, bool> is_reached(rules_.size());
    for (std::vector<NonterminalId> open{Grammar::kStart}; !open.empty();) {
      const NonterminalId head = open.back();
      open.pop_back();
      if (is_reached[head]) continue;
      is_reached[head] = true;
      for (const Rule* rule : rules_[head]) {
        for (const Item& item : rule->items) successors[head].push_back(item.nonterminal);
      }
      open.insert(open.end(), successors[head].begin(), successors[head].end());
    }
    for (const std::vector<NonterminalId>& members : strongly_connected_components(successors)) {
      if (is_reached[members.front()]) solve_component(SortedSet<NonterminalId>(members));
    }
    return images_[Grammar::kStart];
  }

 private:
  void solve_component(const SortedSet<NonterminalId>& component) {
    for (bool is_first = true;; is_first = false) {
      LinearEquations equations;
      for (const NonterminalId head : component) equations[head].constant = evaluate(head);
      if (!is_first && std::none_of(equations.begin(), equations.end(), [&](const auto& entry) {
            return find_difference(entry.second.constant, images_[entry.first], budget_)
                .has_value();
          })) {
        return;
      }
      for (auto& [head, equation] : equations) equation.coefficients = derivatives(head, component);
      solve_linear(std::move(equations));
      if (is_linear(component)) return;
    }
  }

  [[nodiscard]] bool is_linear(const SortedSet<NonterminalId>& component) const {
    for (const NonterminalId head : component) {
      for (const Rule* rule : rules_[head]) {
        Count degree = 0;
        for (const Item& item : rule->items) {
          if (component.contains(item.nonterminal)) degree = add_counts(degree, item.bounds.max);
        }
        if (degree > 1) return false;
      }
    }
    return true;
  }

  SemilinearSet evaluate(NonterminalId head) {
    SemilinearSet all = nothing_;
    for (const Rule* rule : rules_[head]) include(all, yield(*rule));
    return all;
  }

  Images derivatives(NonterminalId head, const SortedSet<NonterminalId>& component) {
    Images found;
    for (const Rule* rule : rules_[head]) {
      for (std::size_t place = 0; place < rule->items.size(); ++place) {
        Rule shorter = *rule;
        auto& [nonterminal, bounds] = shorter.items[place];
        if (bounds.max == 0 || !component.contains(nonterminal)) continue;
        if (bounds.min > 0) --bounds.min;
        if (bounds.max != kUnbounded) --bounds.max;
        include(found, nonterminal, yield(shorter));
      }
    }
    return found;
  }

  SemilinearSet yield(const Rule& rule) {
    SemilinearSet result = origin_;
    if (rule.letter.index() < result.dimension) result.parts[0].base[rule.letter.index()] = 1;
    for (const auto& [nonterminal, bounds] : rule.items) {
      if (bounds.min > bounds.max) return nothing_;
      const SemilinearSet& image = images_[nonterminal];
      result = times(result, power(image, bounds.min));
      if (bounds.min == bounds.max) continue;
      result = times(result, bounds.max == kUnbounded
                                 ? iterate(image, budget_)
                                 : power(unite(origin_, image, budget_), bounds.max - bounds.min));
    }
    return result;
  }

  SemilinearSet power(SemilinearSet set, Count exponent) {
    SemilinearSet result = origin_;
    for (; exponent > 0; exponent /= 2) {
      if (exponent % 2 == 1) result = times(result, set);
      if (exponent > 1) set = times(set, set);
    }
    return result;
  }

  SemilinearSet times(const SemilinearSet& left, const SemilinearSet& right) {
    if (left.parts == origin_.parts) return right;
    return right.parts == origin_.parts ? left : sum(left, right, budget_);
  }

  void include(SemilinearSet& set, const SemilinearSet& more) {
    if (set.parts.empty()) {
      set = more;
    } else if (!more.parts.empty() && more.parts != set.parts) {
      set = unite(set, more, budget_);
    }
  }

  void include(Images& coefficients, NonterminalId nonterminal, const SemilinearSet& more) {
    if (!more.parts.empty()) include(coefficients[nonterminal], more);
  }

  // Gauss's elimination, with Arden's lemma for division.
  void solve_linear(LinearEquations equations) {
    std::vector<LinearEquations::node_type> solved;
    while (!equations.empty()) {
      const auto& node = solved.emplace_back(equations.extract(least_connected(equations)));
      LinearEquation& own = node.mapped();
      if (const auto loop = own.coefficients.extract(node.key())) {
        LinearEquation unrolled{nothing_, {}};
        add_multiple(unrolled, iterate(loop.mapped(), budget_), own);
        own = std::move(unrolled);
      }
      for (auto& [head, equation] : equations) {
        if (const auto use = equation.coefficients.extract(node.key())) {
          add_multiple(equation, use.mapped(), own);
        }
      }
    }
    for (auto node = solved.rbegin(); node != solved.rend(); ++node) {
      SemilinearSet& image = images_[node->key()] = node->mapped().constant;
      for (const auto& [other, coefficient] : node->mapped().coefficients) {
        include(image, times(coefficient, images_[other]));
      }
    }
  }

  void add_multiple(LinearEquation& equation, const SemilinearSet& factor,
                    const LinearEquation& other) {
    include(equation.constant, times(factor, other.constant));
    for (const auto& [nonterminal, coefficient] : other.coefficients) {
      include(equation.coefficients, nonterminal, times(factor, coefficient));
    }
  }

  // The one whose elimination makes the fewest products.
  NonterminalId least_connected(const LinearEquations& equations) {
    IdVector<NonterminalId, std::size_t> uses(rules_.size());
    for (const auto& [head, equation] : equations) {
      budget_.tick();
      for (const auto& [used, coefficient] : equation.coefficients) ++uses[used];
    }
    const auto products = [&](const LinearEquations::value_type& entry) {
      return uses[entry.first] * entry.second.coefficients.size();
    };
    return std::min_element(equations.begin(), equations.end(),
                            [&](const auto& a, const auto& b) { return products(a) < products(b); })
        ->first;
  }

  Budget& budget_;
  SemilinearSet nothing_;
  SemilinearSet origin_;
  IdVector<NonterminalId, std::vector<const Rule*>> rules_;
  IdVector<NonterminalId, SemilinearSet> images_;  // From below.
};

}  // namespace

SemilinearSet parikh_image(const Grammar& grammar, std::size_t letter_count, Budget& budget) {
  return Newton(grammar, letter_count, budget).run();
}

}  // namespace hedge::arith
