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

/// A spec's items, without pybind11's accessors: sections are built in users' inner loops.
py::handle item(py::handle spec, py::ssize_t index) {
  PyObject* found = PyTuple_GetItem(spec.ptr(), index);
  if (found == nullptr) throw py::error_already_set();
  return found;
}

template <class Kind>
Kind read_kind(std::span<const std::string_view> names, py::handle name) {
  py::ssize_t length = 0;
  const char* letters = PyUnicode_AsUTF8AndSize(name.ptr(), &length);
  if (letters == nullptr) throw py::error_already_set();
  return static_cast<Kind>(std::ranges::find(names, std::string_view(letters, letters + length)) - names.begin());
}

std::string read_name(py::handle name) {
  if (name.is_none()) return {};
  const auto bytes = py::reinterpret_steal<py::bytes>(PyUnicode_AsEncodedString(name.ptr(), "utf-8", "replace"));
  if (!bytes) throw py::error_already_set();
  return bytes;
}

std::vector<double> read_numbers(py::handle source, Varied* varied) {
  if (!py::isinstance<py::tuple>(source)) {
    const auto array = py::reinterpret_borrow<py::array>(source);
    const bool direct = py::isinstance<Doubles>(source);
    const Doubles values = direct ? py::reinterpret_borrow<Doubles>(array) : source.cast<Doubles>();
    return {values.data(), values.data() + values.size()};
  }
  std::vector<double> numbers(static_cast<std::size_t>(PyTuple_GET_SIZE(source.ptr())));
  for (std::size_t i = 0; i < numbers.size(); ++i) {
    const py::handle value = PyTuple_GET_ITEM(source.ptr(), static_cast<py::ssize_t>(i));
    if (PyFloat_Check(value.ptr()) != 0) {
      numbers[i] = PyFloat_AS_DOUBLE(value.ptr());
      continue;
    }
    if (varied == nullptr) detail::fail("this takes one section or part, not an array of them: index the Section");
    varied->places.push_back(&numbers[i]);
    varied->arrays.push_back(py::reinterpret_borrow<py::object>(value));
  }
  return numbers;
}

Law read_law(py::handle spec, Varied* varied = nullptr) {
  return {read_kind<Law::Kind>(law_names, item(spec, 0)), read_numbers(item(spec, 1), varied)};
}

Shape read_shape(py::handle spec, Varied* varied) {
  return {read_kind<Shape::Kind>(shape_names, item(spec, 0)), read_numbers(item(spec, 1), varied)};
}

Region read_region(py::handle spec, Varied* varied) {
  Region region{read_shape(item(spec, 1), varied), read_law(item(spec, 2), varied), {}, read_name(item(spec, 0))};
  for (const py::handle hole : py::reinterpret_borrow<py::tuple>(item(spec, 3))) {
    region.holes.push_back(read_shape(hole, varied));
  }
  return region;
}

Steel read_steel(py::handle spec, Varied* varied = nullptr) {
  return {read_kind<Steel::Layout>(layout_names, item(spec, 1)),
          read_numbers(item(spec, 2), varied),
          read_law(item(spec, 3), varied),
          read_numbers(item(spec, 4), varied),
          item(spec, 5).ptr() == Py_True,
          read_numbers(item(spec, 6), varied),
          item(spec, 7).ptr() == Py_True,
          read_name(item(spec, 0))};
}

std::vector<detail::Bar> bars_of(const Steel& steel) {
  try {
    return detail::place_bars(steel, {});
  } catch (const std::invalid_argument& error) {
    detail::fail(steel.name, steel.name.empty() ? "" : ": ", error.what());
  }
}

Doubles place_bars(const py::tuple& spec) {
  const std::vector<detail::Bar> bars = bars_of(read_steel(spec));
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

/// A list of pairs of floats or ints as a read-only array, several times faster than NumPy reads it. Else None.
py::object plain_points(py::handle source) {
  const auto is_list = [](PyObject* value) { return PyList_CheckExact(value) != 0 || PyTuple_CheckExact(value) != 0; };
  if (!is_list(source.ptr())) return py::none();
  const py::ssize_t count = PySequence_Fast_GET_SIZE(source.ptr());
  Doubles points({count, py::ssize_t{2}});
  double* out = points.mutable_data();
  for (py::ssize_t i = 0; i < count; ++i) {
    PyObject* pair = PySequence_Fast_GET_ITEM(source.ptr(), i);
    if (!is_list(pair) || PySequence_Fast_GET_SIZE(pair) != 2) return py::none();
    for (PyObject* value : std::span(PySequence_Fast_ITEMS(pair), 2)) {
      int overflow = PyFloat_Check(value) == 0 && PyLong_CheckExact(value) == 0 ? 1 : 0;
      if (overflow != 0) return py::none();
      *out++ = PyFloat_Check(value) != 0 ? PyFloat_AS_DOUBLE(value)
                                         : static_cast<double>(PyLong_AsLongLongAndOverflow(value, &overflow));
      if (overflow != 0) return py::none();
    }
  }
  // NOLINTNEXTLINE(bugprone-signed-bitwise): NumPy's flags are an int.
  py::detail::array_proxy(points.ptr())->flags &= ~py::detail::npy_api::NPY_ARRAY_WRITEABLE_;
  return py::reinterpret_steal<py::object>(points.release());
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

/// For each region, its polygons as lists of (x, y) and its discs as (x, y, radius, sign), from the section's centroid.
py::list region_areas(const py::tuple& spec) {
  py::list areas;
  for (const detail::Area& area : detail::place_regions(read_description(spec)).areas) {
    py::list polygons;
    for (const detail::Polygon& polygon : area.polygons) {
      py::list points;
      for (const Point p : polygon) points.append(py::make_tuple(p.x, p.y));
      polygons.append(points);
    }
    py::list discs;
    for (const detail::Disc& d : area.discs) discs.append(py::make_tuple(d.centre.x, d.centre.y, d.radius, d.sign));
    areas.append(py::make_tuple(polygons, discs));
  }
  return areas;
}

/// Whether it is concrete, its modulus, its turning points, and its yield strain in tension.
py::tuple law_facts(const py::tuple& spec) {
  const detail::Curve curve = detail::make_curve(read_law(spec));
  const std::vector<double> strains = curve.turning_points();
  return py::make_tuple(curve.concrete, curve.modulus,
                        Doubles(static_cast<py::ssize_t>(strains.size()), strains.data()), curve.yield_in_tension);
}

void validate(const Law& law) { detail::make_curve(law); }
void validate(const Shape& shape) { detail::make_area(shape, detail::anchor_of(shape)); }
void validate(const Steel& steel) { bars_of(steel); }

/// Raises for a bad part. A part with arrays is not judged, and gives false.
template <auto read>
bool check(const py::tuple& spec) {
  Varied varied;
  const auto part = read(spec, &varied);
  if (varied.places.empty()) validate(part);
  return varied.places.empty();
}

}  // namespace

detail::Specification read_description(const py::tuple& spec, Varied* varied) {
  detail::Specification description{{{}, {}, item(spec, 2).ptr() == Py_True, {}}};
  // The numbers stay where they are when these lists grow, as `varied` needs.
  static_assert(std::is_nothrow_move_constructible_v<Region> && std::is_nothrow_move_constructible_v<Steel>);
  for (const py::handle part : item(spec, 0).cast<py::list>()) description.regions.push_back(read_region(part, varied));
  for (const py::handle part : item(spec, 1).cast<py::list>()) description.steel.push_back(read_steel(part, varied));
  if (const py::handle reference = item(spec, 3); !reference.is_none()) {
    const std::vector<double> numbers = read_numbers(reference, nullptr);
    description.reference = Point{numbers.at(0), numbers.at(1)};
  }
  if (const py::handle rule = item(spec, 4); !rule.is_none()) {
    const auto list = [&](py::ssize_t index) { return read_numbers(item(rule, index), varied); };
    description.rule = {list(0), list(1), list(2), list(3), list(4), item(rule, 5).cast<double>()};
  }
  return description;
}

void bind_parts(py::module_& module) {
  module.def("check_law", check<read_law>);
  module.def("check_shape", check<read_shape>);
  module.def("check_steel", check<read_steel>);
  module.def("plain_points", plain_points);
  module.def("regions_at", regions_at);
  module.def("region_outlines", region_outlines);
  module.def("region_areas", region_areas);
  module.def("law_facts", law_facts);
  module.def("place_bars", place_bars);
  module.def("law_stress", law_stress);
}

}  // namespace rcsection::python
