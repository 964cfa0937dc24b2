// Rewrites the graph in place, operands first. It applies the specification's rules and no others,
// because the restrictions of section 7 are stated on exactly that form.
#include <fmt/core.h>

#include <algorithm>

#include "base/scc.h"
#include "base/wording.h"
#include "relaxng/grammar.h"

namespace hedge::relaxng {
namespace {

using PatternFlags = IdVector<PatternId, bool>;

PatternFlags reachable_patterns(const Grammar& grammar) {
  PatternFlags reached(grammar.patterns.size(), false);
  std::vector<PatternId> pending{grammar.start};
  while (!pending.empty()) {
    const PatternId id = pending.back();
    pending.pop_back();
    if (reached[id]) continue;
    reached[id] = true;
    const std::vector<PatternId>& operands = grammar.patterns[id].operands;
    pending.insert(pending.end(), operands.begin(), operands.end());
  }
  return reached;
}

void warn_of_unreachable(const Grammar& grammar, const PatternFlags& reached,
                         Diagnostics& diagnostics) {
  for (const Definition& definition : grammar.definitions) {
    if (reached[definition.pattern] || definition.name.empty()) continue;
    diagnostics.warning(grammar.patterns[definition.pattern].position, "unreachable-definition",
                        fmt::format("the definition of {} cannot be reached from \"start\"",
                                    quote(definition.name)));
  }
}

void report_recursion(const Grammar& grammar, std::vector<PatternId> cycle,
                      Diagnostics& diagnostics) {
  std::sort(cycle.begin(), cycle.end());
  std::vector<std::string> names;
  SourcePosition position;
  for (const PatternId id : cycle) {
    const Pattern& pattern = grammar.patterns[id];
    if (!pattern.definition.valid()) continue;
    const Definition& definition = grammar.definitions[pattern.definition];
    if (definition.pattern != id || definition.name.empty()) continue;
    if (names.empty()) position = pattern.position;
    names.push_back(quote(definition.name));
  }
  diagnostics.error(position, "recursive-definition",
                    fmt::format("{} {} with no element in between", list_of(names, "and"),
                                names.size() == 1 ? "refers to itself" : "refer to each other"));
}

void make_leaf(Pattern& pattern, Kind kind) {
  pattern.kind = kind;
  pattern.operands.clear();
  pattern.names = {};
}

// Sections 4.20 and 4.21, for a pattern whose operands are simplified.
void propagate(Pattern& pattern, const Grammar& grammar) {
  std::vector<PatternId>& operands = pattern.operands;
  const auto is = [&](Kind kind) {
    return [&grammar, kind](PatternId id) { return grammar.patterns[id].kind == kind; };
  };
  if (pattern.kind == Kind::kChoice || pattern.kind == Kind::kData) {
    std::erase_if(operands, is(Kind::kNotAllowed));
    if (pattern.kind == Kind::kChoice && operands.empty()) make_leaf(pattern, Kind::kNotAllowed);
  } else if (std::any_of(operands.begin(), operands.end(), is(Kind::kNotAllowed))) {
    make_leaf(pattern, Kind::kNotAllowed);
  }
  if (!kOperators.has(pattern.kind)) return;
  if (std::all_of(operands.begin(), operands.end(), is(Kind::kEmpty))) {
    make_leaf(pattern, Kind::kEmpty);
  } else if (pattern.kind != Kind::kChoice) {
    std::erase_if(operands, is(Kind::kEmpty));
  }
}

// An operator with one operand stands for it. Operands that are simplified are never such.
PatternId skip_trivial(PatternId id, const Grammar& grammar) {
  const Pattern& pattern = grammar.patterns[id];
  const bool is_trivial = pattern.operands.size() == 1 && kOperators.has(pattern.kind) &&
                          pattern.kind != Kind::kOneOrMore;
  return is_trivial ? pattern.operands.front() : id;
}

void simplify_pattern(Pattern& pattern, const Grammar& grammar) {
  if (pattern.kind != Kind::kElement) {
    for (PatternId& operand : pattern.operands) operand = skip_trivial(operand, grammar);
    propagate(pattern, grammar);
  }
  pattern.occurring = {pattern.kind};
  if (!kOperators.has(pattern.kind)) return;
  for (const PatternId operand : pattern.operands) {
    pattern.occurring.add(grammar.patterns[operand].occurring);
  }
}

}  // namespace

void simplify(Grammar& grammar, Diagnostics& diagnostics) {
  PatternFlags reached = reachable_patterns(grammar);
  if (!diagnostics.has_errors()) warn_of_unreachable(grammar, reached, diagnostics);

  IdVector<PatternId, std::vector<PatternId>> dependencies(grammar.patterns.size());
  for (const PatternId id : grammar.patterns.ids()) {
    const Pattern& pattern = grammar.patterns[id];
    if (reached[id] && pattern.kind != Kind::kElement) dependencies[id] = pattern.operands;
  }
  for (const std::vector<PatternId>& component : strongly_connected_components(dependencies)) {
    const PatternId first = component.front();
    if (!reached[first]) continue;
    const bool is_cycle = component.size() > 1 || std::count(dependencies[first].begin(),
                                                             dependencies[first].end(), first) > 0;
    if (is_cycle) report_recursion(grammar, component, diagnostics);
    for (const PatternId id : component) {
      if (is_cycle) make_leaf(grammar.patterns[id], Kind::kNotAllowed);
      simplify_pattern(grammar.patterns[id], grammar);
      grammar.order.push_back(id);
    }
  }

  for (const PatternId id : grammar.order) {
    Pattern& pattern = grammar.patterns[id];
    if (pattern.kind == Kind::kElement) {
      pattern.operands.front() = skip_trivial(pattern.operands.front(), grammar);
    }
  }
  grammar.start = skip_trivial(grammar.start, grammar);
  reached = reachable_patterns(grammar);
  std::erase_if(grammar.order, [&](PatternId id) { return !reached[id]; });
}

}  // namespace hedge::relaxng
