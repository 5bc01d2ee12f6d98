// A section's own axes, and the least moments that a code asks for about them. Neither depends on how the section is
// turned in the drawing. The cost is linear in the vertices.
#pragma once

#include <span>
#include <vector>

#include "rcsection/results.hpp"

namespace rcsection::detail {

struct Model;

struct OwnAxes {
  /// The angle from x to each pair of axes, in degrees from -45 to 45. They are the principal axes; and where nearly
  /// every axis is principal, as in a square, those of the longest sides too.
  std::vector<double> degrees;
  /// A round section has no axes but those of its load. `degrees` then holds the direction of its outermost bar.
  bool round = false;
};

/// The model must not have been meshed.
OwnAxes own_axes(const Model& model);

/// A moment gives a round section a direction only if it exceeds this share of the least moment or the imperfection.
inline constexpr double directing_share = 0.01;

/// A minimum eccentricity, worked out for one section.
class LeastMoments {
 public:
  /// `numbers` are those of `Description::min_eccentricity`.
  LeastMoments(const Model& model, std::span<const double> numbers);

  /// Appends the distinct loads to check in place of this one: at least one. Each has the moment about one axis raised
  /// to plus or to minus the minimum, which is about the gross centroid. A moment that reaches it stays as it is.
  void add_variants(const Forces& load, std::vector<Forces>& variants) const;

 private:
  /// A moment is held as the point (My, Mx), which lies towards the side that it compresses.
  struct Axis {
    Point way;
    double eccentricity;
  };

  std::vector<Axis> axes_;  ///< In pairs at right angles.
  Point offset_;
  bool round_;
  bool ellipse_;
};

}  // namespace rcsection::detail
