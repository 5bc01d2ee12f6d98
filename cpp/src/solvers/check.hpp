// Utilisation: how far a load lies along a line to the surface.
#pragma once

#include "solvers/ray.hpp"

namespace rcsection::detail::RCSECTION_TARGET {

struct Verdict {
  Answer state;
  V utilisation;
};

class Checking {
 public:
  explicit Checking(const Model& model);

  /// Scales the whole load, which is about the centroid.
  Verdict radial(const V3& load, Mask active);
  /// Scales the moments, which are about the reference point.
  Verdict at_constant_n(V n, V mx, V my, Mask active);

 private:
  const Model* model_;
  RaySolver solver_;
  bool stands_unloaded_ = true;  ///< Prestress alone does not fail the section.
};

}  // namespace rcsection::detail::RCSECTION_TARGET
