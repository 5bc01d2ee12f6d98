#include "rcsection/section.hpp"

#include <array>

#include "engine.hpp"
#include "errors.hpp"

namespace rcsection {
namespace {

using detail::Column;

template <class Result>
std::vector<Result> run(const detail::Engine& engine, std::string_view analysis, std::span<const Column> arguments,
                        std::size_t count, const Options& options) {
  std::vector<Result> results(count);
  engine.run(detail::analysis_named(analysis), arguments, count, results.data(), options);
  return results;
}

template <class Result>
std::vector<Result> on_triples(const detail::Engine& engine, std::string_view analysis,
                               std::span<const std::array<double, 3>> triples, const Options& options) {
  if (triples.empty()) return {};
  const double* first = triples.front().data();
  const std::array<Column, 3> arguments{{{first, 3}, {first + 1, 3}, {first + 2, 3}}};
  return run<Result>(engine, analysis, arguments, triples.size(), options);
}

std::vector<State> on_pairs(const detail::Engine& engine, std::string_view analysis, std::span<const double> a,
                            std::span<const double> b, const Options& options) {
  if (a.size() != b.size() && a.size() != 1 && b.size() != 1) {
    detail::fail(analysis, ": the arguments have ", a.size(), " and ", b.size(), " values");
  }
  const std::array<Column, 2> arguments{{{a.data(), a.size() == 1 ? 0 : 1}, {b.data(), b.size() == 1 ? 0 : 1}}};
  return run<State>(engine, analysis, arguments, a.size() == 1 ? b.size() : a.size(), options);
}

}  // namespace

Section::Section(const Description& description)
    : engine_(std::make_shared<detail::Engine>(description, std::nullopt)) {}

Point Section::reference() const { return engine_->model().reference; }

Properties Section::gross_properties() const { return detail::gross_properties(engine_->model()); }

std::pair<double, double> Section::axial_range() const { return engine_->axial_range(); }

std::vector<Forces> Section::forces(std::span<const Plane> planes, const Options& options) const {
  return on_triples<Forces>(*engine_, "forces", planes, options);
}

std::vector<Response> Section::response(std::span<const Plane> planes, const Options& options) const {
  return on_triples<Response>(*engine_, "response", planes, options);
}

std::vector<State> Section::ultimate(std::span<const double> depth, std::span<const double> na_angle,
                                     const Options& options) const {
  return on_pairs(*engine_, "ultimate", depth, na_angle, options);
}

std::vector<State> Section::capacity(std::span<const double> n, std::span<const double> angle, Angle fixed,
                                     const Options& options) const {
  return on_pairs(*engine_, fixed == Angle::moment ? "capacity_along" : "capacity", n, angle, options);
}

std::vector<Check> Section::check(std::span<const Forces> loads, LoadPath path, const Options& options) const {
  return on_triples<Check>(*engine_, path == LoadPath::radial ? "radial" : "constant_n", loads, options);
}

std::vector<State> Section::equilibrium(std::span<const Forces> loads, const Options& options) const {
  return on_triples<State>(*engine_, "equilibrium", loads, options);
}

}  // namespace rcsection
