// The table through which each instruction set's kernels are reached.
#pragma once

#include <array>
#include <cstddef>
#include <string>
#include <vector>

#include "model/model.hpp"

namespace rcsection::detail {

/// No instruction set has more lanes.
inline constexpr std::size_t max_lanes = 4;
inline constexpr std::size_t max_chunk = 256;
inline constexpr std::size_t max_arguments = 6;  // An analysis takes four at most; the rest are for its own use.

/// Some cases for one thread. Each argument is padded to a multiple of `max_lanes`; `out` is not.
struct Chunk {
  std::array<const double*, max_arguments> arguments{};
  std::size_t count = 0;
  void* out = nullptr;
  std::size_t points = 1;  ///< The States that each case gives.
};

using Kernel = void (*)(const Model&, const Chunk&);

struct Kernels {
  const char* name;
  Kernel forces;            ///< e0, kx, ky to Forces
  Kernel stiffness;         ///< e0, kx, ky to Tangent
  Kernel response;          ///< e0, kx, ky to Response
  Kernel depth;             ///< e0, kx, ky to double
  Kernel ultimate;          ///< depth, na_angle to State
  Kernel capacity;          ///< n, na_angle to State
  Kernel capacity_along;    ///< n, moment_angle to State
  Kernel cut;               ///< The same, but the moment may be negative.
  Kernel cut_end;           ///< -1 or 1, and moment_angle, to a bound on the least or the greatest N that `cut` answers
  Kernel check_radial;      ///< N, Mx, My to Check
  Kernel check_constant_n;  ///< The same.
  Kernel peak_radial;       ///< The same two, against the greatest load that the loading reaches.
  Kernel peak_constant_n;
  Kernel check_origin;  ///< Any number to the Forces from which a radial check measures.
  Kernel equilibrium;   ///< N, Mx, My to State
  /// n, na_angle, the greatest curvature and the greatest loss of strength to the curve's States, then those of
  /// cracking, first yield and peak. With one point, the peak alone.
  Kernel curve;
  Kernel curve_along;  ///< The same by moment_angle.
  void (*find_tips)(Model&);
  void (*stresses)(const Curve&, const double* strains, std::size_t count, double* out);
};

/// The best that this processor runs, unless `use_instruction_set` chose another.
const Kernels& kernels();

/// What this processor runs, the best first.
std::vector<std::string> instruction_sets();
/// For tests.
void use_instruction_set(const std::string& name);

}  // namespace rcsection::detail
