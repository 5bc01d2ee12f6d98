#include "solvers/crossings/follow.hpp"

#include <optional>

#include "solvers/ultimate/depth_guess.hpp"

namespace rcsection::detail::RCSECTION_TARGET {
namespace {

// The usages from which the first and the outermost crossing are approached, and the most that a step changes it.
constexpr double inner_usage = 0.5;
constexpr double outer_usage = 1.6;
constexpr double usage_step = 0.2;
// As shares of the plane's size: the longest step, and a correction that is small enough for the travel to move too.
constexpr double longest_move = 0.5;
constexpr double small_correction = 0.1;
// Within this of a usage of 1, the ultimate plane itself is tried.
constexpr double nearly_ultimate = 1e-3;
constexpr double most_evaluations_of_a_line = 50;
// The folds around a cracked tip are left out up to this reach.
constexpr double cracked_tip_size = 1e-4;
// Within these shares of the axial range from a tip, the surface is a mosaic of the bars' facets, or is folded by
// softening.
constexpr double tension_zone = 0.02;
constexpr double squash_zone = 0.1;

/// The line in each lane, and how far it has been followed.
struct Progress {
  V3 start;
  V3 along;
  V3 beside;
  V3 above;
  V3 base;  ///< The next plane to try is `base + share*step`.
  V3 step;
  V share;
  V descent;  ///< How steeply the energy falls along the step at its base. It is infinite if the step has travel.
  V phi;      ///< The phi by which the line's loads are taken to be factored.
  V evaluations;
  Mask doubted;  ///< The way has shown a sign of further crossings.
};

/// The tangent at a plane, for changes that bring the forces on to the line at a fixed travel.
class Linearised {
 public:
  /// `damping` is added to the stiffness.
  RCSECTION_INLINE Linearised(const Progress& line, const Response& response, V damping) : line_(&line) {
    const V3 ku = response.along(line.beside);
    const V3 kv = response.along(line.above);
    uu_ = abs(dot(line.beside, ku)) + damping;
    vv_ = abs(dot(line.above, kv)) + damping;
    uv_ = dot(line.beside, kv);
    vu_ = dot(line.above, ku);
    inverse_ = 1.0 / abs(uu_ * vv_ - uv_ * vu_);
    stable = (dot(line.beside, ku) > 0.0) & (dot(line.above, kv) > 0.0) & (uu_ * vv_ > uv_ * vu_);
  }

  /// The change of the plane that takes away what this force has across the line.
  [[nodiscard]] RCSECTION_INLINE V3 relief(const V3& force) const {
    const V a = inverse_ * dot(line_->beside, force);
    const V b = inverse_ * dot(line_->above, force);
    return advance(scaled(uv_ * b - vv_ * a, line_->beside), vu_ * a - uu_ * b, line_->above);
  }

  Mask stable;
  /// The line lies in a flat face, where many planes have the same forces.
  [[nodiscard]] Mask is_flat() const { return 1.0 / inverse_ < 1e-9 * (uu_ + vv_) * (uu_ + vv_); }

 private:
  const Progress* line_;
  V uu_, vv_, uv_, vu_, inverse_;
};

/// A lane takes the next line as soon as its own is done.
class Follower {
 public:
  Follower(const Model& model, Wanted wanted) : model_(&model), path_(model), first_(wanted == Wanted::first) {}

  /// Fills in those of `found` that are still empty, where it can.
  void run(std::span<const LoadLine> lines, std::span<Crossings> found) {
    std::vector<std::pair<std::size_t, Vector>> waiting;
    waiting.reserve(lines.size());
    in_vectors(lines, [&](std::span<const LoadLine> some) {
      const V3 planes = guess(some);
      for (const LoadLine& line : some) {
        const auto index = static_cast<std::size_t>(&line - lines.data());
        if (found[index].all.empty()) waiting.emplace_back(index, in_lane(planes, index % lanes));
      }
    });
    std::array<std::size_t, lanes> owners{};
    Mask busy(false);
    for (auto next = waiting.begin(); next != waiting.end() || any(busy);) {
      for (std::size_t lane = 0; lane < lanes && next != waiting.end() && any(~busy); ++lane) {
        if (busy.get(lane)) continue;
        begin(none(busy) ? Mask(true) : only_lane(lane), lines[next->first], next->second);
        owners[lane] = next++->first;
        busy = busy | only_lane(lane);
      }
      Answer answer;
      const Mask ended = busy & iterate(answer);
      for (std::size_t lane = 0; lane < lanes && any(ended); ++lane) {
        if (!ended.get(lane)) continue;
        const Crossing exit = lines[owners[lane]].crossing(Outcome::of(answer, lane));
        if (exit.state.ok() && (exit.reach > same_reach || !first_)) found[owners[lane]].all = {exit};
      }
      busy = busy & ~ended;
    }
  }

 private:
  /// The ultimate plane at which the line would leave a spindle between the two tips. A poor guess only costs time.
  V3 guess(std::span<const LoadLine> lines) {
    // At the share x of the axial range, the whitened moment of a usual section is this times x*(1 - x).
    constexpr double girth = 1.7;
    const Whitening whiten(*model_);
    const double per_range = 1 / force_scale(*model_);
    const Vector top(model_->compression);
    const Vector low = model_->traits.unbounded ? -1 * top : Vector(model_->tension);
    const Vector axis = per_range * whiten(top - low);
    const auto sheared = [&](const V3& force) {
      const V3 white = scaled(per_range, whiten(force));
      return V3{white[0], white[1] - white[0] * axis[1], white[2] - white[0] * axis[2]};
    };
    const V3 by = sheared(gather(lines, [](const LoadLine& line) { return (1 / line.length) * line.direction; }));
    V3 at = advance(sheared(gather(lines, [&](const LoadLine& line) { return line.start - low; })), 1.0, by);
    for (int step = 0; step < 4; ++step) {
      const V moment = sqrt(at[1] * at[1] + at[2] * at[2] + aimed_error);
      const V slope = (at[1] * by[1] + at[2] * by[2]) / moment - girth * (1.0 - 2.0 * at[0]) * by[0];
      at = advance(at, keep(slope > 0.1, (girth * at[0] * (1.0 - at[0]) - moment) / slope), by);
    }
    path_.aim(polar_of(whiten(at)).direction);
    return path_.answer(path_.plane(guess_depth(path_, at[0], -low[0] * per_range)), at).plane;
  }

  void begin(Mask where, const LoadLine& line, const Vector& ultimate) {
    const auto set = [&](V3& to, const Vector& value) { to = select(where, in_all_lanes(value), to); };
    set(now_.start, line.start);
    set(now_.along, line.along);
    set(now_.beside, line.beside);
    set(now_.above, line.above);
    set(now_.base, (first_ ? inner_usage : outer_usage) * ultimate);
    set(now_.step, {});
    now_.descent = select(where, unlimited, now_.descent);
    now_.evaluations = keep(~where, now_.evaluations);
    now_.doubted = now_.doubted & ~where;
    // Where phi folds the surface, a level line has crossings with several phi. Under compression the least comes
    // first.
    const auto& rule = model_->factoring;
    const bool least = first_ && line.start[0] >= 0;
    now_.phi = select(where, rule ? (least ? rule->by_strain.front() : rule->by_strain.back()).phi : 1, now_.phi);
  }

  /// The square of a plane's size.
  [[nodiscard]] RCSECTION_INLINE V square(const V3& a) const {
    const Moments& gross = model_->gross;
    return a[0] * a[0] + (a[1] * (gross.yy * a[1] + 2 * gross.xy * a[2]) + gross.xx * a[2] * a[2]) * per_area_;
  }

  /// Whether no other crossing is to be feared, for a state that is on the line and at a limit.
  [[nodiscard]] Mask is_plain(V n, const Phi& phi) const {
    const Model& model = *model_;
    // While phi falls and a block's edge crosses an opening, the factored N falls too. That folds only level lines.
    const Mask folds =
        Mask(model.traits.openings) & ((phi.by_strain != 0.0) | (phi.by_n != 0.0)) & (now_.along[0] == 0.0);
    // The zone of pure tension takes in pure bending only where cracking folds the surface.
    const double above_tip = model.tension[0] + tension_zone * force_scale(model);
    const double least =
        model.traits.softens_in_tension ? std::max(above_tip, 0.0) : std::min(above_tip, model.tension[0] / 2);
    return ~folds & (n > least) & (n < (model.traits.softens ? (1 - squash_zone) * model.compression[0] : unlimited));
  }

  /// Takes one step in each lane, and returns the lanes that have ended. Their `answer` is ok if it can be trusted.
  Mask iterate(Answer& answer) {
    const V3 trial = advance(now_.base, now_.share, now_.step);
    const auto [s, m] = path_.aim_through(trial);
    const PathPlane at = path_.plane(s, m);
    const V3 limit = path_.governing_point(at);
    const Mask travelled = now_.descent == unlimited;
    const V usage = select(travelled & (abs(dot(limit, trial) - 1.0) < nearly_ultimate), 1.0, dot(limit, trial));
    const Response response = path_.integrator().integrate<Need::all>(usage * at.e0, usage * at.k, at.per_k / usage);
    const Phi phi = path_.phi(at, response.force[0]);
    answer = path_.answer(at, scaled(phi.value, response.force));
    const V3 miss = advance(answer.force, -1.0, now_.start);
    const Mask done = (max(abs(dot(now_.beside, miss)), abs(dot(now_.above, miss))) < aimed_error) & (usage == 1.0);

    const V3 plane = scaled(usage, answer.plane);
    const V per_size = 1.0 / square(plane);
    const V3 nominal_start = scaled(1.0 / now_.phi, now_.start);
    const V3 offset = advance(response.force, -1.0, nominal_start);
    const V a = dot(now_.beside, offset);
    const V b = dot(now_.above, offset);
    // The damping keeps a correction finite where all has cracked or yielded, and vanishes with the error.
    const Linearised tangent(now_, response, 0.1 * sqrt((a * a + b * b) * square(now_.beside) * per_size));
    const V3 correction = tangent.relief(offset);
    const V3 rate = advance(now_.along, 1.0, tangent.relief(response.along(now_.along)));
    const V slope = dot(limit, rate);
    // A softening law folds the surface wherever the load has passed a crest.
    if (model_->traits.softens)
      now_.doubted = now_.doubted | ~(tangent.stable & (dot(now_.along, response.along(rate)) > 0.0));
    Mask trusted = done & (slope > 0.0) & ~now_.doubted;
    if (any(trusted))
      trusted = trusted & ~tangent.is_flat() & ~path_.is_straightened(s) & is_plain(answer.force[0], phi);
    answer.mark(~trusted, Status::not_converged);

    const V uphill = dot(offset, now_.step);
    const Mask overshot = uphill > 0.5 * now_.descent;
    // Far past yield, a correction that is small beside the plane can still take away all its usage.
    const V length = max(sqrt(square(correction) * per_size), -dot(limit, correction) / usage);
    const Mask travels = (length < small_correction) & ~overshot;
    const V corrected = usage + dot(limit, correction);
    const V target =
        first_ ? clamp(corrected + usage_step, inner_usage, 1.0) : clamp(corrected - usage_step, 1.0, outer_usage);
    const V farthest = longest_move / sqrt(square(rate) * per_size);
    now_.doubted = now_.doubted | (travels & (abs(corrected - 1.0) < usage_step / 2) & (slope < 0.0));
    // Where the usage falls, the line has yet to reach the limit at which it leaves.
    const V travel = select(slope > 0.0, clamp((target - corrected) / slope, -farthest, 1.5 * farthest), farthest);
    V3 step = advance(scaled(min(1.0, longest_move / length), correction), keep(travels, travel), rate);
    if (model_->factoring) {
      // Newton's method on phi too, at a usage of 1. Within a fold, it goes on the way that the state's own phi tells.
      const V3 bar = path_.deepest_bar();
      const V3 by_strain = advance(bar, -dot(bar, answer.plane), limit);
      const V3 gradient = advance(scaled(phi.by_n, response.tangent[0]), -phi.by_strain, by_strain);
      const V3 shift = tangent.relief(scaled(1.0 / now_.phi, nominal_start));
      const V3 by_phi = advance(shift, -dot(limit, shift) / slope, rate);
      const V change = (phi.value - now_.phi + dot(gradient, step)) / max(1.0 - dot(gradient, by_phi), 0.3);
      const V most = min(0.1, longest_move / sqrt(square(by_phi) * per_size));
      const Mask follows = travels & (slope > 0.0) & (abs(usage - 1.0) < usage_step / 4);
      step = select(follows, advance(step, clamp(change, -most, most), by_phi), step);
      now_.phi += keep(follows, clamp(change, -most, most));
    }
    now_.share = select(overshot, now_.share * clamp(now_.descent / (now_.descent + uphill), 0.1, 0.7), 1.0);
    now_.base = select(overshot, now_.base, plane);
    now_.step = select(overshot, now_.step, step);
    now_.descent = select(overshot, now_.descent, select(travels, unlimited, abs(dot(offset, step))));
    now_.evaluations += 1.0;
    return done | now_.doubted | (now_.evaluations >= most_evaluations_of_a_line);
  }

  const Model* model_;
  UltimatePath path_;
  double per_area_ = 4 / model_->gross.area;
  bool first_;
  Progress now_{};
};

/// The tip that a line along the axis of N heads for, or the only point at which a level line can touch the surface.
std::optional<Crossing> sole_tip(const Model& model, Cutter& cutter, const LoadLine& line) {
  const Traits& traits = model.traits;
  if (traits.softens) return {};
  if (line.direction[0] == 0) {
    const bool pulls = 2 * line.start[0] < model.tension[0] + model.compression[0];
    return (pulls ? traits.undershoots : traits.overshoots) ? std::nullopt : cutter.tip_on(line, pulls ? -1 : 1);
  }
  const bool axial = line.start == Vector() && std::abs(line.above[0]) * force_scale(model) < accepted_error;
  return axial ? cutter.tip_on(line, line.direction[0] < 0 ? -1 : 1) : std::nullopt;
}

}  // namespace

std::vector<Crossings> find_crossings(const Model& model, Cutter& cutter, std::span<const LoadLine> lines,
                                      Wanted wanted) {
  std::vector<Crossings> found(lines.size());
  for (std::size_t i = 0; i < lines.size(); ++i) {
    if (const auto tip = sole_tip(model, cutter, lines[i])) found[i].all = {*tip};
  }
  // A block that narrows loses stress as the neutral axis turns. It has no energy, and folds the surface anywhere.
  if (std::ranges::all_of(model.materials, [](const Material& m) { return m.curve.narrowing == 0; }))
    Follower(model, wanted).run(lines, found);
  for (std::size_t i = 0; i < lines.size(); ++i) {
    const bool cracked = wanted == Wanted::first && starts_on_cracked_tip(model, lines[i]);
    if (found[i].all.empty()) found[i] = cutter.crossings(lines[i], cracked ? cracked_tip_size : -2 * same_reach);
    if (found[i].all.empty() && wanted == Wanted::outermost) found[i] = cutter.crossings(lines[i], -unlimited);
  }
  return found;
}

}  // namespace rcsection::detail::RCSECTION_TARGET
