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
  std::vector<std::size_t> places;
  for (std::size_t i = 0; i < chunk.count; ++i) {
    const std::optional<LevelCase> given = LevelCase::read(model, chunk, i);
    if (given && within_caps(model, given->base[0])) {
      lines.emplace_back(model, given->base, given->way);
      places.push_back(i);
    } else {
      Outcome::refused(given ? Status::out_of_range : Status::invalid_input).write(out[i], model.offset);
    }
  }
  Cutter cutter(model);
  const std::vector<Crossings> found = find_crossings(model, cutter, lines, Wanted::outermost);
  for (std::size_t i = 0; i < lines.size(); ++i) {
    Outcome outcome = Outcome::refused(found[i].meets_level ? Status::no_solution : Status::out_of_range);
    if (const auto ahead = found[i].beyond(least); !ahead.empty())
      outcome = outer(ahead, lines[i].direction, model.traits.softens).state;
    if (found[i].doubtful) outcome.status = Status::not_converged;
    outcome.write(out[places[i]], model.offset);
  }
}

}  // namespace

void run_capacity_along(const Model& model, const Chunk& chunk) { run_level_lines(model, chunk, -2 * same_reach); }
void run_cut(const Model& model, const Chunk& chunk) { run_level_lines(model, chunk, -unlimited); }

void run_cut_ends(const Model& model, const Chunk& chunk) {
  Cutter cutter(model);
  for (std::size_t i = 0; i < chunk.count; ++i) {
    std::array ends{nan, nan};
    if (const V angle = chunk.arguments[0][i]; any(is_angle(angle))) {
      const Direction way = from_degrees(angle);
      ends = cutter.extent({0, in_lane(way.c, 0), in_lane(way.s, 0)});
    }
    // Where there is no cut, the axial range stands in for it.
    if (!(ends[0] <= model.greatest_n && ends[1] >= model.least_n)) ends = {model.tension[0], model.compression[0]};
    if (model.traits.unbounded) ends[0] = -unlimited;
    double* out = static_cast<double*>(chunk.out) + 2 * i;
    std::tie(out[0], out[1]) = std::pair(std::max(ends[0], model.least_n), std::min(ends[1], model.greatest_n));
  }
}

}  // namespace rcsection::detail::RCSECTION_TARGET
