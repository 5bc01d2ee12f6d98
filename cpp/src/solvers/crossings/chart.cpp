#include "solvers/crossings/chart.hpp"

#include "integrators/narrowing.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace rcsection::detail::RCSECTION_TARGET {
namespace {

// A plateau that begins exactly at a strain limit makes the terms in `zero_of` cancel. A remainder below this is
// rounding.
constexpr double cancelled = 1e-9;

// A side of a hull is a face if its whitened length is at least this, in radii of gyration.
constexpr double long_side = 0.5;
// So is a shorter side of the concrete's hull, such as a slab's edge, if the hull turns by at least this at both its
// ends, in whitened degrees. Other short sides together make a smooth curve.
constexpr double sharp_turn = 20;
// Faces whose whitened angles differ by less than this, in degrees, count as one.
constexpr double least_gap = 0.01;
// The greatest gap between two neighbouring angles of `telling_angles`, in degrees.
constexpr double greatest_gap = 22.51;

// Concrete that cracks carries tension in a narrow band beside the neutral axis. A side lies within that band only at
// angles close to its own, where the surface has a bump. So these angles to either side of it, in degrees, tell too.
constexpr std::array crack_offsets{0.03, 0.15, 0.8, 4.0};

// Two bounds on the s of the knots, so that no stretch of the chart shrinks to nothing except at a tip. Farther from a
// tip, whatever is not at rest contributes enough to the forces for the patches to resolve it.
// The s of the second knot stays within this distance of zero.
constexpr double latest_start = 0.1;
// The s of the last two knots is at least this.
constexpr double earliest_rest = 0.55;

bool has_grid(const Group& group) { return group.grid.cell.x > 0; }

Outline outline_of_cells(const Group& group) {
  Outline outline;
  for (const Fibre& cell : group.fibres) outline.push_back({cell.at});
  for (const Run& run : group.grid.runs) {
    const Point along{group.grid.cell.x * static_cast<double>(run.count - 1), 0};
    outline.insert(outline.end(), {{run.first}, {run.first + along}});
  }
  keep_hull(outline);
  return outline;
}

/// Whether nothing takes tension but bars that lie on one line.
bool has_one_row(const std::vector<Plateau>& plateaus, double tolerance) {
  Outline steel;
  for (const Plateau& plateau : plateaus) {
    if (plateau.region && plateau.tension > 0) return false;
    if (!plateau.region) steel.insert(steel.end(), plateau.outline.begin(), plateau.outline.end());
  }
  if (steel.empty()) return false;
  const auto offset = [&](const Disc& p) { return p.centre - steel.front().centre; };
  const Point row =
      offset(std::ranges::max(steel, {}, [&](const Disc& p) { return detail::dot(offset(p), offset(p)); }));
  const double most = tolerance * std::hypot(row.x, row.y);
  return std::ranges::all_of(
      steel, [&](const Disc& p) { return p.radius == 0 && std::abs(detail::cross(offset(p), row)) <= most; });
}

/// The whitened angles of the curvature at which a face of this hull lies along the neutral axis.
std::vector<double> face_angles(Outline hull, const Whitening& whiten, double least_turn) {
  std::erase_if(hull, [](const Disc& p) { return p.radius > 0; });
  Point middle;
  for (const Disc& corner : hull) middle = middle + (1.0 / static_cast<double>(hull.size())) * corner.centre;
  std::ranges::sort(hull, {}, [&](const Disc& p) { return std::atan2(p.centre.y - middle.y, p.centre.x - middle.x); });
  const auto side = [&](std::size_t i) {
    const Point along = hull[(i + 1) % hull.size()].centre - hull[i % hull.size()].centre;
    return whiten(Vector(0, along.y, along.x));
  };
  const auto normal = [&](std::size_t i) { return std::atan2(side(i)[1], -side(i)[2]) * (180 / std::numbers::pi); };
  const auto turn_after = [&](std::size_t i) { return std::abs(std::remainder(normal(i + 1) - normal(i), 360)); };
  std::vector<double> angles;
  for (std::size_t i = 0; i < hull.size(); ++i) {
    if (norm(side(i)) >= long_side || std::min(turn_after(i + hull.size() - 1), turn_after(i)) >= least_turn)
      angles.push_back(normal(i));
  }
  return angles;
}

/// These rising angles, and between each two the `crack_offsets` from both, as far as there is room.
std::vector<double> with_crack_offsets(const std::vector<double>& sides) {
  std::vector<double> all = sides;
  for (std::size_t i = 1; i < sides.size(); ++i) {
    for (const double offset : crack_offsets) {
      if (3 * offset < sides[i] - sides[i - 1]) all.insert(all.end(), {sides[i - 1] + offset, sides[i] - offset});
    }
  }
  std::ranges::sort(all);
  return all;
}

/// The s at which s*a + (1 - |s|)*b rises through zero. `tip` is the end of the path from which the caller comes:
/// that end is returned where a is negative, and the other where the function is zero throughout.
V zero_of(V a, V b, double tip) {
  const V size = max(a, 0.0) + abs(b);
  return select(a < -cancelled, tip, select(size < cancelled, -tip, -b / size));
}

}  // namespace

std::vector<Plateau> plateaus_of(const Model& model) {
  std::vector<Plateau> plateaus;
  for (const Group& group : model.groups) {
    if (group.role == Group::Role::displaced) continue;
    const Curve& law = model.materials[group.material].curve;
    const bool cells = has_grid(group) && !law.is_block();
    Plateau plateau{cells ? outline_of_cells(group) : outline_of(group, model.tolerance),
                    std::max(0.0, law.settled_in_tension() - group.prestrain + group.spread),
                    std::max(0.0, law.settled_in_compression() + group.prestrain + group.spread)};
    plateau.region = group.role == Group::Role::region;
    // A row of bars whose stress changes until they break is at rest at only one angle, which would tear the chart.
    if (law.settled_in_tension() >= law.eps_u && plateau.outline.size() > 1) plateau.tension = unlimited;
    // Nor is steel at rest if it breaks before phi has stopped changing.
    if (model.factoring && law.eps_u - group.prestrain < model.factoring->by_strain.back().strain)
      plateau.tension = unlimited;
    // A block on a grid, and a code's straight line to its squash load, change up to the very end.
    if (model.factoring && model.factoring->straight_to) {
      plateau.compression = unlimited;
    } else if (law.is_block() && !has_grid(group)) {
      plateau.block = law.pieces.front().shape * (law.narrowing > 0 ? top_slice : 1);
    }
    plateaus.push_back(std::move(plateau));
  }
  // With no concrete compressed, a single row of bars has one freedom, and all its states occur at s = 0 as well.
  if (has_one_row(plateaus, aimed_error * model.reach)) {
    for (Plateau& plateau : plateaus) plateau.earliest = 0;
  }
  return plateaus;
}

std::vector<double> telling_angles(const Model& model, const std::vector<Plateau>& plateaus) {
  const Whitening whiten(model.gross);
  std::vector<double> sides;
  const auto add_faces = [&](const Outline& hull, double least_turn) {
    for (const double normal : face_angles(hull, whiten, least_turn)) {
      const auto is_near = [&](double other) { return std::abs(std::remainder(other - normal, 180)) < least_gap; };
      if (std::ranges::none_of(sides, is_near)) sides.push_back(normal < 0 ? normal + 180 : normal);
    }
  };
  add_faces(model.outlines.front(), sharp_turn);
  for (const Plateau& plateau : plateaus) add_faces(plateau.outline, unlimited);
  if (sides.empty()) sides.push_back(0);
  std::ranges::sort(sides);
  for (std::size_t i = 0, count = sides.size(); i <= count; ++i) sides.push_back(sides[i] + 180);
  if (model.traits.softens_in_tension) sides = with_crack_offsets(sides);
  std::vector<double> angles{sides.front()};
  for (std::size_t i = 1; i < sides.size(); ++i) {
    const int steps = static_cast<int>(std::ceil((sides[i] - sides[i - 1]) / greatest_gap));
    for (int step = 1; step <= steps; ++step) angles.push_back(std::lerp(sides[i - 1], sides[i], 1.0 * step / steps));
  }
  return angles;
}

Chart::Chart(const Model& model, const std::vector<Plateau>& plateaus, bool smooth)
    : path_(model, smooth), plateaus_(&plateaus), whiten_(model.gross), per_scale_(1 / force_scale(model)) {}

void Chart::aim(V angle) {
  path_.aim(direction_of(from_degrees(angle), per_whitened_));
  knots_known_ = false;
}

// At l heights above the top, the strain is s + m*l divided by the largest ratio s*a + m*b. That strain lies beyond a
// plateau's strain if it does so with each of the ratios alone, and each of those conditions is linear in s and m.
void Chart::find_knots() {
  // For the bars and for the regions: the s at which they leave pure tension, and at which they come to rest.
  std::array<V, 2> firsts{1.0, 1.0};
  std::array<V, 2> lasts{-1.0, -1.0};
  for (const Plateau& plateau : *plateaus_) {
    V& first = firsts[plateau.region ? 1 : 0];
    V& last = lasts[plateau.region ? 1 : 0];
    Extent extent;
    find_levels(extent, plateau.outline, path_.integrator().direction());
    const V top = path_.above_top(extent.top);
    const V bottom = path_.above_top(extent.bottom);
    const auto include = [&](V a, V b) {
      const double pulled = plateau.tension;
      const double pushed = plateau.compression;
      first = pulled == unlimited ? V(-1.0) : min(first, zero_of(1.0 + pulled * a, top + pulled * b, -1));
      if (plateau.block > 0) return;
      last = pushed == unlimited ? V(1.0) : max(last, zero_of(1.0 - pushed * a, bottom - pushed * b, 1));
    };
    include(0.0, 1 / path_.model().traits.steepest);
    for (const UltimatePath::Ratio& ratio : path_.ratios()) include(ratio.a, ratio.b);
    first = max(first, plateau.earliest);
    if (plateau.block > 0) last = max(last, zero_of(plateau.block, bottom - (1 - plateau.block) * top, 1));
  }
  knots_ = {min(min(firsts[0], firsts[1]), latest_start),
            clamp(max(firsts[0], firsts[1]), -latest_start, latest_start),
            depth_knots[2],
            depth_knots[3],
            max(min(lasts[0], lasts[1]), earliest_rest),
            max(max(lasts[0], lasts[1]), earliest_rest)};
  knots_known_ = true;
}

V3 Chart::point_at(V depth, const Sheet<Vector, double>& sheet) {
  return charted(path_.on_sheet(s_at(depth), {in_all_lanes(sheet.force), sheet.balanced}));
}

Tangents Chart::tangents_at(V depth, const Sheet<Vector, double>& sheet) {
  const V s = s_at(depth);
  const PathPlane at = path_.plane(s);
  Response response = path_.integrator().integrate<Need::all>(at.e0, at.k, at.per_k, false);
  response.force = advance(response.force, 1.0, in_all_lanes(sheet.force));
  return charted(path_.tangents(s, at, response, sheet.balanced));
}

V Chart::s_at(V depth) {
  const Mask middle = (depth >= depth_knots[2]) & (depth <= depth_knots[3]);
  if (none(~middle)) return depth;
  if (!knots_known_) find_knots();
  V s = knots_[0];
  for (std::size_t i = 1; i < knots_.size(); ++i) {
    const V share = (depth - depth_knots[i - 1]) * (1 / (depth_knots[i] - depth_knots[i - 1]));
    s = select(share > 0.0, (1.0 - share) * knots_[i - 1] + share * knots_[i], s);
  }
  return select(middle, depth, s);
}

}  // namespace rcsection::detail::RCSECTION_TARGET
