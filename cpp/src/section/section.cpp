// The analyses of the public class that are one batch each.
#include "rcsection/section.hpp"

#include <cmath>

#include "model/audit.hpp"
#include "section/batches.hpp"

namespace rcsection {
namespace {

using detail::Column;
using detail::Engine;
using detail::fail;
using detail::on_triples;

/// Two arguments of each case.
struct Pairs {
  Column first;
  Column second;
  std::size_t count = 0;
};

Pairs paired(std::span<const double> a, std::span<const double> b) {
  if (a.size() != b.size() && a.size() != 1 && b.size() != 1) {
    fail("the arguments have ", a.size(), " and ", b.size(), " values");
  }
  return {{a.data(), a.size() == 1 ? 0 : 1}, {b.data(), b.size() == 1 ? 0 : 1}, a.size() == 1 ? b.size() : a.size()};
}

std::vector<State> on_pairs(const Engine& engine, std::string_view name, const Pairs& cases, const Options& options) {
  return detail::run_batch<State>(engine, name, std::array{cases.first, cases.second}, cases.count, options);
}

/// With one point, that is the peak.
std::vector<State> curves(const Engine& engine, const Pairs& cases, Angle fixed, const CurveSpan& span,
                          const Options& options) {
  const std::array<Column, 4> arguments{
      {cases.first, cases.second, {&span.max_curvature, 0}, {&span.strength_loss, 0}}};
  return detail::run_batch<State>(engine, detail::analysis_of("curve", fixed), arguments, cases.count, options,
                                  span.points);
}

bool peaks_early(const Engine& engine, const Options& options) {
  if (!options.peak || !engine.model().traits.softens) return false;
  if (engine.model().is_reduced()) fail("a strength reduction is for states at crushing, and has no peak");
  return true;
}

std::vector<State> capacities(const Engine& engine, const Pairs& cases, Angle fixed, const Options& options) {
  if (peaks_early(engine, options)) return curves(engine, cases, fixed, {.points = 1}, options);
  return on_pairs(engine, detail::analysis_of("capacity", fixed), cases, options);
}

}  // namespace

Section::Section(const Description& description)
    : description_(std::make_shared<Description>(description)),
      engine_(std::make_shared<Engine>(description)),
      slip_(detail::unintended_slip(description)) {}

void Section::require_credible() const {
  if (!slip_.empty()) fail(slip_);
}

Point Section::reference() const { return engine_->model().reference; }

Properties Section::gross_properties() const { return detail::gross_properties(engine_->model()); }

Properties Section::transformed_properties(double concrete_modulus) const {
  return detail::transformed_properties(engine_->model(), concrete_modulus);
}

std::pair<double, double> Section::axial_range() const { return engine_->axial_range(); }

std::vector<Forces> Section::forces(std::span<const Plane> planes, const Options& options) const {
  return on_triples<Forces>(*engine_, "forces", planes, options);
}

std::vector<Response> Section::response(std::span<const Plane> planes, const Options& options) const {
  return on_triples<Response>(*engine_, "response", planes, options);
}

std::vector<double> Section::depths(std::span<const Plane> planes) const {
  return on_triples<double>(*engine_, "depth", planes, {.threads = 1});
}

std::vector<State> Section::ultimate(std::span<const double> depth, std::span<const double> na_angle,
                                     const Options& options) const {
  return on_pairs(*engine_, "ultimate", paired(depth, na_angle), options);
}

std::vector<State> Section::capacity(std::span<const double> n, std::span<const double> angle, Angle fixed,
                                     const Options& options) const {
  return capacities(*engine_, paired(n, angle), fixed, options);
}

std::vector<State> Section::contour(std::span<const double> n, std::size_t angles, const Options& options) const {
  if (angles == 0) fail("a contour needs at least one angle");
  std::vector<double> around(detail::results_of(1, angles));
  for (std::size_t i = 0; i < angles; ++i) around[i] = static_cast<double>(i) * 360 / static_cast<double>(angles);
  const Pairs cases{{n.data(), 1, angles}, {around.data(), 1, 1, angles}, detail::results_of(n.size(), angles)};
  return capacities(*engine_, cases, Angle::neutral_axis, options);
}

std::vector<State> Section::surface(std::size_t levels, std::size_t angles, const Options& options) const {
  if (levels < 2) fail("a surface needs at least two levels");
  const auto [low, high] = axial_range();
  if (std::isinf(low)) fail("the section's tensile strength is unbounded: give its law an eps_u, or ask for contours");
  std::vector<double> n(detail::results_of(1, levels));
  const double step = (high - low) / static_cast<double>(levels - 1);
  for (std::size_t i = 0; i < levels; ++i) n[i] = i + 1 == levels ? high : low + static_cast<double>(i) * step;
  return contour(n, angles, options);
}

std::vector<Check> Section::check(std::span<const Forces> loads, LoadPath path, const Options& options) const {
  require_credible();
  const std::string name = detail::analysis_of(path);
  return on_triples<Check>(*engine_, peaks_early(*engine_, options) ? "peak_" + name : name, loads, options);
}

std::vector<State> Section::equilibrium(std::span<const Forces> loads, const Options& options) const {
  return on_triples<State>(*engine_, "equilibrium", loads, options);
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
      curves(*engine_, paired(n, angle), fixed, {each, span.max_curvature, span.strength_loss}, options);
  std::vector<MomentCurvature> found;
  for (std::span rest(all); !rest.empty(); rest = rest.subspan(each)) {
    const std::span points = rest.first(span.points);
    found.push_back({{points.begin(), points.end()}, rest[each - 3], rest[each - 2], rest[each - 1]});
  }
  return found;
}

}  // namespace rcsection
