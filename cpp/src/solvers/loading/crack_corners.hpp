// The corners of concrete that cracks, which set how far a trace may step.
//
// Cracked concrete takes tension only in a narrow band beside the neutral axis. The stiffness changes quickly while a
// corner passes through that band, and a branch can end there. A step over the whole passage would not show it.
#pragma once

#include <vector>

#include "solvers/loading/trace.hpp"

namespace rcsection::detail::RCSECTION_TARGET {

class CrackCorners {
 public:
  explicit CrackCorners(const Model& model);

  /// The greatest travel from this station in which its tangent takes no corner through more than a share of the band.
  [[nodiscard]] double longest_step(const Station& from) const;
  /// Whether the step between these stations took a corner through much more of the band than that.
  [[nodiscard]] bool passed(const Station& from, const Station& to) const;

 private:
  struct Corner {
    Vector at;  ///< Its dot product with a plane is that plane's strain here.
    double prestrain = 0;
    double band = 0;  ///< The strain, positive, at which the tension has ended.
  };

  std::vector<Corner> corners_;
};

}  // namespace rcsection::detail::RCSECTION_TARGET
