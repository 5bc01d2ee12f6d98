// Laws, shapes and steel: reading their specs, and checking each by itself.
#include <algorithm>
#include <array>
#include <string_view>

#include "bindings.hpp"
#include "errors.hpp"
#include "geometry/shapes.hpp"

namespace rcsection::python {
namespace {

using namespace std::string_view_literals;

// In the order of the enumerators.
constexpr std::array law_names{"parabola_rectangle"sv, "sargin"sv,          "polynomial"sv,
                               "stress_block"sv,       "elastic_plastic"sv, "linear"sv,
                               "piecewise"sv,          "mander"sv,          "spalling_cover"sv};
constexpr std::array shape_names{"polygon"sv, "rectangle"sv, "circle"sv, "annulus"sv, "t"sv, "l"sv, "i"sv, "box"sv};
constexpr std::array layout_names{"points"sv, "row"sv, "perimeter"sv, "ring"sv, "smeared_line"sv, "smeared_ring"sv};

template <class Kind>
Kind read_kind(std::span<const std::string_view> names, py::handle name) {
  return static_cast<Kind>(std::ranges::find(names, name.cast<std::string_view>()) - names.begin());
}

std::vector<double> read_numbers(py::handle source) {
  if (!py::isinstance<py::tuple>(source)) {
    const auto array = source.cast<Doubles>();
    return {array.data(), array.data() + array.size()};
  }
  std::vector<double> numbers;
  numbers.reserve(py::len(source));
  for (const py::handle item : py::reinterpret_borrow<py::tuple>(source)) {
    if (PyFloat_Check(item.ptr()) == 0) detail::fail("expected a number, not an array");
    numbers.push_back(PyFloat_AsDouble(item.ptr()));
  }
  return numbers;
}

Law read_law(const py::tuple& spec) { return {read_kind<Law::Kind>(law_names, spec[0]), read_numbers(spec[1])}; }

Shape read_shape(const py::tuple& spec) {
  return {read_kind<Shape::Kind>(shape_names, spec[0]), read_numbers(spec[1])};
}

Region read_region(const py::tuple& spec) {
  Region region{read_shape(spec[1]), read_law(spec[2]), {}, spec[0].cast<std::string>()};
  for (const py::handle hole : spec[3]) region.holes.push_back(read_shape(hole.cast<py::tuple>()));
  return region;
}

Steel read_steel(const py::tuple& spec) {
  return {read_kind<Steel::Layout>(layout_names, spec[1]),
          read_numbers(spec[2]),
          read_law(spec[3]),
          read_numbers(spec[4]),
          spec[5].cast<bool>(),
          read_numbers(spec[6]),
          spec[7].cast<bool>(),
          spec[0].cast<std::string>()};
}

std::vector<detail::Bar> bars_of(const py::tuple& spec) {
  const Steel steel = read_steel(spec);
  try {
    return detail::place_bars(steel, {});
  } catch (const std::invalid_argument& error) {
    detail::fail(steel.name, steel.name.empty() ? "" : ": ", error.what());
  }
}

Doubles place_bars(const py::tuple& spec) {
  const std::vector<detail::Bar> bars = bars_of(spec);
  Doubles table({bars.size(), std::size_t{4}});
  double* row = table.mutable_data();
  for (const detail::Bar& bar : bars) {
    row = std::ranges::copy(std::array{bar.at.x, bar.at.y, bar.area, bar.prestrain}, row).out;
  }
  return table;
}

Doubles law_stress(const py::tuple& spec, const Doubles& strains) {
  Doubles stresses(Dimensions(strains.shape(), strains.shape() + strains.ndim()));
  detail::kernels().stresses(detail::make_curve(read_law(spec)), strains.data(),
                             static_cast<std::size_t>(strains.size()), stresses.mutable_data());
  return stresses;
}

/// For each (x, y), the index of the region that holds it, or -1.
py::array_t<int> regions_at(const py::tuple& spec, const Doubles& points) {
  const Description description = read_description(spec);
  const detail::Regions regions = detail::place_regions(description);
  const Point centroid = detail::make_model(description).centroid;
  py::array_t<int> found(points.size() / 2);
  for (py::ssize_t i = 0; i < found.size(); ++i) {
    const Point at{points.data()[2 * i] - centroid.x, points.data()[2 * i + 1] - centroid.y};
    auto index = static_cast<int>(regions.areas.size()) - 1;
    while (index >= 0 && !detail::touches(regions.areas[static_cast<std::size_t>(index)], at, regions.tolerance))
      --index;
    found.mutable_data()[i] = index;
  }
  return found;
}

/// For each region, the (x, y, radius) of its extreme points, from the section's centroid.
py::list region_outlines(const py::tuple& spec) {
  const detail::Regions regions = detail::place_regions(read_description(spec));
  py::list outlines;
  for (const detail::Area& area : regions.areas) {
    py::list outline;
    for (const detail::Disc& p : detail::outline_of({.area = area}, regions.tolerance)) {
      outline.append(py::make_tuple(p.centre.x, p.centre.y, p.radius));
    }
    outlines.append(outline);
  }
  return outlines;
}

/// Whether it is concrete, its modulus, and its turning points.
py::tuple law_facts(const py::tuple& spec) {
  const detail::Curve curve = detail::make_curve(read_law(spec));
  const std::vector<double> strains = curve.turning_points();
  return py::make_tuple(curve.concrete, curve.modulus,
                        Doubles(static_cast<py::ssize_t>(strains.size()), strains.data()));
}

}  // namespace

Description read_description(const py::tuple& spec) {
  Description description{{}, {}, spec[2].cast<bool>(), {}};
  for (const py::handle part : spec[0]) description.regions.push_back(read_region(part.cast<py::tuple>()));
  for (const py::handle part : spec[1]) description.steel.push_back(read_steel(part.cast<py::tuple>()));
  const py::object reference = spec[3];
  if (!reference.is_none()) {
    const std::vector<double> numbers = read_numbers(reference);
    description.reference = Point{numbers.at(0), numbers.at(1)};
  }
  return description;
}

void bind_parts(py::module_& module) {
  module.def("check_law", [](const py::tuple& spec) { detail::make_curve(read_law(spec)); });
  module.def("check_shape", [](const py::tuple& spec) {
    const Shape shape = read_shape(spec);
    detail::make_area(shape, detail::anchor_of(shape));
  });
  module.def("check_steel", [](const py::tuple& spec) { bars_of(spec); });
  module.def("regions_at", regions_at);
  module.def("region_outlines", region_outlines);
  module.def("law_facts", law_facts);
  module.def("place_bars", place_bars);
  module.def("law_stress", law_stress);
}

}  // namespace rcsection::python
