// The proof of a pass: a state that has the very forces of the load, and keeps the strain limits.
//
// A stress block and a phi are defined only at the ultimate state. So both are held at what they are where the load's
// radial line next meets the surface. That leaves ordinary laws, under the load over phi, on either path.
#pragma once

#include "solvers/verdicts/settler.hpp"

namespace rcsection::detail::RCSECTION_TARGET {

/// A load about the centroid, and an ultimate plane against which it has this utilisation. With a block or a phi, that
/// must be the plane of its radial check.
struct Claim {
  Vector load;
  Vector plane;
  double utilisation = 0;
  bool carried = false;
};

class Witness {
 public:
  explicit Witness(const Model& model) : model_(&model), settler_(model) {}

  /// Sets `carried` on each claim. One short descent settles most.
  void decide_all(std::span<Claim> claims);
  /// Whether there is a state. With softening, the loading must also reach it.
  bool decide(const Claim& claim);

 private:
  struct Problem {
    V3 load;
    V3 start;
  };
  /// Holds the blocks, with their step spread by this share of the margin to the surface.
  Problem pose(std::span<const Claim> some, double blur);

  const Model* model_;
  Settler settler_;
};

}  // namespace rcsection::detail::RCSECTION_TARGET
