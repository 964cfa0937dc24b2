// Quantifier elimination over one letter, where a formula speaks only of distances. A conjunction
// of bounds on differences is a zone. Over the integers a variable can be dropped from a zone by
// joining each of its lower bounds with each of its upper ones, and the complement of a union of
// zones is again one.
#include <algorithm>
#include <utility>

#include "first_order/quantifier_free.h"

namespace hedge::first_order {
namespace {

using logic::FormulaId;
using logic::Kind;
using Zone = std::vector<Distance>;
using Zones = std::vector<Zone>;

Point point_of(logic::VariableId variable) { return {Point::Kind::kVariable, variable}; }

// Says that the point is a position of the word.
void confine(Point point, Zone& zone) {
  zone.insert(zone.end(), {{kFirst, point, 0}, {point, kLast, 0}});
}

// Each quantifier can double a distance.
std::int64_t sum(std::int64_t first, std::int64_t second) {
  if (std::abs(first + second) <= std::int64_t{UINT32_MAX}) return first + second;
  throw LimitReached({}, "distance-too-large", "a distance between positions exceeds 32 bits");
}

Zone exactly(Point from, Point to, std::int64_t distance) {
  return {{from, to, distance}, {to, from, -distance}};
}

class Eliminator {
 public:
  Eliminator(word::LetterId only_letter, Budget& budget)
      : only_letter_(only_letter), budget_(budget) {}

  Zones eliminate(const logic::Formulas& store, FormulaId formula) {
    for (const FormulaId part : store.subformulas(formula)) {
      Zones zones;
      for (Zone& zone : zones_of(store[part])) add(std::move(zone), zones);
      known_.grow_to(part) = std::move(zones);
    }
    // The complement of the complement has only zones that cannot be widened.
    return complement(complement(known_[formula]));
  }

 private:
  // Those of the operands are known.
  Zones zones_of(const logic::Formula& formula) {
    const Point first = point_of(formula.first);
    const Point second = point_of(formula.second);
    const auto operand = [&](std::size_t at) -> const Zones& {
      return known_[formula.operands[at]];
    };
    switch (formula.kind) {
      case Kind::kTrue: return {Zone()};
      case Kind::kLetter: return Zones(formula.letter() == only_letter_ ? 1 : 0);
      case Kind::kEqual: return {exactly(first, second, 0)};
      case Kind::kLess: return {Zone{{first, second, 1}}};
      case Kind::kAt: return {exactly(kFirst, first, formula.number)};
      case Kind::kPlus: return {exactly(first, second, formula.number)};
      case Kind::kNot: return complement(operand(0));
      case Kind::kIff:
        return unite(intersect(operand(0), operand(1)), complement(unite(operand(0), operand(1))));
      case Kind::kExists: return project(operand(0), first);
      case Kind::kForall: return complement(project(complement(operand(0)), first));
      case Kind::kAnd:
      case Kind::kOr: {
        Zones whole = operand(0);
        for (std::size_t at = 1; at < formula.operands.size(); ++at) {
          whole = formula.kind == Kind::kAnd ? intersect(whole, operand(at))
                                             : unite(std::move(whole), operand(at));
        }
        return whole;
      }
      default: return {};
    }
  }

  Zones unite(Zones left, const Zones& right) {
    for (const Zone& zone : right) add(zone, left);
    return left;
  }

  Zones intersect(const Zones& left, const Zones& right) {
    Zones zones;
    for (const Zone& one : left) {
      for (Zone zone : right) {
        zone.insert(zone.begin(), one.begin(), one.end());
        add(std::move(zone), zones);
      }
    }
    return zones;
  }

  Zones complement(const Zones& excluded) {
    Zones zones(1);
    for (const Zone& zone : excluded) {
      Zones outside;
      for (const Distance& bound : zone) outside.push_back({bound.negated()});
      zones = intersect(zones, outside);
    }
    return zones;
  }

  Zones project(const Zones& zones, Point dropped) {
    Zones shadows;
    for (Zone zone : zones) {
      confine(dropped, zone);
      Zone shadow;
      for (const Distance& lower : zone) {
        if (lower.to != dropped && lower.from != dropped) shadow.push_back(lower);
        for (const Distance& upper : zone) {
          if (lower.to != dropped || upper.from != dropped) continue;
          shadow.push_back({lower.from, upper.to, sum(lower.least, upper.least)});
        }
      }
      add(std::move(shadow), shadows);
    }
    return shadows;
  }

  // Keeps `zones` free of empty zones, of zones inside others, and of bounds that others imply.
  void add(Zone zone, Zones& zones) {
    const auto covers = [&](const Zone& larger) { return includes(larger, zone); };
    if (is_empty(zone) || std::any_of(zones.begin(), zones.end(), covers)) return;
    for (std::size_t at = zone.size(); at-- > 0;) {
      Zone others = zone;
      others.erase(others.begin() + static_cast<std::ptrdiff_t>(at));
      if (includes({zone[at]}, others)) zone = std::move(others);
    }
    std::erase_if(zones, [&](const Zone& smaller) { return includes(zone, smaller); });
    zones.push_back(std::move(zone));
  }

  bool includes(const Zone& larger, const Zone& smaller) {
    return std::all_of(larger.begin(), larger.end(), [&](const Distance& bound) {
      Zone beyond = smaller;
      beyond.push_back(bound.negated());
      return is_empty(std::move(beyond));
    });
  }

  // Bellman and Ford's search for a cycle that demands a positive distance from a point to itself.
  bool is_empty(Zone zone) {
    budget_.tick();
    zone.push_back({kFirst, kLast, -1});
    std::vector<Point> points;
    const auto place_of = [&](Point point) {
      const auto found = std::find(points.begin(), points.end(), point);
      return static_cast<std::size_t>(found - points.begin());
    };
    for (const Distance& bound : zone) {
      for (const Point point : {bound.from, bound.to}) {
        if (place_of(point) == points.size()) points.push_back(point);
      }
    }
    for (const Point point : points) {
      if (point.kind == Point::Kind::kVariable) confine(point, zone);
    }
    std::vector<std::int64_t> values(points.size());
    for (std::size_t round = 0; round < points.size(); ++round) {
      const std::vector<std::int64_t> before = values;
      for (const Distance& bound : zone) {
        std::int64_t& to = values[place_of(bound.to)];
        to = std::max(to, values[place_of(bound.from)] + bound.least);
      }
      if (values == before) return false;
    }
    return true;
  }

  word::LetterId only_letter_;
  Budget& budget_;
  IdVector<FormulaId, Zones> known_;
};

}  // namespace

QuantifierFree eliminate_quantifiers(const logic::Formulas& store, FormulaId formula,
                                     word::LetterId only_letter, Budget& budget) {
  QuantifierFree cases;
  for (Zone& zone : Eliminator(only_letter, budget).eliminate(store, formula)) {
    cases.push_back({std::move(zone)});
  }
  return cases;
}

}  // namespace hedge::first_order
