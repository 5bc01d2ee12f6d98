// The analyses that need no iteration.
#include <algorithm>

#include "integrators/integrator.hpp"
#include "integrators/narrowing.hpp"
#include "simd/interleaved.hpp"
#include "solvers/analyses/entries.hpp"

namespace rcsection::detail::RCSECTION_TARGET {
namespace {

/// Zero for a finite plane and NaN for any other. Adding it to a result restores a NaN that clamps would have
/// swallowed.
RCSECTION_INLINE V poison(const V3& plane) { return 0.0 * (plane[0] + plane[1] * plane[1] + plane[2] * plane[2]); }

/// Writes the first `Leading` forces of each case, and then its tangent.
template <std::size_t Leading>
void run_tangents(const Model& model, const Chunk& chunk) {
  Integrator integrator(model);
  for (Cases cases(model, chunk); cases.more(); cases.next()) {
    const V3 plane = cases.plane();
    auto [force, k] = integrator.respond<Need::all>(plane);
    force[0] += poison(plane);
    k[0][0] += poison(plane);
    for (V3& row : k) row = cases.about_reference(row);
    std::array<V, Leading + 9> out;
    std::copy_n(cases.about_reference(force).begin(), Leading, out.begin());
    for (std::size_t j = 0; j < 3; ++j) {
      const V3 column = cases.about_reference({k[0][j], k[1][j], k[2][j]});
      for (std::size_t i = 0; i < 3; ++i) out[Leading + 3 * i + j] = column[i];
    }
    cases.store(out);
  }
}

}  // namespace

void run_forces(const Model& model, const Chunk& chunk) {
  for (InterleavedBatch<Planar> batch(model, chunk); batch.more(); batch.next()) {
    batch.each([](Planar& one, const Cases& cases) { one.set(cases.plane()); });
    batch.orient(Extents::none);
    batch.integrate<Need::forces>();
    batch.each([](const Planar& one, const Cases& cases) {
      const V3& force = one.evaluation.response.force;
      cases.store(cases.about_reference({force[0] + poison(cases.plane()), force[1], force[2]}));
    });
  }
}

void run_stiffness(const Model& model, const Chunk& chunk) { run_tangents<0>(model, chunk); }
void run_response(const Model& model, const Chunk& chunk) { run_tangents<3>(model, chunk); }

void run_depth(const Model& model, const Chunk& chunk) {
  Integrator integrator(model);
  for (Cases cases(model, chunk); cases.more(); cases.next()) {
    const V3 plane = cases.plane();
    const Polar polar = polar_of(plane);
    integrator.orient(polar.direction, Extents::levels);
    const V depth = select(polar.k > 0.0, integrator.extent(0).top + plane[0] / polar.k, sign_of(plane[0]) * unlimited);
    cases.store(std::array{depth + poison(plane)});
  }
}

void run_block_stress(const Model& model, const Chunk& chunk) {
  const Material& block = model.materials.at(static_cast<std::size_t>(chunk.arguments[3][0]));
  Integrator integrator(model);
  for (Cases cases(model, chunk); cases.more(); cases.next()) {
    const V3 plane = cases.plane();
    const Polar polar = polar_of(plane);
    integrator.orient(polar.direction, Extents::levels);
    const V factor = narrowing_factor(integrator, block, plane[0], polar.k, polar.per_k).value;
    cases.store(std::array{factor * block.curve.strength + poison(plane)});
  }
}

void run_stresses(const Curve& curve, const double* strains, std::size_t count, double* out) {
  for (std::size_t first = 0; first < count; first += lanes) {
    const std::size_t used = count - first < lanes ? count - first : lanes;
    Spread spread;
    for (std::size_t lane = 0; lane < used; ++lane) spread.at[lane] = strains[first + lane];
    const V strain = spread.load();
    V stress = keep(strain != strain, nan);  // NOLINT(misc-redundant-expression)
    for (const Piece& piece : curve.pieces) {
      if (piece.kind == Piece::Kind::block) stress += keep(strain > (1 - piece.shape) * curve.eps_cu, piece.strength);
      with_piece(piece,
                 [&](const auto& law) { stress += law.scale() * law.ramp(within(piece, strain - piece.origin)); });
    }
    spread = Spread(stress);
    for (std::size_t lane = 0; lane < used; ++lane) out[first + lane] = spread.at[lane];
  }
}

}  // namespace rcsection::detail::RCSECTION_TARGET
