// The whole surface as a tree of patches. It starts coarse, and grows where lines need it.
//
// A patch depends on its place in the tree alone. So the model can keep the tree for all threads and calls, and no
// answer depends on what was asked before.
#pragma once

#include <atomic>
#include <bit>
#include <span>
#include <vector>

#include "solvers/crossings/chart.hpp"
#include "solvers/crossings/patch.hpp"

namespace rcsection::detail::RCSECTION_TARGET {

/// What changes when the edge of a stress block passes a bar: in the state itself, or in the balanced state that phi
/// refers to.
struct Jump {
  Point at;
  std::size_t edge = 0;  ///< Among the survey's.
  Sheet<Vector, double> change;
};

class Survey : public Kept {
 public:
  /// The model's, which is made on first use.
  static const Survey& of(const Model& model);
  explicit Survey(const Model& model);

  [[nodiscard]] const std::vector<Plateau>& plateaus() const { return plateaus_; }
  /// Pure tension and the tip in compression.
  [[nodiscard]] const std::array<Outcome, 2>& tips() const { return tips_; }
  /// Whether any of the first points lies on each side of this N.
  [[nodiscard]] bool spans(double n) const { return least_n_ <= n && n <= greatest_n_; }

  /// Calls `visit` with each of the coarsest patches that the line passes near.
  template <class Visit>
  void near(const Line& line, Visit visit) const {
    const V3 origin = in_all_lanes(line.origin);
    const V3 way = in_all_lanes(line.way);
    for (std::size_t i = 0; i < balls_.size(); ++i) {
      const V3 offset = advance(balls_[i].centre, -1.0, origin);
      const V3 aside = advance(offset, -max(dot(offset, way), line.from), way);
      for (auto hits = (dot(aside, aside) <= balls_[i].square).mask(); hits != 0; hits &= hits - 1) {
        visit(roots_[i * lanes + static_cast<std::size_t>(std::countr_zero(hits))]);
      }
    }
  }

  /// The patch in two or four, and each of those once for each of its sheets. `chart` is a smooth one.
  [[nodiscard]] std::vector<Patch> divide(const Patch& patch, Chart& chart) const;
  /// The same, kept for later lines; or null, where that is not worth the memory.
  [[nodiscard]] const std::vector<Patch>* kept_parts(const Patch& patch, Chart& chart) const;

 private:
  /// A stress block's edge, which is where this material's strain is `1 - depth_ratio` of its greatest.
  struct Edge {
    std::size_t material = 0;
    bool balanced = false;
  };
  struct Balls {
    V3 centre;
    V square;  ///< Of the radius.
  };
  class Grid;

  void find_jumps();

  const Model* model_;
  std::vector<Plateau> plateaus_;
  std::vector<Edge> edges_;
  std::vector<Jump> jumps_;
  std::array<Outcome, 2> tips_;
  std::vector<Patch> roots_;
  std::vector<Balls> balls_;  ///< Around the roots.
  double least_n_ = unlimited;
  double greatest_n_ = -unlimited;
  mutable std::atomic<std::size_t> kept_{0};
};

}  // namespace rcsection::detail::RCSECTION_TARGET
