#include "model/audit.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <sstream>

#include "errors.hpp"
#include "geometry/shapes.hpp"
#include "model/model.hpp"

namespace rcsection::detail {
namespace {

// Bars that touch one another or a face are sound, even with rounded coordinates. So only this share of a radius
// counts.
constexpr double solid_share = 0.98;

// The least cover is at most this share of the side of a square with the section's area.
constexpr double greatest_cover_share = 0.025;

/// Points that are given by area often stand for whole layers, if they are one or two, or lie one above another. Half
/// of their radius then counts.
bool is_lumped(const Steel& steel, const std::vector<Bar>& bars) {
  const auto is_stacked = [&](const Bar& bar) { return bar.at.x == bars.front().at.x; };
  return steel.layout == Steel::Layout::points && !steel.diameters &&
         (bars.size() <= 2 || std::ranges::all_of(bars, is_stacked));
}

bool protrudes(const Regions& regions, const Disc& bar) {
  const auto holds = [&](const Area& area) { return locate(area, bar.centre, bar.radius) == Place::inside; };
  if (std::ranges::any_of(regions.areas, holds)) return false;
  const Area disc{{}, {bar}};  // It may yet lie across the joint of two regions.
  double covered = 0;
  for (const Area& area : regions.areas) covered += shared_area(area, disc);
  return covered < 0.999 * std::numbers::pi * bar.radius * bar.radius;
}

void note(Finding& finding, Point at) {
  if (finding.count++ == 0) finding.at = at;
}

/// Sweeps along a slanting direction, to which no drawn row of bars is likely to be square.
Finding find_overlaps(std::vector<Disc>& bars) {
  const auto along = [](const Disc& bar) { return dot(bar.centre, {0.7314, 0.6819}); };
  std::ranges::sort(bars, {}, [&](const Disc& bar) { return along(bar) - bar.radius; });
  Finding finding;
  for (auto bar = bars.begin(); bar != bars.end(); ++bar) {
    const double end = along(*bar) + bar->radius;
    for (auto other = bar + 1; other != bars.end() && along(*other) - other->radius < end; ++other) {
      const Point gap = other->centre - bar->centre;
      if (dot(gap, gap) >= (bar->radius + other->radius) * (bar->radius + other->radius)) continue;
      note(finding, bar->centre);
      break;
    }
  }
  return finding;
}

}  // namespace

Audit audit(const Description& description, double least_cover) {
  const Regions regions = place_regions(description);
  Audit result;
  for (const Area& area : regions.areas) result.gross += moments_of(area).area;
  const double cover = std::min(least_cover, greatest_cover_share * std::sqrt(result.gross));
  for (const Point at : regions.filled) note(result.filled, at);
  std::vector<Disc> discs;
  for (const Steel& steel : description.steel) {
    if (steel.external) continue;
    if (is_smeared(steel)) {
      result.steel += steel.sizes.at(0);
      continue;
    }
    const std::vector<Bar> bars = place_bars(steel, regions.centroid);
    if (steel.diameters) result.thickest = std::max(result.thickest, std::ranges::max(steel.sizes));
    const double share = is_lumped(steel, bars) ? 0.5 : solid_share;
    if (discs.empty()) discs.reserve(bars.size());
    for (const Bar& bar : bars) {
      result.steel += bar.area;
      discs.push_back({bar.at, share * std::sqrt(bar.area / std::numbers::pi)});
      if (protrudes(regions, {bar.at, discs.back().radius + cover})) note(result.protrusion, bar.at + regions.centroid);
    }
  }
  result.overlap = find_overlaps(discs);
  result.overlap.at = result.overlap.at + regions.centroid;
  return result;
}

std::string unintended_slip(const Description& description) {
  const Audit found = audit(description, 0);
  const auto is_concrete = [](const Steel& steel) { return make_curve(steel.law).concrete; };
  std::ostringstream cause;
  if (found.overlap.count > 0 && !description.intended.overlap) {
    cause << "bars coincide or overlap at " << found.overlap.at << ". If that is meant, say that overlap is intended";
  } else if (found.protrusion.count > 0 && !description.intended.protrusion) {
    cause << "bars protrude from the concrete at " << found.protrusion.at
          << ". If that is meant, say that protrusion is intended";
  } else if (found.filled.count > 0 && !description.intended.filled) {
    cause << "an earlier region fills the void of a hollow one at " << found.filled.at
          << ". Give both that hole, or say that it is intended to be filled";
  } else if (!description.intended.materials && std::ranges::any_of(description.steel, is_concrete)) {
    cause << "reinforcement has a law of concrete. If that is meant, say that the materials are intended";
  }
  return cause.str();
}

}  // namespace rcsection::detail
