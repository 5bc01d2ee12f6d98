// The levels of a surface, and the points of a contour.
#include <algorithm>
#include <cmath>
#include <numbers>

#include "section/batches.hpp"

namespace rcsection::detail {
namespace {

// For even spacing, each round solves the contour at this many angles, placed by what the earlier rounds have found.
constexpr std::size_t probes = 48;
constexpr std::size_t probe_rounds = 3;
// This share of the points is spread by angle, not by length, which keeps some on short stretches that turn sharply.
constexpr double share_by_angle = 0.15;
// A contour's width counts as at least about the root of this, times its length.
constexpr double thinnest = 1e-8;

void solve_around(const Task& task, double n, std::span<const double> angles, State* out) {
  const std::array<Column, 2> arguments{{{&n, 0}, {angles.data()}}};
  task.engine.run(analysis_named("capacity"), arguments, angles.size(), out, task.options);
}

/// The known points of a contour. A place on it is a turn, from 0 to 1 once around: the direction of the curvature once
/// that is scaled by the section's inertia. Equal steps of it suit a thin wall about as well as a square.
class Sketch {
 public:
  Sketch(const Task& task, double n) : task_(&task), n_(n) {
    for (std::size_t round = 0; round < probe_rounds; ++round) add(spread(probes, double(round) / probe_rounds));
  }

  /// Rising angles from 0, at which the points spread evenly along the contour.
  [[nodiscard]] std::vector<double> even_angles(std::size_t count) const { return angles_of(spread(count, 0)); }

 private:
  struct Known {
    double turn;
    Point moment;
  };

  // The scaling is a triangular factor of the inverse inertia, so that turn 0 is the angle 0.
  [[nodiscard]] std::vector<double> angles_of(std::vector<double> turns) const {
    const Moments& gross = task_->engine.model().gross;
    const double root = std::sqrt(gross.yy * gross.xx - gross.xy * gross.xy);
    for (double& turn : turns) {
      const double sine = std::sin(2 * std::numbers::pi * turn);
      const double angle = std::atan2(gross.yy * sine, root * std::cos(2 * std::numbers::pi * turn) - gross.xy * sine);
      turn = angle * 180 / std::numbers::pi + (angle < 0 ? 360 : 0);
    }
    return turns;
  }

  void add(const std::vector<double>& turns) {
    std::vector<State> states(turns.size());
    solve_around(*task_, n_, angles_of(turns), states.data());
    for (std::size_t i = 0; i < turns.size(); ++i)
      known_.push_back({turns[i], {states[i].forces[1], states[i].forces[2]}});
    std::ranges::stable_sort(known_, {}, &Known::turn);
  }

  /// The way from the first point to each, and back to the first, once the contour is stretched to be about as wide as
  /// it is long. A side that ends at a point without an answer has no length.
  [[nodiscard]] std::vector<double> walked() const {
    std::vector<Point> sides;
    double longest = std::numeric_limits<double>::min();
    for (std::size_t i = 0; i < known_.size(); ++i) {
      const Point side = known_[(i + 1) % known_.size()].moment - known_[i].moment;
      sides.push_back(std::isnan(side.x) ? Point() : side);
      longest = std::max(longest, std::hypot(sides.back().x, sides.back().y));
    }
    Moments m;
    for (Point& side : sides) {
      side = (1 / longest) * side;
      m.add_point(side, 1 / std::max(std::hypot(side.x, side.y), thinnest));
    }
    const double floor = thinnest * (m.xx + m.yy);
    std::vector<double> ways{0};
    for (const auto [x, y] : sides) {
      const double square = (m.yy + floor) * x * x - 2 * m.xy * x * y + (m.xx + floor) * y * y;
      ways.push_back(ways.back() + std::sqrt(std::max(square, 0.0)));
    }
    return ways;
  }

  /// So many turns at equal steps around the contour, from the share `offset` of a step on.
  [[nodiscard]] std::vector<double> spread(std::size_t count, double offset) const {
    std::vector<double> turns(count);
    for (std::size_t i = 0; i < count; ++i) turns[i] = (double(i) + offset) / double(count);
    if (known_.empty()) return turns;
    const auto turn_at = [&](std::size_t i) { return i < known_.size() ? known_[i].turn : 1; };
    std::vector<double> measure = walked();
    const double whole = std::max(measure.back(), std::numeric_limits<double>::min());
    for (std::size_t i = 0; i < measure.size(); ++i)
      measure[i] = std::lerp(measure[i] / whole, turn_at(i), share_by_angle);
    for (std::size_t i = 0; double& turn : turns) {
      const double wanted = turn * measure.back();
      while (measure[i + 1] <= wanted) ++i;
      turn = std::lerp(turn_at(i), turn_at(i + 1), (wanted - measure[i]) / (measure[i + 1] - measure[i]));
    }
    return turns;
  }

  const Task* task_;
  double n_;
  std::vector<Known> known_;
};

}  // namespace

void compose_levels(const Task& task) {
  const auto [low, high] = task.engine.axial_range(task.options.method);
  const double step = (high - low) / double(task.points - 1);
  double* out = static_cast<double*>(task.out) + task.first * task.points;
  for (std::size_t i = 0; i < task.count * task.points; ++i)
    out[i] = (i + 1) % task.points == 0 ? high : low + double(i % task.points) * step;
}

void compose_fibre_count(const Task& task) {
  std::size_t count = 0;
  const std::shared_ptr<const Model> model = task.engine.model(task.options.method, false);
  for (const Group& group : model->groups) {
    count += group.role == Group::Role::region ? group.fibres.size() : 0;
    for (const Run& run : group.grid.runs) count += run.count;
  }
  std::fill_n(static_cast<double*>(task.out) + task.first, task.count, double(count));
}

void compose_contour(const Task& task) {
  std::vector<double> steps(task.points);
  for (std::size_t i = 0; i < steps.size(); ++i) steps[i] = double(i) * 360 / double(steps.size());
  task.each<std::array<double, 2>, State>([&](const auto& given, std::span<State> out) {
    const auto [n, even] = given;
    if (even == 0) return solve_around(task, n, steps, out.data());
    solve_around(task, n, Sketch(task, n).even_angles(out.size()), out.data());
  });
}

}  // namespace rcsection::detail
