// A factor that passes all the loads passes the worst few, so the search runs on those, checks the rest, and
// adds whatever still fails. More steel is not always stronger against a given load, so the factor rises in
// steps of 5% to the first that passes before it is refined.
#include "required_steel.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <numeric>

#include "engine.hpp"

namespace rcsection::detail {
namespace {

// The greatest utilisation that passes. Its margin lets the section pass again when it is rebuilt from the factor.
constexpr double passing = 1 - 1e-11;

Description with_factor(const SteelSearch& search, double factor) {
  Description scaled = search.description;
  scaled.steel.clear();
  for (std::size_t i = 0; i < search.chosen.size(); ++i) {
    if (search.chosen[i] && factor == 0) continue;
    Steel& steel = scaled.steel.emplace_back(search.description.steel.at(i));
    if (!search.chosen[i]) continue;
    for (double& size : steel.sizes) size *= steel.diameters ? std::sqrt(factor) : factor;
  }
  return scaled;
}

/// The utilisation of each load with this factor on the steel. A load without an answer gets infinity, and so fails.
std::vector<double> utilisations(const SteelSearch& search, double factor, std::span<const double> loads) {
  if (search.options.cancelled && search.options.cancelled()) throw Cancelled();
  std::vector<double> result(loads.size() / 3, unlimited);
  const Engine engine(with_factor(search, factor));
  if (loads.empty() || (engine.model().traits.prestressed && !(engine.model().compression[0] > 0))) return result;
  std::vector<Check> checks(result.size());
  const std::array<Column, 3> columns{{{loads.data(), 3}, {&loads[1], 3}, {&loads[2], 3}}};
  engine.run(analysis_named(search.path), columns, checks.size(), checks.data(), search.options);
  for (std::size_t i = 0; i < checks.size(); ++i) {
    if (!std::isnan(checks[i].utilisation)) result[i] = checks[i].utilisation;
  }
  return result;
}

/// Adds the worst loads above `threshold` to `few`, and says whether there were any.
bool add_worst(const std::vector<double>& usage, double threshold, std::span<const double> loads,
               std::vector<double>& few) {
  std::vector<std::size_t> order(usage.size());
  std::iota(order.begin(), order.end(), 0);
  std::erase_if(order, [&](std::size_t i) { return usage[i] <= threshold; });
  std::ranges::stable_sort(order, std::greater{}, [&](std::size_t i) { return usage[i]; });
  order.resize(std::min<std::size_t>(order.size(), 16));
  for (const std::size_t i : order) few.insert(few.end(), &loads[3 * i], &loads[3 * i] + 3);
  return !order.empty();
}

double first_passing(const SteelSearch& search, std::span<const double> loads, double from, double most) {
  const auto passes = [&](double factor) {
    return std::ranges::all_of(utilisations(search, factor, loads), [](double usage) { return usage <= passing; });
  };
  double lo = from;
  double hi = from;
  while (!passes(hi)) {
    if (hi >= most) return unlimited;
    lo = hi;
    hi = std::min(most, std::max(1.05 * hi, 1e-3 * most));
  }
  while (hi - lo > 1e-10 * hi + 1e-14 * most) {
    const double middle = (lo + hi) / 2;
    (passes(middle) ? hi : lo) = middle;
  }
  return hi;
}

}  // namespace

double least_steel_factor(const SteelSearch& search, std::span<const double> loads, double least, double most) {
  if (least > most) return unlimited;
  std::vector<double> few;
  add_worst(utilisations(search, std::min(1.0, most), loads), -1, loads, few);
  double factor = first_passing(search, few, least, most);
  while (factor != unlimited && add_worst(utilisations(search, factor, loads), passing, loads, few)) {
    factor = first_passing(search, few, factor, most);
  }
  return factor;
}

}  // namespace rcsection::detail
