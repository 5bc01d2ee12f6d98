// Checks of user input. Every failure is a std::invalid_argument that names the part and the cause.
#pragma once

#include <cmath>
#include <cstddef>
#include <sstream>
#include <stdexcept>
#include <string>
#include <vector>

#include "rcsection/description.hpp"

namespace rcsection::detail {

inline constexpr std::size_t max_vertices = 10'000;
inline constexpr std::size_t max_outlines = 1'000;
inline constexpr std::size_t max_bars = 100'000;
inline constexpr std::size_t max_groups = 2'000;
inline constexpr std::size_t max_law_points = 1'000;
inline constexpr std::size_t max_fibres = 4'000'000;
// Products of a stress and five lengths must neither overflow nor underflow.
inline constexpr double largest_number = 1e20;
inline constexpr double smallest_number = 1e-20;

inline std::ostream& operator<<(std::ostream& stream, Point point) {
  return stream << '(' << point.x << ", " << point.y << ')';
}

template <class... Words>
[[noreturn]] void fail(const Words&... words) {
  std::ostringstream text;
  text.precision(10);
  (text << ... << words);
  throw std::invalid_argument(text.str());
}

/// Checks the numbers of one law, shape or layout.
class Checker {
 public:
  Checker(const char* owner, const std::vector<double>& numbers) : owner_(owner), numbers_(&numbers) {}

  template <class... Words>
  [[noreturn]] void refuse(const Words&... words) const {
    fail(owner_, ": ", words...);
  }

  void expect(std::size_t count) const {
    if (size() != count) refuse("takes ", count, " numbers, not ", size());
  }

  [[nodiscard]] std::size_t size() const { return numbers_->size(); }

  [[nodiscard]] double any(std::size_t index) const {
    if (index >= size()) refuse("takes more than ", size(), " numbers");
    return (*numbers_)[index];
  }

  [[nodiscard]] double finite(std::size_t index, const char* name) const {
    const double value = any(index);
    if (std::isnan(value)) refuse(name, " is NaN");
    if (std::abs(value) > largest_number) refuse(name, " must be finite and within 1e20, not ", value);
    return value;
  }

  [[nodiscard]] double positive(std::size_t index, const char* name) const {
    const double value = finite(index, name);
    if (value <= 0) refuse(name, " must be positive, not ", value);
    if (value < smallest_number) refuse(name, " must be at least 1e-20, not ", value);
    return value;
  }

  [[nodiscard]] Point point(std::size_t index, const char* name) const {
    return {finite(index, name), finite(index + 1, name)};
  }

  [[nodiscard]] std::size_t count(std::size_t index, const char* name, int least) const {
    const double value = finite(index, name);
    if (value < least || value > max_bars || value != std::floor(value)) {
      refuse(name, " must be a whole number from ", least, " to ", max_bars, ", not ", value);
    }
    return static_cast<std::size_t>(value);
  }

 private:
  const char* owner_;
  const std::vector<double>* numbers_;
};

}  // namespace rcsection::detail
