#include "solvers/loading/trace.hpp"

#include <algorithm>
#include <cmath>

namespace rcsection::detail::RCSECTION_TARGET {
namespace {

// A moment whose cosine with the curvature is within this of zero counts as positive, so that rounding does not choose
// its sign. MomentCurvature in Python has the same rule.
constexpr double right_angle = 1e-9;
// The whitened moment of an imperfect trace about each free curvature, as a share of the axial range. The two differ,
// so that they do not keep the symmetry of a diagonal.
constexpr std::array imperfections{4e-9, 1e-8};

}  // namespace

Loading Loading::along(const Whitening& whiten, const Vector& base, const Vector& direction) {
  const double size = largest(direction);
  const Vector tame(direction[0] / size, direction[1] / size, direction[2] / size);
  const double length = norm(whiten(tame));
  const Vector way = (1 / length) * whiten(tame);
  // The last freedom bends across the moment. In a symmetric case, that alone would break the symmetry.
  const double moment = std::hypot(way[1], way[2]);
  const Vector across = moment > 0 ? Vector(0, -way[2] / moment, way[1] / moment) : Vector(0, 0, 1);
  return {base, (1 / length) * tame, whiten(way), {whiten(cross(way, across)), whiten(across)}};
}

Loading Loading::bending(const Minimiser& minimiser, const Vector& base, const Vector& curvature) {
  const double size = minimiser.size_of(curvature);
  return {base, size * curvature, (1 / size) * curvature, {Vector(1, 0, 0)}, {}, true};
}

double Loading::load(const Vector& force) const {
  const Vector added = force - base;
  if (!by_size) return dot(imposed, added);
  const double size = std::hypot(added[1], added[2]);
  return dot(imposed, added) < -right_angle * size * norm(imposed) ? -size : size;
}

Trace Trace::towards(const Whitening& whiten, const Outcome& start, const Vector& from, const Vector& to) {
  const Loading loading = Loading::along(whiten, from, to == from ? Vector(1, 0, 0) : to - from);
  return {.loading = loading, .start = start, .goal = loading.load(to)};
}

std::size_t Trace::peak() const {
  const auto highest = std::ranges::max_element(stations.rbegin(), stations.rend(), {}, &Station::load);
  return static_cast<std::size_t>(stations.rend() - highest) - 1;
}

std::optional<Trace> Trace::imperfect(const Minimiser& minimiser) const {
  if (std::ranges::none_of(stations, &Station::buckles)) return {};
  Trace twin{.loading = loading, .start = start, .goal = goal};
  for (std::size_t k = 0; k < 2; ++k) {
    const Vector moment(0, loading.free[k][1], loading.free[k][2]);
    const double size = norm(minimiser.whitening()(moment)) / force_scale(minimiser.model());
    if (size > 0) twin.loading.base = twin.loading.base + (imperfections[k] / size) * moment;
  }
  return twin;
}

}  // namespace rcsection::detail::RCSECTION_TARGET
