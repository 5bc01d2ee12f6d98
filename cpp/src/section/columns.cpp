// Slender columns for the public class, by the general method of docs/columns.md.
#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>

#include "section/batches.hpp"
#include "section/creep.hpp"

namespace rcsection {
namespace {

// Limit loads that differ by less than this share are one.
constexpr double same_limit_load = 1e-4;

detail::Engine member_engine(const Description& description, const SlenderColumn& column) {
  for (const double value : {column.lx, column.ly, column.creep, column.imperfection}) {
    if (!std::isfinite(value) || value < 0) detail::fail("a column's numbers must be finite, and zero or more");
  }
  if (column.lx == 0 || column.ly == 0)
    detail::fail("a column needs both lx and ly. For an axis about which it is held, give a short length");
  return detail::Engine(detail::crept(description, column.creep));
}

/// Follows each load up to its factor in `most`. A factor of zero skips it.
std::vector<Check> solve_members(const detail::Engine& engine, const SlenderColumn& column,
                                 std::span<const EndLoads> loads, std::span<const double> most, std::size_t points,
                                 const Options& options) {
  if (loads.empty()) return {};
  const auto& [one, other] = loads.front();
  const std::array<detail::Column, 8> arguments{{{one.data(), 6},
                                                 {&one[1], 6},
                                                 {&one[2], 6},
                                                 {&other[1], 6},
                                                 {&other[2], 6},
                                                 {&column.lx, 0},
                                                 {&column.ly, 0},
                                                 {most.data(), 1}}};
  return detail::run_batch<Check>(engine, "column", arguments, loads.size(), options, points);
}

/// Both ends get the greater N, and keep their moments about the centroid.
EndLoads with_greater_n(EndLoads ends, Point offset) {
  const double n = std::max(ends[0][0], ends[1][0]);
  for (Forces& end : ends) end = {n, end[1] + (n - end[0]) * offset.y, end[2] + (n - end[0]) * offset.x};
  return ends;
}

/// The direction from x, in radians, of the larger end moments; or 0 where they are too small to have one.
double moment_direction(const EndLoads& ends, Point offset, double imperfection) {
  const auto larger = [&](std::size_t i, double arm) {
    return std::max(ends[0][i] - ends[0][0] * arm, ends[1][i] - ends[1][0] * arm,
                    [](double a, double b) { return std::abs(a) < std::abs(b); });
  };
  const double mx = larger(1, offset.y);
  const double my = larger(2, offset.x);
  const double least = detail::directing_share * imperfection * std::max(ends[0][0], ends[1][0]);
  return std::hypot(mx, my) > least ? std::atan2(mx, my) : 0;
}

double least_phi(const detail::Model& model) {
  double phi = 1;
  if (!model.factoring) return phi;
  for (const auto& knot : model.factoring->by_strain) phi = std::min(phi, knot.phi);
  for (const auto& knot : model.factoring->by_force) phi = knot.phi == phi_of_bending ? phi : std::min(phi, knot.phi);
  return phi;
}

bool is_worse_usage(double usage, double so_far) {
  return usage > so_far || (std::isnan(usage) && !std::isnan(so_far));
}

/// Finds the worst of the imperfections for a batch of loads.
class ColumnSearch {
 public:
  ColumnSearch(const Section& section, const detail::Model& model, const SlenderColumn& column, Options options)
      : section_(&section), model_(&model), column_(column), options_(std::move(options)), phi_(least_phi(model)) {
    options_.peak = !model.is_reduced();
  }

  /// `found` holds the worst so far, and gets those of `trials` that are worse.
  void try_along(const detail::Engine& engine, std::span<const EndLoads> trials, std::span<ColumnCheck> found) const {
    std::vector<double> most(found.size());
    for (std::size_t i = 0; i < found.size(); ++i)
      most[i] = trials[i][0][0] > 0 ? 1 / (phi_ * found[i].utilisation) : 0;
    const std::vector<Check> limits = solve_members(engine, column_, trials, most, 1, options_);
    const std::vector<double> excess = excesses(limits);
    for (std::size_t i = 0; i < found.size(); ++i) {
      const double usage = limits[i].utilisation * excess[i] / phi_;
      if (!(most[i] > 0) || !is_worse_usage(usage, found[i].utilisation * (1 + 1e-12))) continue;
      found[i] = {usage, !std::isnan(usage) && limits[i].state.limit == Limit::none && excess[i] == 1, trials[i]};
    }
  }

  void try_ends(std::span<const EndLoads> loads, std::span<ColumnCheck> found) const {
    std::vector<Forces> ends;
    for (const EndLoads& each : loads) ends.insert(ends.end(), each.begin(), each.end());
    const std::vector<Check> checks =
        model_->traits.limited ? section_->check(ends, LoadPath::radial, options_) : std::vector<Check>(ends.size());
    for (std::size_t i = 0; i < ends.size(); ++i) {
      const bool is_sound = std::isfinite(ends[i][0] + ends[i][1] + ends[i][2]);
      const double usage = is_sound ? checks[i].utilisation : std::numeric_limits<double>::quiet_NaN();
      ColumnCheck& own = found[i / 2];
      if (is_worse_usage(usage * (1 + same_limit_load), own.utilisation)) own.buckles = false;
      if (is_worse_usage(usage, own.utilisation)) own.utilisation = usage;
    }
  }

 private:
  /// Creep lets a section carry a little more, and the member's analysis knows no caps. So the section that governs
  /// must pass its own check too, or else the limit load is lowered by as much.
  [[nodiscard]] std::vector<double> excesses(std::span<const Check> limits) const {
    std::vector<double> found(limits.size(), 1.0);
    if (!model_->traits.limited || (column_.creep == 0 && !model_->is_reduced())) return found;
    std::vector<Forces> forces;
    for (const Check& each : limits) {
      const auto& [n, mx, my] = each.state.forces;
      forces.push_back(each.state.status == Status::ok ? Forces{phi_ * n, phi_ * mx, phi_ * my} : Forces{});
    }
    std::ranges::transform(section_->check(forces, LoadPath::radial, options_), found.begin(),
                           [](const Check& check) { return std::max(check.utilisation, 1.0); });
    return found;
  }

  const Section* section_;
  const detail::Model* model_;
  SlenderColumn column_;
  Options options_;
  double phi_;
};

}  // namespace

std::vector<ColumnCheck> Section::check_column(const SlenderColumn& column, std::span<const EndLoads> loads,
                                               const Options& options) const {
  require_credible();
  const detail::Engine engine = member_engine(*description_, column);
  const Point offset = engine_->model().offset;
  detail::OwnAxes axes = detail::own_axes(engine_->model());
  if (axes.round && axes.degrees.front() != 0) axes.degrees.push_back(0);
  const ColumnSearch search(*this, engine_->model(), column, options);
  std::vector<ColumnCheck> found;
  for (const EndLoads& ends : loads) found.push_back({0, false, with_greater_n(ends, offset)});
  const std::size_t angles = 4 * (axes.degrees.size() + (axes.round ? 1 : 0));
  for (std::size_t trial = 0; trial < (column.imperfection > 0 ? angles : 1); ++trial) {
    std::vector<EndLoads> trials;
    for (const EndLoads& ends : loads) {
      const double axis = trial / 4 < axes.degrees.size() ? axes.degrees[trial / 4] * std::numbers::pi / 180
                                                          : moment_direction(ends, offset, column.imperfection);
      const double angle = axis + static_cast<double>(trial % 4) * std::numbers::pi / 2;
      for (auto& [n, mx, my] : trials.emplace_back(with_greater_n(ends, offset))) {
        mx += n * column.imperfection * std::sin(angle);
        my += n * column.imperfection * std::cos(angle);
      }
    }
    search.try_along(engine, trials, found);
  }
  search.try_ends(loads, found);
  return found;
}

std::vector<State> Section::column_states(const SlenderColumn& column, std::span<const EndLoads> loads,
                                          const Options& options) const {
  std::vector<EndLoads> even;
  for (const EndLoads& ends : loads) even.push_back(with_greater_n(ends, engine_->model().offset));
  const std::vector<double> most(loads.size(), 1.0);
  std::vector<State> states;
  for (const Check& each :
       solve_members(member_engine(*description_, column), column, even, most, column_stations, options)) {
    states.push_back(each.state);
  }
  return states;
}

}  // namespace rcsection
