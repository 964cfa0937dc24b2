#include "diagram/bdd.h"

#include <algorithm>

#include "base/hash.h"

namespace hedge::diagram {
namespace {

constexpr std::size_t kLargestCache = std::size_t{1} << 22U;

// Rebuilds a diagram from the bottom up, each part once.
template <class OnLeaf, class OnBranch>
Bdd fold(const Diagrams& source, Diagram diagram, Memo& done, const OnLeaf& on_leaf,
         const OnBranch& on_branch) {
  if (diagram.is_leaf()) return on_leaf(diagram);
  const Branch key{{}, diagram, {}};
  if (const Bdd* known = done.find(key)) return *known;
  const Branch branch = source[diagram];
  const Bdd low = fold(source, branch.low, done, on_leaf, on_branch);
  const Bdd high = fold(source, branch.high, done, on_leaf, on_branch);
  const Bdd result = on_branch(branch.variable, low, high);
  done.add(key, result);
  return result;
}

// Lists irredundant cubes for some function between two bounds.
class Cover {
 public:
  Cover(Bdds& bdds, Budget& budget) : bdds_(bdds), budget_(budget) {}

  // Returns the function that the new cubes make up.
  Bdd add_between(Bdd lower, Bdd upper) {
    if (lower == kFalse) return kFalse;
    if (upper == kTrue) {
      budget_.tick();
      budget_.require(Limit::kWitnessSize, cubes_.size());
      cubes_.push_back(prefix_);
      return kTrue;
    }
    const Diagrams& store = bdds_.store();
    const Variable variable = std::min(store.top(lower), store.top(upper));
    const Branch must = store.split(lower, variable);
    const Branch may = store.split(upper, variable);
    prefix_.push_back({variable, true});
    const Bdd high = add_between(bdds_.subtract(must.high, may.low), may.high);
    prefix_.back().value = false;
    const Bdd low = add_between(bdds_.subtract(must.low, may.high), may.low);
    prefix_.pop_back();
    const Bdd rest = bdds_.disjoin(bdds_.subtract(must.low, low), bdds_.subtract(must.high, high));
    const Bdd both = add_between(rest, bdds_.conjoin(may.low, may.high));
    return bdds_.disjoin(bdds_.branch(variable, low, high), both);
  }

  std::vector<Cube> take() { return std::move(cubes_); }

 private:
  Bdds& bdds_;
  Budget& budget_;
  Cube prefix_;
  std::vector<Cube> cubes_;
};

}  // namespace

Bdds::CachedCall& Bdds::cache_line(const Call& call) {
  const std::size_t operands = (std::size_t{call.first.code()} << 32U) | call.second.code();
  const std::size_t rest = call.third.code() * std::size_t{8} + std::size_t(call.operation);
  return cache_[(mix_hash(mix_hash(0, operands), rest) >> 16U) & (cache_.size() - 1)];
}

Bdd Bdds::remember(const Call& call, Bdd result) {
  budget_->tick();
  if (++stored_since_growth_ > 2 * cache_.size() && cache_.size() < kLargestCache) {
    std::vector<CachedCall> old(2 * cache_.size());
    old.swap(cache_);
    for (const CachedCall& line : old) cache_line(line.call) = line;
    stored_since_growth_ = 0;
  }
  cache_line(call) = {call, result};
  return result;
}

Bdd Bdds::literal(Variable variable, bool value) {
  return value ? branch(variable, kFalse, kTrue) : branch(variable, kTrue, kFalse);
}

Bdd Bdds::cube(std::span<const Literal> literals) {
  Cube last_first(literals.begin(), literals.end());
  std::sort(last_first.begin(), last_first.end(),
            [](Literal left, Literal right) { return left.variable > right.variable; });
  Bdd result = kTrue;
  for (const Literal& one : last_first) result = conjoin(literal(one.variable, one.value), result);
  return result;
}

Bdd Bdds::variable_set(std::span<const Variable> variables) {
  Cube literals;
  for (const Variable variable : variables) literals.push_back({variable, true});
  return cube(literals);
}

Bdd Bdds::ite(Bdd condition, Bdd then, Bdd otherwise) {
  if (condition.is_leaf()) return condition == kTrue ? then : otherwise;
  if (then == condition) then = kTrue;
  if (otherwise == condition) otherwise = kFalse;
  if (then == otherwise) return then;
  if (then == kTrue && otherwise == kFalse) return condition;
  const Call call{Operation::kIte, condition, then, otherwise};
  if (const CachedCall& line = cache_line(call); line.call == call) return line.result;
  const Variable variable =
      std::min(store_.top(condition), std::min(store_.top(then), store_.top(otherwise)));
  const Branch f = store_.split(condition, variable);
  const Branch g = store_.split(then, variable);
  const Branch h = store_.split(otherwise, variable);
  const Bdd low = ite(f.low, g.low, h.low);
  return remember(call, branch(variable, low, ite(f.high, g.high, h.high)));
}

bool Bdds::intersects(Bdd f, Bdd g) { return meets(f, g, kTrue); }

bool Bdds::implies(Bdd f, Bdd g) { return !meets(f, g, kFalse); }

bool Bdds::meets(Bdd f, Bdd g, Bdd wanted) {
  if (f == kFalse) return false;
  if (g.is_leaf()) return g == wanted;
  if (f == kTrue) return true;
  if (f == g) return wanted == kTrue;
  const Call call{Operation::kMeets, f, g, wanted};
  if (const CachedCall& line = cache_line(call); line.call == call) return line.result == kTrue;
  const Variable variable = std::min(store_.top(f), store_.top(g));
  const Branch left = store_.split(f, variable);
  const Branch right = store_.split(g, variable);
  const bool found = meets(left.low, right.low, wanted) || meets(left.high, right.high, wanted);
  remember(call, found ? kTrue : kFalse);
  return found;
}

Bdd Bdds::and_exists(Bdd f, Bdd g, Bdd variables) {
  if (f == kFalse || g == kFalse) return kFalse;
  if (g < f) std::swap(f, g);
  if (f == kTrue) return kTrue;
  if (f == g) g = kTrue;
  const Variable variable = std::min(store_.top(f), store_.top(g));
  while (store_.top(variables) < variable) variables = store_[variables].high;
  if (variables.is_leaf()) return conjoin(f, g);
  const Call call{Operation::kAndExists, f, g, variables};
  if (const CachedCall& line = cache_line(call); line.call == call) return line.result;
  const Branch left = store_.split(f, variable);
  const Branch right = store_.split(g, variable);
  const bool is_bound = store_.top(variables) == variable;
  const Bdd low = and_exists(left.low, right.low, variables);
  if (is_bound && low == kTrue) return remember(call, kTrue);
  const Bdd high = and_exists(left.high, right.high, variables);
  return remember(call, is_bound ? disjoin(low, high) : branch(variable, low, high));
}

Bdd Bdds::restrict(Bdd f, Bdd cube) {
  while (!f.is_leaf() && store_.top(cube) <= store_.top(f)) {
    const Branch fixed = store_[cube];
    const Branch halves = store_.split(f, fixed.variable);
    f = fixed.low == kFalse ? halves.high : halves.low;
    cube = fixed.low == kFalse ? fixed.high : fixed.low;
  }
  if (f.is_leaf() || cube.is_leaf()) return f;
  const Call call{Operation::kRestrict, f, cube, {}};
  if (const CachedCall& line = cache_line(call); line.call == call) return line.result;
  const Branch halves = store_[f];
  const Bdd low = restrict(halves.low, cube);
  return remember(call, branch(halves.variable, low, restrict(halves.high, cube)));
}

Bdd Bdds::compose(const Diagrams& source, Bdd f, const std::function<Bdd(Variable)>& replacement) {
  Memo done;
  return fold(
      source, f, done, [](Bdd leaf) { return leaf; },
      [&](Variable variable, Bdd low, Bdd high) { return ite(replacement(variable), high, low); });
}

Bdd Bdds::rename(Bdd f, const std::function<Variable(Variable)>& renamed) {
  return compose(f, [&](Variable variable) { return literal(renamed(variable)); });
}

Bdd Bdds::preimage(const Diagrams& source, Diagram diagram, std::uint32_t leaf) {
  Memo done;
  return fold(
      source, diagram, done, [leaf](Diagram one) { return one.value() == leaf ? kTrue : kFalse; },
      [this](Variable variable, Bdd low, Bdd high) {
        budget_->tick();
        return branch(variable, low, high);
      });
}

Cube Bdds::pick(Bdd f) const {
  Cube path;
  while (!f.is_leaf()) {
    const Branch halves = store_[f];
    path.push_back({halves.variable, halves.low == kFalse});
    f = path.back().value ? halves.high : halves.low;
  }
  return path;
}

std::vector<Cube> Bdds::cubes(Bdd f) {
  Cover cover(*this, *budget_);
  cover.add_between(f, f);
  return cover.take();
}

std::string Bdds::to_string(Bdd f, const std::function<std::string(Variable)>& name) {
  if (f.is_leaf()) return f == kTrue ? "true" : "false";
  std::string text;
  for (const Cube& one : cubes(f)) {
    std::string_view separator = text.empty() ? "" : " | ";
    for (const Literal& literal : one) {
      text.append(separator).append(literal.value ? "" : "!").append(name(literal.variable));
      separator = " & ";
    }
  }
  return text;
}

std::vector<Minterm> Bdds::minterms(std::span<const Bdd> guards, Bdd within) {
  // What no guard has covered stays apart: it is all that a family of disjoint guards has to meet.
  std::vector<Minterm> classes;
  Bdd uncovered = within;
  for (std::size_t guard = 0; guard < guards.size(); ++guard) {
    const Bdd fresh = conjoin(uncovered, guards[guard]);
    const std::size_t to_split = fresh == guards[guard] ? 0 : classes.size();
    for (std::size_t place = 0; place < to_split; ++place) {
      budget_->tick();
      const Bdd whole = classes[place].valuations;
      if (!intersects(whole, guards[guard])) continue;
      const Bdd inside = conjoin(whole, guards[guard]);
      if (inside != whole) classes.push_back({subtract(whole, inside), classes[place].guards});
      classes[place].valuations = inside;
      classes[place].guards.push_back(guard);
    }
    if (fresh != kFalse) classes.push_back({fresh, {guard}});
    uncovered = subtract(uncovered, fresh);
  }
  if (uncovered != kFalse) classes.push_back({uncovered, {}});
  return classes;
}

}  // namespace hedge::diagram
