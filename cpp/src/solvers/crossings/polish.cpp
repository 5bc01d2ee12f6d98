#include "solvers/crossings/polish.hpp"

namespace rcsection::detail::RCSECTION_TARGET {
namespace {

// Broyden's method takes about six steps. If it needs more, the patch has a kink, and is divided.
constexpr int most_steps = 14;
// If a side of the patch cuts the step to less than this share of its length twice in a row, the crossing lies beyond
// that side.
constexpr double blocked_share = 0.1;
// A step shorter than this, in half-widths of the patch, never counts as blocked: rounding may have cut it.
constexpr double least_blocked_step = 1e-14;
// A step that had less than this share of its expected effect cannot be trusted, and makes no update.
constexpr double least_agreement = 0.05;
// Phi counts as depending on the balanced N if it changes when that N moves by this share of the axial range.
constexpr double balance_probe = 0.01;

Mask feels_balance(const Model& model, const Nominal& nominal, const Sheet<V3, V>& sheet) {
  if (!model.factoring || !model.factoring->uses_balance) return Mask(false);
  const double probe = balance_probe * force_scale(model);
  const auto phi_with = [&](double more) {
    const PhiAnchors anchors{nominal.anchors.balanced + sheet.balanced + more, nominal.anchors.bending};
    return phi_of(*model.factoring, nominal.bar_strain, nominal.force[0] + sheet.force[0], anchors).value;
  };
  return phi_with(-probe) != phi_with(probe);
}

/// Broyden's update: the least change to `correction` with which it undoes the step that caused `change`.
RCSECTION_INLINE void update(std::array<V3, 2>& correction, const std::array<V, 2>& step, const V3& change) {
  const V3 row = advance(scaled(step[0], correction[0]), step[1], correction[1]);
  const V divisor = dot(row, change);
  // `divisor` is close to -|step|^2 as long as the correction is any good.
  const V inverse = keep(divisor < -least_agreement * (step[0] * step[0] + step[1] * step[1]), 1.0 / divisor);
  for (std::size_t k = 0; k < 2; ++k) {
    correction[k] = advance(correction[k], -(step[k] + dot(correction[k], change)) * inverse, row);
  }
}

}  // namespace

std::array<Polished, lanes> polish(Chart& chart, UltimatePath& actual, std::span<const Guess> some) {
  const Model& model = actual.model();
  const V3 origin = gather(some, [](const Guess& g) { return g.line->origin; });
  const V3 way = gather(some, [](const Guess& g) { return g.line->way; });
  const Sheet<V3, V> sheet{gather(some, [](const Guess& g) { return g.patch->sheet.force; }),
                           gather(some, [](const Guess& g) { return g.patch->sheet.balanced; })};
  std::array<V, 2> middle;
  std::array<V, 2> half;
  std::array<V3, 2> correction;
  std::array<V, 2> place;
  for (std::size_t k = 0; k < 2; ++k) {
    middle[k] = gather(some, [k](const Guess& g) { return g.patch->middle[k]; });
    half[k] = gather(some, [k](const Guess& g) { return g.patch->half[k]; });
    correction[k] = gather(some, [k](const Guess& g) { return g.aim.correction[k]; });
    place[k] = clamp(gather(some, [k](const Guess& g) { return g.aim.place[k]; }), -1.0, 1.0);
  }

  V reach;
  V error;
  const auto offset_of = [&](const V3& force) {
    const V3 point = chart.charted(force);
    const V3 from_origin = advance(point, -1.0, origin);
    reach = dot(from_origin, way);
    const V3 offset = advance(from_origin, -reach, way);
    error = largest(offset) / max(largest(point), 1.0);
    return offset;
  };
  UltimatePath& smooth = chart.path();
  Answer state;
  Nominal nominal;
  V s;
  std::array<V, 2> moved{0.0, 0.0};
  Mask active(true);
  Mask blocked(false);
  Mask beyond(false);
  V3 last_offset{0.0, 0.0, 0.0};
  for (int step = 0;; ++step) {
    chart.aim(middle[1] + place[1] * half[1]);
    s = chart.s_at(middle[0] + place[0] * half[0]);
    const PathPlane plane = smooth.plane(s);
    V phi;
    nominal = smooth.nominal(s, plane);
    state = smooth.answer(plane, nominal.factored(model, sheet, phi));
    const V3 offset = offset_of(state.force);
    active = active & (error > aimed_error);
    if (none(active) || step == most_steps) break;
    if (step > 0) update(correction, moved, advance(offset, -1.0, last_offset));
    last_offset = offset;
    V wanted = 0.0;
    for (std::size_t k = 0; k < 2; ++k) {
      const V move = dot(correction[k], offset);
      moved[k] = keep(is_finite(move), clamp(place[k] + move, -1.0, 1.0) - place[k]);
      wanted = max(wanted, abs(move));
    }
    const V allowed = max(abs(moved[0]), abs(moved[1]));
    const Mask blocked_now = (allowed < blocked_share * wanted) & (wanted > least_blocked_step);
    beyond = beyond | (active & blocked_now & blocked);
    blocked = blocked_now;
    active = active & ~beyond;
    for (std::size_t k = 0; k < 2; ++k) place[k] += keep(active, moved[k]);
  }
  const double accepted = accepted_miss(model);
  const Mask converged = error <= accepted;
  // A sheet is valid only where the bars that it counts are really the ones in the block.
  if (model.traits.jumps && any(converged)) {
    actual.aim(smooth.integrator().direction());
    state = actual.state(s);
    // The sheets may differ only along the line, as where mirrored bars swap places.
    const V on_sheet = reach;
    offset_of(state.force);
    error = max(error, abs(reach - on_sheet) / max(abs(reach), 1.0));
  }
  const Mask felt = feels_balance(model, nominal, sheet);
  std::array<Polished, lanes> results;
  for (std::size_t lane = 0; lane < some.size(); ++lane) {
    const auto& [line, patch, aim] = some[lane];
    results[lane].failed = !converged.get(lane) && !beyond.get(lane) && patch->radius > accepted;
    if (!converged.get(lane) || !(in_lane(error, lane) <= accepted) || in_lane(reach, lane) < line->from) continue;
    results[lane].crossing = {Outcome::of(state, lane),
                              in_lane(reach, lane),
                              aim.sense,
                              aim.facing,
                              {chart.charted(patch->sheet.force), patch->sheet.balanced / force_scale(model)},
                              felt.get(lane),
                              1 - in_lane(nominal.straightened, lane)};
  }
  return results;
}

}  // namespace rcsection::detail::RCSECTION_TARGET
