// The public class. Each analysis is one batch of a row in analyses.hpp.
#include "rcsection/section.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "parallel/threads.hpp"
#include "parallel/watch.hpp"
#include "section/batches.hpp"

namespace rcsection {
namespace {

using detail::Column;
using detail::columns_of;
using detail::fail;

/// The product of the two counts, which must not be too great.
std::size_t results_of(std::size_t cases, std::size_t each) {
  constexpr std::size_t most = 50'000'000;
  if (each != 0 && cases > most / each) fail("there would be more than ", most, " results: split the work");
  return cases * each;
}

template <class Result>
std::vector<Result> batch(const Section& section, std::string_view name, std::span<const Column> arguments,
                          std::size_t count, const Options& options, std::size_t points = 1) {
  std::vector<Result> results(points == 1 ? count : results_of(count, points));
  section.run(detail::analysis_named(name, points), arguments, count, results.data(), options);
  return results;
}

template <class Result, class Case>
std::vector<Result> on_rows(const Section& section, std::string_view name, std::span<const Case> cases,
                            const Options& options, std::size_t points = 1) {
  return batch<Result>(section, name, columns_of(cases), cases.size(), options, points);
}

/// Each case has a value of `a` and one of `b`, and then the numbers `more`.
std::vector<State> on_pairs(const Section& section, std::string_view name, std::span<const double> a,
                            std::span<const double> b, std::initializer_list<double> more, const Options& options,
                            std::size_t points = 1) {
  if (a.size() != b.size() && a.size() != 1 && b.size() != 1)
    fail("the arguments have ", a.size(), " and ", b.size(), " values");
  std::vector<Column> arguments{{a.data(), a.size() == 1 ? 0 : 1}, {b.data(), b.size() == 1 ? 0 : 1}};
  for (const double& number : more) arguments.push_back({&number, 0});
  return batch<State>(section, name, arguments, a.size() == 1 ? b.size() : a.size(), options, points);
}

/// The name of `analysis` with this angle fixed.
std::string holding(Angle fixed, const std::string& analysis) {
  if (fixed > Angle::moment) fail("unknown kind of angle: ", static_cast<int>(fixed));
  return fixed == Angle::moment ? analysis + "_along" : analysis;
}

void require_levels(std::size_t levels) {
  if (results_of(levels, 2) < 4) fail("there must be at least two levels");
}

std::vector<detail::ColumnCase> cases_of(const SlenderColumn& column, std::span<const EndLoads> loads) {
  const auto& [lx, ly, creep, imperfection, inclination, sways] = column;
  for (const double value : {lx, ly, creep, imperfection, inclination}) {
    if (!std::isfinite(value) || value < 0) fail("a column's numbers must be finite, and zero or more");
  }
  if (lx == 0 || ly == 0)
    fail("a column needs both lx and ly. For an axis about which it is held, give a short length");
  std::vector<detail::ColumnCase> cases;
  for (const EndLoads& ends : loads)
    cases.push_back({ends, {lx, ly}, creep, imperfection, inclination, {sways[0] ? 1.0 : 0, sways[1] ? 1.0 : 0}});
  return cases;
}

}  // namespace

Section::Section(Description description) : engine_(std::make_shared<detail::Engine>(std::move(description))) {}

void Section::run(const detail::Analysis& analysis, std::span<const Column> arguments, std::size_t count, void* out,
                  const Options& options) const {
  const detail::Watch watch(options.cancelled);
  engine_->run(analysis, arguments, count, out, options);
}

double Section::cost(const detail::Analysis& analysis) const { return engine_->model().work * analysis.cost(); }

Point Section::reference() const { return engine_->model().reference; }
double Section::steel_area() const { return engine_->model().steel_area; }
bool Section::softens() const { return engine_->model().traits.softens; }
bool Section::is_round() const { return detail::own_axes(engine_->model()).round; }
Properties Section::gross_properties() const { return detail::gross_properties(engine_->model()); }
std::pair<double, double> Section::axial_range() const { return engine_->axial_range(); }

Properties Section::transformed_properties(double concrete_modulus) const {
  return detail::transformed_properties(engine_->model(), concrete_modulus);
}

std::vector<PlacedBar> Section::bars() const {
  std::vector<PlacedBar> found;
  for (const Steel& steel : engine_->description().steel) {
    if (detail::is_smeared(steel)) continue;
    for (const detail::Bar& bar : detail::place_bars(steel, {})) found.push_back({bar.at, bar.area, bar.prestrain});
  }
  return found;
}

std::vector<Forces> Section::forces(std::span<const Plane> planes, const Options& options) const {
  return on_rows<Forces>(*this, "forces", planes, options);
}

std::vector<Response> Section::response(std::span<const Plane> planes, const Options& options) const {
  return on_rows<Response>(*this, "response", planes, options);
}

// The cases are sorted by section, so that those of one section share the lanes.
std::vector<Response> Section::responses(std::span<const Section* const> sections, std::span<const Plane> planes,
                                         const Options& options) {
  if (sections.size() != planes.size()) fail("there are ", sections.size(), " sections for ", planes.size(), " planes");
  if (std::ranges::count(sections, nullptr) > 0) fail("a section is null");
  if (planes.empty()) return {};
  const auto engine_of = [&](std::size_t i) { return sections[i]->engine_.get(); };
  std::vector<std::size_t> order(planes.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, {}, engine_of);
  std::vector<Plane> sorted;
  sorted.reserve(planes.size());
  for (const std::size_t i : order) sorted.push_back(planes[i]);
  std::vector<Response> solved(planes.size());
  const detail::Analysis analysis = detail::analysis_named("response");
  const auto solve = [&](std::size_t first, std::size_t count) {
    for (std::size_t start = first, end = first + 1; start < first + count; start = end++) {
      const detail::Engine* engine = engine_of(order[start]);
      while (end < first + count && engine_of(order[end]) == engine) ++end;
      engine->solve(engine->plan(analysis, options), columns_of<Plane>(sorted), start, end - start, solved.data(),
                    options);
    }
  };
  const detail::Watch watch(options.cancelled);
  detail::in_chunks(planes.size(), engine_of(0)->plan(analysis, options).cost(), detail::max_lanes, options.threads,
                    std::ref(solve));
  std::vector<Response> found(planes.size());
  for (std::size_t k = 0; k < order.size(); ++k) found[order[k]] = solved[k];
  return found;
}

std::vector<State> Section::ultimate(std::span<const double> depth, std::span<const double> na_angle,
                                     const Options& options) const {
  return on_pairs(*this, "ultimate", depth, na_angle, {}, options);
}

std::vector<State> Section::capacity(std::span<const double> n, std::span<const double> angle, Angle fixed,
                                     const Options& options) const {
  return on_pairs(*this, holding(fixed, "capacity"), n, angle, {}, options);
}

std::vector<State> Section::contour(std::span<const double> n, std::size_t angles, const Options& options) const {
  if (angles == 0) fail("a contour needs at least one angle");
  return on_pairs(*this, "contour", n, std::array{options.even ? 1.0 : 0.0}, {}, options, angles);
}

std::vector<State> Section::surface(std::size_t levels, std::size_t angles, const Options& options) const {
  require_levels(levels);
  return contour(batch<double>(*this, "levels", {}, 1, options, levels), angles, options);
}

std::vector<State> Section::diagram(std::span<const double> moment_angle, std::size_t levels,
                                    const Options& options) const {
  require_levels(levels);
  return on_rows<State>(*this, "diagram", moment_angle, options, 2 * levels);
}

std::vector<State> Section::cracking_moment(std::span<const double> n, std::span<const double> angle, Angle fixed,
                                            double fct, double concrete_modulus, const Options& options) const {
  return on_pairs(*this, holding(fixed, "cracking"), n, angle, {fct, concrete_modulus}, options);
}

std::vector<Check> Section::check(std::span<const Forces> loads, LoadPath path, const Options& options) const {
  return on_rows<Check>(*this, detail::check_along(path), loads, options);
}

std::vector<State> Section::equilibrium(std::span<const Forces> loads, const Options& options) const {
  return on_rows<State>(*this, "equilibrium", loads, options);
}

std::vector<MomentCurvature> Section::moment_curvature(std::span<const double> n, std::span<const double> angle,
                                                       Angle fixed, const CurveSpan& span,
                                                       const Options& options) const {
  if (span.points < 2 || span.points > 1'000'000) fail("a curve has from 2 to 1,000,000 points, not ", span.points);
  if (!(span.max_curvature > 0)) fail("max_curvature must be positive");
  if (!(span.strength_loss > 0) || (span.strength_loss > 1 && span.strength_loss != unlimited)) {
    fail("strength_loss is a share of the peak above 0 and up to 1, such as 0.2");
  }
  const std::size_t each = span.points + 3;
  const std::vector<State> all =
      on_pairs(*this, holding(fixed, "curve"), n, angle, {span.max_curvature, span.strength_loss}, options, each);
  std::vector<MomentCurvature> found;
  for (std::span rest(all); !rest.empty(); rest = rest.subspan(each)) {
    const std::span points = rest.first(span.points);
    found.push_back({{points.begin(), points.end()}, rest[each - 3], rest[each - 2], rest[each - 1]});
  }
  return found;
}

std::vector<double> Section::depths(std::span<const Plane> planes) const {
  return on_rows<double>(*this, "depth", planes, {.threads = 1});
}

std::vector<double> Section::bar_strains(std::span<const Plane> planes) const {
  return on_rows<double>(*this, "bar_strains", planes, {.threads = 1}, engine_->parts().bars);
}

std::vector<double> Section::bar_stresses(std::span<const Plane> planes) const {
  return on_rows<double>(*this, "bar_stresses", planes, {.threads = 1}, engine_->parts().bars);
}

std::vector<double> Section::point_stresses(std::span<const Plane> planes, std::span<const Point> points) const {
  constexpr double any_region = -1;
  std::vector<Column> arguments;
  for (const Column& term : columns_of(planes)) arguments.push_back({term.data, term.stride, points.size()});
  for (const Column& axis : columns_of(points)) arguments.push_back({axis.data, axis.stride, 1, points.size()});
  arguments.push_back({&any_region, 0});
  return batch<double>(*this, "point_stress", arguments, results_of(planes.size(), points.size()), {.threads = 1});
}

std::vector<ColumnCheck> Section::check_column(const SlenderColumn& column, std::span<const EndLoads> loads,
                                               const Options& options) const {
  return on_rows<ColumnCheck, detail::ColumnCase>(*this, "check_column", cases_of(column, loads), options);
}

std::vector<State> Section::column_states(const SlenderColumn& column, std::span<const EndLoads> loads,
                                          const Options& options) const {
  return on_rows<State, detail::ColumnCase>(*this, "column_states", cases_of(column, loads), options, column_stations);
}

}  // namespace rcsection
