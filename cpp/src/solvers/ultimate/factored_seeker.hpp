// A quick search for the depth that carries an N, where phi can make the path meet it again.
//
// Newton's method finds a root. The solver then walks back from that root towards smaller depths, until it has shown
// that none of them carries the N. The nominal N only rises with depth, so the
// greatest phi times it bounds the factored N at all smaller depths. Most walks therefore take one step or two.
#pragma once

#include "solvers/ultimate/depth.hpp"
#include "solvers/ultimate/depth_guess.hpp"

namespace rcsection::detail::RCSECTION_TARGET {

class FactoredSeeker {
 public:
  static bool suits(const Model& model);

  explicit FactoredSeeker(const Model& model);
  Integrator& integrator() { return path.integrator(); }

  /// Begins the search. The path must already be aimed.
  void start(const Level& level, Mask valid);
  [[nodiscard]] bool is_busy() const { return any(seeking_ | walking_); }
  /// Reads the N that was integrated for `evaluation`, and puts the next plane to try into it. Once the seeker is no
  /// longer busy, that plane is the root's.
  void step();
  /// The state at the root, whose forces `evaluation` must hold. `settled` is set in the lanes where it is known to be
  /// the shallowest state with the level's N.
  Answer finish(Mask& settled) const;

  UltimatePath path;
  Evaluation evaluation;

 private:
  /// Whether N stays below the level between the walk's present point and its previous, deeper one.
  [[nodiscard]] Mask stays_below(const Axial& now) const;
  /// Whether a crest that no slope shows could reach the level between those two points.
  [[nodiscard]] Mask may_ripple(const Axial& now) const;
  /// The size of the slope of N, as a share of the slope that the fall of phi alone would give it.
  [[nodiscard]] V steepness(const Axial& at) const;
  /// The s of the walk's next point, or minus infinity where the walk is over.
  [[nodiscard]] V step_back(const Axial& now) const;
  void propose();

  double least_phi_ = 1;
  double most_phi_ = 1;
  int taken_ = 0;
  DepthSteps steps_;
  PathPlane at_;
  V n_;
  V s_;
  V root_;
  V after_s_;    ///< The s of the walk's previous point, which is deeper than the present one.
  Axial after_;  ///< The N at `after_s_`.
  Mask seeking_;
  Mask walking_;
  Mask proven_;
};

}  // namespace rcsection::detail::RCSECTION_TARGET
