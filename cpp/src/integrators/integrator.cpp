#include "integrators/integrator.hpp"

#include "integrators/cells.hpp"
#include "integrators/circles.hpp"
#include "integrators/displaced.hpp"
#include "integrators/fibres.hpp"
#include "integrators/lines.hpp"
#include "integrators/narrowing.hpp"
#include "integrators/rows.hpp"
#include "integrators/tables.hpp"
#include "parallel/watch.hpp"

namespace rcsection::detail::RCSECTION_TARGET {
namespace {

// The rough time between two polls of the Watch, in nanoseconds.
constexpr double between_polls = 1e5;

struct Effort {
  std::size_t vectors = 0;
  double since_poll = 0;
};
thread_local Effort thread_effort;  // NOLINT(*-avoid-non-const-global-variables)

/// From the frame of the neutral axis to the section's axes.
RCSECTION_INLINE Sums turned(const Sums& from, const Direction& d) {
  const V shift = d.s * (d.s * (from.kvv - from.kuu) - 2.0 * d.c * from.kuv);
  return {.n = from.n,
          .u = d.c * from.u - d.s * from.v,
          .v = d.s * from.u + d.c * from.v,
          .k = from.k,
          .ku = d.c * from.ku - d.s * from.kv,
          .kv = d.s * from.ku + d.c * from.kv,
          .kuu = from.kuu + shift,
          .kuv = d.c * d.s * (from.kuu - from.kvv) + (d.c * d.c - d.s * d.s) * from.kuv,
          .kvv = from.kvv - shift};
}

/// Takes `column` times `row` from the tangent.
template <Need need>
RCSECTION_INLINE void subtract_product(std::array<V3, 3>& tangent, const V3& column, const V3& row) {
  for (std::size_t i = 0; i < (need == Need::all ? 3 : 1); ++i) {
    for (std::size_t j = 0; j < 3; ++j) tangent[i][j] -= column[i] * row[j];
  }
}

template <Need need, class Law>
RCSECTION_INLINE void add_bars(Sums& sums, const Law& law, const V3& plane, const Step& step,
                               std::span<const Fibre> fibres) {
  if (step.count > 0) {
    sums.add<need>(sum_pairs<need>(law, plane, step.lo, step.hi, fibres.first(step.count)), law.scale());
  } else {
    sums.add<need>(sum_fibres<need>(law, plane, step.lo, step.hi, fibres), law.scale());
  }
}

/// Storage for Sums that is not zeroed on construction, so that only the members that are needed get zeroed.
union RawSums {
  RawSums() {}  // NOLINT(modernize-use-equals-default)
  Sums sums;
};

/// The size of a typical cell up the strain's gradient, or 0 if the group has no mesh.
V across_cell(const Group& group, const Direction& d) {
  Point size = group.grid.cell;
  if (size.x == 0 && !group.cells.empty()) size.x = size.y = 2 * std::ranges::max(group.cells, {}, &Cell::reach).reach;
  return sqrt(d.c * d.c * (size.y * size.y) + d.s * d.s * (size.x * size.x));
}

bool has_shapes(const Group& group) {
  return !(group.area.polygons.empty() && group.area.discs.empty() && group.lines.empty() && group.rings.empty() &&
           group.slabs() == 0);
}

/// Adds the response of the groups that have a tilt.
template <Need need>
RCSECTION_APART void add_tilted(Evaluation& one) {
  const Direction& d = one.integrator->direction();
  for (const auto& [tilt, model] : one.integrator->model().tilted) {
    const Response more = Integrator(*model).respond<need>({one.e0, one.k * d.c - tilt.y, one.k * d.s - tilt.x});
    for (std::size_t i = 0; i < (need == Need::axial ? 1 : 3); ++i) one.response.force[i] += more.force[i];
    for (std::size_t i = 0; i < rows_of(need); ++i)
      one.response.tangent[i] = advance(one.response.tangent[i], 1.0, more.tangent[i]);
  }
}

}  // namespace

/// One plane, on its way through the groups.
struct Integrator::Pass {
  V e0;
  V k;
  V per_k;
  const Corner* corners = nullptr;
  const Slab* slabs = nullptr;

  /// The band of a piece that lies between the plane's strains `lo` and `hi`. Two pieces that meet must be cut at the
  /// very same level, so the cuts are computed from those strains and not from the pieces' origins.
  [[nodiscard]] RCSECTION_INLINE Band band(double origin, double lo, double hi, double reach) const {
    // A uniform strain exactly on a kink belongs to the piece above it.
    const auto level = [&](double strain) { return clamp((strain - e0 - 1e-200) * per_k, -reach, reach); };
    return {level(lo), level(hi), e0 - origin, k};
  }
};

std::size_t integrations() { return thread_effort.vectors; }

Integrator::Integrator(const Model& model)
    : model_(&model),
      direction_{1.0, 0.0},
      corners_(model.corners),
      slabs_(model.slabs),
      extents_(model.outlines.size()) {}

template <class All>
RCSECTION_INLINE void Integrator::orient_all(All all, Extents extents) {
  const Model& model = *all.front()->model_;
  const double reach = model.reach;
  std::size_t first = 0;
  for (const Group& group : model.groups) {
    for (const std::span<const Point> polygon : group.area.polygons) {
      const bool mirrored = is_mirrored(polygon);
      for (Integrator* one : all)
        orient_polygon(polygon, mirrored, one->direction_, reach, one->corners_.data() + first);
      first += polygon.size();
    }
  }
  if (model.slabs > 0) {
    for (Integrator* one : all) {
      Slab* slab = one->slabs_.data();
      for (const Group& group : model.groups) {
        for (const Triangle& triangle : group.triangles) slab = orient_triangle(triangle, one->direction_, reach, slab);
        for (const Box& box : group.rectangles) slab = orient_rectangle(box, one->direction_, reach, slab);
      }
    }
  }
  if (extents == Extents::none && !model.traits.blocks) return;
  for (std::size_t i = 0; i < model.outlines.size(); ++i) {
    for (Integrator* one : all) {
      Extent& extent = one->extents_[i];
      find_levels(extent, model.outlines[i], one->direction_);
      if (model.traits.blocks) extent.top_across = across_of(model, i, extent, one->direction_, 1);
    }
  }
}

void Integrator::orient(const Direction& direction, Extents extents) {
  direction_ = direction;
  orient_all(std::array{this}, extents);
}

void Integrator::orient(std::span<Integrator* const> all, Extents extents) { orient_all(all, extents); }

template <Need need, class Law>
RCSECTION_INLINE void Integrator::add_straight_shapes(Sums& sums, const Pass& pass, const Group& group, const Law& law,
                                                      const Band& band) const {
  const Corner* corner = pass.corners;
  for (const Polygon& polygon : group.area.polygons) {
    add_polygon<need>(sums, law, band, {corner, polygon.size()});
    corner += polygon.size();
  }
  add_slabs<need>(sums, law, band, {pass.slabs, group.slabs()});
  for (const Line& line : group.lines) add_line<need>(sums, law, band, line, direction_, model_->reach);
}

template <Need need, class Law>
RCSECTION_INLINE void Integrator::add_round_shapes(Sums& sums, const Group& group, const Law& law, const Piece& piece,
                                                   const Band& band) const {
  const double strength = model_->materials[group.material].curve.strength;
  for (const Disc& disc : group.area.discs) add_disc<need>(sums, law, piece, band, disc, direction_, strength);
  for (const Ring& ring : group.rings) add_ring<need>(sums, law, piece, band, ring, direction_, strength);
}

template <Need need>
RCSECTION_APART Sums Integrator::sum_table(const Pass& pass, const Group& group, Sums& local) const {
  const Table& table = model_->materials[group.material].curve.table;
  const TablePiece law(table);
  const double shift = group.prestrain;
  const Band band = pass.band(shift, table.knots.front() + shift, table.knots.back() + shift, model_->reach);
  if (any(band.lo < band.hi)) add_straight_shapes<need>(local, pass, group, law, band);
  const V3 plane{band.x0, pass.k * direction_.c, pass.k * direction_.s};
  return sum_points<need>(law, plane, table.knots.front(), table.knots.back(), group);
}

template <Need need>
RCSECTION_APART Sums Integrator::sum_pieces(const Pass& pass, const Group& group, bool by_table) const {
  Sums local;
  Sums global;
  const double shift = group.prestrain;
  const bool points = !group.fibres.empty() || !group.grid.runs.empty();
  const bool shapes = has_shapes(group);
  const Curve& curve = model_->materials[group.material].curve;
  if (by_table) global = sum_table<need>(pass, group, local);
  const bool round = !group.area.discs.empty() || !group.rings.empty();
  for (std::size_t i = 0; by_table && round && i < curve.popovics.spans.size(); ++i) {
    const Piece span{.lo = i == 0 ? 0 : curve.popovics.spans[i - 1], .hi = curve.popovics.spans[i]};
    const Band band = pass.band(shift, span.lo + shift, span.hi + shift, model_->reach);
    add_round_shapes<need>(local, group, curve.popovics, span, band);
  }
  for (auto next = curve.pieces.begin(); next != curve.pieces.end(); ++next) {
    if (by_table && (round ? curve.popovics.covers(*next) : curve.table.covers(*next))) {
      const double end = round ? curve.popovics.spans.back() : curve.table.knots.back();
      next = std::ranges::lower_bound(curve.pieces, end, {}, &Piece::lo);
      if (next == curve.pieces.end()) break;
    }
    const Piece& piece = *next;
    const bool tabled = by_table && curve.table.covers(piece);
    const double lo = piece.lo - piece.origin;
    const double hi = piece.hi - piece.origin;
    const Band band = pass.band(piece.origin + shift, piece.lo + shift, piece.hi + shift, model_->reach);
    with_piece(piece, [&]<class Law>(const Law& law) {
      if (shapes && any(band.lo < band.hi)) {
        if (!tabled) add_straight_shapes<need>(local, pass, group, law, band);
        add_round_shapes<need>(local, group, law, piece, band);
      }
      if constexpr (!Law::constant) {
        const V3 plane{band.x0, pass.k * direction_.c, pass.k * direction_.s};
        if (points && !tabled) global.add<need>(sum_points<need>(law, plane, lo, hi, group), law.scale());
      }
    });
  }
  global.add<need>(turned(local, direction_), 1.0);
  return global;
}

template <Need need>
RCSECTION_INLINE Sums Integrator::sum_curve(const Pass& pass, const Group& group) const {
  const bool has_table = !model_->materials[group.material].curve.table.rows.empty();
  const Sums sums = sum_pieces<need>(pass, group, has_table);
  if (need != Need::all || !has_table) return sums;
  // A table places a kink by the strains themselves. If they vary over Model::reach by less than this share of their
  // size, their rounding would move the kink enough to show in the tangent. Such lanes are summed piece by piece.
  constexpr double nearly_uniform = 1e-4;
  const Mask blurred = (pass.k > 0.0) & (pass.k * model_->reach < nearly_uniform * abs(pass.e0 - group.prestrain));
  if (none(blurred)) return sums;
  Sums either;
  either.add<need>(sums, keep(~blurred, 1.0));
  either.add<need>(sum_pieces<need>(pass, group, false), keep(blurred, 1.0));
  return either;
}

template <Need need>
RCSECTION_INLINE Sums Integrator::chords(const Pass& pass, const Group& group, V level) const {
  Sums sums;
  const Corner* corner = pass.corners;
  for (const Polygon& polygon : group.area.polygons) {
    add_polygon_chords<need>(sums, level, {corner, polygon.size()});
    corner += polygon.size();
  }
  add_slab_chords(sums, level, {pass.slabs, group.slabs()});
  for (const Disc& disc : group.area.discs) add_disc_chord(sums, level, disc, direction_);
  for (const Ring& ring : group.rings) add_ring_chord(sums, level, ring, direction_);
  for (const Line& line : group.lines) add_line_chord(sums, level, line, direction_, model_->reach);
  return sums;
}

template <Need need>
RCSECTION_APART Sums Integrator::sum_block_cells(const Pass& pass, const Group& group, Response& out) const {
  const Material& material = model_->materials[group.material];
  const Piece& piece = material.curve.pieces.front();
  const Direction& d = direction_;
  const Local top{extents_[material.outline].top, extents_[material.outline].top_across};
  const V3 at_top{1.0, d.c * top.u - d.s * top.v, d.s * top.u + d.c * top.v};
  const CoveredCells<need> cells({pass.e0, pass.k * d.c, pass.k * d.s}, at_top, piece.shape, group);
  for (std::size_t i = 0; i < rows_of(need); ++i)
    out.tangent[i] = advance(out.tangent[i], piece.strength, cells.tangent[i]);
  Sums sums;
  sums.add<Need::forces>(cells.sums, piece.strength);
  return sums;
}

// The block's stress steps up where strain - (1 - ratio)*(strain at the top) turns positive. Its tangent is the
// stiffness of that step, integrated along the block's edge, less a like term because the threshold moves with the
// strain at the top.
template <Need need>
RCSECTION_APART Sums Integrator::sum_block(const Pass& pass, const Group& group, Response& out) const {
  if (!group.cells.empty() || !group.grid.runs.empty()) return sum_block_cells<need>(pass, group, out);
  const Material& material = model_->materials[group.material];
  const Piece& piece = material.curve.pieces.front();
  const Direction& d = direction_;
  const Local top{extents_[material.outline].top, extents_[material.outline].top_across};
  const V greatest = pass.e0 + pass.k * top.u;
  const Mask compressed = greatest > 0.0;
  const double reach = model_->reach;
  Sums local;
  if (has_shapes(group)) {
    const V edge = select(compressed, max(top.u - piece.shape * greatest * pass.per_k, -reach), reach);
    const Band band{edge, reach, pass.e0, pass.k};
    add_straight_shapes<need>(local, pass, group, ConstantPiece(piece.c.data()), band);
    add_round_shapes<need>(local, group, ConstantPiece(piece.c.data()), piece, band);
    if constexpr (need != Need::forces) {
      local.add<need>(chords<need>(pass, group, edge), keep(pass.k > 0.0, piece.strength * pass.per_k));
    }
  }
  if (!group.fibres.empty()) {
    const BlockEdge edge{pass.e0 - (1 - piece.shape) * greatest, pass.k, top.u};
    local.add<need>(sum_displaced<need>(edge, d, group), keep(compressed, piece.strength));
  }
  const Sums sums = turned(local, d);
  if constexpr (need != Need::forces) {
    const V share = 1 - piece.shape;
    const V3 moving{share, share * (d.c * top.u - d.s * top.v), share * (d.s * top.u + d.c * top.v)};
    subtract_product<need>(out.tangent, {sums.k, sums.ku, sums.kv}, moving);
  }
  return sums;
}

// Bars displace the block's whole stress, which is on the safe side.
template <Need need>
RCSECTION_APART Sums Integrator::sum_narrowing_block(const Pass& pass, const Group& group, Response& out) const {
  const Sloped factor = narrowing_factor(*this, model_->materials[group.material], pass.e0, pass.k, pass.per_k);
  Response own{};
  const Sums whole = sum_block<need>(pass, group, own);
  const V3 force{whole.n, whole.u, whole.v};
  for (std::size_t i = 0; i < rows_of(need); ++i)
    out.tangent[i] = advance(advance(out.tangent[i], factor.value, own.tangent[i]), force[i], factor.slope);
  Sums sums;
  sums.add<need>(whole, factor.value);
  return sums;
}

void Integrator::hold_blocks(const V3& plane, V blur) {
  // A block that begins at zero strain is blurred as if it began at this share of its crushing strain.
  constexpr double least_edge = 0.02;
  const Polar polar = polar_of(plane);
  orient(polar.direction, Extents::levels);
  held_.resize(model_->materials.size());
  for (const Group& group : model_->groups) {
    const Material& block = model_->materials[group.material];
    if (group.role != Group::Role::region || !block.curve.is_block()) continue;
    const double ratio = block.curve.pieces.front().shape;
    const V greatest = max(plane[0] + polar.k * extents_[block.outline].top, 0.0);
    const V edge = (1 - ratio) * greatest;
    const V cell = min(0.5 * polar.k * across_cell(group, direction_), ratio * greatest);
    held_[group.material] = {edge - max(blur * edge, cell),
                             edge + max(blur * max(edge, least_edge * block.curve.eps_cu), cell),
                             narrowing_factor(*this, block, plane[0], polar.k, polar.per_k).value};
  }
}

template <Need need>
RCSECTION_APART Sums Integrator::sum_held_block(const Pass& pass, const Group& group) const {
  const Material& block = model_->materials[group.material];
  const auto& [from, to, factor] = held_[group.material];
  const auto level = [&](V strain) { return clamp((strain - pass.e0) * pass.per_k, -model_->reach, model_->reach); };
  const V per_rise = 1.0 / (to - from);
  // In these terms the rise runs from a stress of 0 to one of 1.
  const Band rising{level(from), level(to), (pass.e0 - from) * per_rise, pass.k * per_rise};
  const Band full{rising.hi, model_->reach, 0.0, 0.0};
  static constexpr Piece ramp{.kind = Piece::Kind::linear, .degree = 1, .hi = 1, .c = {0, 1}};
  static constexpr Piece unit{.c = {1}};
  Sums local;
  Sums points;
  add_straight_shapes<need>(local, pass, group, LinearPiece(ramp.c.data()), rising);
  add_round_shapes<need>(local, group, LinearPiece(ramp.c.data()), ramp, rising);
  add_straight_shapes<need>(local, pass, group, ConstantPiece(unit.c.data()), full);
  add_round_shapes<need>(local, group, ConstantPiece(unit.c.data()), unit, full);
  const bool displaced = group.role == Group::Role::displaced;
  if (!displaced) {
    const V3 plane{rising.x0, rising.k * direction_.c, rising.k * direction_.s};
    points = sum_points<need>(LinearPiece(ramp.c.data()), plane, 0.0, 1.0, group);
  } else {
    const BlockEdge edge{rising.x0 - 0.5, rising.k, extents_[block.outline].top, 0.5};
    local.add<need>(sum_displaced<need>(edge, direction_, group), 1.0);
  }
  points.add<need>(turned(local, direction_), 1.0);
  for (V* slope : {&points.k, &points.ku, &points.kv, &points.kuu, &points.kuv, &points.kvv}) *slope *= per_rise;
  Sums sums;
  sums.add<need>(points, block.curve.strength * (displaced ? V(1.0) : factor));
  return sums;
}

template <Need need, std::size_t Most, class All>
RCSECTION_INLINE void Integrator::integrate_all(All all) {
  const Model& model = *all.front()->integrator->model_;
  const double reach = model.reach;
  Effort& effort = thread_effort;
  effort.vectors += all.size();
  effort.since_poll += model.work;
  if (effort.since_poll > between_polls) [[unlikely]] {
    effort.since_poll = 0;
    Watch::poll();
  }
  std::array<RawSums, Most> totals;  // NOLINT(*-member-init)
  const auto each = [&](auto step) RCSECTION_INLINE_LAMBDA {
    for (std::size_t i = 0; i < all.size(); ++i) step(*all[i], totals[i].sums);
  };
  each([](Evaluation& one, Sums& sums) RCSECTION_INLINE_LAMBDA {
    sums.set<need>({});
    for (std::size_t i = 0; i < rows_of(need); ++i) one.response.tangent[i] = {0.0, 0.0, 0.0};
  });
  for (const Step& each_step : model.polygon_steps) {
    const Step step = each_step;  // A copy, so that the compiler knows that the stores below cannot change it.
    const auto add = [&](const auto law) RCSECTION_INLINE_LAMBDA {
      each([&](const Evaluation& one, Sums& sums) RCSECTION_INLINE_LAMBDA {
        const Band band = Pass{one.e0, one.k, one.per_k}.band(step.origin, step.from, step.to, reach);
        add_polygon<need>(sums, law, band, {one.integrator->corners_.data() + step.first, step.count});
      });
    };
    if (step.kind == Piece::Kind::quadratic) {
      add(QuadraticPiece(step.c.data()));
    } else if (step.kind == Piece::Kind::constant) {
      add(ConstantPiece(step.c.data()));
    } else {
      add(LinearPiece(step.c.data()));
    }
  }
  each([](const Evaluation& one, Sums& sums) RCSECTION_INLINE_LAMBDA {
    Sums local;
    local.set<need>(sums);
    sums.set<need>(turned(local, one.integrator->direction_));
  });
  for (const Step& each_step : model.fibre_steps) {
    const Step step = each_step;
    const std::span fibres = model.groups[step.first].loose();
    const auto add = [&](const auto law) RCSECTION_INLINE_LAMBDA {
      each([&](const Evaluation& one, Sums& sums) RCSECTION_INLINE_LAMBDA {
        const Direction& d = one.integrator->direction_;
        add_bars<need>(sums, law, {one.e0 - step.origin, one.k * d.c, one.k * d.s}, step, fibres);
      });
    };
    if (step.kind == Piece::Kind::linear) {
      add(LinearPiece(step.c.data()));
    } else {
      add(QuadraticPiece(step.c.data()));
    }
  }
  for (const Step& step : model.row_steps) {
    each([&](const Evaluation& one, Sums& sums) RCSECTION_INLINE_LAMBDA {
      const Direction& d = one.integrator->direction_;
      sums.add<need>(sum_rows<need>(QuadraticPiece(step.c.data()), {one.e0 - step.origin, one.k * d.c, one.k * d.s},
                                    step.lo, step.hi, model.groups[step.first].rows),
                     1.0);
    });
  }
  for (const Special& special : model.specials) {
    const Group& group = model.groups[special.group];
    const Curve& curve = model.materials[group.material].curve;
    const bool block = curve.is_block();
    const bool narrows = curve.narrowing > 0 && group.role == Group::Role::region;
    each([&](Evaluation& one, Sums& sums) RCSECTION_INLINE_LAMBDA {
      const Integrator& on = *one.integrator;
      const Pass own{one.e0, one.k, one.per_k, on.corners_.data() + special.first_corner,
                     on.slabs_.data() + special.first_slab};
      if (block && !on.held_.empty()) return sums.add<need>(on.sum_held_block<need>(own, group), 1.0);
      if (narrows) return sums.add<need>(on.sum_narrowing_block<need>(own, group, one.response), 1.0);
      sums.add<need>(block ? on.sum_block<need>(own, group, one.response) : on.sum_curve<need>(own, group), 1.0);
    });
  }
  each([](Evaluation& one, const Sums& sums) RCSECTION_INLINE_LAMBDA {
    auto& tangent = one.response.tangent;
    const auto add_row = [&](std::size_t i, V a, V b, V c) {
      tangent[i] = {tangent[i][0] + a, tangent[i][1] + b, tangent[i][2] + c};
    };
    one.response.force[0] = sums.n;
    if constexpr (need != Need::axial) one.response.force = {sums.n, sums.u, sums.v};
    if constexpr (need != Need::forces) add_row(0, sums.k, sums.ku, sums.kv);
    if constexpr (need == Need::all) {
      add_row(1, sums.ku, sums.kuu, sums.kuv);
      add_row(2, sums.kv, sums.kuv, sums.kvv);
    }
  });
  if (model.tilted.empty()) return;
  for (Evaluation* one : all) add_tilted<need>(*one);
}

template <Need need>
void Integrator::integrate(Evaluation& one) {
  integrate_all<need, 1>(std::array{&one});
}

template <Need need>
void Integrator::integrate(std::span<Evaluation* const> all) {
  integrate_all<need, most_interleaved>(all);
}

template void Integrator::integrate<Need::axial>(Evaluation&);
template void Integrator::integrate<Need::forces>(Evaluation&);
template void Integrator::integrate<Need::all>(Evaluation&);
template void Integrator::integrate<Need::axial>(std::span<Evaluation* const>);
template void Integrator::integrate<Need::forces>(std::span<Evaluation* const>);
template void Integrator::integrate<Need::all>(std::span<Evaluation* const>);

}  // namespace rcsection::detail::RCSECTION_TARGET
