#include "solvers/verdicts/utilisation.hpp"

#include <algorithm>

#include "solvers/ultimate/depth.hpp"

namespace rcsection::detail::RCSECTION_TARGET {
namespace {

// A peak governs in place of a crossing only if its utilisation is more than this many times as high, which exceeds the
// error of either.
constexpr double clearly_lower = 1 + 1e-9;
// The shortcut's samples can miss a narrow dent, which has been seen up to 3e-4 of the way before its crossing. So a
// load that passes with a utilisation above this is searched in full as well.
constexpr double narrow_pass = 0.999;
// An imperfect trace governs only if its peak is lower by this share, which exceeds the effect of the imperfection
// itself.
constexpr double clearly_buckled = 1e-5;

void follow_to_peaks(Tracer& tracer, std::span<Trace> traces) {
  tracer.follow(traces);
  tracer.end_under_load(traces);
  tracer.find_peaks(traces);
}

bool all_are(std::span<const Crossing> crossings, Sense sense) {
  return !crossings.empty() && std::ranges::all_of(crossings, [&](const Crossing& c) { return c.sense == sense; });
}

/// The phi by which the plane's `nominal` forces were reduced to those of the state.
double phi_of(const Model& model, const Outcome& state, const Vector& nominal) {
  if (!model.factoring) return 1;
  if (state.limit != Limit::axial_cap) return norm(state.force) / norm(nominal);
  const auto& knots = model.factoring->by_strain;
  return (state.force[0] > 0 ? knots.front() : knots.back()).phi;
}

}  // namespace

LoadLine LoadLine::radial(const Model& model, const Vector& load) {
  const Vector origin = origin_of(model);
  const Vector direction = about_centroid(model, load) - origin;
  if (largest(direction) == 0) return {origin, about_centroid(model, {1, 0, 0}), 0, true};
  return {origin, direction, 1, true};
}

LoadLine LoadLine::level(const Model& model, const Vector& load) {
  const bool bent = load[1] != 0 || load[2] != 0;
  return {about_centroid(model, {load[0], 0, 0}), {0, bent ? load[1] : 1, load[2]}, bent ? 1.0 : 0.0};
}

bool within_caps(const Model& model, double n) {
  const double near = on_level * force_scale(model);
  return n >= model.least_n - near && n <= model.greatest_n + near;
}

Status why_none(const Model& model, const Survey& survey, double n) {
  return within_caps(model, n) && survey.spans(n) ? Status::no_solution : Status::out_of_range;
}

bool Judge::carries(const Vector& load) {
  if (model_->traits.softens && !model_->factoring) return settler_.settle(load).ok();
  const Side side = side_of(*model_, load);
  return side == Side::inside || (side == Side::unclear && model_->is_convex() && settler_.settle(load).ok());
}

const Crossing* Judge::bound(const LoadLine& load, const Line& line, const Crossings& found) {
  const auto ahead = found.beyond(0);
  const double reach = load.amount * line.length;
  if (ahead.empty()) return load.from_origin ? nullptr : found.at(0);
  if ((found.plain && ahead.front().sense == Sense::leaving) || (load.from_origin && load.start == Vector()))
    return ahead.data();
  // A line that only leaves has started inside. But between the sheets of a block it can slip in unseen.
  const auto behind = std::span(found.all).first(found.all.size() - ahead.size());
  const bool only_leaves =
      all_are(ahead, Sense::leaving) && (load.from_origin || !model_->traits.jumps || all_are(behind, Sense::entering));
  if (only_leaves || (load.from_origin && reach <= ahead.front().reach)) return ahead.data();
  // With softening, it takes the loading to tell what is carried.
  const bool by_senses = found.plain && !model_->traits.softens;
  if (!load.from_origin && !by_senses && carries(load.start)) {
    // Uncracked concrete carries loads that lie outside the ultimate states, and entering those is no failure.
    if (!model_->traits.softens_in_tension || load.start[0] > model_->compression[0]) return ahead.data();
    return &*std::find_if(ahead.begin(), ahead.end() - 1, [](const Crossing& c) { return c.sense != Sense::entering; });
  }

  // Otherwise the load is judged by the stretch of the line, between crossings, on which it lies.
  const auto rest = found.beyond(std::max(reach - 2 * same_reach, 0.0));
  const auto passed = ahead.first(ahead.size() - rest.size());
  const bool has_left = !passed.empty() && passed.back().sense == Sense::leaving;
  if (!has_left && found.at(reach) != nullptr) return found.at(reach);
  if (!has_left && !rest.empty() &&
      (by_senses ? !passed.empty() && rest.front().sense == Sense::leaving : carries(load.load())))
    return rest.data();
  if (passed.empty()) return nullptr;
  const auto left = std::ranges::find(passed, Sense::leaving, &Crossing::sense);
  return left != passed.end() ? &*left : &passed.back();
}

Verdict Judge::verdict(const LoadLine& load, const Line& line, const Crossings& found) {
  if (!is_finite(load.start)) return Verdict::refused(Status::not_converged);
  if (!load.from_origin && !within_caps(*model_, load.start[0])) return Verdict::refused(Status::out_of_range);
  const Crossing* crossing = bound(load, line, found);
  // A doubtful search needs a second opinion. With softening, the loading gives one in `limit_to_peaks`. Without, the
  // energy can tell that a load is not carried, but not that a crossing is the first. With a block or a phi there is
  // none.
  if (found.doubtful && (model_->traits.blocks || model_->factoring || (crossing != nullptr && model_->is_convex())))
    return Verdict::refused(Status::not_converged);
  if (crossing == nullptr) {
    if (found.doubtful && settler_.settle(load.load()).status != Status::out_of_range)
      return Verdict::refused(Status::not_converged);
    if (load.from_origin) return Verdict::refused(Status::out_of_range);
    return Verdict::refused(found.all.empty() ? why_none(*model_, search_.survey(), load.start[0])
                                              : Status::no_solution);
  }
  const double reach = load.amount * line.length;
  // At a tip the contour is a point, give or take the solver's error.
  Verdict result{crossing->state,
                 crossing->reach > same_reach ? reach / crossing->reach : (reach > same_reach ? unlimited : 0)};
  // Unless the line has just one clear crossing, the energy must confirm that a load which would pass is carried.
  const bool plain = found.beyond(0).size() <= 1 &&
                     (crossing->sense != Sense::unknown || reach < crossing->reach - 2 * smallest_at_centric_tip);
  if (!plain && found.at(reach) == nullptr && model_->is_convex() && result.utilisation <= 1 &&
      settler_.settle(load.load()).status == Status::out_of_range) {
    return Verdict::refused(Status::not_converged);
  }
  if (!result.state.ok()) {
    // Towards unbounded tension there is a crossing, but no ultimate state.
    if (!load.from_origin) return Verdict::refused(result.state.status);
    if (found.doubtful) return Verdict::refused(Status::not_converged);
    result = {Outcome::refused(Status::no_solution), 0};
  }
  apply_caps(load, result);
  return result;
}

void Judge::apply_caps(const LoadLine& load, Verdict& verdict) const {
  if (load.direction[0] == 0 || (verdict.state.ok() && within_caps(*model_, verdict.state.force[0]))) return;
  const double cap = load.direction[0] > 0 ? model_->greatest_n : model_->least_n;
  if (!std::isfinite(cap)) return;
  const double share = (cap - load.start[0]) / load.direction[0];
  verdict = {{load.start + share * load.direction, verdict.state.plane, verdict.state.status, Limit::axial_cap},
             load.amount / share};
}

void Judge::look_for_dents(const LoadLine& load, Line line, Crossings& found, Verdict& result) {
  line.pencil = Pencil::none;
  Crossings searched = search_.run(line);
  if (searched.doubtful) return;
  const Verdict second = verdict(load, line, searched);
  if (second.utilisation <= clearly_lower * result.utilisation) return;
  found = std::move(searched);
  result = second;
}

std::vector<Verdict> Judge::against_surface(std::span<const LoadLine> lines) {
  std::vector<Line> charted;
  charted.reserve(lines.size());
  const Start level = model_->traits.jumps ? Start::with_behind : Start::anywhere;
  for (const LoadLine& load : lines)
    charted.push_back(search_.line(load.start, load.direction, load.from_origin ? Start::inside : level,
                                   load.from_origin ? Pencil::radial : Pencil::level));
  std::vector<Crossings> found = search_.run(charted);
  std::vector<Verdict> verdicts;
  verdicts.reserve(lines.size());
  for (std::size_t i = 0; i < lines.size(); ++i) verdicts.push_back(verdict(lines[i], charted[i], found[i]));
  for (std::size_t i = 0; i < lines.size(); ++i) {
    if (found[i].plain && verdicts[i].utilisation > narrow_pass && verdicts[i].utilisation <= 1)
      look_for_dents(lines[i], charted[i], found[i], verdicts[i]);
  }
  if (model_->traits.softens) limit_to_peaks(lines, found, verdicts);
  return verdicts;
}

void Judge::limit_to_peaks(std::span<const LoadLine> lines, std::span<const Crossings> found,
                           std::span<Verdict> verdicts) {
  Minimiser& minimiser = settler_.tracer().minimiser();
  const bool may_crack_through = has_cracked_tip(*model_) && !model_->factoring;
  std::vector<std::size_t> places;
  std::vector<double> phis;
  std::vector<LoadLine> nominal;
  in_vectors(verdicts, [&](std::span<Verdict> some) {
    const Mask answered = gather(some, [](const Verdict& v) { return v.state.ok(); }) > 0.0;
    const V3 plane = select(answered, gather(some, [](const Verdict& v) { return v.state.plane; }), {0.0, 0.0, 0.0});
    V3 force;
    // A line that only leaves has an equilibrium all the way, so a stable state at its end shows that the loading gets
    // there. Any other line may lead across a gap to a branch that the loading never reaches.
    const Mask plain = gather(some, [&](const Verdict& v) {
                         const Crossings& own = found[&v - verdicts.data()];
                         return !own.doubtful && all_are(own.beyond(0), Sense::leaving);
                       }) > 0.0;
    const Mask unstable = answered & plain & ~minimiser.is_stable(plane, force);
    // Without steel, concrete may crack through before it crushes. The line then has no crossing but at zero load, or
    // next to it.
    const Mask cracks_through =
        gather(some, [&](const Verdict& v) {
          const Crossings& own = found[&v - verdicts.data()];
          return may_crack_through && own.at(0) != nullptr && own.beyond(smallest_at_centric_tip).empty();
        }) > 0.0;
    const Mask unreached = cracks_through | (answered & ~plain) | (unstable & ~settler_.finds_state(force, unstable));
    for (std::size_t lane = 0; lane < some.size(); ++lane) {
      if (!unreached.get(lane)) continue;
      if (cracks_through.get(lane)) some[lane].utilisation = -unlimited;
      places.push_back(static_cast<std::size_t>(&some[lane] - verdicts.data()));
      phis.push_back(phi_of(*model_, some[lane].state, in_lane(force, lane)));
      LoadLine& line = nominal.emplace_back(lines[places.back()]);
      line.start = (1 / phis.back()) * line.start;
      line.direction = (1 / phis.back()) * line.direction;
    }
  });
  if (nominal.empty()) return;
  const std::vector<Verdict> peaks = against_peak(nominal);
  for (std::size_t i = 0; i < peaks.size(); ++i) {
    Verdict& verdict = verdicts[places[i]];
    if (peaks[i].utilisation <= clearly_lower * verdict.utilisation) continue;
    verdict = peaks[i];
    verdict.state.force = phis[i] * verdict.state.force;
  }
}

std::vector<Verdict> Judge::against_peak(std::span<const LoadLine> lines) {
  Tracer& tracer = settler_.tracer();
  std::vector<Vector> bases;
  for (const LoadLine& line : lines) bases.push_back(line.start);
  const std::vector<Outcome> starts = settler_.settle(bases);
  std::vector<Trace> traces;
  for (std::size_t i = 0; i < lines.size(); ++i) {
    const LoadLine& line = lines[i];
    Trace& trace =
        traces.emplace_back(Trace{Loading::along(tracer.minimiser(), line.start, line.direction), starts[i]});
    if (trace.start.ok() || line.from_origin) continue;
    trace.start = settler_.settle(line.load());
    if (trace.start.ok()) continue;
    // A load that is not carried has a finite utilisation only if it lies beyond loads of its line that are carried.
    trace.start = settler_.enter(line.start, line.direction);
    if (trace.start.ok() && trace.loading.load(trace.start.force) >= trace.loading.load(line.load()))
      trace.start.status = Status::no_solution;
  }
  follow_to_peaks(tracer, traces);
  for (Trace& trace : traces) {
    std::vector<Trace> twins = trace.imperfect(tracer.minimiser());
    if (twins.empty()) continue;
    follow_to_peaks(tracer, twins);
    Trace& weakest = *std::ranges::min_element(twins, {}, [](const Trace& t) { return t.highest().load; });
    const double perfect = trace.highest().load;
    if (weakest.highest().load < perfect - clearly_buckled * std::abs(perfect)) trace = std::move(weakest);
  }

  std::vector<Verdict> verdicts;
  for (std::size_t i = 0; i < lines.size(); ++i) {
    const Trace& trace = traces[i];
    if (trace.stations.empty()) {
      verdicts.push_back(Verdict::refused(trace.start.ok() ? Status::not_converged : trace.start.status));
      continue;
    }
    const Station& peak = trace.highest();
    const double load = lines[i].amount * dot(trace.loading.imposed, lines[i].direction);
    if (peak.load > same_reach * force_scale(*model_)) {
      verdicts.push_back({peak.state, load / peak.load});
    } else {
      verdicts.push_back(load == 0 ? Verdict{peak.state, 0} : Verdict::refused(Status::out_of_range));
    }
  }
  return verdicts;
}

}  // namespace rcsection::detail::RCSECTION_TARGET
