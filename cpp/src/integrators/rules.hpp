// Fixed quadrature rules on -1..1, for circles and meshes.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

namespace rcsection::detail {

inline constexpr std::size_t gauss_points = 20;

struct RulePoint {
  double x;
  double weight;
};

std::vector<RulePoint> make_gauss_rule(std::size_t points);
/// Gauss-Legendre with `gauss_points`.
std::span<const RulePoint> gauss_rule();
/// Tanh-sinh with 51 points, which does not mind a singular end.
std::span<const RulePoint> tanh_sinh_rule();

}  // namespace rcsection::detail
