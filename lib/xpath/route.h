// Ways through a tree, from which XPath's axes are made. A route can be followed by a formula in
// either direction, so one translation tells both what a path selects and whence a node is
// selected.
#pragma once

#include <optional>
#include <vector>

#include "xpath/formula.h"
#include "xpath/syntax.h"

namespace hedge::xpath {

struct Leg;
using Route = std::vector<Leg>;

struct Leg {
  enum class Kind : std::uint8_t {
    kTest,    // Stay, if `before` holds.
    kStep,    // One step.
    kLoop,    // Any number of steps, as in Formulas::loop.
    kChoice,  // One of `options`.
  };

  Kind kind = Kind::kTest;
  Direction direction = Direction::kRight;
  Formula before;
  Formula after;
  std::vector<Route> options;

  static Leg test(Formula test) { return {.before = test}; }
  static Leg step(Direction direction) { return {Kind::kStep, direction}; }
  static Leg loop(Direction direction, Formula before = kTrue, Formula after = kTrue) {
    return {Kind::kLoop, direction, before, after};
  }
  static Leg choice(std::vector<Route> options) {
    return {.kind = Kind::kChoice, .options = std::move(options)};
  }
};

void append(Route& route, const Route& more);

// The kinds of node that an axis has, from nodes of the kinds `from`.
Kinds kinds_along(Axis axis, Kinds from);
// The direction in which an axis goes on, if its nodes lie on one line.
std::optional<Direction> line_of(Axis axis);

class Routes {
 public:
  explicit Routes(Formulas& formulas) : formulas_(formulas) {}

  // The route can lead from this node to one where `goal` holds.
  Formula can(const Route& route, Formula goal = kTrue);
  Route inverse(const Route& route);

  // It may also lead to nodes of other kinds than kinds_along gives.
  Route along(Axis axis, Kinds from);
  // To the node at `position` among those of the axis where `member` holds. Nothing if that is
  // beyond a route.
  std::optional<Route> nth(Axis axis, Kinds from, Formula member, Count position);
  // To the nearest other node in a direction where `member` holds.
  static Route nearest(Direction direction, Formula member);
  // To any node that starts later in the document, and to some attributes.
  Route later();

 private:
  std::optional<Route> first_in_subtrees(Axis axis, Formula member);

  Formulas& formulas_;
};

}  // namespace hedge::xpath
