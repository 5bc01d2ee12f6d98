// The origin of radial checks, on a prestressed section.
#include "solvers/ultimate/depth.hpp"
#include "solvers/verdicts/settler.hpp"

namespace rcsection::detail::RCSECTION_TARGET {
namespace {

// The middle of a contour is the mean of this many of its points.
constexpr int angles_around = 8;

Vector middle_of_surface(const Model& model) {
  UltimatePath path(model);
  const Level level(model, model.compression[0] - force_scale(model) / 2);
  Vector sum;
  for (int i = 0; i < angles_around; ++i) {
    path.aim(from_degrees(360.0 * i / angles_around));
    sum = sum + in_lane(carry(path, level, Mask(true)).force, 0);
  }
  return (1.0 / angles_around) * sum;
}

/// Whether the load is inside the surface, judged by a line through it at an odd angle, which meets no ridge or tip.
bool is_enclosed(const Model& model, const Vector& load) {
  const Crossings found = Cutter(model).crossings({model, load, {1, 0.113 * model.reach, 0.047 * model.reach}});
  return 2 * std::ranges::count_if(found.all, &Crossing::enters) < std::ssize(found.all);
}

Vector find_origin(const Model& model) {
  const V3 zero{0.0, 0.0, 0.0};
  if (model.traits.blocks ? is_enclosed(model, {}) : any(Settler(model).finds_state(zero, zero, many_iterations)))
    return {};
  const Vector middle = middle_of_surface(model);
  return is_enclosed(model, middle) ? middle : Vector(nan, nan, nan);
}

}  // namespace

Vector origin_of(const Model& model) {
  if (!model.traits.prestressed || !model.has_surface()) return {};
  const auto make = [&] { return std::make_unique<Forces>(find_origin(model).at); };
  return Vector(model.origins[lanes / max_lanes].get(make));
}

}  // namespace rcsection::detail::RCSECTION_TARGET
