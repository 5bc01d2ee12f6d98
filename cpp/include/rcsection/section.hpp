// A section and its analyses. Angles are in degrees: na_angle = atan2(ky, kx), moment_angle = atan2(My, Mx).
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <span>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include "rcsection/description.hpp"
#include "rcsection/results.hpp"

namespace rcsection {

namespace detail {
class Engine;
class Family;
struct Analysis;
struct Column;
}  // namespace detail

struct Options {
  Method method = {};
  /// The most threads to use. 0 takes the cores that the process may use, capped by a container's CPU quota and by
  /// OMP_NUM_THREADS. Results do not depend on it.
  unsigned threads = 0;
  /// Polled on the calling thread, every 50 ms of a long call. When it returns true, the call throws Cancelled.
  std::function<bool()> cancelled = {};
  /// For capacities, contours, surfaces and checks: with a law that softens, take the greatest load that the section
  /// reaches, and not the state at crushing.
  bool peak = false;
  /// For contours and surfaces: choose the angles so that the points spread evenly along each contour.
  bool even = false;
};

struct Cancelled : std::runtime_error {
  Cancelled() : std::runtime_error("cancelled") {}
};

/// Which direction an analysis holds fixed.
enum class Angle : std::uint8_t { neutral_axis, moment };

/// What `check` scales: the whole load, or its moments. Where prestress puts zero load outside the surface, the whole
/// load is scaled about the middle of the surface.
enum class LoadPath : std::uint8_t { radial, constant_n };

/// The points of a moment-curvature curve, and where it ends if that is before the ultimate plane.
struct CurveSpan {
  std::size_t points = 50;
  double max_curvature = unlimited;
  double strength_loss = unlimited;  ///< A share of the peak moment, such as 0.2.
};

/// A slender member. In a pair, the first value is for bending under Mx.
struct SlenderColumn {
  double lx = 0;  ///< The effective length for bending under Mx. Both lengths must be above zero.
  double ly = 0;
  double creep = 0;  ///< Every strain of the concrete's law is multiplied by 1 plus this.
  /// An eccentricity. It is tried about one of the section's own axes at a time, with either sign; and in a round
  /// section about x and y and along the moment too.
  double imperfection = 0;
  double inclination = 0;  ///< It adds this times half the effective length to the imperfection.
  /// Where it sways, it is checked under each end's moment throughout. Elsewhere the moment is linear between the ends.
  std::array<bool, 2> sways = {};
};

/// The verdicts that a search for the least steel goes by, if they are not those of `Section::check`.
struct SteelVerdicts {
  std::size_t cases = 0;
  /// From a factor on the steel's area and the indices of some cases, the utilisation of each.
  std::function<std::vector<double>(double, std::span<const std::size_t>)> utilisations;
  double tolerance = 1e-4;  ///< The share to which the factor is found.
};

/// Immutable, cheap to copy and safe to share between threads.
///
/// A bad model or argument throws std::invalid_argument, which names the part and the cause. A case without an answer
/// does not throw: its State holds NaN and a status. Where a method takes two lists of arguments, either may hold a
/// single value, which then serves for every case. Floating-point traps must be off, as they are by default.
class Section {
 public:
  explicit Section(Description description);
  /// There is no move, which would leave a section empty.
  Section(const Section&) = default;
  Section& operator=(const Section&) = default;
  ~Section() = default;

  [[nodiscard]] Point reference() const;
  [[nodiscard]] double steel_area() const;
  /// Whether a law's stress falls anywhere, so that the greatest load may come before crushing.
  [[nodiscard]] bool softens() const;
  /// Whether it has no axes of its own, so that an imperfection is also tried along the moment.
  [[nodiscard]] bool is_round() const;
  [[nodiscard]] Properties gross_properties() const;
  /// Uncracked, with each part weighted by its modulus over that of the first concrete. By default each law has its
  /// own.
  [[nodiscard]] Properties transformed_properties(double concrete_modulus = unlimited) const;
  /// In the order of the description. Smeared steel is not among them.
  [[nodiscard]] std::vector<PlacedBar> bars() const;
  /// N in pure tension and at uniform ultimate compression, or at the caps of a strength reduction.
  [[nodiscard]] std::pair<double, double> axial_range() const;

  [[nodiscard]] std::vector<Forces> forces(std::span<const Plane> planes, const Options& options = {}) const;
  /// The forces with their tangent, in one pass.
  [[nodiscard]] std::vector<Response> response(std::span<const Plane> planes, const Options& options = {}) const;
  /// As `response`, with each plane on a section of its own, as at the integration points of a frame.
  [[nodiscard]] static std::vector<Response> responses(std::span<const Section* const> sections,
                                                       std::span<const Plane> planes, const Options& options = {});
  [[nodiscard]] std::vector<State> ultimate(std::span<const double> depth, std::span<const double> na_angle,
                                            const Options& options = {}) const;
  [[nodiscard]] std::vector<State> capacity(std::span<const double> n, std::span<const double> angle, Angle fixed,
                                            const Options& options = {}) const;
  /// For each N, the capacities at so many equal steps of the neutral axis's angle, from 0.
  [[nodiscard]] std::vector<State> contour(std::span<const double> n, std::size_t angles,
                                           const Options& options = {}) const;
  /// The contours at equal steps of N over the axial range, both ends included.
  [[nodiscard]] std::vector<State> surface(std::size_t levels, std::size_t angles, const Options& options = {}) const;
  /// For each direction of moment, a closed N-M curve of 2*levels states: up the side of greater moment at equal steps
  /// of N, and down the other.
  [[nodiscard]] std::vector<State> diagram(std::span<const double> moment_angle, std::size_t levels,
                                           const Options& options = {}) const;
  /// The states in which the linear, uncracked section reaches the tension `fct`, which is given positive. The moduli
  /// are those of `transformed_properties`.
  [[nodiscard]] std::vector<State> cracking_moment(std::span<const double> n, std::span<const double> angle,
                                                   Angle fixed, double fct, double concrete_modulus = unlimited,
                                                   const Options& options = {}) const;

  [[nodiscard]] std::vector<Check> check(std::span<const Forces> loads, LoadPath path = LoadPath::radial,
                                         const Options& options = {}) const;
  [[nodiscard]] std::vector<State> equilibrium(std::span<const Forces> loads, const Options& options = {}) const;
  /// A strength reduction is not applied.
  [[nodiscard]] std::vector<MomentCurvature> moment_curvature(std::span<const double> n, std::span<const double> angle,
                                                              Angle fixed, const CurveSpan& span = {},
                                                              const Options& options = {}) const;
  /// The least factor on the steel's area with which every load passes, up to `max_ratio` of the gross area. `chosen`
  /// holds the indices of the description's steel to scale; if it is empty, all of it is. All the steel together makes
  /// at least `min_ratio` of the gross area.
  [[nodiscard]] RequiredSteel required_steel(std::span<const Forces> loads, std::span<const std::size_t> chosen = {},
                                             LoadPath path = LoadPath::radial, double max_ratio = 0.2,
                                             const Options& options = {}, double min_ratio = 0) const;
  [[nodiscard]] RequiredSteel required_steel(const SteelVerdicts& verdicts, std::span<const std::size_t> chosen,
                                             double max_ratio, double min_ratio) const;

  /// From the most compressed concrete fibre to the neutral axis.
  [[nodiscard]] std::vector<double> depths(std::span<const Plane> planes) const;
  /// For each plane, a value for each of `bars()`. The strain includes the prestrain.
  [[nodiscard]] std::vector<double> bar_strains(std::span<const Plane> planes) const;
  [[nodiscard]] std::vector<double> bar_stresses(std::span<const Plane> planes) const;
  /// For each plane, the regions' stress at each point in drawing coordinates; NaN outside them.
  [[nodiscard]] std::vector<double> point_stresses(std::span<const Plane> planes, std::span<const Point> points) const;

  /// Second-order equilibrium, for any law but a stress block. Each end is checked as a section too. Under a strength
  /// reduction, the limit load is multiplied by its least phi, and keeps to its `growth_limit`.
  [[nodiscard]] std::vector<ColumnCheck> check_column(const SlenderColumn& column, std::span<const EndLoads> loads,
                                                      const Options& options = {}) const;
  /// For each load, the states at `column_stations` sections under it, or else at its limit. The imperfection is not
  /// added, so pass a check's `analysed`.
  [[nodiscard]] std::vector<State> column_states(const SlenderColumn& column, std::span<const EndLoads> loads,
                                                 const Options& options = {}) const;

  // The two below serve the project's own bindings, which keep their own arrays. Their types are not installed.

  /// What every analysis above comes down to. `out` has room for the results of `count` cases.
  void run(const detail::Analysis& analysis, std::span<const detail::Column> arguments, std::size_t count, void* out,
           const Options& options) const;
  /// The rough time for one case by the exact method, in nanoseconds.
  [[nodiscard]] double cost(const detail::Analysis& analysis) const;

 private:
  friend class detail::Family;
  explicit Section(std::shared_ptr<const detail::Engine> engine) : engine_(std::move(engine)) {}

  std::shared_ptr<const detail::Engine> engine_;
};

}  // namespace rcsection
