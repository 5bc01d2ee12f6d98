#include "solvers/crossings/patch.hpp"

#include <algorithm>
#include <cmath>

#include "solvers/scales.hpp"

namespace rcsection::detail::RCSECTION_TARGET {
namespace {

// A function is taken to stray beyond its nine values by this many times their bend. A parabola strays by a quarter of
// it, and a kink half-way between two points by all of it.
constexpr double stray = 1.5;
// The share of the parent's bend that counts against a patch. Where the surface is smooth, a quarter is its own.
constexpr double inherited_share = 0.125;
// Seen along a line, a patch is one-to-one if no step between its points differs from the chords by their whole length.
// The steps show about half of the greatest difference.
constexpr double most_distortion = 0.5;
// A box no thicker than this is a stretch of a ridge: every line through it meets the surface within `accepted_error`.
constexpr double ridge_thickness = accepted_error / 5;
// A patch that is this many times longer one way is divided that way alone. Else those at a tip would double for ever.
constexpr double elongated = 3;
// A chord is a good axis unless the points spread this many times farther than it.
constexpr double short_chord = 4;

/// The three points of each row, and then of each column.
constexpr std::array<std::array<std::size_t, 3>, 6> triples{
    {{0, 1, 2}, {3, 4, 5}, {6, 7, 8}, {0, 3, 6}, {1, 4, 7}, {2, 5, 8}}};

Vector across(const Vector& a, const Vector& unit) { return a - dot(a, unit) * unit; }

/// A unit vector at right angles to `first`, which may be zero: along the chord, or else towards the farthest offset.
Vector pick_axis(const Vector& chord, const NinePoints& offsets, const Vector& first) {
  Vector axis = across(chord, first);
  double square = short_chord * short_chord * dot(axis, axis);
  for (const Vector& offset : offsets) {
    const Vector rest = across(offset, first);
    if (dot(rest, rest) > square) std::tie(axis, square) = std::pair(rest, dot(rest, rest));
  }
  // Twice, for what the first left may be mere rounding.
  if (square > 0) axis = across((1 / norm(axis)) * axis, first);
  if (dot(axis, axis) < 0.5) axis = across(std::abs(first[0]) < 0.5 ? Vector(1, 0, 0) : Vector(0, 1, 0), first);
  return (1 / norm(axis)) * axis;
}

/// How far the steps in depth and in angle, together, differ from these.
double warp_of(const std::array<double, 9>& values, double in_depth, double in_angle) {
  std::array<double, 2> worst{};
  for (std::size_t i = 0; i < triples.size(); ++i) {
    const auto& [a, b, c] = triples[i];
    const double step = i < 3 ? in_angle : in_depth;
    worst[i / 3] =
        std::max({worst[i / 3], std::abs(values[b] - values[a] - step), std::abs(values[c] - values[b] - step)});
  }
  return worst[0] + worst[1];
}

}  // namespace

Span::Span(const std::array<double, 9>& values) : least(std::ranges::min(values)), most(std::ranges::max(values)) {
  for (const auto& [a, b, c] : triples) bend = std::max(bend, std::abs(values[b] - (values[a] + values[c]) / 2));
  least -= stray * bend;
  most += stray * bend;
}

void Patch::measure(const NinePoints& points, const Patch* parent) {
  middle = points[4];
  NinePoints offsets;
  for (std::size_t i = 0; i < points.size(); ++i) {
    offsets[i] = points[i] - middle;
    radius = std::max(radius, dot(offsets[i], offsets[i]));
  }
  radius = std::sqrt(radius);
  std::array<Vector, 2> chords;     // In angle, and in depth.
  std::array<double, 2> lengths{};  // Their squares, of the longest step.
  for (std::size_t i = 0; i < triples.size(); ++i) {
    const auto& [a, b, c] = triples[i];
    const std::array steps{points[b] - points[a], points[c] - points[b]};
    chords[i / 3] = chords[i / 3] + (1.0 / 6) * (steps[0] + steps[1]);
    lengths[i / 3] = std::max({lengths[i / 3], dot(steps[0], steps[0]), dot(steps[1], steps[1])});
  }
  const auto& [turning, deepening] = chords;
  halve = {elongated * elongated * lengths[1] >= lengths[0], elongated * elongated * lengths[0] >= lengths[1]};
  n_rises = deepening[0] >= 0;

  const std::size_t longer = dot(deepening, deepening) > dot(turning, turning) ? 1 : 0;
  axes[0] = pick_axis(chords[longer], offsets, {});
  axes[1] = pick_axis(chords[1 - longer], offsets, axes[0]);
  axes[2] = cross(axes[0], axes[1]);
  slide = {dot(deepening, axes[0]), dot(turning, axes[0])};
  const auto inherited = [&](const Vector& axis) {
    double sum = 0;
    for (std::size_t k = 0; k < 3 && parent != nullptr; ++k)
      sum += std::abs(dot(axis, parent->axes[k])) * parent->bend[k];
    return inherited_share * sum;
  };
  for (std::size_t k = 0; k < 3; ++k) {
    const Span span(project(offsets, axes[k]));
    // With no parent to vouch for it, a patch is given its own bend again.
    const double margin =
        (parent != nullptr ? inherited(axes[k]) : span.bend) + aimed_error * std::max(1.0, largest(middle));
    low[k] = span.least - margin;
    high[k] = span.most + margin;
    bend[k] = span.bend;
  }

  const Vector normal = cross(turning, deepening);
  const double area = norm(normal);
  warp.fill(unlimited);
  if (parent == nullptr || !(area > 0)) return;
  const Vector outward = (1 / area) * normal;
  duals = {(1 / area) * cross(outward, turning), (1 / area) * cross(deepening, outward), outward};
  for (std::size_t k = 0; k < 3; ++k) {
    warp[k] = warp_of(project(offsets, duals[k]), k == 0 ? 1 : 0, k == 1 ? 1 : 0) + inherited(duals[k]);
  }
}

void Patch::sweep(const Vector& shift) {
  for (std::size_t k = 0; k < 3; ++k) {
    const double along = dot(shift, axes[k]);
    (along < 0 ? low : high)[k] += along;
  }
}

bool Patch::may_cross(const Line& line) const {
  const Vector start = line.origin - middle;
  double from = line.from;
  double to = unlimited;
  for (std::size_t k = 3; k-- > 0;) {
    const double at = dot(start, axes[k]);
    const double per_rate = 1 / dot(line.way, axes[k]);
    const double a = (low[k] - at) * per_rate;
    const double b = (high[k] - at) * per_rate;
    from = std::max(from, std::min(a, b));
    to = std::min(to, std::max(a, b));
  }
  return from <= to && from < unlimited && to > -unlimited;
}

std::optional<Aim> Patch::aim_at(const Line& line) const {
  if (several_sheets) return {};
  Aim aim;
  const double facing = dot(duals[2], line.way);
  double distortion = 0;
  for (std::size_t k = 0; k < 2 && distortion < most_distortion; ++k) {
    const double slant = dot(duals[k], line.way) / facing;
    aim.correction[k] = slant * duals[2] - duals[k];
    const double own = warp[k] + warp[2] * std::abs(slant);
    distortion = own < most_distortion ? std::max(distortion, own) : unlimited;
  }
  if (distortion < most_distortion) {
    aim.sense = facing > 0 ? Sense::leaving : Sense::entering;
  } else if (std::max({high[1], -low[1], high[2], -low[2]}) < ridge_thickness * std::max(1.0, largest(middle))) {
    // Many places give the same point, and the shortest step to one of them will do.
    const Vector seen = across(axes[0], line.way);
    const double square = dot(seen, seen) * (slide[0] * slide[0] + slide[1] * slide[1]);
    for (std::size_t k = 0; k < 2; ++k) aim.correction[k] = (square > 0 ? -slide[k] / square : 0) * seen;
  } else {
    return {};
  }
  for (std::size_t k = 0; k < 2; ++k) aim.place[k] = dot(aim.correction[k], middle - line.origin);
  return aim;
}

}  // namespace rcsection::detail::RCSECTION_TARGET
