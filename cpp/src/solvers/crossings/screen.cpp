#include "solvers/crossings/screen.hpp"

namespace rcsection::detail::RCSECTION_TARGET {
namespace {

// The sine between the lines and the surface jumps wherever a bar yields, so a narrow band can face the other way. A
// patch in which that is likely gets a lattice of further samples. It is likely if the lines sweep slowly: by less than
// about this many radians for each radian of the chart's angle.
constexpr double slow_sweep = 0.03;
// It is also likely if the area seen along the lines varies by more than this factor.
constexpr double steady_area = 5;
// The area falls towards such a band. So while it varies that much, a further lattice is laid around the sample with
// the least area, up to this many times.
constexpr int most_zooms = 2;
// Each such lattice is this share as wide as the last, and so spans two of its rows.
constexpr double zoom_share = 0.25;
// A patch is undecided if its area still varies that much, and falls below this, per unit of s and per radian. Bands
// have been seen to hide beside samples with half of this area.
constexpr double faint_area = 0.01;
// A band that follows a kink can cut across a patch's corner between two columns. So a column samples the kinks up to
// this many half-widths from the patch's middle.
constexpr double farthest_kink = 2;
// The lattice has this many rows and columns.
constexpr std::size_t lattice_size = 8;
// Each column is shifted in depth by this many `lattice_size`ths of a row from the last, so that no two samples share a
// depth.
constexpr std::size_t lattice_shear = 3;
// For a root patch to face one way, the size of the sine must exceed this at every sample. Otherwise the sine may
// change its sign between the samples.
constexpr double least_sine = 0.02;
// For the same reason, the sine may vary by at most this factor.
constexpr double most_variation = 3;
// Each division brings the samples closer together, and so relaxes both bounds by this factor.
constexpr double easing = 1.7;
// Without a convex energy the surface can also turn inside out: its area falls through zero while the sine stays large.
// So the area seen along the lines may vary by at most this factor, which `easing` relaxes too.
constexpr double most_area_variation = 12;
// As phi falls, N can stay nearly constant over a long way. A patch whose sine is below this is a ledge: its sheets
// overlap farther than can be predicted from one crossing.
constexpr double ledge_sine = 0.04;
// After this many divisions, a patch is small enough for Newton's method to start from its middle.
constexpr int face_level = 4;
// The screen divides no patch of this level: it is quicker to search the line in full.
constexpr int deepest_level = 12;
// For the same reason, it makes at most this many divisions for one line.
constexpr int most_screen_divisions = 300;
// Replaces `deepest_level` for a patch that has facets.
constexpr int deepest_facet_level = 7;

/// Where only bars change their stress, the surface is a mosaic of small faces, called facets. A narrow facet may face
/// either way, so samples cannot show that such a patch faces one way.
bool has_facets(const Model& model, const Patch& patch) {
  return patch.s < 0 || (model.traits.blocks && patch.middle[0] > depth_knots[depth_knots.size() - 2]);
}

}  // namespace

bool Screen::is_clear(const Line& line, double from) { return visit_roots(line, from, nullptr); }

bool Screen::find_faces(const Line& line, double from, std::vector<Face>& faces) {
  faces.clear();
  return visit_roots(line, from, &faces);
}

bool Screen::visit_roots(const Line& line, double from, std::vector<Face>* faces) {
  pencil_ = line.pencil;
  origin_ = in_all_lanes(line.origin);
  way_ = in_all_lanes(line.way);
  from_ = from;
  faces_ = faces;
  divisions_ = 0;
  passing_.clear();
  const Patches& roots = survey_->roots();
  for (std::size_t i = 0; i < roots.shapes.size(); ++i) {
    if (faces == nullptr && roots.facings[i].all_face_out(pencil_)) continue;
    if (survey_->is_near(i, origin_, way_, from) && !visit(roots, i)) return false;
  }
  return true;
}

bool Screen::visit(const Patches& patches, std::size_t index) {
  if (faces_ == nullptr && patches.facings[index].all_face_out(pencil_)) return true;
  const Mask near = patches.shapes[index].may_cross(origin_, way_, from_);
  for (std::size_t lane = 0; any(near) && lane < lanes && index * lanes + lane < patches.each.size(); ++lane) {
    if (!near.get(lane)) continue;
    const Patch& patch = patches.each[index * lanes + lane];
    const Facing facing = facing_of(patches, index, lane);
    const Sense sense = facing == Facing::in ? Sense::entering : Sense::leaving;
    if (faces_ == nullptr && facing == Facing::out) continue;
    if (facing == Facing::mixed || patch.level < face_level) {
      if (!visit_parts(patch)) return false;
    } else if (faces_ == nullptr) {
      return false;
    } else if (const Cell cell = patch.cell(); std::ranges::none_of(*faces_, [&](const Face& known) {
                 return known.cell.place == cell.place && known.sense == sense;
               })) {
      faces_->push_back({cell, sense});
    }
  }
  return true;
}

bool Screen::visit_parts(const Patch& patch) {
  const int deepest = has_facets(chart_->model(), patch) ? deepest_facet_level : deepest_level;
  if (patch.level >= deepest || ++divisions_ > most_screen_divisions) return false;
  const Patches& parts = survey_->parts_of(patch, *chart_, passing_);
  for (std::size_t i = 0; i < parts.shapes.size(); ++i) {
    if (!visit(parts, i)) return false;
  }
  return true;
}

Facing Screen::facing_of(const Patches& patches, std::size_t index, std::size_t lane) const {
  const Facings& facings = patches.facings[index];
  if (const std::optional<Facing> known = facings.of(pencil_, lane)) return *known;
  const Facing facing = sample(patches.each[index * lanes + lane]);
  facings.note(pencil_, lane, facing);
  return facing;
}

bool Screen::Sines::agree(const Model& model, int level) const {
  const double ease = std::pow(easing, level);
  const auto [low, high] = least > 0 ? std::pair(least, most) : std::pair(-most, -least);
  return !unknown && low > least_sine / ease && high <= most_variation * ease * low &&
         (model.is_convex() || most_seen <= most_area_variation * ease * least_seen);
}

bool Screen::add_columns(const Patch& patch, V angle, V depth, double pitch, std::size_t rows, Sines& sines) const {
  chart_->aim(patch.middle[1] + patch.half[1] * angle);
  for (std::size_t row = 0; row < rows; ++row) {
    add_samples(patch, angle, depth + static_cast<double>(row) * pitch, sines);
    if (!sines.agree(chart_->model(), patch.level)) return false;
  }
  chart_->for_each_kink(patch.middle[0], patch.half[0], farthest_kink,
                        [&](V place) { add_samples(patch, angle, place, sines); });
  return sines.agree(chart_->model(), patch.level);
}

bool Screen::add_lattice(const Patch& patch, double half, Sines& sines) const {
  const auto first_side = [&](std::size_t k) { return std::clamp(sines.weakest[k] - half, -1.0, 1 - 2 * half); };
  const std::array corner{first_side(0), first_side(1)};
  const double pitch = 2 * half / lattice_size;
  for (std::size_t first = 0; first < lattice_size; first += lanes) {
    const auto in_columns = [&](std::size_t shear) {
      Spread shares;
      for (std::size_t lane = 0; lane < lanes; ++lane)
        shares.at[lane] = (static_cast<double>((first + lane) * shear % lattice_size) + 0.5) / lattice_size;
      return shares.load();
    };
    if (!add_columns(patch, corner[1] + 2 * half * in_columns(1), corner[0] + pitch * in_columns(lattice_shear), pitch,
                     lattice_size, sines))
      return false;
  }
  return true;
}

void Screen::add_samples(const Patch& patch, V angle, V depth, Sines& sines) const {
  const auto [point, deeper, turned] = chart_->tangents_at(patch.middle[0] + patch.half[0] * depth, patch.sheet);
  const V3 start = pencil_ == Pencil::radial ? origin_ : scaled(point[0], in_all_lanes(chart_->axis()));
  const V3 way = advance(point, -1.0, start);
  const V3 normal = cross(turned, deeper);
  const V area = dot(normal, way) / norm(way);
  const V sine = area / norm(normal);
  sines.unknown = sines.unknown || any(~(is_finite(sine) & (norm(normal) > least_area)));
  sines.least = std::min(sines.least, xsimd::reduce_min(sine));
  sines.most = std::max(sines.most, xsimd::reduce_max(sine));
  for (std::size_t lane = 0; lane < lanes; ++lane) {
    if (const double seen = std::abs(in_lane(area, lane)); seen < sines.least_seen)
      std::tie(sines.least_seen, sines.weakest) =
          std::pair(seen, std::array{in_lane(depth, lane), in_lane(angle, lane)});
  }
  sines.most_seen = std::max(sines.most_seen, xsimd::reduce_max(abs(area)));
  sines.sweeps_slowly = sines.sweeps_slowly || any(abs(area) < slow_sweep * norm(deeper) * norm(way));
}

Facing Screen::sample(const Patch& patch) const {
  const Model& model = chart_->model();
  if (has_facets(model, patch)) return Facing::mixed;
  Sines sines;
  for (std::size_t first = 0; first < sample_places.size(); first += lanes) {
    if (!add_columns(patch, V::load_unaligned(&sample_places[first]), sample_places[0],
                     sample_places[1] - sample_places[0], sample_places.size(), sines))
      return Facing::mixed;
  }
  const auto varies = [&] { return sines.most_seen > steady_area * sines.least_seen; };
  if ((sines.sweeps_slowly || varies()) && !add_lattice(patch, 1, sines)) return Facing::mixed;
  for (int zoom = 1; zoom <= most_zooms && varies(); ++zoom) {
    if (!add_lattice(patch, std::pow(zoom_share, zoom), sines)) return Facing::mixed;
  }
  if (varies() && sines.least_seen < faint_area) return Facing::mixed;
  if (sines.least < 0) return Facing::in;
  const bool ledges = pencil_ == Pencil::level && model.traits.jumps && model.factoring;
  return ledges && sines.least < ledge_sine ? Facing::ledge : Facing::out;
}

}  // namespace rcsection::detail::RCSECTION_TARGET
