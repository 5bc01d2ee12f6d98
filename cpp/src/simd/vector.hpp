// Three numbers of one case, for the parts of a solver that branch too much to run in lanes.
#pragma once

#include <algorithm>
#include <cmath>
#include <span>

#include "simd/lanes.hpp"

namespace rcsection::detail::RCSECTION_TARGET {

struct Vector {
  std::array<double, 3> at{};

  constexpr Vector() = default;
  constexpr Vector(double a, double b, double c) : at{a, b, c} {}
  explicit constexpr Vector(const std::array<double, 3>& values) : at(values) {}
  double operator[](std::size_t i) const { return at[i]; }

  friend Vector operator+(const Vector& a, const Vector& b) { return {a[0] + b[0], a[1] + b[1], a[2] + b[2]}; }
  friend Vector operator-(const Vector& a, const Vector& b) { return {a[0] - b[0], a[1] - b[1], a[2] - b[2]}; }
  friend Vector operator*(double t, const Vector& a) { return {t * a[0], t * a[1], t * a[2]}; }
  friend bool operator==(const Vector&, const Vector&) = default;
};

inline double dot(const Vector& a, const Vector& b) { return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]; }
inline double norm(const Vector& a) { return std::sqrt(dot(a, a)); }
inline double largest(const Vector& a) { return std::max({std::abs(a[0]), std::abs(a[1]), std::abs(a[2])}); }
inline bool is_finite(const Vector& a) { return std::isfinite(a[0]) && std::isfinite(a[1]) && std::isfinite(a[2]); }
inline Vector cross(const Vector& a, const Vector& b) {
  return {a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]};
}

RCSECTION_INLINE Vector in_lane(const V3& x, std::size_t lane) {
  return {in_lane(x[0], lane), in_lane(x[1], lane), in_lane(x[2], lane)};
}
RCSECTION_INLINE V3 in_all_lanes(const Vector& a) { return {a[0], a[1], a[2]}; }

/// Puts `value(item)`, a number or a Vector, into one lane for each item. Spare lanes repeat the last item.
template <class Item, class Value>
RCSECTION_INLINE auto gather(std::span<Item> items, Value value) {
  const auto item = [&](std::size_t lane) -> Item& { return items[std::min(lane, items.size() - 1)]; };
  const auto load = [](auto number) {
    return [&]<std::size_t... lane>(std::index_sequence<lane...>) {
      return V(static_cast<double>(number(lane))...);
    }(std::make_index_sequence<lanes>());
  };
  if constexpr (std::is_same_v<std::decay_t<decltype(value(items[0]))>, Vector>) {
    const auto part = [&](std::size_t i) { return load([&](std::size_t lane) { return value(item(lane))[i]; }); };
    return V3{part(0), part(1), part(2)};
  } else {
    return load([&](std::size_t lane) { return value(item(lane)); });
  }
}

/// The reverse of `gather`: writes each lane of `value` into a member of that lane's item.
template <class Item>
RCSECTION_INLINE void scatter(std::span<Item> items, const V3& value, Vector Item::* member) {
  const std::array parts{Spread(value[0]), Spread(value[1]), Spread(value[2])};
  for (std::size_t lane = 0; lane < std::min(items.size(), lanes); ++lane)
    items[lane].*member = {parts[0].at[lane], parts[1].at[lane], parts[2].at[lane]};
}

RCSECTION_INLINE Mask first_lanes(std::size_t count) {
  alignas(V) static constexpr std::array<double, 4> indices{0, 1, 2, 3};
  return V::load_aligned(indices.data()) < static_cast<double>(count);
}

RCSECTION_INLINE Mask only_lane(std::size_t lane) { return first_lanes(lane + 1) & ~first_lanes(lane); }

/// Calls `visit(some)` for each vector's worth of the items.
template <class Item, class Visit>
RCSECTION_INLINE void in_vectors(std::span<Item> items, Visit visit) {
  for (std::size_t first = 0; first < items.size(); first += lanes) {
    visit(items.subspan(first, std::min(lanes, items.size() - first)));
  }
}

}  // namespace rcsection::detail::RCSECTION_TARGET
