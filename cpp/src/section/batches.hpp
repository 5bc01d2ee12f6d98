// How the public class hands its arguments to the engine.
#pragma once

#include <array>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "engine.hpp"
#include "errors.hpp"

namespace rcsection::detail {

inline constexpr std::size_t most_results = 50'000'000;

/// The product of the two counts, which must not be too great.
inline std::size_t results_of(std::size_t cases, std::size_t each) {
  if (each != 0 && cases > most_results / each)
    fail("there would be more than ", most_results, " results: split the work");
  return cases * each;
}

inline std::string analysis_of(LoadPath path) {
  if (path > LoadPath::constant_n) fail("unknown path: ", static_cast<int>(path));
  return path == LoadPath::radial ? "radial" : "constant_n";
}

/// The name of `analysis` with this angle fixed.
inline std::string analysis_of(const std::string& analysis, Angle fixed) {
  if (fixed > Angle::moment) fail("unknown kind of angle: ", static_cast<int>(fixed));
  return fixed == Angle::moment ? analysis + "_along" : analysis;
}

template <class Result>
std::vector<Result> run_batch(const Engine& engine, std::string_view name, std::span<const Column> arguments,
                              std::size_t count, const Options& options, std::size_t points = 1) {
  Analysis analysis = analysis_named(name);
  analysis.points = points;
  std::vector<Result> results(points == 1 ? count : results_of(count, points));
  engine.run(analysis, arguments, count, results.data(), options);
  return results;
}

template <class Result>
std::vector<Result> on_triples(const Engine& engine, std::string_view name,
                               std::span<const std::array<double, 3>> triples, const Options& options) {
  if (triples.empty()) return {};
  const double* first = triples.front().data();
  const std::array<Column, 3> arguments{{{first, 3}, {first + 1, 3}, {first + 2, 3}}};
  return run_batch<Result>(engine, name, arguments, triples.size(), options);
}

}  // namespace rcsection::detail
