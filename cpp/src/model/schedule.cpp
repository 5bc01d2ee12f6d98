// Orders a model's groups for the integrator.
#include <cmath>

#include "model/model.hpp"

namespace rcsection::detail {
namespace {

bool costly(const Piece& piece) { return piece.kind >= Piece::Kind::polynomial; }

/// In most columns, each bar has an equal one opposite it through the centroid. If so, this orders the loose bars so
/// that the second half mirrors the first, and returns the number of pairs. Otherwise it returns 0.
std::size_t pair_up(Group& group, double tolerance) {
  const std::span bars = std::span(group.fibres).first(group.loose().size());
  if (bars.size() % 2 != 0) return 0;
  const auto mirrors = [&](const Fibre& a, const Fibre& b) {
    return a.area == b.area && std::abs(a.at.x + b.at.x) + std::abs(a.at.y + b.at.y) <= tolerance;
  };
  // A perimeter or a ring has them in that order already.
  const std::size_t half = bars.size() / 2;
  if (std::ranges::equal(bars.first(half), bars.subspan(half), mirrors)) return half;
  std::ranges::sort(bars, {}, [](const Fibre& bar) { return bar.at.y + 0.318 * bar.at.x; });
  return std::equal(bars.begin(), bars.end(), bars.rbegin(), mirrors) ? half : 0;
}

void add_steps(Model& model, std::size_t index, const Piece& piece, std::size_t pairs) {
  const Group& group = model.groups[index];
  Step step{piece.kind,
            {piece.c[0], piece.c[1], piece.c[2]},
            piece.origin + group.prestrain,
            piece.lo + group.prestrain,
            piece.hi + group.prestrain,
            piece.lo - piece.origin,
            piece.hi - piece.origin,
            index,
            pairs};
  if (!group.loose().empty() && piece.kind != Piece::Kind::constant) model.fibre_steps.push_back(step);
  if (!group.rows.empty() && piece.kind != Piece::Kind::constant) model.row_steps.push_back(step);
  step.first = model.corners;
  for (const Polygon& polygon : group.area.polygons) {
    step.count = polygon.size();
    model.polygon_steps.push_back(step);
    step.first += step.count;
  }
}

/// Adds the group to the model of those with its tilt.
void add_tilted(std::vector<std::pair<Point, Model>>& parts, const Model& whole, Group group) {
  auto part = std::ranges::find(parts, group.tilt, &std::pair<Point, Model>::first);
  if (part == parts.end()) {
    parts.emplace_back(group.tilt, Model());
    part = std::prev(parts.end());
    part->second.materials = whole.materials;
    part->second.reach = whole.reach;
  }
  group.tilt = {};
  part->second.groups.push_back(std::move(group));
}

}  // namespace

// NOLINTNEXTLINE(misc-no-recursion): the model of a tilt has no tilts.
void schedule(Model& model) {
  model.polygon_steps.clear();
  model.polygon_steps.reserve(2);
  model.fibre_steps.clear();
  model.fibre_steps.reserve(2);
  model.row_steps.clear();
  model.specials.clear();
  model.corners = model.slabs = 0;
  model.work = 20;
  std::vector<std::pair<Point, Model>> tilted;
  for (std::size_t index = 0; index < model.groups.size(); ++index) {
    Group& group = model.groups[index];
    find_rows(group, 4e-15 * model.reach);
    const std::size_t pairs = pair_up(group, 2e-15 * model.reach);
    const Curve& curve = model.materials[group.material].curve;
    const std::vector<Piece>& pieces = curve.pieces;
    std::size_t corners = 0;
    for (const Polygon& polygon : group.area.polygons) corners += polygon.size();
    const std::size_t circles = group.rings.size() + group.area.discs.size();
    std::size_t items = group.fibres.size() / 2 + 2 * (corners + group.slabs() + group.lines.size()) + 30 * circles;
    for (const Run& run : group.grid.runs) items += 1 + run.count / 4;
    const bool meshed = group.slabs() > 0 || !group.grid.runs.empty();
    // The code for a Special skips pieces that no lane reaches, which pays where a law has many pieces.
    const bool special =
        meshed || circles > 0 || !group.lines.empty() || pieces.size() > 5 || std::ranges::any_of(pieces, costly);
    const bool apart = group.tilt != Point{};
    if (apart) add_tilted(tilted, model, group);
    if (special && !apart) model.specials.push_back({index, model.corners, model.slabs});
    for (const Piece& piece : pieces) {
      if (!special && !apart) add_steps(model, index, piece, pairs);
      if (curve.popovics.covers(piece) && curve.table.covers(piece)) continue;
      model.work += static_cast<double>(curve.table.covers(piece) ? 30 * circles : items) * (costly(piece) ? 4 : 1);
    }
    if (!curve.table.rows.empty()) model.work += 8 * static_cast<double>(items);
    model.work += 200 * static_cast<double>(circles * curve.popovics.spans.size());
    model.corners += corners;
    model.slabs += group.slabs();
  }
  model.tilted.clear();
  for (auto& [tilt, part] : tilted) {
    schedule(part);
    model.tilted.push_back({tilt, std::make_shared<const Model>(std::move(part))});
  }
}

}  // namespace rcsection::detail
