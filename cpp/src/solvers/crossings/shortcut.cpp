#include "solvers/crossings/shortcut.hpp"

#include "solvers/crossings/newton.hpp"
#include "solvers/crossings/screen.hpp"

namespace rcsection::detail::RCSECTION_TARGET {
namespace {

// A line whose direction is within this angle of pure N, in radians, has no direction of moment and may meet a tip. It
// is also the least reach between a line's start and a crossing, or between an entry and an exit: points that lie
// closer may be one.
constexpr double least_offset = 1e-6;
// In choosing a mark for a level line, the squared miss in charted N has this weight against the cosine of the miss in
// angle.
constexpr double level_weight = 10;

/// Whether samples of the surface's normals are known, and can tell which way it faces the line's pencil.
bool can_screen(const Model& model, const Line& line) {
  if (line.pencil == Pencil::none || !is_finite(line.origin) || model.traits.unbounded) return false;
  if (!(line.way[1] * line.way[1] + line.way[2] * line.way[2] > least_offset * least_offset)) return false;
  if (model.traits.ripples) return false;
  // Where a softening law makes the path meet an N twice, the surface can wind twice around the axis.
  const bool met_once = model.traits.one_crest && line.origin[0] < model.compression[0] / force_scale(model);
  if (model.traits.softens && line.pencil == Pencil::level && !met_once) return false;
  return exact_tangents(model);
}

/// Starts Newton's method for each line at the mark whose own line is most like it.
void start_at_marks(const Survey& survey, std::span<const Line> lines, std::span<const std::size_t> some,
                    Newton& newton) {
  const V n = gather(some, [&](std::size_t i) { return lines[i].origin[0]; });
  const V3 way = gather(some, [&](std::size_t i) { return lines[i].way; });
  const Line& first = lines[some.front()];
  const std::vector<Survey::Mark>& marks = survey.marks(first);
  const V weight = first.pencil == Pencil::radial ? 0.0 : level_weight;
  V best = -unlimited;
  V chosen = 0.0;
  V count = 0.0;
  for (const Survey::Mark& mark : marks) {
    const V score = dot(way, in_all_lanes(mark.way)) - weight * (n - mark.n) * (n - mark.n);
    chosen = select(score > best, count, chosen);
    best = max(score, best);
    count += 1.0;
  }
  for (std::size_t lane = 0; lane < some.size() && !marks.empty(); ++lane)
    newton.seek_from(some[lane], marks[static_cast<std::size_t>(in_lane(chosen, lane))].cell);
}

/// Whether the crossings enter and leave in turn, and the last one leaves. Those on overlapping sheets count as one.
bool alternate(const Crossings& found) {
  if (found.doubtful) return false;
  const auto repeats = [](const Crossing& a, const Crossing& b) {
    return a.sense == b.sense ? !overlap(a, b) : b.reach - a.reach < least_offset;
  };
  return found.all.empty() || (found.all.front().reach > least_offset && found.all.back().sense == Sense::leaving &&
                               std::ranges::adjacent_find(found.all, repeats) == found.all.end());
}

}  // namespace

std::vector<Crossings> plain_crossings(const Survey& survey, Chart& chart, std::span<const Line> lines) {
  const Model& model = chart.model();
  std::vector<Crossings> found(lines.size());
  std::vector<std::size_t> open;
  open.reserve(lines.size());
  for (std::size_t i = 0; i < lines.size(); ++i) {
    if (can_screen(model, lines[i])) open.push_back(i);
  }
  if (open.empty()) return found;
  Newton newton(chart, survey.jumps(), lines, found);
  in_vectors(std::span<const std::size_t>(open), [&](auto some) { start_at_marks(survey, lines, some, newton); });
  newton.run();

  Screen screen(survey, chart);
  std::vector<Screen::Face> faces;
  std::erase_if(open, [&](std::size_t i) {
    Crossings& own = found[i];
    if (own.doubtful) return true;
    const bool leaves = !own.all.empty() && own.all.front().sense == Sense::leaving && alternate(own);
    // The surface of a convex energy never folds over itself, so what comes before an exit has no bearing on what
    // follows.
    const double from = leaves && lines[i].outermost && model.is_convex() ? own.all.front().reach : -same_reach;
    own.plain = leaves && screen.is_clear(lines[i], from);
    if (own.plain || !screen.find_faces(lines[i], -same_reach, faces)) return true;
    own.passes_inward = true;
    for (const auto& [cell, sense] : faces) newton.seek_within(i, cell, sense);
    return false;
  });
  newton.run();
  for (const std::size_t i : open) {
    const Line& line = lines[i];
    const auto& all = found[i].all;
    // A line that grazes a block's surface may cross it only once, and go on through a gap between two sheets.
    const bool may_miss = !line.starts_inside && !model.traits.jumps && line.from > -unlimited;
    found[i].plain =
        alternate(found[i]) && (all.empty() ? may_miss : !line.starts_inside || all.front().sense == Sense::leaving);
  }
  return found;
}

}  // namespace rcsection::detail::RCSECTION_TARGET
