// Vectors, and polyhedral cones by the double description method (Motzkin and others, 1953).
#pragma once

#include <vector>

#include "arith/semilinear.h"
#include "base/bit_set.h"

namespace hedge::arith {

[[nodiscard]] Integer dot(const Vector& left, const Vector& right);
[[nodiscard]] Vector scaled(Vector vector, const Integer& factor);
[[nodiscard]] Vector added(Vector left, const Vector& right);
[[nodiscard]] Vector unit_vector(std::size_t dimension, std::size_t coordinate);

// The cone is the sums of multiples of its lines and of positive multiples of its rays, and none of
// them can be left out.
class Cone {
 public:
  // The whole space.
  Cone(std::size_t dimension, Budget& budget);

  // Keeps the vectors whose product with `normal` is at least 0.
  void cut(const Vector& normal);

  [[nodiscard]] const std::vector<Vector>& lines() const { return lines_; }
  [[nodiscard]] std::vector<Vector> rays() const;

 private:
  using CutId = Id<struct CutTag>;
  struct Ray {
    Vector direction;
    BitSet<CutId> tight;  // The cuts whose planes it lies in.
  };

  void halve_line(std::size_t place, const Vector& normal);
  void cut_rays(const Vector& normal);
  [[nodiscard]] bool are_adjacent(const Ray& first, const Ray& second) const;

  Budget& budget_;
  std::vector<Vector> lines_;
  std::vector<Ray> rays_;
  std::size_t cut_count_ = 0;
};

}  // namespace hedge::arith
