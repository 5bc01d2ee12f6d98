// Ultimate states with a given N and a given direction of the moment.
#include <algorithm>

#include "solvers/analyses/entries.hpp"
#include "solvers/crossings/extremes.hpp"
#include "solvers/verdicts/utilisation.hpp"

namespace rcsection::detail::RCSECTION_TARGET {
namespace {

/// The outermost crossing in the direction of moment `way`, or the nearest of those that overlap it on other sheets.
/// With softening, the line can enter at a plane that is bent against it, where the path is returning to uniform
/// compression. Such crossings are passed over, if that leads to a plane that is bent the way of the moment.
const Crossing& outer(std::span<const Crossing> all, const Vector& way, bool softens) {
  const auto is_reversed = [&](const Crossing& c) { return dot(c.state.plane, way) < 0; };
  auto last = std::find_if(all.rbegin(), all.rend(), [&](const Crossing& c) {
    return !softens || c.sense != Sense::entering || !is_reversed(c);
  });
  if (last == all.rend() || is_reversed(*last)) last = all.rbegin();
  auto nearest = last;
  for (auto next = last + 1; next != all.rend(); ++next) {
    // If the line meets the same sheet again, it has only passed through a dent.
    const bool returns = std::any_of(last, next, [&](const Crossing& c) {
      return c.sense != Sense::leaving && next->sense == Sense::leaving && same_sheet(c, *next);
    });
    // Nor does it overlap the outermost crossing if the line leaves that one's sheet somewhere closer.
    const bool has_closer = std::any_of(last + 1, all.rend(), [&](const Crossing& c) {
      return c.sense == Sense::leaving && same_sheet(c, *last) &&
             std::abs(c.reach - next->reach) < last->reach - next->reach;
    });
    if (next->sense != Sense::entering && !returns && !has_closer && overlap(*last, *next)) nearest = next;
  }
  return *nearest;
}

void run_level_lines(const Model& model, const Chunk& chunk, Start start) {
  CrossingSearch search(model);
  auto* out = static_cast<State*>(chunk.out);
  std::vector<Line> lines;
  std::vector<std::size_t> places;
  std::vector<Vector> ways;
  for (std::size_t i = 0; i < chunk.count; ++i) {
    const std::optional<LevelCase> given = LevelCase::read(model, chunk, i);
    if (given && within_caps(model, given->base[0])) {
      lines.emplace_back(search.line(given->base, given->way, start, Pencil::level)).outermost = true;
      places.push_back(i);
      ways.push_back(given->way);
    } else {
      Outcome::refused(given ? Status::out_of_range : Status::invalid_input).write(out[i], model.offset);
    }
  }
  const std::vector<Crossings> found = search.run(lines);
  for (std::size_t i = 0; i < lines.size(); ++i) {
    Outcome outcome = Outcome::refused(why_none(model, search.survey(), chunk.arguments[0][places[i]]));
    if (!found[i].all.empty()) outcome = outer(found[i].all, ways[i], model.traits.softens).state;
    if (found[i].doubtful) outcome.status = Status::not_converged;
    outcome.write(out[places[i]], model.offset);
  }
}

}  // namespace

void run_capacity_along(const Model& model, const Chunk& chunk) { run_level_lines(model, chunk, Start::anywhere); }
void run_cut(const Model& model, const Chunk& chunk) { run_level_lines(model, chunk, Start::with_behind); }

void run_cut_end(const Model& model, const Chunk& chunk) {
  for (std::size_t i = 0; i < chunk.count; ++i) {
    const std::optional<LevelCase> given = LevelCase::read(model, chunk, i);
    static_cast<double*>(chunk.out)[i] = given ? farthest_cut(model, given->way, chunk.arguments[0][i]) : nan;
  }
}

}  // namespace rcsection::detail::RCSECTION_TARGET
