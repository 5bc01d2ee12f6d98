// Batches of analyses.
#include <pybind11/stl.h>

#include <algorithm>
#include <array>
#include <cstddef>
#include <optional>
#include <string_view>
#include <utility>

#include "bindings.hpp"
#include "errors.hpp"

namespace rcsection::python {
namespace {

using detail::Analysis;

constexpr double sizing = 1e5;  // The rough time to find one section's steel, in nanoseconds.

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

const py::dtype& column_check_type() {
  PYBIND11_CONSTINIT static py::gil_safe_call_once_and_store<py::dtype> type;
  const auto make = [] {
    const py::list offsets =
        list(offsetof(ColumnCheck, utilisation), offsetof(ColumnCheck, buckles), offsetof(ColumnCheck, analysed),
             offsetof(ColumnCheck, grows), offsetof(ColumnCheck, at_end));
    return py::dtype(list("utilisation", "buckles", "analysed", "grows", "at_end"),
                     list("f8", "?", "(2,3)f8", "?", "(3,)f8"), offsets, sizeof(ColumnCheck));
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
  if (result == Analysis::Result::column_check) return {column_check_type(), shape};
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
  } else if (py::hasattr(method, "_mesh")) {
    return method.attr("_mesh").cast<Method>();
  }
  detail::fail(R"(method must be "exact", "triangles", "rectangles" or a rcsection.Fibres, not )",
               py::repr(method).cast<std::string>());
}

/// With `points`, each case has a last axis of so many results.
py::array run(const Sections& sections, std::string_view name, const py::tuple& arguments, const py::object& method,
              unsigned threads, std::optional<std::size_t> points, bool peak) {
  const Options options{read_method(method), threads, interrupted, peak};
  const Analysis analysis = detail::analysis_named(name, points.value_or(1));
  const Section* single = sections.single();
  const Broadcast cases(single != nullptr ? arguments : py::tuple(arguments + sections.arrays()));
  Dimensions shape = cases.shape();
  if (points) shape.push_back(static_cast<py::ssize_t>(*points));
  py::array results = allocate(analysis.result, std::move(shape));
  void* out = results.mutable_data();
  const auto work = [&] {
    // The GIL is kept for microseconds of work, because getting it back could cost a whole switch interval. A single
    // case of a section that softens may take far longer.
    std::optional<py::gil_scoped_release> released;
    const std::span columns(cases.columns());
    const std::size_t count = cases.count();
    if (single == nullptr || options.method.kind >= Method::Kind::fibres || single->softens() ||
        static_cast<double>(count) * single->cost(analysis) > 2e4) {
      released.emplace();
    }
    if (single != nullptr) return single->run(analysis, columns, count, out, options);
    const std::size_t own = analysis.arguments;
    sections.family().run(analysis, columns.first(own), columns.subspan(own), count, out, options);
  };
  sections.guard(cases.shape(), std::ref(work));
  return results;
}

std::array<double, 4> listed(const RequiredSteel& found) {
  return {found.factor, found.area, found.most, found.by_minimum ? 1.0 : 0.0};
}

/// The fields of RequiredSteel for each section, shape (..., 4). `loads` has the shape (..., loads, 3), and `min_ratio`
/// that of the sections.
Doubles required_steel(const Sections& sections, const std::vector<std::size_t>& chosen, double max_ratio,
                       const Doubles& min_ratio, const Doubles& loads, bool radial, const py::object& method,
                       unsigned threads) {
  const Options options{read_method(method), threads, interrupted};
  const Broadcast members(sections.arrays());
  Dimensions shape = members.shape();
  shape.push_back(4);
  Doubles results(shape);
  const auto count = static_cast<std::size_t>(loads.shape(loads.ndim() - 2));
  if (std::cmp_not_equal(loads.size(), 3 * count * members.count()) ||
      std::cmp_not_equal(min_ratio.size(), members.count()))
    detail::fail("each section needs its own loads and least steel");
  double* out = results.mutable_data();
  const auto size = [&](const Section& section, std::size_t member, const Options& own) {
    std::vector<Forces> rows(count);
    for (std::size_t i = 0; i < count; ++i) std::copy_n(loads.data() + 3 * (member * count + i), 3, rows[i].begin());
    const LoadPath path = radial ? LoadPath::radial : LoadPath::constant_n;
    std::ranges::copy(listed(section.required_steel(rows, chosen, path, max_ratio, own, min_ratio.data()[member])),
                      out + 4 * member);
  };
  const auto size_run = [&](const Section& section, std::size_t first, std::size_t cases) {
    for (std::size_t i = first; i < first + cases; ++i) size(section, i, {options.method, threads});
  };
  sections.guard(members.shape(), [&] {
    const py::gil_scoped_release released;
    if (sections.single() != nullptr) return size(*sections.single(), 0, options);
    sections.family().for_each(members.columns(), members.count(), sizing, options, size_run);
  });
  return results;
}

/// `usage(factor, indices)` gives the utilisations of some of the `cases`.
std::array<double, 4> steel_by(const Sections& sections, const std::vector<std::size_t>& chosen, double max_ratio,
                               double min_ratio, std::size_t cases, const py::function& usage) {
  const auto utilisations = [&](double factor, std::span<const std::size_t> some) {
    return usage(factor, py::array_t<std::size_t>(std::ssize(some), some.data())).cast<std::vector<double>>();
  };
  if (sections.single() == nullptr) detail::fail("this search is for one section, not a family");
  RequiredSteel found{};
  sections.guard(
      {}, [&] { found = sections.single()->required_steel({cases, utilisations}, chosen, max_ratio, min_ratio); });
  return listed(found);
}

}  // namespace

void bind_analyses(py::module_& module, py::class_<Sections> sections) {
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
  sections.def("run", run).def("required_steel", required_steel).def("steel_by", steel_by);
}

}  // namespace rcsection::python
