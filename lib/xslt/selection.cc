// The nodes that paths select.
//
// Paths that lead down are followed together, level by level, so that their union keeps document
// order. The other axes give whatever the schema allows there, in any order and number.

#include <algorithm>

#include "xslt/evaluator.h"

namespace hedge::xslt {
namespace {

NodeId node_of(LetterId letter) { return id_of<NodeId>(letter); }

bool looks_up(const Term& term) {
  return term.is_step(Axis::kParent) || term.is_step(Axis::kAncestor);
}

}  // namespace

void Evaluator::gather_clues(TermId term, TermId guard) {
  const Term& own = terms_[term];
  const bool is_clue =
      own.op == Op::kPasses || ((looks_up(own) || own.looks_aside()) && !terms_.is_positional(own));
  const auto is_known = [&](const Clue& clue) { return clue.test == term && clue.guard == guard; };
  if (is_clue && !own.traits.has_variable && !own.traits.is_impure &&
      std::none_of(clues_.begin(), clues_.end(), is_known)) {
    clues_.push_back({term, guard});
  }
  if (own.op == Op::kAnd && terms_[own.operands[0]].op == Op::kIs) guard = own.operands[0];
  if (own.op == Op::kStep && (own.axis != Axis::kSelf || own.test != NodeTest())) guard = term;
  if (own.op == Op::kFilter) guard = {};
  for (const TermId operand : own.operands) gather_clues(operand, guard);
  if (own.next.valid()) gather_clues(own.next, guard);
}

const SortedSet<TermId>& Evaluator::clues_of(FormId form) {
  const auto [entry, is_new] = clues_of_.try_emplace(input_[form].base);
  if (!is_new) return entry->second;
  for (const Clue& clue : clues_) {
    const bool is_inherited = terms_[clue.test].is_step(Axis::kAncestor);
    // A wildcard passes every guard, and all the answers together would make too many cases.
    const bool is_for_others = clue.guard.valid() && !terms_[clue.guard].test.name.local.empty() &&
                               !input_.names(entry->first).is_finite();
    if ((is_inherited && !input_[form].is_leaf()) ||
        (!is_for_others && may_pass(clue.guard, entry->first)))
      entry->second.insert(clue.test);
  }
  return entry->second;
}

ExprId Evaluator::children(NodeId id) {
  return words_.map(form(id).shape, [&](LetterId own) { return letter(node(form_of(own))); });
}

ExprId Evaluator::children_in_surroundings(NodeId id, const Paths& paths) {
  constexpr std::size_t kMostParents = 32;
  if (clues_.empty()) return children(id);
  SortedSet<TermId> clues;
  for (const FormId child : input_.children(nodes_[id].form)) {
    const auto may_lead_there = [&](TermId path) {
      return terms_[path].axis == Axis::kDescendantOrSelf || may_pass(path, child);
    };
    if (std::any_of(paths.begin(), paths.end(), may_lead_there)) clues = clues | clues_of(child);
  }
  std::vector<std::pair<NodeId, Facts>> parents{{id, {}}};
  for (const TermId clue : clues) {
    if (!looks_up(terms_[clue])) continue;
    const bool ends_here = terms_[clue].axis == Axis::kParent || form(id).kind == Kind::kRoot;
    const std::optional<bool> above = ends_here ? false : fact(id, clue);
    std::vector<std::pair<NodeId, Facts>> narrower;
    for (const auto& [parent, facts] : parents) {
      Cases cases =
          above == true ? Cases{{parent}} : split(terms_.along(Axis::kSelf, clue), parent);
      for (const bool answer : {true, false}) {
        for (const NodeId own : cases.side(answer)) {
          narrower.emplace_back(own, facts);
          if (answer || above) narrower.back().second[clue] = answer;
        }
      }
    }
    if (narrower.size() <= kMostParents) parents = std::move(narrower);
  }
  std::vector<ExprId> options;
  for (const auto& parent : parents) {
    ExprId nodes = words_.map(form(parent.first).shape, [&](LetterId own) {
      Facts facts;
      for (const TermId clue : clues_of(form_of(own))) {
        if (parent.second.contains(clue)) facts[clue] = parent.second.at(clue);
      }
      return letter(nodes_.intern(Node{form_of(own), facts_.intern(std::move(facts))}));
    });
    for (const TermId clue : clues) {
      if (!looks_up(terms_[clue])) nodes = tell_of_siblings(nodes, clue);
    }
    options.push_back(nodes);
  }
  return words_.choice(options);
}

ExprId Evaluator::tell_of_siblings(ExprId nodes, TermId clue) {
  const Term& term = terms_[clue];
  const TermId step = term.op == Op::kPasses ? term.operands[0] : terms_.along(Axis::kChild, clue);
  ExprId marked = pick(nodes, step);
  if (terms_[step].next != Terms::kSelf) {
    marked = narrow(marked, step, terms_.call("boolean", {terms_[step].next}));
  }
  const auto tell = [&](LetterId own, bool answer) {
    const NodeId id = with_paths(node_of(own), {});
    const bool has_siblings = term.op == Op::kPasses || form(id).kind != Kind::kAttribute;
    const bool cares = has_siblings && clues_of(nodes_[id].form).contains(clue);
    return letter(cares ? with_fact(id, clue, answer) : id);
  };
  const LetterTest is_picked = [&](LetterId own) { return is_on(own, step); };
  if (term.op == Op::kPasses) {
    return words_.map(marked, [&](LetterId own) { return tell(own, is_picked(own)); });
  }
  const LetterMap deny = [&](LetterId own) { return tell(own, false); };
  const End end = term.axis == Axis::kPrecedingSibling ? End::kFront : End::kBack;
  const ExprId with_one = words_.around(
      marked, is_picked, end, {deny, deny, [&](LetterId own) { return tell(own, true); }});
  return words_.choice(with_one, words_.map(words_.without(marked, is_picked), deny));
}

NodeId Evaluator::with_paths(NodeId id, Paths paths) {
  Node changed = nodes_[id];
  changed.paths = paths_.intern(std::move(paths));
  return nodes_.intern(changed);
}

bool Evaluator::is_on(LetterId letter, TermId path) const {
  return paths_[nodes_[node_of(letter)].paths].contains(path);
}

// Whether a predicate on the way may look at a text.
bool Evaluator::sees_pieces(TermId path) const {
  for (; terms_[path].op == Op::kStep; path = terms_[path].next) {
    if (!may_pass(path, input_.arbitrary(Kind::kText))) return false;
    if (!terms_[path].operands.empty()) return true;
  }
  return false;
}

NodeId Evaluator::piece_of(NodeId id) {
  const FormId piece = input_.source(nodes_[id].form).piece;
  if (!piece.valid()) return {};
  return with_facts(with_form(id, piece), [&](TermId test) { return looks_up(terms_[test]); });
}

ExprId Evaluator::with_pieces(ExprId nodes) {
  std::map<FormId, ExprId> asides;  // By their parent.
  const auto parent_of = [&](LetterId own) {
    return input_.source(nodes_[node_of(own)].form).parents.front();
  };
  for (const LetterId own : words_.letters(nodes)) {
    if (form(node_of(own)).kind < Kind::kComment) continue;
    ExprId& known = asides.try_emplace(parent_of(own), kNothing).first->second;
    known = words_.choice(known, words_.letter(own));
  }
  return words_.map(nodes, [&](LetterId own) {
    const NodeId piece = piece_of(node_of(own));
    if (!piece.valid()) return words_.letter(own);
    const ExprId between = words_.star(asides.try_emplace(parent_of(own), kNothing).first->second);
    return words_.choice(words_.letter(own), words_.plus(words_.sequence(letter(piece), between)));
  });
}

ExprId Evaluator::ranked(ExprId nodes, Ranks ranks, const LetterTest& counted) {
  for (const End end : {End::kFront, End::kBack}) {
    Bounds Rank::*const count = end == End::kFront ? &Rank::position : &Rank::following;
    const Count places = std::min(end == End::kFront ? ranks.front : ranks.back, Ranks::kMost);
    for (Count place = (Rank().*count).min; place < (Rank().*count).min + places; ++place) {
      const LetterTest is_open = [&](LetterId own) {
        return counted(own) && nodes_[node_of(own)].rank.*count == Bounds{place, kUnbounded};
      };
      const auto settle = [&](Bounds known) {
        return [&, known](LetterId own) {
          Rank rank = nodes_[node_of(own)].rank;
          if (is_open(own)) rank.*count = known;
          return letter(with_rank(node_of(own), rank));
        };
      };
      const ExprId some = words_.around(
          nodes, is_open, end, {{}, settle({place, place}), settle({place + 1, kUnbounded})});
      nodes = words_.choice(some, words_.without(nodes, is_open));
    }
  }
  return nodes;
}

// Puts `step` among the paths of the nodes that pass its test and its predicates.
ExprId Evaluator::pick(ExprId nodes, TermId step) {
  const Term& term = terms_[step];
  if (sees_pieces(step)) nodes = with_pieces(nodes);
  nodes = words_.map(nodes, [&](LetterId own) {
    const Cases cases = split_by_name(term.axis, term.test, node_of(own));
    if (cases.yes.empty()) return words_.letter(own);
    const NodeId passing =
        with_paths(cases.yes[0], paths_[nodes_[node_of(own)].paths] | Paths{step});
    return words_.choice(letter(passing), cases.no.empty() ? kNothing : letter(cases.no[0]));
  });
  for (const TermId predicate : term.operands) nodes = narrow(nodes, step, predicate);
  return nodes;
}

// Takes `step` from the paths of the nodes that fail `predicate`.
ExprId Evaluator::narrow(ExprId nodes, TermId step, TermId predicate) {
  const LetterTest is_picked = [&](LetterId own) { return is_on(own, step); };
  // A value of unknown type may be a number, which would be compared with the position.
  const bool is_vague = terms_[predicate].type == Type::kUnknown;
  return words_.map(ranked(nodes, terms_[predicate].traits.ranks, is_picked), [&](LetterId own) {
    if (!is_picked(own)) return words_.letter(own);
    const Paths paths = paths_[nodes_[node_of(own)].paths];
    const NodeId id = with_paths(node_of(own), {});
    Cases cases = is_vague ? Cases{{id}, {id}} : split(predicate, id);
    std::vector<ExprId> options;
    for (const bool answer : {true, false}) {
      for (const NodeId part : cases.side(answer)) {
        options.push_back(
            letter(with_paths(with_rank(part, {}), answer ? paths : paths - Paths{step})));
      }
    }
    return words_.choice(options);
  });
}

// Those of `nodes` that pass the predicates of a step or filter, and the test of a step.
ExprId Evaluator::filter(ExprId nodes, TermId term, std::size_t first_predicate) {
  const Term& own = terms_[term];
  nodes = own.op == Op::kStep ? pick(nodes, term) : words_.map(nodes, [&](LetterId at) {
    return letter(with_paths(node_of(at), {term}));
  });
  for (std::size_t index = first_predicate; index < own.operands.size(); ++index) {
    nodes = narrow(nodes, term, own.operands[index]);
  }
  return words_.map(nodes, [&](LetterId at) {
    return is_on(at, term) ? letter(with_paths(node_of(at), {})) : kEmptyWord;
  });
}

ExprId Evaluator::walk(NodeId id, const Paths& paths, Surroundings surroundings) {
  const bool is_endless = std::any_of(paths.begin(), paths.end(), [&](TermId path) {
    return terms_[path].is_step(Axis::kDescendantOrSelf);
  });
  if (!is_endless || form(id).is_leaf()) return visit(id, paths.values(), surroundings);
  return words_.letter(unknown(walks_.intern(std::pair(with_paths(id, paths), surroundings))));
}

// Settles the steps on the node itself, and goes on below it.
ExprId Evaluator::visit(NodeId id, std::vector<TermId> paths, Surroundings surroundings) {
  const NestingGuard guard(words_.budget());
  struct State {
    NodeId node;
    std::vector<TermId> open;
    Paths settled;
  };
  std::vector<State> states{{id, std::move(paths)}};
  std::vector<ExprId> options;
  while (!states.empty()) {
    words_.budget().tick();
    State state = std::move(states.back());
    states.pop_back();
    if (state.open.empty()) {
      options.push_back(
          words_.sequence(state.settled.contains(Terms::kSelf) ? letter(state.node) : kEmptyWord,
                          descend(state.node, state.settled - Paths{Terms::kSelf}, surroundings)));
      continue;
    }
    const TermId path = state.open.back();
    state.open.pop_back();
    const Term& term = terms_[path];
    if (term.op == Op::kUnion) {
      state.open.insert(state.open.end(), term.operands.begin(), term.operands.end());
    } else if (!term.is_step(Axis::kSelf)) {
      state.settled.insert(path);
    }
    if (!term.is_step(Axis::kSelf) && !term.is_step(Axis::kDescendantOrSelf)) {
      states.push_back(std::move(state));
      continue;
    }
    const Cases cases = split(terms_.step(Axis::kSelf, term.test, term.operands), state.node);
    for (const NodeId own : cases.no) states.push_back({own, state.open, state.settled});
    state.open.push_back(term.next);
    for (const NodeId own : cases.yes) states.push_back({own, state.open, state.settled});
  }
  return words_.choice(options);
}

ExprId Evaluator::descend(NodeId id, const Paths& paths, Surroundings surroundings) {
  if (paths.empty() || form(id).is_leaf()) return kEmptyWord;
  ExprId nodes =
      surroundings == Surroundings::kKnown ? children_in_surroundings(id, paths) : children(id);
  std::vector<TermId> endless;
  for (const TermId path : paths) {
    if (terms_[path].axis != Axis::kDescendantOrSelf) continue;
    endless.push_back(path);
    if (sees_pieces(path)) nodes = with_pieces(nodes);
  }
  const Paths steps = paths - Paths(endless);
  if (std::any_of(steps.begin(), steps.end(), [&](TermId own) { return sees_pieces(own); })) {
    nodes = with_pieces(nodes);
  }
  for (const TermId step : steps) nodes = pick(nodes, step);
  return words_.map(nodes, [&](LetterId own) {
    const NodeId child = node_of(own);
    std::vector<TermId> rests =
        form(child).kind == Kind::kAttribute ? std::vector<TermId>() : endless;
    for (const TermId step : paths_[nodes_[child].paths]) rests.push_back(terms_[step].next);
    return rests.empty() ? kEmptyWord
                         : walk(with_paths(child, {}), Paths(std::move(rests)), surroundings);
  });
}

ExprId Evaluator::select(TermId path, NodeId id, Surroundings surroundings) {
  const std::tuple key(path, id, surroundings);
  if (const auto known = selections_.find(key); known != selections_.end()) return known->second;
  const NestingGuard guard(words_.budget());
  const std::optional<bool> has_nodes = fact(id, path);
  ExprId nodes = has_nodes == false ? kEmptyWord : find(path, with_rank(id, {}), surroundings);
  if (has_nodes == true) nodes = words_.with(nodes, any_letter);
  // A wildcard may stand for several attributes, but not for several of one name.
  const Term& term = terms_[path];
  if (term.is_step(Axis::kAttribute) && !term.test.name.local.empty() && terms_.stays(term.next)) {
    const ExprId one = words_.around(nodes, any_letter, End::kFront,
                                     {.after = [](LetterId /*letter*/) { return kEmptyWord; }});
    nodes = words_.nullable(nodes) ? words_.optional(one) : one;
  }
  return selections_[key] = nodes;
}

ExprId Evaluator::select_with_pieces(TermId path, NodeId id, Surroundings surroundings) {
  const ExprId nodes = select(path, id, surroundings);
  return terms_.stays(path) || terms_[path].op == Op::kFrozen ? nodes : with_pieces(nodes);
}

ExprId Evaluator::find(TermId path, NodeId id, Surroundings surroundings) {
  const Term& term = terms_[path];
  if (term.traits.is_downward) return equations_.solve(walk(id, {path}, surroundings));
  switch (term.op) {
    case Op::kRoot: {
      const bool is_arbitrary = input_.source(nodes_[id].form).is_arbitrary;
      if (form(id).kind == Kind::kRoot) return letter(id);
      return letter(node(is_arbitrary ? input_.arbitrary(Kind::kRoot) : input_.root()));
    }
    case Op::kStep: return follow(along_axis(term, id, surroundings), term.next, surroundings);
    case Op::kFilter: {
      if (terms_.is_absolute(term) && form(id).kind == Kind::kRoot)
        return select(term.next, id, surroundings);
      const ExprId nodes = select_with_pieces(term.operands[0], id, surroundings);
      return follow(filter(nodes, path, 1), term.next, surroundings);
    }
    case Op::kUnion: {
      std::vector<ExprId> parts;
      for (const TermId part : term.operands) parts.push_back(select(part, id, surroundings));
      std::erase(parts, kEmptyWord);
      return parts.size() == 1 ? parts[0] : merged(words_.sequence(parts));
    }
    case Op::kFrozen: return term.type == Type::kNodes ? values_[term.value].content : any_nodes();
    case Op::kCall: return call_for_nodes(term, id);
    default: return any_nodes();
  }
}

// The same nodes in an unknown order, where some of them may be one and the same.
ExprId Evaluator::merged(ExprId nodes) {
  const Bounds length = words_.count(nodes, any_letter);
  if (length.max <= 1) return nodes;
  return words_.repeat(words_.any_of(nodes), {std::min(length.min, Count{1}), length.max});
}

ExprId Evaluator::follow(ExprId nodes, TermId rest, Surroundings surroundings) {
  if (rest == Terms::kSelf) return nodes;
  const ExprId found =
      words_.map(nodes, [&](LetterId own) { return select(rest, node_of(own), surroundings); });
  const bool keeps_order = terms_.stays(rest) || words_.count(nodes, any_letter).max <= 1;
  return keeps_order ? found : merged(found);
}

// What is known of a node's parent tells which of the schema's candidates it can be.
ExprId Evaluator::parents(NodeId id) {
  std::vector<TermId> tests;
  for (const auto& [test, answer] : Facts(facts_[nodes_[id].facts])) {
    if (!terms_[test].is_step(Axis::kParent)) continue;
    const TermId on_parent = terms_.along(Axis::kSelf, test);
    tests.push_back(answer ? on_parent : terms_.negation(on_parent));
  }
  const NodeId heir = with_facts(id, [&](TermId test) {
    return terms_[test].is_step(Axis::kAncestor) && fact(id, test) == false;
  });
  std::vector<ExprId> options;
  for (const FormId parent : input_.source(nodes_[id].form).parents) {
    for (const NodeId own : split_chain(tests, true, with_form(heir, parent)).yes) {
      options.push_back(letter(own));
    }
  }
  return form(id).kind == Kind::kRoot ? kEmptyWord : words_.choice(options);
}

// Any sequence of the base forms that `wanted` accepts, in the document of `id`.
ExprId Evaluator::nodes_where(NodeId id, const std::function<bool(FormId)>& wanted) {
  const bool is_arbitrary = input_.source(nodes_[id].form).is_arbitrary;
  std::vector<ExprId> options;
  for (const FormId base : input_.bases()) {
    if (input_.source(base).is_arbitrary == is_arbitrary && wanted(base)) {
      options.push_back(letter(node(base)));
    }
  }
  return words_.star(words_.choice(options));
}

ExprId Evaluator::any_nodes() {
  return nodes_where(node(input_.arbitrary(Kind::kRoot)), [](FormId /*form*/) { return true; });
}

// The node, if it passes the test of `step`.
ExprId Evaluator::if_named(TermId step, NodeId id) {
  const Cases cases = split_by_name(terms_[step].axis, terms_[step].test, id);
  return words_.choice(cases.yes.empty() ? kNothing : letter(cases.yes[0]),
                       cases.no.empty() ? kNothing : kEmptyWord);
}

// Those that pass the test of `step`, nearest first. An unknown is the ancestors of a base form.
ExprId Evaluator::ancestors(TermId step, NodeId id) {
  const auto above = [this, step](NodeId own) {
    return words_.map(parents(own), [&](LetterId parent) {
      return words_.sequence(if_named(step, node_of(parent)),
                             words_.letter(unknown(form(node_of(parent)).base)));
    });
  };
  const LetterMap define = [this, above](LetterId base) {
    return above(node(id_of<FormId>(base)));
  };
  Equations& lineages = lineages_.try_emplace(step, words_, define, any_letter).first->second;
  return words_.sequence(terms_[step].axis == Axis::kAncestor ? kEmptyWord : if_named(step, id),
                         lineages.solve(above(id)));
}

// Of an element, nearest first.
ExprId Evaluator::siblings(Axis axis, NodeId id) {
  const FormId base = form(id).base;
  const End end = axis == Axis::kFollowingSibling ? End::kBack : End::kFront;
  return words_.map(parents(id), [&](LetterId parent) {
    const ExprId beside = words_.beyond(
        form(node_of(parent)).shape,
        [&](LetterId own) { return input_[form_of(own)].base == base; }, end);
    return words_.map(beside, [&](LetterId own) {
      return input_[form_of(own)].kind == Kind::kAttribute ? kEmptyWord
                                                           : letter(node(form_of(own)));
    });
  });
}

ExprId Evaluator::along_axis(const Term& term, NodeId id, Surroundings surroundings) {
  const TermId step = terms_.step(term.axis, term.test, term.operands);
  if (terms_[step].traits.is_downward) return select_with_pieces(step, id, surroundings);
  const auto is_candidate = [&](FormId form) {
    const Kind kind = input_[form].kind;
    return (kind == Kind::kElement || kind >= Kind::kText) && may_pass(step, form);
  };
  const std::vector<FormId>& holders = input_.source(nodes_[id].form).parents;
  ExprId nodes = kEmptyWord;
  if (term.axis == Axis::kParent) {
    nodes = parents(id);
  } else if (term.axis == Axis::kAncestor || term.axis == Axis::kAncestorOrSelf) {
    nodes = ancestors(step, id);
  } else if (term.axis == Axis::kNamespace) {
    if (form(id).kind == Kind::kElement) {
      nodes = words_.star(letter(node(input_.arbitrary(Kind::kNamespace))));
    }
  } else if (!term.looks_aside()) {
    nodes = nodes_where(id, is_candidate);
  } else if (form(id).kind == Kind::kElement) {
    nodes = siblings(term.axis, id);
  } else if (form(id).kind >= Kind::kText) {
    nodes = nodes_where(id, [&](FormId form) {
      const std::vector<FormId>& own = input_.source(form).parents;
      return is_candidate(form) && std::find_first_of(own.begin(), own.end(), holders.begin(),
                                                      holders.end()) != own.end();
    });
  }
  // The first node on the axis is there if any is.
  if (!term.operands.empty() && fact(id, terms_.step(term.axis, term.test, {})) == true) {
    nodes = words_.with(nodes, any_letter);
  }
  nodes = filter(nodes, step, term.operands.size());
  return xpath::is_reverse(term.axis) ? words_.shuffled(nodes) : nodes;
}

ExprId Evaluator::call_for_nodes(const Term& call, NodeId id) {
  if (call.calls("id")) {
    return nodes_where(id, [&](FormId form) { return input_[form].kind == Kind::kElement; });
  }
  if (!call.calls("key") || terms_[call.operands[0]].op != Op::kLiteral) return any_nodes();
  const auto key = sheet_.keys.find(terms_[call.operands[0]].text);
  if (key == sheet_.keys.end()) return any_nodes();
  const std::vector<KeyRule>& rules = key->second;
  const ExprId nodes = nodes_where(id, [&](FormId form) {
    return std::any_of(rules.begin(), rules.end(),
                       [&](const KeyRule& rule) { return may_pass(rule.pattern.guard, form); });
  });
  // A node that looks up its own key finds itself.
  const bool finds_itself = std::any_of(rules.begin(), rules.end(), [&](const KeyRule& rule) {
    const Term& use = terms_[rule.use];

    return rule.use == call.operands[1] && !use.traits.ranks.any() && !use.traits.is_impure &&
           !terms_[rule.pattern.test].traits.has_variable &&
           split(rule.pattern.test, id).no.empty() &&
           (use.type != Type::kNodes || split(rule.use, id).no.empty());
  });
  return finds_itself ? words_.with(nodes, any_letter) : nodes;
}

}  // namespace hedge::xslt
