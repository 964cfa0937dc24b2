#include "arith/cone.h"

#include <algorithm>

#include "arith/effort.h"

namespace hedge::arith {
namespace {

// Moves `vector` along `inner`, which is strictly inside the cut, until it lies in its plane.
Vector slide(const Vector& vector, const Vector& inner, const Vector& normal) {
  Vector result = added(scaled(vector, dot(normal, inner)), scaled(inner, -dot(normal, vector)));
  Integer content;
  for (const Integer& entry : result) content = gcd(content, entry);
  for (Integer& entry : result) entry = floor_divide(entry, content);
  return result;
}

}  // namespace

Integer dot(const Vector& left, const Vector& right) {
  Integer sum;
  for (std::size_t at = 0; at < left.size(); ++at) sum += left[at] * right[at];
  return sum;
}

Vector scaled(Vector vector, const Integer& factor) {
  for (Integer& entry : vector) entry *= factor;
  return vector;
}

Vector added(Vector left, const Vector& right) {
  for (std::size_t at = 0; at < left.size(); ++at) left[at] += right[at];
  return left;
}

Vector unit_vector(std::size_t dimension, std::size_t coordinate) {
  Vector unit(dimension);
  unit[coordinate] = 1;
  return unit;
}

Cone::Cone(std::size_t dimension, Budget& budget) : budget_(budget) {
  for (std::size_t at = 0; at < dimension; ++at) lines_.push_back(unit_vector(dimension, at));
}

std::vector<Vector> Cone::rays() const {
  std::vector<Vector> directions;
  directions.reserve(rays_.size());
  for (const Ray& ray : rays_) directions.push_back(ray.direction);
  return directions;
}

void Cone::cut(const Vector& normal) {
  std::size_t place = 0;
  while (place < lines_.size() && dot(normal, lines_[place]) == 0) ++place;
  if (place < lines_.size()) {
    halve_line(place, normal);
  } else {
    cut_rays(normal);
  }
  for (Ray& ray : rays_) {
    if (dot(normal, ray.direction) == 0) ray.tight.insert(CutId(cut_count_));
  }
  ++cut_count_;
}

void Cone::halve_line(std::size_t place, const Vector& normal) {
  Ray half{scaled(lines_[place], dot(normal, lines_[place]).sign()), {}};
  lines_.erase(lines_.begin() + static_cast<std::ptrdiff_t>(place));
  charge(budget_, lines_.size() + rays_.size());
  for (Vector& line : lines_) line = slide(line, half.direction, normal);
  for (Ray& ray : rays_) ray.direction = slide(ray.direction, half.direction, normal);
  for (const CutId earlier : IdRange<CutId>(cut_count_)) half.tight.insert(earlier);
  rays_.push_back(std::move(half));
}

void Cone::cut_rays(const Vector& normal) {
  std::vector<Ray> kept;
  for (const Ray& ray : rays_) {
    if (dot(normal, ray.direction) >= 0) {
      kept.push_back(ray);
      continue;
    }
    for (const Ray& inner : rays_) {
      budget_.add_states();
      if (dot(normal, inner.direction) <= 0 || !are_adjacent(ray, inner)) continue;
      kept.push_back({slide(ray.direction, inner.direction, normal), ray.tight & inner.tight});
    }
  }
  rays_ = std::move(kept);
}

// Whether the least face that has both has no other ray.
bool Cone::are_adjacent(const Ray& first, const Ray& second) const {
  const BitSet<CutId> common = first.tight & second.tight;
  return std::count_if(rays_.begin(), rays_.end(),
                       [&](const Ray& ray) { return common.is_subset_of(ray.tight); }) == 2;
}

}  // namespace hedge::arith
