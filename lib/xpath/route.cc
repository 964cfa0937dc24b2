#include "xpath/route.h"

namespace hedge::xpath {
namespace {

using enum Direction;

Direction opposite(Direction direction) {
  if (direction == kRight || direction == kLeft) return direction == kRight ? kLeft : kRight;
  return direction == kParent ? kChild : kParent;
}

Route onwards(Direction direction) { return {Leg::step(direction), Leg::loop(direction)}; }

}  // namespace

void append(Route& route, const Route& more) {
  route.insert(route.end(), more.begin(), more.end());
}

Kinds kinds_along(Axis axis, Kinds from) {
  switch (axis) {
    case Axis::kSelf: return from;
    case Axis::kAttribute: return {NodeKind::kAttribute};
    case Axis::kNamespace: return {NodeKind::kNamespace};
    case Axis::kParent:
    case Axis::kAncestor: return kParentKinds;
    case Axis::kAncestorOrSelf: return kParentKinds | from;
    case Axis::kDescendantOrSelf: return kChildKinds | from;
    default: return kChildKinds;
  }
}

std::optional<Direction> line_of(Axis axis) {
  switch (axis) {
    case Axis::kChild:
    case Axis::kAttribute:
    case Axis::kNamespace:
    case Axis::kFollowingSibling: return kRight;
    case Axis::kPrecedingSibling: return kLeft;
    case Axis::kAncestor:
    case Axis::kAncestorOrSelf: return kParent;
    default: return std::nullopt;
  }
}

Formula Routes::can(const Route& route, Formula goal) {
  for (auto leg = route.rbegin(); leg != route.rend(); ++leg) {
    std::vector<Formula> options;
    switch (leg->kind) {
      case Leg::Kind::kTest: goal = formulas_.all({leg->before, goal}); break;
      case Leg::Kind::kStep: goal = formulas_.next(leg->direction, goal); break;
      case Leg::Kind::kLoop:
        goal = formulas_.loop(leg->direction, leg->before, leg->after, goal);
        break;
      case Leg::Kind::kChoice:
        for (const Route& option : leg->options) options.push_back(can(option, goal));
        goal = formulas_.any(std::move(options));
    }
  }
  return goal;
}

Route Routes::inverse(const Route& route) {
  Route back;
  for (auto leg = route.rbegin(); leg != route.rend(); ++leg) {
    if (leg->direction == kFirstChild) back.push_back(Leg::test(!formulas_.next(kLeft, kTrue)));
    Leg& turned =
        back.emplace_back(Leg{leg->kind, opposite(leg->direction), leg->before, leg->after});
    if (leg->kind == Leg::Kind::kLoop) std::swap(turned.before, turned.after);
    for (const Route& option : leg->options) turned.options.push_back(inverse(option));
  }
  return back;
}

Route Routes::later() {
  Route following{Leg::loop(kParent)};
  append(following, onwards(kRight));
  following.push_back(Leg::loop(kChild));
  return {Leg::choice({onwards(kChild), following})};
}

Route Routes::along(Axis axis, Kinds from) {
  const Leg is_child = Leg::test(from.meets(kTagKinds) ? !formulas_.is(kTagKinds) : kTrue);
  const auto sideways = [&](Direction side) {
    return Route{Leg::loop(kParent), is_child, Leg::step(side), Leg::loop(side), Leg::loop(kChild)};
  };
  switch (axis) {
    case Axis::kSelf: return {};
    case Axis::kParent: return {Leg::step(kParent)};
    case Axis::kAncestor: return onwards(kParent);
    case Axis::kAncestorOrSelf: return {Leg::loop(kParent)};
    case Axis::kDescendant: return onwards(kChild);
    case Axis::kDescendantOrSelf: return {Leg::loop(kChild, kTrue, !formulas_.is(kTagKinds))};
    case Axis::kFollowingSibling: return {is_child, Leg::step(kRight), Leg::loop(kRight)};
    case Axis::kPrecedingSibling: return {is_child, Leg::step(kLeft), Leg::loop(kLeft)};
    case Axis::kPreceding: return sideways(kLeft);
    case Axis::kFollowing:
      if (!from.meets(kTagKinds)) return sideways(kRight);
      // The content of an element follows its attributes.
      return {Leg::choice({sideways(kRight),
                           {Leg::test(!is_child.before), Leg::step(kParent), Leg::loop(kChild),
                            Leg::step(kChild)}})};
    default: return {Leg::step(kChild)};
  }
}

Route Routes::nearest(Direction direction, Formula member) {
  return {Leg::step(direction), Leg::loop(direction, !member), Leg::test(member)};
}

std::optional<Route> Routes::nth(Axis axis, Kinds from, Formula member, Count position) {
  const std::optional<Direction> line = line_of(axis);
  if (!line) {
    if (position != 1 || from.meets(kTagKinds)) return std::nullopt;
    return first_in_subtrees(axis, member);
  }
  Route route;
  if (axis == Axis::kFollowingSibling || axis == Axis::kPrecedingSibling) {
    route = along(axis, from);
    route.pop_back();
  } else if (axis != Axis::kAncestorOrSelf) {
    route = {Leg::step(axis == Axis::kAncestor ? kParent : kFirstChild)};
  }
  append(route, {Leg::loop(*line, !member), Leg::test(member)});
  for (Count passed = 1; passed < position; ++passed) append(route, nearest(*line, member));
  return route;
}

std::optional<Route> Routes::first_in_subtrees(Axis axis, Formula member) {
  const Formula holds_member = formulas_.loop(kChild, kTrue, kTrue, member);
  const auto none_to = [&](Direction side) { return !can(onwards(side), holds_member); };
  const Route down_to_first{Leg::loop(kChild, !member, none_to(kLeft)), Leg::test(member)};
  Route route;
  switch (axis) {
    case Axis::kDescendantOrSelf: return down_to_first;
    case Axis::kDescendant:
      route = {Leg::step(kFirstChild), Leg::loop(kRight, !holds_member)};
      append(route, down_to_first);
      return route;
    case Axis::kFollowing:
      route = {Leg::loop(kParent, none_to(kRight))};
      append(route, nearest(kRight, holds_member));
      append(route, down_to_first);
      return route;
    case Axis::kPreceding:
      route = {Leg::loop(kParent, none_to(kLeft))};
      append(route, nearest(kLeft, holds_member));
      append(route, {Leg::loop(kChild, kTrue, none_to(kRight)), Leg::test(member),
                     Leg::test(!formulas_.next(kChild, holds_member))});
      return route;
    default: return std::nullopt;
  }
}

}  // namespace hedge::xpath
