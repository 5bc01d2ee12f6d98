#include "integrators/rules.hpp"

#include <array>
#include <cmath>
#include <numbers>

namespace rcsection::detail {
namespace {

auto make_tanh_sinh() noexcept {
  constexpr double step = 0.12;
  std::array<RulePoint, 51> rule{};
  int index = -25;
  for (RulePoint& point : rule) {
    const double t = step * index++;
    const double inner = std::numbers::pi / 2 * std::sinh(t);
    point = {std::tanh(inner), step * std::numbers::pi / 2 * std::cosh(t) / (std::cosh(inner) * std::cosh(inner))};
  }
  return rule;
}

}  // namespace

// Newton's method on the Legendre polynomial.
std::vector<RulePoint> make_gauss_rule(std::size_t points) {
  const auto order = static_cast<int>(points);
  std::vector<RulePoint> rule(points);
  double index = 0.75;
  for (RulePoint& point : rule) {
    double x = std::cos(std::numbers::pi * index++ / (order + 0.5));
    double slope = 1;
    for (int step = 0; step < 8; ++step) {
      double previous = 1;
      double value = x;
      for (int n = 2; n <= order; ++n) {
        const double next = ((2 * n - 1) * x * value - (n - 1) * previous) / n;
        previous = value;
        value = next;
      }
      slope = order * (x * value - previous) / (x * x - 1);
      x -= value / slope;
    }
    point = {x, 2 / ((1 - x * x) * slope * slope)};
  }
  return rule;
}

std::span<const RulePoint> gauss_rule() {
  static const auto rule = make_gauss_rule(gauss_points);
  return rule;
}

std::span<const RulePoint> tanh_sinh_rule() {
  static const auto rule = make_tanh_sinh();
  return rule;
}

}  // namespace rcsection::detail
