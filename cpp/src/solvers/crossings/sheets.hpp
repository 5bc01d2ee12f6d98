// Which other sheets of a stress block's surface a line may cross, close to one crossing of it.
#pragma once

#include <optional>
#include <vector>

#include "solvers/crossings/patch.hpp"

namespace rcsection::detail::RCSECTION_TARGET {

/// How a crossing moves when a nominal force is added to the surface. It moves in s, and it turns while s keeps pace.
struct Drift {
  V3 force;                    ///< Of the crossing itself,
  V phi;                       ///< and its factor.
  std::array<V3, 2> by_force;  ///< In s, and in radians.
  V pace;                      ///< The s for each radian.
  V3 by_balanced;              ///< The nominal force that has the same effect as a unit more of the balanced N.
};

class NearSheets {
 public:
  NearSheets(const Model& model, const Jumps& jumps) : jumps_(&jumps), smooth_(model, true) {}

  /// Near the state at `s`, in each active lane.
  void find(const UltimatePath& path, V s, const Drift& drift, Mask active);
  /// What the bars displace in that state.
  [[nodiscard]] Vector own(std::size_t lane) const { return in_lane(own_.force, lane); }
  /// The same on each other sheet; or nothing, if they are too many, differ in phi or cannot be foreseen.
  [[nodiscard]] std::optional<std::vector<Vector>> others(std::size_t lane) const;

 private:
  /// Pairs are for the two ways of a Drift.
  struct Bar {
    V3 change;               ///< Of the forces, if the block's edge passed it.
    std::array<V, 2> shift;  ///< Of the crossing, then.
    V gap;                   ///< To that edge.
    std::array<V, 2> rate;   ///< At which the gap closes.
    V widest_turn;           ///< That may count towards closing it.
    Mask open;               ///< It has not been ruled out.
    bool balanced;           ///< It is passed in the balanced state, and changes phi.
  };
  /// Of the sums of any shifts.
  struct Range {
    void include(const Bar& bar, Mask where);
    std::array<V, 2> low{0.0, 0.0};
    std::array<V, 2> high{0.0, 0.0};
  };

  /// Lists the bars of one edge.
  void add_bars(const UltimatePath& path, std::size_t edge, V s, const Drift& drift, Mask active);
  /// Whether the surface, this far round from the state, is about as far off the line as the drift says.
  Mask bears_out(const UltimatePath& path, V s, const Drift& drift, V turn);

  const Jumps* jumps_;
  UltimatePath smooth_;
  Sheet<V3, V> own_;
  Mask unforeseen_{false};
  std::vector<Bar> bars_;
};

}  // namespace rcsection::detail::RCSECTION_TARGET
