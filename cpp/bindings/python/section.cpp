// The section and its batches.
#include <pybind11/stl.h>

#include <cstddef>
#include <optional>
#include <string_view>

#include "bindings.hpp"
#include "errors.hpp"
#include "required_steel.hpp"

namespace rcsection::python {
namespace {

using detail::Analysis;
using detail::Engine;

template <class... Items>
py::list list(const Items&... items) {
  return py::list(py::make_tuple(items...));
}

const py::dtype& state_type() {
  PYBIND11_CONSTINIT static py::gil_safe_call_once_and_store<py::dtype> type;
  const auto make = [] {
    const py::list offsets =
        list(offsetof(State, forces), offsetof(State, strain), offsetof(State, status), offsetof(State, limit));
    return py::dtype(list("forces", "strain", "status", "limit"), list("(3,)f8", "(3,)f8", "u1", "u1"), offsets,
                     sizeof(State));
  };
  return type.call_once_and_store_result(make).get_stored();
}

const py::dtype& check_type() {
  PYBIND11_CONSTINIT static py::gil_safe_call_once_and_store<py::dtype> type;
  const auto make = [] {
    const py::list offsets = list(offsetof(Check, state), offsetof(Check, utilisation));
    return py::dtype(list("state", "utilisation"), list(state_type(), "f8"), offsets, sizeof(Check));
  };
  return type.call_once_and_store_result(make).get_stored();
}

py::array allocate(Analysis::Result result, Dimensions shape) {
  if (result == Analysis::Result::state) return {state_type(), shape};
  if (result == Analysis::Result::check) return {check_type(), shape};
  if (result != Analysis::Result::number) shape.push_back(3);
  if (result == Analysis::Result::tangent) shape.push_back(3);
  return Doubles(shape);
}

bool interrupted() {
  const py::gil_scoped_acquire gil;
  return PyErr_CheckSignals() != 0;
}

Method read_method(const py::object& method) {
  if (py::isinstance<py::str>(method)) {
    const auto name = method.cast<std::string_view>();
    if (name == "exact") return {};
    if (name == "triangles") return {Method::Kind::triangles};
    if (name == "rectangles") return {Method::Kind::rectangles};
  } else if (py::hasattr(method, "_cells")) {
    const py::tuple cells = method.attr("_cells");
    return {Method::Kind::fibres, cells[0].cast<std::uint32_t>(), cells[1].cast<std::uint32_t>()};
  }
  detail::fail(R"(method must be "exact", "triangles", "rectangles" or a rcsection.Fibres, not )",
               py::repr(method).cast<std::string>());
}

py::array run(const Engine& engine, std::string_view name, const py::tuple& arguments, const py::object& method,
              unsigned threads, std::size_t points) {
  const Options options{read_method(method), threads, interrupted};
  Analysis analysis = detail::analysis_named(name);
  analysis.points = points;
  const Broadcast cases(arguments);
  Dimensions shape = cases.shape();
  if (points > 1) shape.push_back(static_cast<py::ssize_t>(points));
  py::array results = allocate(analysis.result, std::move(shape));
  void* out = results.mutable_data();
  try {
    // Giving up the lock for microseconds of work could cost a whole switch interval to get it back.
    std::optional<py::gil_scoped_release> released;
    const double work = static_cast<double>(cases.count()) * engine.model().work * analysis.integrations;
    if (work > 2e4 || options.method.kind == Method::Kind::fibres) released.emplace();
    engine.run(analysis, cases.columns(), cases.count(), out, options);
  } catch (const Cancelled&) {
    throw py::error_already_set();
  }
  return results;
}

double required_steel(const py::tuple& description, const std::vector<bool>& chosen, const Doubles& loads,
                      const std::string& path, double most, const py::object& method, unsigned threads) {
  const detail::SteelSearch search{
      read_description(description), chosen, path, {read_method(method), threads, interrupted}};
  try {
    const py::gil_scoped_release released;
    return detail::least_steel_factor(search, {loads.data(), static_cast<std::size_t>(loads.size())}, most);
  } catch (const Cancelled&) {
    throw py::error_already_set();
  }
}

py::tuple as_tuple(const Properties& p) {
  return py::make_tuple(p.area, p.centroid.x, p.centroid.y, p.ixx, p.iyy, p.ixy);
}

}  // namespace

void bind_section(py::module_& module) {
  module.def("required_steel", required_steel);
  py::class_<Engine>(module, "Section")
      .def(py::init(
          [](const py::tuple& description) { return std::make_unique<Engine>(read_description(description)); }))
      .def("run", run)
      .def("axial_range", &Engine::axial_range)
      .def("reference",
           [](const Engine& self) { return py::make_tuple(self.model().reference.x, self.model().reference.y); })
      .def("softens", [](const Engine& self) { return self.model().traits.softens; })
      .def("steel_area", [](const Engine& self) { return self.model().steel_area; })
      .def("gross", [](const Engine& self) { return as_tuple(detail::gross_properties(self.model())); })
      .def("transformed", [](const Engine& self, double concrete_modulus) {
        return as_tuple(detail::transformed_properties(self.model(), concrete_modulus));
      });
}

}  // namespace rcsection::python
