// Every crossing of a line from zero with the surface, found with no assumption on the surface's shape.
//
// Seen from zero, the surface can hide parts of itself. A softening law folds it. And where all but some steel has
// reached its plateau, that steel draws the tip out into a horn, which in an unsymmetric section points sideways.
// So the atlas cuts depth and angle into cells, and notes those that do not plainly face away from zero. A line that
// passes none of them crosses once. For any other, the cells that it may cross are divided until Newton's method
// finds a crossing in each or they are ruled out.
#pragma once

#include <memory>
#include <vector>

#include "solvers/ray.hpp"

namespace rcsection::detail::RCSECTION_TARGET {

class Atlas {
 public:
  /// An ultimate state, in every lane, that is `factor` times the load.
  struct Crossing {
    Answer state;
    double factor = 0;
  };

  explicit Atlas(const Model& model);

  /// The first crossing beyond `from` times the load, which is about the centroid, or failing that the last.
  /// `best` is one that is known, if its factor is positive.
  Crossing first_from(const Forces& load, double from, Crossing best);

 private:
  enum class Facing : std::uint8_t { away, towards, unclear };

  /// A patch of the surface: three by three points, a row for each depth.
  struct Cell {
    double s = 0;      ///< Of the middle.
    double angle = 0;  ///< Of the middle: the whitened curvature's, in degrees.
    double ds = 0;     ///< From there to a side.
    double turn = 0;
    std::array<Forces, 9> at{};
    double radius = 0;  ///< All of it lies this near the middle point.
    double bend = 0;    ///< The farthest that a point lies from the middle of its neighbours.
    double doubt = 0;   ///< How far it may stray, however straight its own points are.

    void measure();
    /// Seen from zero.
    [[nodiscard]] Facing facing() const;
    /// Bounds on a linear function over the patch, from its values at the points.
    template <class Value>
    static std::array<double, 2> span(Value value);
  };
  /// A cell that may hide a fold, and those of its quarters that may. A fold can be narrower than a cell's points are
  /// apart, so it is cleared only when it has faced away at three sizes in a row.
  struct Suspect {
    Cell cell;
    int cleared = 0;
    Memo<std::vector<Suspect>> quarters = {};
  };
  struct Survey : Kept {
    std::vector<Suspect> suspects;
  };
  struct Sight;

  [[nodiscard]] std::unique_ptr<Survey> survey();
  /// Whether the line passes a cell that does not face away after so many quarterings.
  bool doubts(const std::vector<Suspect>& suspects, const Sight& line, int levels);
  /// Calls `take` with each part of the cell.
  template <class Take>
  void split(const Cell& cell, std::size_t rows, std::size_t columns, Take take);

  /// Forces whitened, and drawn into the unit ball along the line from zero.
  [[nodiscard]] V3 chart(const V3& force) const;
  [[nodiscard]] Sight sight(const Forces& load, double from) const;
  /// The charted points at each of `depths` in turn, for all `angles`.
  std::vector<Forces> tabulate(std::span<const double> depths, std::span<const double> angles);
  void divide(const Cell& cell, const Sight& line, std::vector<Cell>& out);
  /// Newton's method from each of at most `lanes` cells. Says for each whether the line leaves close by.
  Spread polish(std::span<const Cell> cells, const Sight& line, Crossing& best);

  Path path_;
  Whitening whiten_;
  double from_;                     ///< The least s.
  double soften_;                   ///< Forces much smaller than this are charted in proportion.
  const Survey* survey_ = nullptr;  ///< The model keeps it.
};

}  // namespace rcsection::detail::RCSECTION_TARGET
