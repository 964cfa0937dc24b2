// The translation of paths and positions.
#include "xpath/translation.h"

#include <fmt/core.h>

#include <algorithm>

#include "base/wording.h"

namespace hedge::xpath {
namespace {

using schema::NameClass;

// How far nodes are counted. Going forwards that takes a state for each, and going backwards a
// state that remembers each. In document order the states multiply.
constexpr Count kMostForwards = 100'000;
constexpr Count kMostBackwards = 200;
constexpr Count kMostInDocument = 3;

bool only_descends(Axis axis) {
  return axis == Axis::kChild || axis == Axis::kDescendant || axis == Axis::kAttribute ||
         axis == Axis::kNamespace;
}

bool goes_sideways(Axis axis) {
  return axis == Axis::kFollowing || axis == Axis::kFollowingSibling || axis == Axis::kPreceding ||
         axis == Axis::kPrecedingSibling;
}

bool takes_one(const Step& step, Kinds from, Kinds kinds) {
  if (step.axis == Axis::kAttribute) return step.test.kind == NodeTest::Kind::kName;
  if (step.axis == Axis::kChild) return from == kDocumentOnly && kinds == Kinds{NodeKind::kElement};
  return step.axis == Axis::kSelf || step.axis == Axis::kParent;
}

}  // namespace

void Translator::note_approximation(TermId id) {
  const SourcePosition position = expression_.position_at(expression_[id].span.begin);
  std::vector<Diagnostic>& notes = target_.approximations;
  if (std::none_of(notes.begin(), notes.end(),
                   [&](const Diagnostic& note) { return note.position == position; })) {
    notes.push_back({Severity::kNote, position, "approximated",
                     fmt::format("{} is not analysed exactly", quote(expression_.text_of(id)))});
  }
}

Formula Translator::unknown(TermId id) {
  note_approximation(id);
  return formulas_.unknown();
}

Formula Translator::guess(TermId id, const std::string& what) {
  if (expression_.facts[id].dependence == Dependence::kPosition) return unknown(id);
  note_approximation(id);
  return formulas_.guess(fmt::format("{} {}{}", what.size(), what, expression_.text_of(id)));
}

Selection Translator::select(TermId id, Kinds context) {
  const Term& term = expression_[id];
  const Leg at_document = Leg::test(formulas_.is(kDocumentOnly));
  Selection root{{at_document}, kDocumentOnly, true, true};
  Selection selection = context == kDocumentOnly ? root : Selection{{}, context};
  switch (term.kind) {
    case TermKind::kRoot:
      if (context == kDocumentOnly) return root;
      return {{Leg::loop(Direction::kParent), at_document}, kDocumentOnly, true, true};
    case TermKind::kUnion: return unite(term, context);
    case TermKind::kFilter:
      selection = select(term.operands.front(), context);
      filter(selection, term);
      return selection;
    case TermKind::kPath:
      if (!term.operands.empty()) selection = select(term.operands.front(), context);
      for (auto step = term.steps.begin(); step != term.steps.end(); ++step) {
        const bool is_passed_through =
            step + 1 != term.steps.end() && step->predicates.empty() && only_descends(step[1].axis);
        add_step(selection, *step, is_passed_through ? kParentKinds : kAllKinds);
      }
      return selection;
    default:
      // These may lie in another document, of which nothing is known.
      throw LimitReached(
          expression_.position_at(term.span.begin), "not-analysed",
          fmt::format("the nodes of {} are not known", quote(expression_.text_of(id))));
  }
}

Selection Translator::unite(const Term& term, Kinds context) {
  Selection all{{Leg::choice({})}, {}, false, true};
  for (const TermId operand : term.operands) {
    Selection member = select(operand, context);
    all.route.front().options.push_back(std::move(member.route));
    all.kinds = all.kinds | member.kinds;
    all.is_absolute &= member.is_absolute;
  }
  return all;
}

void Translator::filter(Selection& selection, const Term& term) {
  selection.run.reset();
  for (const TermId id : std::span(term.operands).subspan(1)) {
    const Context context =
        selection.is_single ? alone(selection.kinds) : context_in_document(selection);
    selection.route.push_back(Leg::test(predicate(id, context)));
    selection.is_single |= fixed_position(id) || expression_[id].calls("last");
  }
}

Formula Translator::node_test(const Step& step, Kinds kinds) {
  NameClass names = NameClass::any();
  if (step.test.kind == NodeTest::Kind::kNamespace) {
    names = NameClass::in_namespace(step.test.name.uri);
    interests_.namespaces.insert(step.test.name.uri);
  } else if (!step.test.name.local.empty()) {
    names = NameClass::of(step.test.name);
    interests_.names.insert(step.test.name);
  }
  if (step.axis == Axis::kAttribute) interests_.attributes = interests_.attributes | names;
  if (step.axis == Axis::kNamespace) interests_.namespace_nodes = NamespaceNodes::kIncluded;
  interests_.sees_text |= kinds.meets(kLeafChildKinds);
  interests_.sees_order |= interests_.sees_text || goes_sideways(step.axis);
  return formulas_.label({kinds, std::move(names)});
}

void Translator::add_step(Selection& selection, const Step& step, Kinds wanted) {
  budget_.tick();
  const Kinds from = selection.kinds;
  const Kinds kinds = kinds_along(step.axis, from) & kinds_passing(step) & wanted;
  Formula member = node_test(step, kinds);
  Route way = routes_.along(step.axis, from);
  bool is_single = takes_one(step, from, kinds);
  for (const TermId id : step.predicates) {
    const bool is_ordered = !is_single && !kinds.meets(kTagKinds);
    const std::optional<Count> position = fixed_position(id);
    std::optional<Route> picked;
    if (is_ordered && position) picked = routes_.nth(step.axis, from, member, *position);
    if (picked) {
      interests_.sees_order = true;
      way = std::move(*picked);
    } else {
      const Context context = is_single    ? alone(kinds)
                              : is_ordered ? context_along(step.axis, kinds, member)
                                           : Context{kinds};
      member = formulas_.all({member, predicate(id, context)});
    }
    is_single |= position || expression_[id].calls("last");
  }
  selection.run.reset();
  if (!is_single && line_of(step.axis)) {
    selection.run = {selection.route.size(), step.axis, from, member, selection.is_single};
  }
  append(selection.route, way);
  selection.route.push_back(Leg::test(member));
  selection.kinds = kinds;
  selection.is_single &= is_single;
}

std::optional<Count> Translator::fixed_position(TermId predicate) {
  const Term& term = expression_[predicate];
  if (term.kind == TermKind::kEqual && expression_[term.operands[0]].calls("position")) {
    predicate = term.operands[1];
  }
  if (!expression_.is_constant(predicate) || expression_.type_of(predicate) != Type::kNumber) {
    return std::nullopt;
  }
  const word::Bounds at = counts_that_are(TermKind::kEqual, std::get<double>(constant(predicate)));
  const bool is_in_reach = at.min == at.max && at.min >= 1 && at.min <= kMostForwards;
  return is_in_reach ? std::optional(at.min) : std::nullopt;
}

Translator::Context Translator::alone(Kinds kinds) {
  const Neighbours none{Route{Leg::test(kFalse)}, 1};
  return {kinds, none, none};
}

Translator::Context Translator::context_along(Axis axis, Kinds kinds, Formula member) {
  Context context{kinds};
  if (const std::optional<Direction> line = line_of(axis)) {
    context.after = {Routes::nearest(*line, member),
                     is_backward(*line) ? kMostBackwards : kMostForwards};
  }
  if (axis == Axis::kChild)
    context.before = {Routes::nearest(Direction::kLeft, member), kMostBackwards};
  return context;
}

Translator::Context Translator::context_in_document(const Selection& selection) {
  if (!selection.is_absolute || selection.kinds.meets(kTagKinds)) return {selection.kinds};
  const Leg is_member = Leg::test(routes_.can(routes_.inverse(selection.route)));
  Route after = routes_.later();
  Route before = routes_.inverse(after);
  after.push_back(is_member);
  before.push_back(is_member);
  return {selection.kinds, {before, kMostInDocument}, {after, kMostInDocument}};
}

Formula Translator::at_least(Count count, const Neighbours& neighbours, TermId id) {
  if (count == 0) return kTrue;
  if (!neighbours.next) return unknown(id);
  interests_.sees_order = true;
  const bool is_exact = count <= neighbours.most;
  Formula chain = kTrue;
  for (Count link = 0; link < (is_exact ? count : std::min(neighbours.most, kMostInDocument));
       ++link) {
    chain = routes_.can(*neighbours.next, chain);
  }
  return is_exact || chain == kFalse ? chain : formulas_.all({chain, unknown(id)});
}

Formula Translator::at_least(Count count, const Selection& selection, TermId id) {
  if (count <= 1) return count == 0 ? kTrue : routes_.can(selection.route);
  if (selection.is_single) return kFalse;
  Formula in_one_run = kFalse;
  const std::optional<Selection::Run>& run = selection.run;
  if (run && count <= (is_backward(*line_of(run->axis)) ? kMostBackwards : kMostForwards)) {
    Route route = selection.route;
    route.resize(run->legs_before);
    append(route, *routes_.nth(run->axis, run->from, run->member, count));
    in_one_run = routes_.can(route);
    if (run->has_one_origin) return in_one_run;
  }
  const Neighbours later = context_in_document(selection).after;
  if (later.next && count <= later.most) {
    return routes_.can(selection.route, at_least(count - 1, later, id));
  }
  const Formula scattered =
      formulas_.all({routes_.can(selection.route), guess(id, std::to_string(count))});
  return formulas_.any({in_one_run, scattered});
}

}  // namespace hedge::xpath
