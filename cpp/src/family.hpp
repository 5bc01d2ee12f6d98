// Many sections that differ only in their numbers. None is kept: each is built where its cases are solved.
#pragma once

#include <cstddef>
#include <functional>
#include <span>
#include <stdexcept>
#include <string>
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
  /// `varied` points at numbers of `prototype`. A call gives a Column for each, in this order.
  Family(Specification prototype, std::span<const double* const> varied);

  /// Calls `visit(section, first, count)` for each run of cases that share a section. `cost` is a case's, in
  /// nanoseconds.
  void for_each(std::span<const Column> values, std::size_t count, double cost, const Options& options,
                const std::function<void(const Engine&, std::size_t, std::size_t)>& visit) const;

  /// As Engine::run.
  void run(const Analysis& analysis, std::span<const Column> arguments, std::span<const Column> values,
           std::size_t count, void* out, const Options& options) const;

 private:
  Specification prototype_;
  std::vector<std::size_t> varied_;  ///< Among all the numbers.
};

}  // namespace rcsection::detail
