#include "integrators/integrator.hpp"
#include "solvers/analyses/entries.hpp"

namespace rcsection::detail::RCSECTION_TARGET {

static_assert(max_lanes % lanes == 0, "the baseline must not be compiled for wider vectors");

#define RCSECTION_QUOTE(name) #name
#define RCSECTION_NAME(name) RCSECTION_QUOTE(name)

#define RCSECTION_ROW(name, ...) &run_##name,
constexpr std::array analysis_kernels{RCSECTION_ANALYSES(RCSECTION_ROW)};
#undef RCSECTION_ROW

// Constant-initialised: no code of this instruction set runs at load time.
extern const Kernels kernel_table;
constinit const Kernels kernel_table{
    .name = RCSECTION_NAME(RCSECTION_TARGET),
    .analyses = analysis_kernels.data(),
    .find_tips = find_tips,
    .stresses = run_stresses,
    .integrations = integrations,
};

}  // namespace rcsection::detail::RCSECTION_TARGET
