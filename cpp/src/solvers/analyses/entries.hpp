// The kernels of one instruction set, as simd/kernels.hpp describes them.
#pragma once

#include "simd/kernels.hpp"

namespace rcsection::detail::RCSECTION_TARGET {

void run_forces(const Model& model, const Chunk& chunk);
void run_stiffness(const Model& model, const Chunk& chunk);
void run_response(const Model& model, const Chunk& chunk);
void run_depth(const Model& model, const Chunk& chunk);
void run_ultimate(const Model& model, const Chunk& chunk);
void run_capacity(const Model& model, const Chunk& chunk);
void run_capacity_along(const Model& model, const Chunk& chunk);
void run_cut(const Model& model, const Chunk& chunk);
void run_cut_end(const Model& model, const Chunk& chunk);
void run_check_radial(const Model& model, const Chunk& chunk);
void run_check_constant_n(const Model& model, const Chunk& chunk);
void run_peak_radial(const Model& model, const Chunk& chunk);
void run_peak_constant_n(const Model& model, const Chunk& chunk);
void run_check_origin(const Model& model, const Chunk& chunk);
void run_equilibrium(const Model& model, const Chunk& chunk);
void run_curve(const Model& model, const Chunk& chunk);
void run_curve_along(const Model& model, const Chunk& chunk);
void find_tips(Model& model);
void run_stresses(const Curve& curve, const double* strains, std::size_t count, double* out);

}  // namespace rcsection::detail::RCSECTION_TARGET
