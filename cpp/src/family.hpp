// Many sections. Where they differ only in their numbers, none is kept: each is built where its cases are solved.
#pragma once

#include <cstddef>
#include <functional>
#include <span>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include "engine.hpp"

namespace rcsection::detail {

/// The section of one case is a bad model.
struct BadMember : std::invalid_argument {
  BadMember(std::size_t at, const char* cause) : std::invalid_argument(cause), index(at) {}
  std::size_t index;
};

class Family {
 public:
  /// The coordinate of the points that fill up a member's list of bars to the length of the longest.
  static constexpr double no_bar = 1e300;

  /// Of any sections. The `values` of each call are one Column, of indices into these.
  explicit Family(std::vector<Section> stacked) : stacked_(std::move(stacked)) {}
  /// `varied` points at the numbers of `prototype` that differ between the sections. The `values` of each call give a
  /// Column for each of them, in this order.
  Family(Description prototype, std::span<double* const> varied);

  /// Calls `visit(section, first, count)` for each run of cases that share a section. That section must not
  /// outlive the call. `cost` is the time for one case, in nanoseconds.
  void for_each(std::span<const Column> values, std::size_t count, double cost, const Options& options,
                const std::function<void(const Section&, std::size_t, std::size_t)>& visit) const;

  /// Likewise with each section's description, unless the family is a stack.
  void describe_each(std::span<const Column> values, std::size_t count, const Options& options,
                     const std::function<void(const Description&, std::size_t, std::size_t)>& visit) const;

  /// As Section::run, with each case on the section that `values` gives it.
  void run(const Analysis& analysis, std::span<const Column> arguments, std::span<const Column> values,
           std::size_t count, void* out, const Options& options) const;

  /// The section of one case, unless the family is a stack.
  [[nodiscard]] Description member(std::span<const Column> values, std::size_t index) const;

 private:
  /// Calls `visit(description, first, count)` for each run of these cases. It is one description, changed in place.
  template <class Visit>
  void describe(std::span<const Column> values, std::size_t first, std::size_t cases, Visit visit) const;

  std::vector<Section> stacked_;
  Description prototype_{};
  std::vector<std::size_t> varied_;  ///< The index of each varied number among all the numbers of the prototype.
};

}  // namespace rcsection::detail
