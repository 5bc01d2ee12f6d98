#include "solvers/crossings/newton.hpp"

#include "solvers/interleaved.hpp"

namespace rcsection::detail::RCSECTION_TARGET {
namespace {

// The longest step of a seeker that is not tied to a cell, in s and in whitened radians.
constexpr Vector longest_steps(0.1, 0.3, 0);
// A step that turns back is limited to half of the last step, but to no less than this share of the last limit.
constexpr double least_shrinking = 0.25;
// While the steps keep their direction, the limit grows again by this factor each time.
constexpr double regrowth = 1.6;
constexpr int most_newton_steps = 20;
// A seeker that runs out of steps within this many half-widths of its cell's middle may have missed a crossing there.
constexpr double within_cell = 1.1;
// A seeker beyond this many half-widths is heading for another cell's crossing, and stops.
constexpr double far_from_cell = 2.5;
// If the sine of the angle between a line and the surface is less than this, neither the crossing's sense nor its reach
// can be trusted.
constexpr double least_trusted_sine = 1e-4;

}  // namespace

/// The surface at a stepper's place, as seen along each line. Each pair holds the components along a seeker's two
/// `sides`: `miss` of the offset from the line, and `deeper` and `turned` of its derivatives by s and by the angle.
struct Newton::Sighting {
  Tangents actual;
  Tangents charted;
  std::array<V3, 2> sides;
  std::array<V, 2> miss;
  std::array<V, 2> deeper;
  std::array<V, 2> turned;
  V facing;  ///< The determinant of `deeper` and `turned`, which is positive where the line would leave.
};

bool Newton::Seeker::is_beyond(double halves) const {
  return task == Task::stay && (std::abs(place[0] - home[0]) > halves * longest[0] ||
                                norm(place - Vector(place[0], home[1], home[2])) > halves * longest[1]);
}

Newton::Seeker& Newton::add(std::size_t line, const Cell& cell) {
  const auto& [origin, way] = std::tie(lines_[line].origin, lines_[line].way);
  const Vector round = (1 / std::sqrt(way[1] * way[1] + way[2] * way[2])) * Vector(0, -way[2], way[1]);
  const Vector up = cross(way, round);
  if (seekers_.empty()) seekers_.reserve(lines_.size());
  return seekers_.emplace_back(Seeker{.line = line,
                                      .sides = {up, round},
                                      .aims = {dot(up, origin), dot(round, origin)},
                                      .place = cell.place,
                                      .limit = longest_steps,
                                      .longest = longest_steps,
                                      .home = cell.place});
}

void Newton::seek_from(std::size_t line, const Cell& cell) { add(line, cell); }

void Newton::seek_within(std::size_t line, const Cell& cell, Sense sense) {
  Seeker& seeker = add(line, cell);
  seeker.task = Task::stay;
  seeker.sign = sense == Sense::leaving ? 1 : -1;
  seeker.limit = seeker.longest = {cell.half[0], cell.half[1], 0};
}

void Newton::run() {
  iterate(seekers_);
  iterate(on_sheets_);
}

void Newton::iterate(std::vector<Seeker>& seekers) {
  const Model& model = chart_->model();
  const std::size_t width = std::min(interleaved_width(model), (seekers.size() + lanes - 1) / lanes);
  while (steppers_.size() < width) steppers_.emplace_back(model);
  while (!seekers.empty()) {
    for (std::size_t first = 0; first < seekers.size(); first += width * lanes) {
      step(std::span(seekers).subspan(first, std::min(width * lanes, seekers.size() - first)));
    }
    std::erase_if(seekers, [&](Seeker& one) {
      ++one.steps;
      return one.task == Task::done || found_[one.line].doubtful || gives_up(one);
    });
  }
}

bool Newton::gives_up(const Seeker& seeker) {
  const bool tired = seeker.steps == most_newton_steps;
  if (seeker.task == Task::roam) return tired;
  if (tired && !seeker.is_beyond(within_cell)) found_[seeker.line].doubtful = true;
  return tired || seeker.is_beyond(far_from_cell);
}

void Newton::step(std::span<Seeker> all) {
  std::array<Integrator*, most_interleaved> integrators{};
  std::array<Evaluation*, most_interleaved> evaluations{};
  std::size_t count = 0;
  const auto each = [&](auto visit) {
    count = 0;
    in_vectors(all, [&](std::span<Seeker> some) {
      visit(steppers_[count], some);
      ++count;
    });
  };
  const bool on_sheets = all.front().task == Task::try_sheet;
  each([&](Stepper& one, std::span<Seeker> some) {
    one.place = gather(some, [](const Seeker& seeker) { return seeker.place; });
    one.path.integrator().point(chart_->direction_of({one.place[1], one.place[2]}, one.per_whitened));
    one.evaluation.bars_displace_blocks = !on_sheets;
    integrators[count] = &one.path.integrator();
    evaluations[count] = &one.evaluation;
  });
  Integrator::orient({integrators.data(), count}, Extents::levels);
  each([](Stepper& one, std::span<Seeker>) { one.path.follow(); });
  each([](Stepper& one, std::span<Seeker>) {
    one.at = one.path.plane(one.place[0]);
    one.at.put_into(one.evaluation);
  });
  Integrator::integrate<Need::all>({evaluations.data(), count});
  each([&](Stepper& one, std::span<Seeker> some) {
    Response& response = one.evaluation.response;
    if (on_sheets)
      response.force = advance(response.force, 1.0, gather(some, [](const Seeker& seeker) { return seeker.sheet; }));
    Sighting seen;  // NOLINT(*-member-init)
    seen.actual = one.path.tangents(one.place[0], one.at, response);
    seen.charted = chart_->charted(seen.actual, one.per_whitened);
    for (std::size_t k = 0; k < 2; ++k) {
      const V3& side = seen.sides[k] = gather(some, [k](const Seeker& seeker) { return seeker.sides[k]; });
      seen.miss[k] = dot(side, seen.charted.force) - gather(some, [k](const Seeker& seeker) { return seeker.aims[k]; });
      seen.deeper[k] = dot(side, seen.charted.by_depth);
      seen.turned[k] = dot(side, seen.charted.by_turn);
    }
    seen.facing = seen.deeper[0] * seen.turned[1] - seen.deeper[1] * seen.turned[0];
    const Mask arrived = max(abs(seen.miss[0]), abs(seen.miss[1])) <= aimed_error;
    if (any(arrived)) arrive(one, seen, arrived, some);
    if (any(~arrived)) move(one, seen, some);
  });
}

void Newton::move(const Stepper& one, const Sighting& seen, std::span<Seeker> some) {
  const auto& [miss, deeper, turned] = std::tie(seen.miss, seen.deeper, seen.turned);
  const V3 last = gather(some, [](const Seeker& seeker) { return seeker.last; });
  const V3 longest = gather(some, [](const Seeker& seeker) { return seeker.longest; });
  V3 limit = gather(some, [](const Seeker& seeker) { return seeker.limit; });
  V3 steps{0.0, 0.0, 0.0};
  const auto take = [&](std::size_t k, V wanted, V rate) {
    const V step = wanted / max(abs(rate), 1e-100);
    const V shrunk = max(0.5 * abs(last[k]), least_shrinking * limit[k]);
    limit[k] = min(select(step * last[k] < 0.0, shrunk, regrowth * limit[k]), longest[k]);
    steps[k] = clamp(step, -limit[k], limit[k]);
  };
  // Beyond a fold, Newton's step leads to a crossing of the other sense, so it is reversed. Along a ridge the angle
  // hardly matters, and its step must be cut. So the angle's step is taken first, and the depth's step allows for it.
  const V sign = gather(some, [](const Seeker& seeker) { return seeker.sign; });
  const Mask astray = sign * seen.facing <= 0.0;
  const Mask roams = gather(some, [](const Seeker& seeker) { return seeker.task == Task::roam; }) > 0.0;
  const Mask lost = astray & roams;
  take(1, (deeper[1] * miss[0] - deeper[0] * miss[1]) * select(lost, sign_of(deeper[0]), sign), seen.facing);
  take(0, -(miss[0] + turned[0] * steps[1]) * select(lost, 1.0, sign_of(deeper[0])), deeper[0]);
  V3 noted = steps;
  for (std::size_t k = 0; k < 2; ++k) {
    // A seeker that has a cell takes back half of the step that led it over the fold.
    const Mask back = astray & ~roams;
    steps[k] = select(back, -0.5 * last[k], steps[k]);
    noted[k] = select(back, 0.5 * last[k], steps[k]);
    limit[k] = select(back, max(0.5 * abs(last[k]), least_shrinking * limit[k]), limit[k]);
  }
  const V c = one.place[1] - steps[1] * one.place[2];
  const V s = one.place[2] + steps[1] * one.place[1];
  const V inverse = 1.0 / sqrt(c * c + s * s);
  const V floor = one.path.model().traits.shallowest;
  const V depth = clamp(one.place[0] + steps[0], 0.5 * (one.place[0] + floor), 0.5 * (one.place[0] + 1.0));
  scatter(some, {depth, c * inverse, s * inverse}, &Seeker::place);
  scatter(some, noted, &Seeker::last);
  scatter(some, limit, &Seeker::limit);
}

void Newton::arrive(const Stepper& one, const Sighting& seen, Mask arrived, std::span<Seeker> some) {
  const V sines = seen.facing / norm(cross(seen.charted.by_turn, seen.charted.by_depth));
  const Answer answer = one.path.answer(one.at, seen.actual.force);
  bool sheets_known = false;
  for (std::size_t lane = 0; lane < some.size(); ++lane) {
    if (!arrived.get(lane)) continue;
    Seeker& seeker = some[lane];
    const Line& line = lines_[seeker.line];
    Crossings& found = found_[seeker.line];
    const double sine = in_lane(sines, lane);
    Crossing crossing{Outcome::of(answer, lane), dot(in_lane(seen.charted.force, lane) - line.origin, line.way),
                      sine > 0 ? Sense::leaving : Sense::entering, std::abs(sine)};
    // At a ridge that the line touches, it both enters and leaves.
    const bool touches = seeker.task != Task::roam && sine * seeker.sign < 0 && !seeker.is_beyond(within_cell);
    const bool on_sheet = std::exchange(seeker.task, Task::done) == Task::try_sheet;
    // The line belongs to its pencil only ahead of its start, so a crossing behind the start is ignored.
    if (crossing.reach < -same_reach) continue;
    found.doubtful = found.doubtful || touches || !(crossing.facing > least_trusted_sine);
    const auto is_same = [&](const Crossing& other) {
      return other.sense == crossing.sense && std::abs(other.reach - crossing.reach) * crossing.facing < same_reach;
    };
    if (found.doubtful || std::ranges::any_of(found.all, is_same)) continue;
    if (chart_->model().traits.jumps) {
      if (!std::exchange(sheets_known, true)) sheets_.find(one.path, one.place[0], drift(one, seen), arrived);
      crossing.sheet.force = chart_->charted(sheets_.own(lane));
      // A sheet is valid only where the bars that it counts are really the ones in the block.
      if (on_sheet && !same_sheet(crossing, {.sheet = {chart_->charted(seeker.sheet)}})) continue;
      if (!on_sheet) try_other_sheets(seeker, sine, lane);
    }
    found.all.insert(std::ranges::upper_bound(found.all, crossing.reach, {}, &Crossing::reach), crossing);
  }
}

Drift Newton::drift(const Stepper& one, const Sighting& seen) const {
  const auto& [sides, deeper] = std::tie(seen.sides, seen.deeper);
  const V3& nominal = one.evaluation.response.force;
  const Phi factor = one.path.phi(one.at, nominal[0]);
  const V phi = factor.value;
  const V3 turning = advance(scaled(deeper[1], sides[0]), -deeper[0], sides[1]);
  return {seen.actual.force,
          phi,
          {chart_->charted(scaled(-phi / deeper[0], sides[0])),
           chart_->charted(scaled(phi * one.per_whitened / seen.facing, turning))},
          -seen.turned[0] / (deeper[0] * one.per_whitened),
          scaled(factor.by_balanced / phi, nominal)};
}

void Newton::try_other_sheets(const Seeker& seeker, double sine, std::size_t lane) {
  const std::optional<std::vector<Vector>> others = sheets_.others(lane);
  if (!others) {
    found_[seeker.line].doubtful = true;
    return;
  }
  for (const Vector& other : *others) {
    Seeker& next = on_sheets_.emplace_back(seeker);
    std::tie(next.task, next.steps, next.sign) = std::tuple(Task::try_sheet, 0, std::copysign(1.0, sine));
    next.last = {};
    next.limit = next.longest = longest_steps;
    next.sheet = other;
  }
}

}  // namespace rcsection::detail::RCSECTION_TARGET
