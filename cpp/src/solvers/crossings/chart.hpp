// Coordinates for the surface of ultimate states.
//
// A point has a `depth` from -1 to 1 and an `angle`, that of the whitened curvature in degrees. The depth is the path's
// s, except that the stretches at both ends over which no stress changes are cut off. So each tip is a single line of
// the chart, as a pole is of a map. Forces are charted too: whitened, and divided by the axial range.
#pragma once

#include <vector>

#include "solvers/scales.hpp"
#include "solvers/ultimate/path.hpp"

namespace rcsection::detail::RCSECTION_TARGET {

/// The strains of a plane beyond which one group's stress changes no more.
struct Plateau {
  Outline outline;
  double tension = 0;  ///< Positive.
  double compression = 0;
  double block = 0;  ///< The depth ratio, if it is a block: `compression` then has no meaning.
};

std::vector<Plateau> plateaus_of(const Model& model);

class Chart {
 public:
  Chart(const Model& model, const std::vector<Plateau>& plateaus, bool smooth);

  [[nodiscard]] UltimatePath& path() { return path_; }

  /// For a Vector or a V3.
  template <class Triple>
  [[nodiscard]] RCSECTION_INLINE Triple charted(const Triple& force) const {
    return whiten_(Triple{per_scale_ * force[0], per_scale_ * force[1], per_scale_ * force[2]});
  }

  void aim(V angle);
  /// The path's parameter at this depth, at the angle that is aimed at.
  V s_at(V depth);

 private:
  void find_ends();

  UltimatePath path_;
  const std::vector<Plateau>* plateaus_;
  Whitening whiten_;
  double per_scale_;
  /// The s at which the forces leave pure tension, and at which they reach their last value.
  V first_ = -1.0;
  V last_ = 1.0;
  bool ends_known_ = false;
  bool gridded_;  ///< No fibre of a grid lies on the top face, so even a positive s can be pure tension.
};

}  // namespace rcsection::detail::RCSECTION_TARGET
