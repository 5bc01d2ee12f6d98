// Ultimate states with a given N and a given direction of the moment.
#include <algorithm>

#include "solvers/analyses/entries.hpp"
#include "solvers/crossings/follow.hpp"
#include "solvers/verdicts/utilisation.hpp"

namespace rcsection::detail::RCSECTION_TARGET {
namespace {

/// The outermost crossing in the direction of moment `way`. With softening, the line can enter at a plane that is bent
/// against it, where the path is returning to uniform compression. Such crossings are passed over, if that leads to a
/// plane that is bent the way of the moment.
const Crossing& outer(std::span<const Crossing> all, const Vector& way, bool softens) {
  const auto is_reversed = [&](const Crossing& c) { return dot(c.state.plane, way) < 0; };
  const auto last = std::find_if(all.rbegin(), all.rend(),
                                 [&](const Crossing& c) { return !softens || !c.enters() || !is_reversed(c); });
  return last == all.rend() || is_reversed(*last) ? all.back() : *last;
}

/// Crossings count from the reach `least` on.
void run_level_lines(const Model& model, const Chunk& chunk, double least) {
  auto* out = static_cast<State*>(chunk.out);
  std::vector<LoadLine> lines;
  std::vector<State*> places;
  for (std::size_t i = 0; i < chunk.count; ++i) {
    const std::optional<LevelCase> given = LevelCase::read(model, chunk, i);
    Outcome::refused(given ? Status::out_of_range : Status::invalid_input).write(out[i], model.offset);
    if (!given || !within_caps(model, given->base[0])) continue;
    lines.emplace_back(model, given->base, given->way);
    places.push_back(out + i);
  }
  Cutter cutter(model);
  for (std::size_t i = 0; const Crossings& found : find_crossings(model, cutter, lines, Wanted::outermost)) {
    Outcome outcome = Outcome::refused(found.meets_level ? Status::no_solution : Status::out_of_range);
    if (const auto ahead = found.beyond(least); !ahead.empty())
      outcome = outer(ahead, lines[i].direction, model.traits.softens).state;
    if (found.doubtful) outcome.status = Status::not_converged;
    outcome.write(*places[i++], model.offset);
  }
}

}  // namespace

void run_capacity_along(const Model& model, const Chunk& chunk) { run_level_lines(model, chunk, -2 * same_reach); }
void run_cut(const Model& model, const Chunk& chunk) { run_level_lines(model, chunk, -unlimited); }

void run_diagram(const Model& model, const Chunk& chunk) {
  const std::size_t last = chunk.points / 2 - 1;
  std::vector<double> levels(chunk.points);
  std::vector<double> angles(chunk.points);
  Cutter cutter(model);
  for (std::size_t i = 0; i < chunk.count; ++i) {
    const double angle = chunk.arguments[0][i];
    const Mask valid = is_angle(V(angle));
    const Direction way = from_degrees(keep(valid, angle));
    const auto ends = cutter.extent({0, in_lane(way.c, 0), in_lane(way.s, 0)});
    // Where there is no cut, the axial range stands in for it.
    const bool cuts = ends[0].n <= model.greatest_n && ends[1].n >= model.least_n;
    const double low = std::max(cuts ? ends[0].n : model.tension[0], model.least_n);
    const double high = std::min(cuts ? ends[1].n : model.compression[0], model.greatest_n);
    for (std::size_t k = 0; k < chunk.points; ++k) {
      levels[k] = std::lerp(low, high, double(std::min(k, 2 * last + 1 - k)) / double(last));
      angles[k] = k > last ? angle + 180 : angle;
    }
    State* out = static_cast<State*>(chunk.out) + i * chunk.points;
    run_cut(model, {.arguments = {levels.data(), angles.data()}, .count = chunk.points, .out = out});
    // A level line only grazes the surface at an end, and may miss it.
    for (const std::size_t k : {std::size_t(0), last, last + 1, 2 * last + 1}) {
      const auto& [n, state] = ends[k == last || k == last + 1 ? 1 : 0];
      if (levels[k] == n && out[k].status != Status::ok && state.ok() && any(valid)) state.write(out[k], model.offset);
    }
  }
}

}  // namespace rcsection::detail::RCSECTION_TARGET
