// Strains and stresses at the bars, and at any point.
#include <algorithm>
#include <cmath>
#include <limits>

#include "geometry/shapes.hpp"
#include "section/batches.hpp"

namespace rcsection {
namespace {

/// `at` is from the plane's own origin.
double strain_of(const Plane& plane, Point at) { return plane[0] + plane[1] * at.y + plane[2] * at.x; }

std::vector<double> stresses_of(const Law& law, const std::vector<double>& strains) {
  std::vector<double> stresses(strains.size());
  detail::kernels().stresses(detail::make_curve(law), strains.data(), strains.size(), stresses.data());
  return stresses;
}

/// Copies a row of `values` for each plane into the given columns of `table`.
void fill_columns(std::span<const double> values, std::span<const std::size_t> columns, std::size_t width,
                  std::vector<double>& table) {
  for (std::size_t i = 0; i < values.size(); ++i)
    table[i / columns.size() * width + columns[i % columns.size()]] = values[i];
}

std::vector<double> at_bars(const Description& description, Point reference, std::span<const Plane> planes,
                            std::size_t count, bool as_stresses) {
  std::vector<double> table(detail::results_of(planes.size(), count));
  std::size_t next = 0;
  for (const Steel& steel : description.steel) {
    if (detail::is_smeared(steel)) continue;
    const std::vector<detail::Bar> bars = detail::place_bars(steel, reference);
    std::vector<std::size_t> columns(bars.size());
    std::ranges::generate(columns, [&] { return next++; });
    std::vector<double> values;
    for (const Plane& plane : planes) {
      for (const detail::Bar& bar : bars) values.push_back(strain_of(plane, bar.at) - bar.prestrain);
    }
    if (as_stresses) values = stresses_of(steel.law, values);
    fill_columns(values, columns, count, table);
  }
  return table;
}

/// Turns a row of strains for each plane into the stresses of a block, which reaches down from the most compressed
/// point of its `outline`. `stresses` holds its stress under each plane.
void to_block_stresses(const Law& block, const detail::Outline& outline, std::span<const Plane> planes,
                       std::span<const double> stresses, std::span<double> values) {
  const std::size_t width = values.size() / planes.size();
  for (std::size_t i = 0; i < planes.size(); ++i) {
    double greatest = 0;
    for (const detail::Disc& each : outline) {
      greatest =
          std::max(greatest, strain_of(planes[i], each.centre) + each.radius * std::hypot(planes[i][1], planes[i][2]));
    }
    const double edge = (1 - block.numbers[1]) * greatest;
    for (double& value : values.subspan(i * width, width)) {
      if (!std::isnan(value)) value = value > edge ? stresses[i] : 0;
    }
  }
}

/// The stress of the block with this index among the materials, under each plane.
std::vector<double> block_stresses(const detail::Engine& engine, double material, std::span<const Plane> planes) {
  const double* first = planes.front().data();
  const std::array<detail::Column, 4> arguments{{{first, 3}, {first + 1, 3}, {first + 2, 3}, {&material, 0}}};
  return detail::run_batch<double>(engine, "block_stress", arguments, planes.size(), {.threads = 1});
}

/// Of all the regions that have this law, from the reference point.
detail::Outline outline_of_law(const Description& description, const detail::Regions& regions, const Law& law,
                               Point offset) {
  detail::Outline outline;
  for (std::size_t i = 0; i < regions.areas.size(); ++i) {
    if (description.regions[i].law != law) continue;
    for (const detail::Disc& each : detail::outline_of({.area = regions.areas[i]}, regions.tolerance)) {
      outline.push_back(each);
      outline.back().centre = {each.centre.x + offset.x, each.centre.y + offset.y};
    }
  }
  return outline;
}

}  // namespace

std::vector<PlacedBar> Section::bars() const {
  std::vector<PlacedBar> found;
  for (const Steel& steel : description_->steel) {
    if (detail::is_smeared(steel)) continue;
    for (const detail::Bar& bar : detail::place_bars(steel, {})) found.push_back({bar.at, bar.area, bar.prestrain});
  }
  return found;
}

std::vector<double> Section::bar_strains(std::span<const Plane> planes) const {
  return at_bars(*description_, reference(), planes, bars().size(), false);
}

std::vector<double> Section::bar_stresses(std::span<const Plane> planes) const {
  return at_bars(*description_, reference(), planes, bars().size(), true);
}

std::vector<double> Section::point_stresses(std::span<const Plane> planes, std::span<const Point> points) const {
  std::vector<double> table(detail::results_of(planes.size(), points.size()), std::numeric_limits<double>::quiet_NaN());
  if (table.empty()) return table;
  const detail::Regions regions = detail::place_regions(*description_);
  const Point origin = reference();
  std::vector<Law> laws;
  // Where regions touch, the later one counts, and so it writes last.
  for (std::size_t index = 0; index < regions.areas.size(); ++index) {
    const Region& region = description_->regions[index];
    const auto material = std::ranges::find(laws, region.law) - laws.begin();
    if (material == std::ssize(laws)) laws.push_back(region.law);
    std::vector<std::size_t> columns;
    for (std::size_t i = 0; i < points.size(); ++i) {
      const Point at{points[i].x - regions.centroid.x, points[i].y - regions.centroid.y};
      if (detail::touches(regions.areas[index], at, regions.tolerance)) columns.push_back(i);
    }
    Plane initial{};
    std::ranges::copy(region.initial_strain, initial.begin());
    std::vector<double> values;
    for (const Plane& plane : planes) {
      for (const std::size_t i : columns) {
        values.push_back(strain_of(plane, {points[i].x - origin.x, points[i].y - origin.y}) -
                         strain_of(initial, points[i]));
      }
    }
    if (region.law.kind == Law::Kind::stress_block) {
      to_block_stresses(region.law, outline_of_law(*description_, regions, region.law, engine_->model().offset), planes,
                        block_stresses(*engine_, static_cast<double>(material), planes), values);
    } else {
      values = stresses_of(region.law, values);
    }
    fill_columns(values, columns, points.size(), table);
  }
  return table;
}

}  // namespace rcsection
