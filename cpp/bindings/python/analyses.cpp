// Batches of analyses.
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
    const py::list offsets = list(offsetof(Check, state), offsetof(Check, utilisation), offsetof(Check, load));
    return py::dtype(list("state", "utilisation", "load"), list(state_type(), "f8", "(3,)f8"), offsets, sizeof(Check));
  };
  return type.call_once_and_store_result(make).get_stored();
}

/// A list in which each name stands at the index of its enumerator.
template <class Enum>
std::vector<std::string_view> by_value(std::initializer_list<std::pair<Enum, std::string_view>> names) {
  std::vector<std::string_view> listed(names.size());
  for (const auto& [value, name] : names) listed.at(static_cast<std::size_t>(value)) = name;
  return listed;
}

py::array allocate(Analysis::Result result, Dimensions shape) {
  if (result == Analysis::Result::state) return {state_type(), shape};
  if (result == Analysis::Result::check || result == Analysis::Result::verdict) return {check_type(), shape};
  // A response is its forces, followed by the three rows of its tangent.
  if (result == Analysis::Result::response) shape.push_back(4);
  if (result != Analysis::Result::number) shape.push_back(3);
  if (result == Analysis::Result::tangent) shape.push_back(3);
  return Doubles(shape);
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

py::array run(const Sections& sections, std::string_view name, const py::tuple& arguments, const py::object& method,
              unsigned threads, std::size_t points) {
  const Options options{read_method(method), threads, interrupted};
  Analysis analysis = detail::analysis_named(name);
  analysis.points = points;
  const Engine* single = sections.single();
  const Broadcast cases(single != nullptr ? arguments : py::tuple(arguments + sections.arrays()));
  Dimensions shape = cases.shape();
  if (points > 1) shape.push_back(static_cast<py::ssize_t>(points));
  py::array results = allocate(analysis.result, std::move(shape));
  void* out = results.mutable_data();
  const auto work = [&] {
    // The GIL is kept for microseconds of work, because getting it back could cost a whole switch interval.
    std::optional<py::gil_scoped_release> released;
    const std::span columns(cases.columns());
    const std::size_t count = cases.count();
    if (single == nullptr || options.method.kind == Method::Kind::fibres ||
        static_cast<double>(count) * single->model().work * analysis.integrations > 2e4) {
      released.emplace();
    }
    if (single != nullptr) return single->run(analysis, columns, count, out, options);
    const std::size_t own = analysis.arguments;
    sections.family().run(analysis, columns.first(own), columns.subspan(own), count, out, options);
  };
  sections.guard(cases.shape(), std::ref(work));
  return results;
}

double required_steel(const py::tuple& description, const std::vector<bool>& chosen, const Doubles& loads,
                      const std::string& path, double least, double most, const py::object& method, unsigned threads) {
  const detail::SteelSearch search{
      read_description(description), chosen, path, {read_method(method), threads, interrupted}};
  try {
    const py::gil_scoped_release released;
    return detail::least_steel_factor(search, {loads.data(), static_cast<std::size_t>(loads.size())}, least, most);
  } catch (const Cancelled&) {
    throw py::error_already_set();
  }
}

}  // namespace

void bind_analyses(py::module_& module, py::class_<Sections> sections) {
  module.def("required_steel", required_steel);
  module.def("state_type", [] { return state_type(); });
  module.attr("status_names") = by_value<Status>({{Status::ok, "ok"},
                                                  {Status::invalid_input, "invalid_input"},
                                                  {Status::out_of_range, "out_of_range"},
                                                  {Status::no_solution, "no_solution"},
                                                  {Status::not_converged, "not_converged"}});
  module.attr("limit_names") = by_value<Limit>({{Limit::none, "none"},
                                                {Limit::eps_cu, "eps_cu"},
                                                {Limit::eps_pivot, "eps_pivot"},
                                                {Limit::eps_u, "eps_u"},
                                                {Limit::axial_cap, "axial_cap"}});
  sections.def("run", run);
}

}  // namespace rcsection::python
