// The careful way to the crossings of a line: cut the surface with a plane that holds the line, and follow that curve.
//
// A coarse grid of ultimate states shows which of its cells the curve passes (marching squares). Every point of the
// curve is then a bracketed root, and so is every crossing along it. This needs no derivatives, and nothing of the
// surface but that it is continuous, so it works at ridges, tips, flat faces and folds too.
#pragma once

#include <optional>

#include "solvers/crossings/line.hpp"
#include "solvers/ultimate/path.hpp"

namespace rcsection::detail::RCSECTION_TARGET {

/// It keeps its grids while it lives, which changes no answer.
class Cutter {
 public:
  explicit Cutter(const Model& model) : path_(model), whiten_(model) {}

  /// The crossings from the reach `from` on, each within `accepted_error` of the line. A pair of them can be missed
  /// where the line only dips into the surface, or out of it, between two points of both its cuts.
  Crossings crossings(const LoadLine& line, double from = -2 * same_reach);
  /// The tip at this end of the path, -1 or 1, if it lies on the line.
  std::optional<Crossing> tip_on(const LoadLine& line, double s);
  struct End {
    double n = nan;      ///< Unless it is a tip's, it lies just inside, where a level line still cuts the surface.
    Outcome state = {};  ///< At the very end, unless that is a tip.
  };
  /// The least and the greatest N at which the plane of this moment and the axis of N cuts the surface.
  std::array<End, 2> extent(const Vector& moment);

 private:
  /// A place on the surface. The path's s is the cube of `depth`, which spreads out the shallow neutral axes. `turn` is
  /// the whitened angle of the curvature, in half turns.
  struct Place {
    double depth = 0;
    double turn = 0;
    bool operator==(const Place&) const = default;
  };
  struct Grid {
    std::vector<double> depths;
    std::size_t turns = 0;
    std::vector<Vector> forces;  ///< By turn, and then by depth.
  };
  /// A point of the curve. It is sought at the places `place + x*step`, along which the line's `beside` rises.
  struct Knot {
    Place place;
    Place step;
    std::array<double, 2> range;  ///< Of x.
    double slope = 0;             ///< Of `beside` by x, if it is known.
    Outcome state = {};           ///< A knot that is far from the line has none.
    double height = 0;            ///< By the line's `above`.
    double reach = 0;
    bool found = false;
    Place split_up_to{nan, nan};  ///< Knots have been sought between this one and the one at that place.
  };
  using Loop = std::vector<Knot>;
  struct Care {
    double from;        ///< The reach from which crossings matter.
    double slack;       ///< A knot may miss the curve by this share of its height.
    double narrowest;   ///< The narrowest dent that is looked for.
    std::size_t knots;  ///< A loop with more than these gets no more for dents.
    bool fine;
  };

  void aim(V turn);
  const Grid& grid(bool fine);
  /// The closed curves on which the line's `beside` is zero, with its positive side on their left.
  std::vector<Loop> loops(const Grid& grid, const LoadLine& line, const Care& care);
  /// Moves each knot on to the curve, or to within the share `slack` of its height. Drops those for which that fails.
  void place(Loop& knots, const LoadLine& line, double slack);
  /// Adds knots wherever the loop may have no height. Returns whether it added any, and has room for more.
  bool refine(Loop& loop, const LoadLine& line, const Care& care);
  /// Adds what one cut shows, and returns whether it passes the line somewhere without a state there.
  bool search(const LoadLine& line, double from, bool fine, Crossings& found);

  UltimatePath path_;
  Whitening whiten_;
  std::array<Grid, 2> grids_;
};

}  // namespace rcsection::detail::RCSECTION_TARGET
