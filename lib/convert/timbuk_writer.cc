// Writes the element structure of a schema as a ranked tree automaton: as it is if every element
// has few sequences of children, and otherwise in the curried encoding.
#include <fmt/core.h>

#include <algorithm>
#include <optional>

#include "base/scc.h"
#include "base/unicode.h"
#include "base/wording.h"
#include "convert/writers.h"
#include "schema/automaton.h"
#include "tree/timbuk.h"
#include "word/operations.h"

namespace hedge::convert {
namespace {

constexpr Count kMostRankedRules = 1'000'000;

struct Words {
  Count count = 0;
  SortedSet<std::size_t> lengths;
};

// Counts paths. Nothing if there are infinitely many.
std::optional<Words> words_of(const word::Nfa& trimmed) {
  IdVector<word::StateId, std::vector<word::StateId>> successors(trimmed.state_count());
  for (const word::StateId state : trimmed.states()) {
    for (const word::Edge& edge : trimmed.edges(state)) {
      if (edge.target == state) return std::nullopt;
      successors[state].push_back(edge.target);
    }
  }
  IdVector<word::StateId, Words> from(trimmed.state_count());
  const auto add = [&](Words& words, word::StateId rest, std::size_t letters_before) {
    words.count = add_counts(words.count, from[rest].count);
    for (const std::size_t length : from[rest].lengths)
      words.lengths.insert(length + letters_before);
  };
  for (const std::vector<word::StateId>& component : strongly_connected_components(successors)) {
    if (component.size() > 1) return std::nullopt;
    const word::StateId state = component.front();
    if (trimmed.is_final(state)) from[state] = {1, {0}};
    for (const word::StateId next : successors[state]) add(from[state], next, 1);
    if (from[state].count > kMostRankedRules) return std::nullopt;
  }
  Words all;
  for (const word::StateId state : trimmed.initial_states()) add(all, state, 0);
  return all;
}

// Each label with each number of children that it can have, unless that takes too many rules.
std::optional<tree::RankedAlphabet> ranked_alphabet(const tree::HedgeAutomaton& automaton,
                                                    Budget& budget) {
  std::vector<tree::Symbol> symbols;
  Count rules = 0;
  for (const tree::HedgeRule& rule : automaton.rules()) {
    const std::optional<Words> words = words_of(word::trim(rule.children, budget));
    if (!words) return std::nullopt;
    rules = add_counts(rules, multiply_counts(words->count, rule.labels.size()));
    if (rules > kMostRankedRules) return std::nullopt;
    for (const tree::LabelId label : rule.labels) {
      for (const std::size_t arity : words->lengths) symbols.push_back({label, arity});
    }
  }
  return tree::RankedAlphabet(std::move(symbols));
}

}  // namespace

std::string write_timbuk(const schema::Schema& schema, Budget& budget, Losses& losses) {
  const schema::Schema* const schemas[] = {&schema};
  const schema::ElementLabels labels(schemas);
  const tree::HedgeAutomaton automaton = schema::element_structure(schema, labels, budget);
  tree::LabelNames spellings = labels.spellings();
  if (!schema::has_only_elements(schema)) {
    losses.warn({schema.source}, "structure-only",
                "Timbuk has only the structure of elements; attributes, text, datatypes and "
                "identity constraints are left out");
  }
  const auto odd = std::find_if(automaton.alphabet().begin(), automaton.alphabet().end(),
                                [&](tree::LabelId label) { return !is_ncname(spellings[label]); });
  if (odd != automaton.alphabet().end()) {
    losses.warn({schema.source}, "names-as-symbols",
                fmt::format("Timbuk has no namespaces or wildcards; a label such as {} becomes one "
                            "plain symbol",
                            quote(spellings[*odd])));
  }
  if (const std::optional<tree::RankedAlphabet> alphabet = ranked_alphabet(automaton, budget)) {
    return tree::to_timbuk(tree::to_ranked_automaton(automaton, *alphabet, budget), spellings);
  }
  std::string apply = "apply";
  while (spellings.find(apply).valid()) apply += '_';
  losses.warn({schema.source}, "curried-encoding",
              fmt::format("Timbuk's symbols have a fixed number of children, so the result is for "
                          "trees in which a(b, c) is written {0}({0}(a, b), c)",
                          apply));
  const tree::LabelId label = spellings.intern(apply);
  return tree::to_timbuk(tree::encode(automaton, label), spellings);
}

}  // namespace hedge::convert
