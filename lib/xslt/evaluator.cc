// Nodes and their facts, and the tests on structure.

#include "xslt/evaluator.h"

#include <algorithm>

#include "word/occurrences.h"

namespace hedge::xslt {
namespace {

bool is_of_kind(Axis axis, NodeTest::Kind test, Kind kind) {
  const Kind principal = axis == Axis::kAttribute   ? Kind::kAttribute
                         : axis == Axis::kNamespace ? Kind::kNamespace
                                                    : Kind::kElement;
  if (principal != Kind::kElement && kind != principal) return false;
  const bool is_child = kind == Kind::kElement || kind >= Kind::kText;
  switch (test) {
    case NodeTest::Kind::kNode: return axis != Axis::kChild || is_child;
    case NodeTest::Kind::kText: return kind == Kind::kText;
    case NodeTest::Kind::kComment: return kind == Kind::kComment;
    case NodeTest::Kind::kInstruction: return kind == Kind::kInstruction;
    default: return kind == principal;
  }
}

bool may_be_named(const NodeTest& test, const NameClass& names) {
  if (!test.name.local.empty()) return names.contains(test.name);
  return test.kind != NodeTest::Kind::kNamespace || names.overlaps(names_passing(test));
}

// Invalid unless the path ends in one.
TermId last_step(const Terms& terms, TermId path) {
  while (terms[path].next.valid() && terms[path].next != Terms::kSelf) path = terms[path].next;
  return terms[path].op == Op::kStep ? path : TermId();
}

void append(std::vector<NodeId>& nodes, const std::vector<NodeId>& more) {
  nodes.insert(nodes.end(), more.begin(), more.end());
}

}  // namespace

// Cuts a form, and all those below it, into the trees in which some node passes a test and those
// in which none does. The two halves of a recursive form are defined in terms of each other.
class Evaluator::DescendantTest {
 public:
  DescendantTest(Evaluator& owner, TermId path)
      : owner_(owner), input_(owner.input_), words_(owner.words_), path_(path) {}

  // False if that takes too many forms.
  bool run(FormId top) {
    if (!explore(top)) return false;
    find_possible();
    name_halves();
    define_halves();
    for (const PlaceId id : places_.ids()) {
      const Place& place = places_[id];
      owner_.descendant_splits_[{path_, forms_[id]}] = {place.having, place.lacking};
    }
    return true;
  }

 private:
  using PlaceId = Id<struct PlaceTag>;
  struct Place {
    FormId passing;  // The part of the form whose top passes, and the part whose top fails.
    FormId failing;
    bool can_have = false;
    bool can_lack = false;
    FormId having;
    FormId lacking;
    bool is_old = false;  // An earlier run has cut it.
  };

  [[nodiscard]] bool is_child(LetterId letter) const {
    return input_[form_of(letter)].kind != Kind::kAttribute;
  }
  Place& place_of(LetterId letter) { return places_[forms_.find(form_of(letter))]; }

  FormId unite(const std::vector<NodeId>& nodes, FormId whole) {
    if (nodes.empty()) return {};
    return nodes.size() == 1 ? owner_[nodes[0]].form : whole;
  }

  bool explore(FormId top) {
    constexpr std::size_t kMostForms = 50'000;
    const TermId at_top = owner_.terms_.along(Axis::kSelf, path_);
    forms_.intern(top);
    while (places_.size() < forms_.size()) {
      if (forms_.size() > kMostForms) return false;
      const FormId form = forms_[PlaceId(places_.size())];
      if (const auto old = owner_.descendant_splits_.find({path_, form});
          old != owner_.descendant_splits_.end()) {
        const auto [having, lacking] = old->second;
        places_.add({{}, {}, having.valid(), lacking.valid(), having, lacking, true});
        continue;
      }
      const Cases cases = owner_.split(at_top, owner_.node(form));
      Place place{unite(cases.yes, form), unite(cases.no, form)};
      // A text that comments may cut up can pass by any of its pieces.
      if (input_.source(form).piece.valid() && owner_.sees_pieces(at_top)) place = {form, form};
      places_.add(place);
      if (!place.failing.valid()) continue;
      for (const FormId child : input_.children(place.failing)) {
        if (is_child(letter_for(child))) forms_.intern(child);
      }
    }
    return true;
  }

  void find_possible() {
    for (bool has_grown = true; std::exchange(has_grown, false);) {
      word::Occurrences havers(
          words_, {[&](LetterId own) { return is_child(own) && place_of(own).can_have; }});
      word::Occurrences bound(
          words_, {[&](LetterId own) { return is_child(own) && !place_of(own).can_lack; }});
      for (std::size_t index = places_.size(); index-- > 0;) {
        words_.budget().tick();
        Place& place = places_[PlaceId(index)];
        const ExprId shape = place.failing.valid() ? input_[place.failing].shape : kNothing;
        const bool can_have = place.passing.valid() || havers.range(shape).max > 0;
        const bool can_lack = place.failing.valid() && bound.range(shape).min == 0;
        has_grown |= (can_have && !place.can_have) || (can_lack && !place.can_lack);
        place.can_have |= can_have;
        place.can_lack |= can_lack;
      }
    }
  }

  void name_halves() {
    for (const PlaceId id : places_.ids()) {
      Place& place = places_[id];
      const FormId form = forms_[id];
      if (place.is_old) continue;
      if (!place.can_have || !place.can_lack) {
        (place.can_have ? place.having : place.lacking) = form;
      } else if (input_[form].is_leaf()) {
        place.having = place.passing;
        place.lacking = place.failing;
      } else {
        place.having = input_.reserve(form);
        place.lacking = input_.reserve(place.failing);
      }
    }
  }

  void define_halves() {
    const auto letter = [&](FormId form) {
      return form.valid() ? words_.letter(letter_for(form)) : kNothing;
    };
    for (const PlaceId id : places_.ids()) {
      const Place place = places_[id];
      if (place.is_old || !place.can_have || !place.can_lack || input_[forms_[id]].is_leaf())
        continue;
      const ExprId shape = input_[place.failing].shape;
      input_.define(place.lacking, words_.map(shape, [&](LetterId own) {
        return letter(is_child(own) ? place_of(own).lacking : form_of(own));
      }));
      std::vector<LetterId> havers;
      const ExprId cut = words_.map(shape, [&](LetterId own) {
        if (!is_child(own)) return words_.letter(own);
        const Place& child = place_of(own);
        if (child.can_have) havers.push_back(letter_for(child.having));
        return words_.choice(letter(child.having), letter(child.lacking));
      });
      const SortedSet<LetterId> wanted(std::move(havers));
      input_.define(
          place.having,
          words_.choice(place.passing.valid() ? input_[place.passing].shape : kNothing,
                        words_.with(cut, [&](LetterId own) { return wanted.contains(own); })));
    }
  }

  Evaluator& owner_;
  Input& input_;
  Words& words_;
  TermId path_;
  Interner<PlaceId, FormId> forms_;
  IdVector<PlaceId, Place> places_;
};

Evaluator::Evaluator(Stylesheet& sheet, Input& input, Words& words)
    : sheet_(sheet),
      terms_(sheet.terms),
      input_(input),
      strings_(input.schema().strings),
      words_(words),
      equations_(
          words,
          [this](LetterId letter) {
            const auto [id, surroundings] = walks_[id_of<UnknownId>(letter)];
            return visit(with_paths(id, {}), paths_[nodes_[id].paths].values(), surroundings);
          },
          any_letter) {
  facts_.intern(Facts());
  paths_.intern(Paths());
  // An instruction is run on nodes that pass the guard of its template, unless a loop or a call by
  // name has come between.
  std::vector<std::pair<const Body*, TermId>> pending;
  const auto add_template = [&](TemplateId id, TermId guard) {
    pending.emplace_back(&sheet.templates[id].parameters, guard);
    pending.emplace_back(&sheet.templates[id].body, guard);
  };
  for (const auto& named : sheet.named_templates) add_template(named.second, {});
  for (const auto& [mode, rules] : sheet.modes) {
    for (const Rule& rule : rules) {
      gather_clues(rule.pattern.test, rule.pattern.guard);
      add_template(rule.target, rule.pattern.guard);
    }
  }
  while (!pending.empty()) {
    const auto [body, guard] = pending.back();
    pending.pop_back();
    for (const InstructionId id : *body) {
      words.budget().tick();
      const Instruction& own = sheet.instructions[id];
      if (own.select.valid()) gather_clues(own.select, guard);
      pending.emplace_back(&own.content,
                           own.verb == Verb::kForEach ? last_step(terms_, own.select) : guard);
      pending.emplace_back(&own.arguments, guard);
      pending.emplace_back(&own.scope, guard);
    }
  }
}

NodeId Evaluator::with_form(NodeId id, FormId form) {
  Node changed = nodes_[id];
  changed.form = form;
  return nodes_.intern(changed);
}

NodeId Evaluator::with_rank(NodeId id, const Rank& rank) {
  Node changed = nodes_[id];
  changed.rank = rank;
  return nodes_.intern(changed);
}

NodeId Evaluator::with_fact(NodeId id, TermId test, bool answer) {
  Node changed = nodes_[id];
  Facts facts = facts_[changed.facts];
  facts[test] = answer;
  changed.facts = facts_.intern(std::move(facts));
  return nodes_.intern(changed);
}

NodeId Evaluator::with_facts(NodeId id, const std::function<bool(TermId)>& kept) {
  Node changed = nodes_[id];
  Facts facts = facts_[changed.facts];
  std::erase_if(facts, [&](const auto& own) { return !kept(own.first); });
  changed.facts = facts_.intern(std::move(facts));
  return nodes_.intern(changed);
}

NodeId Evaluator::detached(NodeId id) {
  return with_facts(id, [&](TermId test) { return !terms_[test].traits.has_frozen; });
}

std::optional<bool> Evaluator::fact(NodeId id, TermId test) const {
  const Facts& facts = facts_[nodes_[id].facts];
  const auto known = facts.find(test);
  return known == facts.end() ? std::nullopt : std::optional(known->second);
}

bool Evaluator::may_pass(TermId guard, FormId form) const {
  if (!guard.valid()) return true;
  const Term& term = terms_[guard];
  if (term.op == Op::kIsRoot) return input_[form].kind == Kind::kRoot;
  return is_of_kind(term.axis, term.test.kind, input_[form].kind) &&
         may_be_named(term.test, input_.names(form));
}

bool Evaluator::may_take(TermId step, FormId form) {
  const Term& term = terms_[step];
  return may_pass(step, form) &&
         std::all_of(term.operands.begin(), term.operands.end(),
                     [&](TermId own) { return !split(own, node(form)).yes.empty(); });
}

const SortedSet<FormId>& Evaluator::touched(TermId term, FormId form) {
  if (const auto known = touched_.find({term, form}); known != touched_.end()) return known->second;
  std::vector<FormId> found;
  const std::vector<FormId> children = input_.children(form);
  Interner<Id<struct SeenTag>, TermId> seen;
  for (std::vector<TermId> pending{term}; !pending.empty();) {
    const TermId id = pending.back();
    pending.pop_back();
    const Term& own = terms_[id];
    if (!seen.insert(id).is_new || own.calls("local-name") || own.calls("name")) continue;
    const bool takes_all = id == Terms::kSelf || own.is_step(Axis::kDescendantOrSelf);
    if (takes_all || own.is_step(Axis::kChild) || own.is_step(Axis::kAttribute)) {
      for (const FormId child : children) {
        if (takes_all || may_take(id, child)) found.push_back(child);
      }
    } else if (own.op == Op::kFilter) {
      pending.push_back(
          terms_.is_absolute(own) && input_[form].kind == Kind::kRoot ? own.next : own.operands[0]);
    } else if (own.op != Op::kStep || own.axis == Axis::kSelf) {
      pending.insert(pending.end(), own.operands.begin(), own.operands.end());
      if (own.next.valid()) pending.push_back(own.next);
    }
  }
  return touched_[{term, form}] = SortedSet(std::move(found));
}

Cases Evaluator::narrowed(NodeId id, FormId passing, FormId failing) {
  Cases cases;
  if (passing.valid()) cases.yes = {failing.valid() ? with_form(id, passing) : id};
  if (failing.valid()) cases.no = {passing.valid() ? with_form(id, failing) : id};
  return cases;
}

// Unites those that differ only in their shapes and facts.
void Evaluator::merge(std::vector<NodeId>& nodes, NodeId whole) {
  constexpr std::size_t kMostCases = 4;
  nodes = SortedSet(std::move(nodes)).values();
  if (nodes.size() <= kMostCases) return;
  std::map<std::pair<NamesId, TextSet>, NodeId> groups;
  for (const NodeId id : nodes) {
    const auto [entry, is_new] = groups.try_emplace({form(id).names, form(id).value}, id);
    const NodeId known = entry->second;
    if (is_new) continue;
    ExprId shape = words_.choice(form(known).shape, form(id).shape);
    if (input_.is_unwieldy(nodes_[id].form, shape)) shape = form(whole).shape;
    const NodeId common =
        with_facts(known, [&](TermId test) { return fact(id, test) == fact(known, test); });
    entry->second = with_form(common, input_.with_shape(nodes_[known].form, shape));
  }
  nodes.clear();
  for (const auto& group : groups) nodes.push_back(group.second);
  if (nodes.size() > kMostCases * kMostCases * kMostCases) nodes = {whole};
}

Cases Evaluator::split(TermId test, NodeId id) {
  if (const std::optional<bool> known = fact(id, test)) {
    return *known ? Cases{{id}, {}} : Cases{{}, {id}};
  }
  const Term& term = terms_[test];
  if (term.op == Op::kIs) return split_by_name(term.axis, term.test, id);
  if (const auto known = splits_.find({test, id}); known != splits_.end()) return known->second;
  const NestingGuard guard(words_.budget());
  words_.budget().add_states();
  Cases cases = decide(test, id);
  const bool is_open = !cases.yes.empty() && !cases.no.empty();
  for (const bool answer : {true, false}) {
    std::vector<NodeId>& side = cases.side(answer);
    if (!is_open && !side.empty()) side = {id};
    merge(side, id);
    if (!is_open || term.traits.ranks.any() || term.traits.is_impure) continue;
    for (NodeId& own : side) own = with_fact(own, test, answer);
  }
  return splits_[{test, id}] = std::move(cases);
}

Cases Evaluator::decide(TermId test, NodeId id) {
  const Term& term = terms_[test];
  const auto sure = [&](bool answer) { return answer ? Cases{{id}, {}} : Cases{{}, {id}}; };
  if (term.calls("true") || term.calls("false")) return sure(term.calls("true"));
  if (term.calls("boolean")) return split(term.operands[0], id);
  if (const std::optional<Condition> condition = as_condition(test)) {
    return split_by_value(test, *condition, id);
  }
  switch (term.op) {
    case Op::kIsRoot: return sure(form(id).kind == Kind::kRoot);
    case Op::kNumber: return sure(term.number != 0);
    case Op::kAnd: return split_chain(term.operands, true, id);
    case Op::kOr:
    case Op::kUnion: return split_chain(term.operands, false, id);
    case Op::kCompare: return split_by_comparison(term, id);
    case Op::kNot: {
      Cases cases = split(term.operands[0], id);
      return {std::move(cases.no), std::move(cases.yes)};
    }
    default: break;
  }
  if (terms_.is_absolute(term) && form(id).kind == Kind::kRoot) return split(term.next, id);
  if (term.is_step(Axis::kSelf)) return split_by_self(term, id);
  if (term.is_step(Axis::kChild) || term.is_step(Axis::kAttribute)) {
    return split_by_children(test, id);
  }
  if (term.is_step(Axis::kDescendantOrSelf)) {
    const std::pair key(test, nodes_[id].form);
    if (descendant_splits_.contains(key) || DescendantTest(*this, test).run(key.second)) {
      return narrowed(id, descendant_splits_[key].first, descendant_splits_[key].second);
    }
  }
  if (term.type == Type::kNodes) return split_by_selection(test, id);
  if (term.type == Type::kFragment) return sure(true);
  if (term.type == Type::kBoolean && term.op == Op::kFrozen) {
    const TextSet text = values_[term.value].text;
    if (!strings_.has(text, "true") || !strings_.has(text, "false")) {
      return sure(strings_.has(text, "true"));
    }
  }
  if (term.calls("count")) return split(term.operands[0], id);
  return {{id}, {id}};
}

// Puts the tests in turn, for as long as their answer is `going_on`.
Cases Evaluator::split_chain(const std::vector<TermId>& tests, bool going_on, NodeId id) {
  Cases cases;
  std::vector<NodeId>& open = cases.side(going_on);
  open = {id};
  for (const TermId test : tests) {
    for (const NodeId own : std::exchange(open, {})) {
      Cases found = split(test, own);
      append(cases.yes, found.yes);
      append(cases.no, found.no);
    }
    merge(open, id);
  }
  return cases;
}

Cases Evaluator::split_by_name(Axis axis, const NodeTest& test, NodeId id) {
  const FormId own = nodes_[id].form;
  const NameClass& names = input_.names(own);
  if (!is_of_kind(axis, test.kind, input_[own].kind) || !may_be_named(test, names)) {
    return {{}, {id}};
  }
  const bool takes_any = test.name.local.empty() && test.kind != NodeTest::Kind::kNamespace;
  if (takes_any || names.single() != nullptr) return {{id}, {}};
  return narrowed(id, input_.with_names(own, names & names_passing(test)),
                  input_.with_names(own, names - names_passing(test)));
}

Cases Evaluator::split_by_self(const Term& step, NodeId id) {
  std::vector<TermId> tests{terms_.make({.op = Op::kIs, .test = step.test})};
  tests.insert(tests.end(), step.operands.begin(), step.operands.end());
  if (step.next != Terms::kSelf) tests.push_back(step.next);
  Cases cases = split_chain(tests, true, with_rank(id, {{1, 1}, {0, 0}}));
  for (const bool answer : {true, false}) {
    for (NodeId& own : cases.side(answer)) own = with_rank(own, nodes_[id].rank);
  }
  return cases;
}

Cases Evaluator::split_by_children(TermId step, NodeId id) {
  const std::vector<FormId> forms = input_.children(nodes_[id].form);
  if (std::none_of(forms.begin(), forms.end(), [&](FormId own) { return may_pass(step, own); })) {
    return {{}, {id}};
  }
  ExprId nodes = children(id);
  for (std::vector<TermId> pending = terms_[step].operands; !pending.empty();) {
    words_.budget().tick();
    const TermId part = pending.back();
    const Term& own = terms_[part];
    pending.pop_back();
    if (own.type != Type::kNodes)
      pending.insert(pending.end(), own.operands.begin(), own.operands.end());
    if (own.looks_aside() && !terms_.is_positional(own)) nodes = tell_of_siblings(nodes, part);
  }
  nodes = pick(nodes, step);
  const TermId rest = terms_[step].next;
  if (rest != Terms::kSelf) nodes = narrow(nodes, step, terms_.call("boolean", {rest}));
  const LetterTest is_picked = [&](LetterId own) { return is_on(own, step); };
  const auto form_for = [&](ExprId side) {
    const ExprId shape = words_.map(side, [&](LetterId own) {
      return words_.letter(letter_for(nodes_[id_of<NodeId>(own)].form));
    });
    const FormId whole = nodes_[id].form;
    return input_.is_unwieldy(whole, shape) ? whole : input_.with_shape(whole, shape);
  };
  const FormId passing = form_for(words_.with(nodes, is_picked));
  return narrowed(id, passing, form_for(words_.without(nodes, is_picked)));
}

Cases Evaluator::split_by_selection(TermId path, NodeId id) {
  const ExprId nodes = select_with_pieces(path, id, Surroundings::kUnknown);
  Cases cases;
  if (nodes != kEmptyWord) cases.yes = {id};
  if (words_.nullable(nodes)) cases.no = {id};
  return cases;
}

}  // namespace hedge::xslt
