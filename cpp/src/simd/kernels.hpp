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
// A kernel may use those that its analysis does not take to pass on its unfinished cases.
inline constexpr std::size_t max_arguments = 8;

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
  const Kernel* analyses;  ///< In the order of the table in analyses.hpp.
  void (*find_tips)(Model&);
  void (*stresses)(const Curve&, const double* strains, std::size_t count, double* out);
  std::size_t (*integrations)();
};

/// The kernels of the best instruction set that this processor runs, unless `use_instruction_set` chose another.
const Kernels& kernels();

/// The names of the instruction sets that this processor runs, the best first.
std::vector<std::string> instruction_sets();
/// Makes `kernels` return those of the named instruction set. It is meant for tests.
void use_instruction_set(const std::string& name);

}  // namespace rcsection::detail
