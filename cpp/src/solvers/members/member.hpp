// Second-order equilibrium of a pin-ended member, whose section is solved exactly at evenly spaced stations.
//
// The moment at a station is the first-order one plus N times the deflection. Deflections follow from curvatures by
// Numerov's rule, which is of fourth order:
//
//   -v[i-1] + 2 v[i] - v[i+1] = h^2 (k[i-1] + 10 k[i] + k[i+1]) / 12
//
// Each axis has its own length, and so its own h. Newton's method on all planes at once leads to a block-tridiagonal
// system, and the member is stable exactly if that system and every section's tangent are positive definite.
#pragma once

#include <array>
#include <optional>

#include "solvers/loading/minimiser.hpp"

namespace rcsection::detail::RCSECTION_TARGET {

/// With 15, Euler's load is off by 1e-5. They fill whole vectors but for one lane, and so does half of them.
inline constexpr std::size_t usual_stations = column_stations;
/// Where concrete cracks or spalls, the curvature all but jumps along the member. The usual stations would miss where,
/// and could give a limit load that is 4% too high. They are among these.
inline constexpr std::size_t many_stations = 16 * (usual_stations - 1) + 1;

/// A member's first-order loads, about the centroid.
struct MemberLoad {
  std::array<Vector, 2> ends;     ///< Both have the same N.
  std::array<double, 2> lengths;  ///< For bending under Mx, and under My.
};

template <std::size_t Stations>
class Member {
 public:
  template <class T>
  using AtStations = std::array<T, Stations>;

  /// A state of equilibrium under `factor` times the load.
  struct Deflected {
    double factor = 0;
    AtStations<Vector> planes = {};
    AtStations<Vector> rates = {};  ///< d(planes)/d(factor)
    double usage = 0;               ///< The greatest ratio of a strain to its limit, between the stations too.
    std::size_t critical = 0;
    Limit limit = Limit::none;  ///< The limit that is nearest at the critical station.
  };

  explicit Member(const Model& model);

  [[nodiscard]] const Model& model() const { return minimiser_.model(); }
  void set(const MemberLoad& load);

  /// A shape from which to start, in which all concrete is just compressed.
  [[nodiscard]] Deflected unloaded() const { return unloaded_; }
  /// A factor under which the strains would be moderate, if the member stayed straight and elastic.
  [[nodiscard]] double moderate_factor() const;
  /// The second-order forces at each station.
  [[nodiscard]] AtStations<Vector> forces(const Deflected& shape) const;

  /// `quick` gives up at the first iterate that is not stable. `patient` walks on from there, as a member that snaps
  /// would. `exact` is as `quick`, but converges to rounding.
  enum class Effort : std::uint8_t { quick, patient, exact };
  /// The stable state under this factor that is reached from `from`, setting out along its tangent; or nothing. It may
  /// exceed the strain limits.
  std::optional<Deflected> settle(const Deflected& from, double factor, Effort effort);

 private:
  static constexpr std::size_t last_station = Stations - 1;

  /// A symmetric matrix over the two curvatures.
  struct Block {
    double xx = 0;
    double xy = 0;
    double yy = 0;

    [[nodiscard]] bool is_positive() const { return xx > 0 && xx * yy > xy * xy; }
    [[nodiscard]] Block inverse() const {
      const double per = 1 / (xx * yy - xy * xy);
      return {yy * per, -xy * per, xx * per};
    }
    /// It acts on the last two numbers, and the first comes out as zero.
    Vector operator*(const Vector& v) const { return {0, xx * v[1] + xy * v[2], xy * v[1] + yy * v[2]}; }
  };
  /// A section's forces, and its tangent with N eliminated.
  struct Linear {
    Vector force;
    Vector coupling;  ///< One over the axial stiffness, and then the lever arms of that stiffness.
    Block compliance;

    /// The change of the plane that changes the forces by `wanted`.
    [[nodiscard]] Vector step(const Vector& wanted) const {
      const Vector bend = compliance * (wanted - wanted[0] * coupling);
      return {wanted[0] * coupling[0] - dot(coupling, bend), bend[1], bend[2]};
    }
  };
  /// See `factorise`.
  struct Factors {
    double n = 0;
    AtStations<Block> softened;
    AtStations<Block> per_pivot;
  };

  /// The stations that need solving: half of them if the load is symmetric about the middle. The member then buckles
  /// first in a symmetric mode, since any other holds its middle.
  [[nodiscard]] std::size_t distinct() const { return symmetric_ ? Stations / 2 + 1 : Stations; }
  /// The share of a station's equation that is taken: half at the middle of a symmetric member.
  [[nodiscard]] double share_at(std::size_t i) const { return symmetric_ && i + 1 == distinct() ? 0.5 : 1; }
  /// The greatest size of these planes.
  [[nodiscard]] double size_of(const AtStations<Vector>& planes) const;
  /// Returns whether every section is stable. The tangents of those that are not are made so.
  bool linearise(const AtStations<Vector>& planes, AtStations<Linear>& out);
  /// Factorises the member's tangent under the axial force `n`, and returns whether it is stable.
  bool factorise(const AtStations<Linear>& sections, double n, Factors& out) const;
  /// Turns residual forces into Newton's steps for the planes.
  void solve(const AtStations<Linear>& sections, const Factors& factors, AtStations<Vector>& residuals) const;
  /// Fills in the stations that are not `distinct`.
  void mirror(AtStations<Vector>& values) const;
  void measure_usage(Deflected& shape);

  Minimiser minimiser_;
  Integrator integrator_;
  Deflected unloaded_;
  Vector stiffness_;  ///< The diagonal of the unloaded section's tangent.
  AtStations<Vector> first_order_ = {};
  Vector spacing_;  ///< Zero, and the h of each axis.
  bool symmetric_ = false;
};

extern template class Member<usual_stations>;
extern template class Member<many_stations>;

}  // namespace rcsection::detail::RCSECTION_TARGET
