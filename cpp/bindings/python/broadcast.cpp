#include <cstdint>
#include <string>

#include "bindings.hpp"
#include "errors.hpp"

namespace rcsection::python {
namespace {

std::string text_of(const py::ssize_t* shape, std::size_t axes) {
  std::string text = "(";
  for (std::size_t i = 0; i < axes; ++i) text += (i > 0 ? ", " : "") + std::to_string(shape[i]);
  return text + (axes == 1 ? ",)" : ")");
}

bool is_scalar(py::handle value) { return PyFloat_Check(value.ptr()) != 0 || PyLong_Check(value.ptr()) != 0; }

}  // namespace

Broadcast::Broadcast(const py::tuple& arguments) {
  for (const py::handle argument : arguments) {
    if (is_scalar(argument)) continue;
    if (!py::isinstance<py::array_t<double>>(argument)) throw py::type_error("expected a float or a float64 array");
    widen(py::reinterpret_borrow<py::array>(argument));
  }
  double cases = 1;
  for (const py::ssize_t length : shape_) cases *= static_cast<double>(length);
  if (cases > 1e9) detail::fail("the arguments broadcast to ", cases, " cases, more than the limit of 1000000000");
  count_ = static_cast<std::size_t>(cases);
  columns_.reserve(arguments.size());
  scalars_.reserve(arguments.size());
  for (const py::handle argument : arguments) {
    if (is_scalar(argument)) {
      const double value = PyFloat_AsDouble(argument.ptr());
      if (value == -1 && PyErr_Occurred() != nullptr) throw py::error_already_set();
      columns_.push_back({&scalars_.emplace_back(value), 0});
    } else {
      columns_.push_back(column_of(py::reinterpret_borrow<py::array>(argument)));
    }
  }
}

void Broadcast::widen(const py::array& array) {
  const auto axes = static_cast<std::size_t>(array.ndim());
  Dimensions wider = shape_;
  if (axes > wider.size()) wider.insert(wider.begin(), axes - wider.size(), 1);
  for (std::size_t i = 0; i < axes; ++i) {
    py::ssize_t& length = wider[wider.size() - axes + i];
    const py::ssize_t own = array.shape()[i];
    if (own != 1 && length != 1 && own != length) {
      detail::fail("arguments of shapes ", text_of(shape_.data(), shape_.size()), " and ", text_of(array.shape(), axes),
                   " do not broadcast together");
    }
    if (own != 1) length = own;
  }
  shape_ = wider;
}

detail::Column Broadcast::column_of(const py::array& array) {
  constexpr py::ssize_t item = sizeof(double);
  detail::Column column{static_cast<const double*>(array.data()), 0, 1, 1};
  if (count_ == 0) return column;
  bool fits = reinterpret_cast<std::uintptr_t>(column.data) % alignof(double) == 0;
  bool ended = false;
  py::ssize_t axis = array.ndim();
  for (auto length = shape_.rbegin(); length != shape_.rend(); ++length) {
    --axis;
    if (*length == 1) continue;
    const py::ssize_t stride = axis >= 0 && array.shape(axis) > 1 ? array.strides(axis) : 0;
    if (stride == 0) {
      ended = column.period > 1;
      if (!ended) column.repeat *= static_cast<std::size_t>(*length);
      continue;
    }
    if (column.period == 1) column.stride = stride / item;
    fits = fits && !ended && stride == column.stride * item * static_cast<py::ssize_t>(column.period);
    column.period *= static_cast<std::size_t>(*length);
  }
  if (fits) return column;
  py::list shape;
  for (const py::ssize_t length : shape_) shape.append(length);
  const Doubles copy(py::module_::import("numpy").attr("broadcast_to")(array, shape).attr("copy")());
  copies_.push_back(copy);
  return {copy.data()};
}

}  // namespace rcsection::python
