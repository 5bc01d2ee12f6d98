#include "solvers/crossings/chart.hpp"

#include <algorithm>

namespace rcsection::detail::RCSECTION_TARGET {
namespace {

// A plateau that begins exactly at a strain limit makes terms cancel. What is left below this is rounding.
constexpr double cancelled = 1e-9;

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
                    std::max(0.0, law.settled_in_tension() - group.prestrain),
                    std::max(0.0, law.settled_in_compression() + group.prestrain)};
    if (model.factoring && group.role == Group::Role::steel) {
      plateau.tension = std::max(plateau.tension, model.factoring->by_strain.back().strain);
    }
    // A block on a grid, and a code's straight line to its squash load, change up to the very end.
    if (model.factoring && model.factoring->straight_to) {
      plateau.compression = unlimited;
    } else if (law.is_block() && !has_grid(group)) {
      plateau.block = law.pieces.front().shape;
    }
    plateaus.push_back(std::move(plateau));
  }
  return plateaus;
}

Chart::Chart(const Model& model, const std::vector<Plateau>& plateaus, bool smooth)
    : path_(model, smooth),
      plateaus_(&plateaus),
      whiten_(model.gross),
      per_scale_(1 / force_scale(model)),
      gridded_(std::ranges::any_of(model.groups, has_grid)) {}

void Chart::aim(V angle) {
  const Direction whitened = from_degrees(angle);
  const V3 curvature = whiten_(V3{0.0, whitened.c, whitened.s});
  const V inverse = 1.0 / sqrt(dot(curvature, curvature));
  path_.aim({curvature[1] * inverse, curvature[2] * inverse});
  ends_known_ = false;
}

// At a level l above the top, the strain is s + m*l over the largest ratio s*a + m*b. It is beyond a plateau's strain
// if it is so for each ratio alone, and each of those conditions is linear in s and m.
void Chart::find_ends() {
  first_ = 1.0;
  last_ = -1.0;
  for (const Plateau& plateau : *plateaus_) {
    Extent extent;
    find_levels(extent, plateau.outline, path_.integrator().direction());
    const V top = path_.above_top(extent.top);
    const V bottom = path_.above_top(extent.bottom);
    const auto include = [&](V a, V b) {
      const double pulled = plateau.tension;
      const double pushed = plateau.compression;
      first_ = pulled == unlimited ? V(-1.0) : min(first_, zero_of(1.0 + pulled * a, top + pulled * b, -1));
      if (plateau.block > 0) return;
      last_ = pushed == unlimited ? V(1.0) : max(last_, zero_of(1.0 - pushed * a, bottom - pushed * b, 1));
    };
    include(0.0, 1 / path_.model().traits.steepest);
    for (const UltimatePath::Ratio& ratio : path_.ratios()) include(ratio.a, ratio.b);
    if (plateau.block > 0) last_ = max(last_, zero_of(plateau.block, bottom - (1 - plateau.block) * top, 1));
  }
  first_ = min(first_, gridded_ ? decompression / 2 : 0.0);
  last_ = max(last_, decompression);
  ends_known_ = true;
}

V Chart::s_at(V depth) {
  const Mask pulled = depth < 0.0;
  const Mask pushed = depth > decompression;
  if (!gridded_ && none(pulled | pushed)) return depth;
  if (!ends_known_) find_ends();
  const V shift = max(first_, 0.0);
  const V bent = depth + shift * (1.0 - depth * (1 / decompression));
  const V share = (depth - decompression) * (1 / (1 - decompression));
  return select(pulled, shift - depth * min(first_, 0.0),
                select(pushed, decompression + share * (last_ - decompression), bent));
}

}  // namespace rcsection::detail::RCSECTION_TARGET
