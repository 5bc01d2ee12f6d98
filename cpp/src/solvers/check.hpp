// Utilisation: how far a load lies along a line to the surface.
#pragma once

#include <optional>

#include "solvers/atlas.hpp"

namespace rcsection::detail::RCSECTION_TARGET {

/// A load whose utilisation is this near to 1 is an ultimate one.
inline constexpr double on_surface = 2e-10;

struct Verdict {
  Answer state;
  V utilisation;
};

class Checking {
 public:
  explicit Checking(const Model& model);

  /// Scales the whole load, which is about the centroid. `Pick::bounding` takes the first crossing from the load
  /// outwards, or failing that the last.
  Verdict radial(const V3& load, Pick pick, Mask active);
  /// Scales the moments, which are about the reference point.
  Verdict at_constant_n(V n, V mx, V my, Mask active);

 private:
  const Model* model_;
  RaySolver solver_;
  std::optional<Atlas> atlas_;
  bool irregular_;               ///< A line from zero may cross the surface more than once.
  bool stands_unloaded_ = true;  ///< Prestress alone does not fail the section.
};

}  // namespace rcsection::detail::RCSECTION_TARGET
