#include "omega/random_automata.h"

#include <gtest/gtest.h>

#include <bitset>

#include "omega/emptiness.h"

namespace hedge::omega {
namespace {

constexpr std::size_t kMarks = 4;
constexpr std::size_t kMostVertices = 512;
using Vertices = std::bitset<kMostVertices>;

struct Link {
  std::size_t from;
  std::size_t to;
  unsigned marks;
};

// The product of the automaton with the positions of the lasso.
std::vector<Link> links_of(const Automaton& automaton, const Lasso& lasso) {
  Word word = lasso.prefix;
  word.insert(word.end(), lasso.cycle.begin(), lasso.cycle.end());
  std::vector<Link> links;
  for (std::size_t at = 0; at < word.size(); ++at) {
    const std::size_t next = at + 1 < word.size() ? at + 1 : lasso.prefix.size();
    for (const StateId state : automaton.states()) {
      for (const Edge& edge : automaton.edges(state)) {
        if (!automaton.alphabet().bdds().evaluate(edge.label, word[at])) continue;
        unsigned marks = 0;
        for (const Mark mark : edge.marks) marks |= 1U << mark.index();
        links.push_back({at * automaton.state_count() + state.index(),
                         next * automaton.state_count() + edge.target.index(), marks});
      }
    }
  }
  return links;
}

Vertices closure(Vertices reached, const std::vector<Link>& links, std::size_t Link::*from,
                 std::size_t Link::*to) {
  for (Vertices before; before != reached;) {
    before = reached;
    for (const Link& link : links) {
      if (reached.test(link.*from)) reached.set(link.*to);
    }
  }
  return reached;
}

bool has_cycle_with_exactly(unsigned recurring, std::vector<Link> links, Vertices candidates) {
  std::erase_if(links, [&](const Link& link) { return (link.marks & ~recurring) != 0; });
  for (const Link& start : links) {
    if (!candidates.test(start.from)) continue;
    const Vertices vertex = Vertices().set(start.from);
    const Vertices component = closure(vertex, links, &Link::from, &Link::to) &
                               closure(vertex, links, &Link::to, &Link::from);
    candidates &= ~component;
    std::optional<unsigned> seen;
    for (const Link& link : links) {
      if (component.test(link.from) && component.test(link.to))
        seen = seen.value_or(0) | link.marks;
    }
    if (seen == recurring) return true;
  }
  return false;
}

}  // namespace

bool naively_accepts(const Automaton& automaton, const Lasso& lasso) {
  const std::vector<Link> links = links_of(automaton, lasso);
  Vertices initial;
  for (const StateId state : automaton.initial_states()) initial.set(state.index());
  const Vertices reachable = closure(initial, links, &Link::from, &Link::to);
  unsigned present = 0;
  for (const Link& link : links) present |= link.marks;
  for (unsigned recurring = 0; recurring <= present; ++recurring) {
    if ((recurring & ~present) != 0) continue;
    Marks marks;
    for (const Mark mark : IdRange<Mark>(kMarks + 1)) {
      if (((recurring >> mark.index()) & 1U) != 0) marks.insert(mark);
    }
    if (automaton.acceptance().accepts(marks) &&
        has_cycle_with_exactly(recurring, links, reachable))
      return true;
  }
  return false;
}

Sampler::Sampler(testing::Choices& choices, Alphabet::Kind kind)
    : alphabet(budget, kind), choices_(choices) {
  if (alphabet.has_symbols()) {
    for (const char* name : {"a", "b", "c"}) alphabet.symbol(name);
  } else {
    for (const char* name : {"p", "q"}) alphabet.proposition(name);
  }
  letters_ = alphabet.letters(alphabet.all(), budget);
}

Acceptance Sampler::formula(std::size_t depth) {
  if (depth == 0 || choices_.below(4) == 0) {
    const Mark mark(choices_.below(kMarks));
    return choices_.one_in(2) ? Acceptance::fin(mark) : Acceptance::inf(mark);
  }
  const Acceptance left = formula(depth - 1);
  return choices_.one_in(2) ? left | formula(depth - 1) : left & formula(depth - 1);
}

Acceptance Sampler::condition() {
  if (choices_.one_in(3)) return formula(3);
  return choices_.pick(std::vector{Acceptance::buchi(), Acceptance::buchi(), Acceptance::co_buchi(),
                                   Acceptance::generalized_buchi(3), Acceptance::rabin(2),
                                   Acceptance::streett(2), Acceptance::parity(4),
                                   Acceptance::parity(3).negated(), Acceptance::always()});
}

Label Sampler::label() {
  Label any = alphabet.only(choices_.pick(letters_));
  for (const Letter& letter : letters_) {
    if (choices_.one_in(3)) any = alphabet.bdds().disjoin(any, alphabet.only(letter));
  }
  return any;
}

// Now and then with a mark that the condition does not mention.
Marks Sampler::marks(const Acceptance& acceptance) {
  Marks chosen;
  for (const Mark mark : IdRange<Mark>(acceptance.mark_count())) {
    if (choices_.one_in(3)) chosen.insert(mark);
  }
  if (choices_.one_in(12)) chosen.insert(Mark(acceptance.mark_count()));
  return chosen;
}

Automaton Sampler::automaton(Acceptance acceptance, std::size_t most_states) {
  Automaton result(alphabet, std::move(acceptance));
  const std::size_t count = choices_.between(1, most_states);
  while (result.state_count() < count) {
    const StateId state = result.add_state();
    if (state.index() == 0 || choices_.one_in(5)) result.make_initial(state);
    for (std::size_t edges = choices_.one_in(12) ? 0 : choices_.between(1, 4); edges > 0; --edges) {
      result.add_edge(state, {label(), StateId(choices_.below(count)), marks(result.acceptance())});
    }
  }
  return result;
}

Automaton Sampler::deterministic(Acceptance acceptance, std::size_t most_states) {
  Automaton result(alphabet, std::move(acceptance));
  const std::size_t count = choices_.between(1, most_states);
  while (result.state_count() < count) {
    const StateId state = result.add_state();
    for (const Letter& letter : letters_) {
      if (choices_.one_in(6)) continue;
      result.add_edge(state, {alphabet.only(letter), StateId(choices_.below(count)),
                              marks(result.acceptance())});
    }
  }
  result.make_initial(StateId(0));
  return result;
}

AlternatingAutomaton Sampler::alternating(Acceptance acceptance, std::size_t most_states) {
  AlternatingAutomaton result = as_alternating(automaton(std::move(acceptance), most_states));
  const auto widen = [&](Conjunction& states) {
    if (choices_.one_in(3)) states.insert(StateId(choices_.below(result.edges.size())));
  };
  widen(result.initial.front());
  for (std::vector<UniversalEdge>& edges : result.edges) {
    for (UniversalEdge& edge : edges) widen(edge.targets);
  }
  return result;
}

Lasso Sampler::lasso() {
  Lasso word{Word(choices_.below(3)), Word(choices_.between(1, 4))};
  for (Letter& letter : word.prefix) letter = choices_.pick(letters_);
  for (Letter& letter : word.cycle) letter = choices_.pick(letters_);
  return word;
}

std::vector<Lasso> Sampler::lassos(std::initializer_list<const Automaton*> automata) {
  std::vector<Lasso> words{lasso(), lasso(), lasso(), lasso(), lasso()};
  for (const Automaton* one : automata) {
    if (std::optional<Lasso> word = find_word(*one, budget)) words.push_back(*std::move(word));
  }
  return words;
}

void Sampler::expect_same(const Automaton& original, const Automaton& result) {
  for (const Lasso& word : lassos({&original, &result})) {
    ASSERT_EQ(accepts(result, word, budget), naively_accepts(original, word))
        << to_string(word, alphabet);
  }
}

}  // namespace hedge::omega
