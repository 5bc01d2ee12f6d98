#include "solvers/verdicts/utilisation.hpp"

#include <algorithm>

#include "solvers/crossings/follow.hpp"
#include "solvers/ultimate/depth.hpp"

namespace rcsection::detail::RCSECTION_TARGET {
namespace {

Question from_origin(const Model& model, const Vector& load) {
  const Vector origin = origin_of(model);
  if (load == origin) return {{model, origin, about_centroid(model, {1, 0, 0})}, 0, true};
  return {{model, origin, load - origin}, 1, true};
}

/// Moves a radial verdict whose state lies beyond a code's cap on N to that cap.
void apply_caps(const Model& model, const Question& question, Verdict& verdict) {
  const Vector& start = question.line.start;
  const Vector& direction = question.line.direction;
  const double cap = direction[0] > 0 ? model.greatest_n : model.least_n;
  if (direction[0] == 0 || !std::isfinite(cap) || !std::isfinite(verdict.utilisation)) return;
  if (verdict.state.ok() && within_caps(model, verdict.state.force[0])) return;
  const double share = (cap - start[0]) / direction[0];
  verdict = {{start + share * direction, verdict.state.plane, verdict.state.status, Limit::axial_cap},
             question.amount / share};
}

}  // namespace

Question Question::radial(const Model& model, const Vector& load) {
  return RCSECTION_TARGET::from_origin(model, about_centroid(model, load));
}

Question Question::level(const Model& model, const Vector& load) {
  const bool bent = load[1] != 0 || load[2] != 0;
  return {{model, about_centroid(model, {load[0], 0, 0}), {0, bent ? load[1] : 1, load[2]}}, bent ? 1.0 : 0.0};
}

bool within_caps(const Model& model, double n) {
  const double near = on_level * force_scale(model);
  return n >= model.least_n - near && n <= model.greatest_n + near;
}

std::vector<Crossings> Judge::crossings(std::span<const Question> questions) {
  std::vector<LoadLine> lines;
  lines.reserve(questions.size());
  for (const Question& question : questions) lines.push_back(question.line);
  return find_crossings(*model_, settler_.cutter(), lines, Wanted::first);
}

std::vector<Claim> Judge::radial_claims(std::span<const Vector> loads) {
  std::vector<Question> questions;
  for (const Vector& load : loads) questions.push_back(from_origin(*model_, load));
  std::vector<Crossings> found = crossings(questions);
  std::vector<Claim> claims;
  for (std::size_t i = 0; i < loads.size(); ++i) {
    const double reach = std::max(questions[i].reach() - 2 * same_reach, 0.0);
    // A line that has left the surface before the load may enter it again.
    if (found[i].beyond(reach).empty()) found[i] = settler_.cutter().crossings(questions[i].line);
    const auto ahead = found[i].beyond(reach);
    const bool outside = ahead.empty() || (ahead[0].enters() && found[i].at(questions[i].reach()) == nullptr);
    claims.push_back(outside ? Claim{loads[i], {1, 0, 0}, nan}
                             : Claim{loads[i], ahead[0].state.plane, questions[i].reach() / ahead[0].reach});
  }
  return claims;
}

bool Judge::carries(const Vector& load) {
  if (!model_->traits.blocks && !model_->factoring) return settler_.settle(load).ok();
  const Claim claim = radial_claims({&load, 1}).front();
  return std::isfinite(claim.utilisation) && witness_.decide(claim);
}

const Crossing* Judge::bound(const Question& question, const Crossings& found) {
  const auto ahead = found.beyond(0);
  const Vector& start = question.line.start;
  if (ahead.empty()) return question.from_origin ? nullptr : found.at(0);
  if (ahead.size() == 1 && !ahead.front().enters()) return ahead.data();
  if (question.from_origin && (start == Vector() || question.reach() <= ahead.front().reach)) return ahead.data();
  if (!question.from_origin && carries(start)) {
    // Uncracked concrete carries loads that lie outside the ultimate states, and entering those is no failure.
    if (!model_->traits.softens_in_tension || start[0] > model_->compression[0]) return ahead.data();
    return &*std::find_if(ahead.begin(), ahead.end() - 1, [](const Crossing& c) { return !c.enters(); });
  }
  // The line starts outside, or at a moved origin. The load is judged by the stretch between crossings that holds it.
  const auto rest = found.beyond(std::max(question.reach() - 2 * same_reach, 0.0));
  const auto passed = ahead.first(ahead.size() - rest.size());
  const bool has_left = !passed.empty() && passed.back().leaves();
  if (!has_left && !rest.empty() && (found.at(question.reach()) != nullptr || carries(question.load())))
    return rest.data();
  if (passed.empty()) return nullptr;
  const auto left = std::ranges::find_if(passed, &Crossing::leaves);
  return left != passed.end() ? &*left : &passed.back();
}

Verdict Judge::measure(const Question& question, const Crossings& found) {
  if (!question.from_origin && !within_caps(*model_, question.line.start[0]))
    return Verdict::refused(Status::out_of_range);
  if (found.doubtful) return Verdict::refused(Status::not_converged);
  const Crossing* crossing = bound(question, found);
  if (crossing == nullptr)
    return Verdict::refused(!question.from_origin && found.meets_level ? Status::no_solution : Status::out_of_range);
  // Towards unbounded tension there is a crossing, but no ultimate state.
  if (!crossing->state.ok() && question.from_origin) return {{{}, crossing->state.plane, Status::no_solution}, 0};
  if (!crossing->state.ok()) return Verdict::refused(crossing->state.status);
  // At a tip the contour is a point, give or take the solver's error.
  const double reach = question.reach();
  return {crossing->state,
          crossing->reach > same_reach ? reach / crossing->reach : (reach > same_reach ? unlimited : 0)};
}

Verdict Judge::overrule(const Question& question, const Verdict& passed) {
  if (model_->traits.softens) {
    const Verdict peak = peaks({&question, 1}, {&passed, 1}).front();
    return peak.utilisation <= 1 ? passed : peak;
  }
  // Where the line grazes the surface, the solver's error can put the crossing just beyond a load that is on it.
  if (passed.utilisation >= at_limit) return {passed.state, within_limits};
  if (!question.from_origin && !carries(question.line.start)) return Verdict::refused(Status::no_solution);
  // The search has missed a dent. Its edge lies between the start, which is carried, and the load.
  std::array between{0.0, question.amount};
  const auto at = [&](double t) { return question.line.start + t * question.line.direction; };
  while (model_->is_convex() && between[1] - between[0] > aimed_error) {
    const double middle = (between[0] + between[1]) / 2;
    between[witness_.decide({at(middle), passed.state.plane, middle * passed.utilisation}) ? 0 : 1] = middle;
  }
  Outcome edge = between[0] > 0 ? settler_.settle(at(between[0])) : Outcome();
  const Usage usage = settler_.tracer().minimiser().usage(in_all_lanes(edge.plane));
  if (!edge.ok() || none(usage.ratio >= at_limit)) return Verdict::refused(Status::not_converged);
  edge.limit = static_cast<Limit>(in_lane(usage.limit, 0));
  return {edge, question.amount / between[0]};
}

std::vector<Verdict> Judge::against_surface(std::span<const Question> questions) {
  const std::vector<Crossings> found = crossings(questions);
  std::vector<Verdict> verdicts;
  verdicts.reserve(questions.size());
  for (std::size_t i = 0; i < questions.size(); ++i) verdicts.push_back(measure(questions[i], found[i]));
  const std::vector<bool> traced =
      model_->traits.softens ? limit_to_peaks(questions, found, verdicts) : std::vector<bool>(questions.size());

  // A trace, or a crossing at the load itself, is a witness already.
  std::vector<std::size_t> places;
  std::vector<Claim> claims;
  std::vector<Vector> loads;
  for (std::size_t i = 0; i < questions.size(); ++i) {
    if (traced[i] || !(verdicts[i].utilisation <= 1) || found[i].at(questions[i].reach()) != nullptr) continue;
    if (!within_caps(*model_, questions[i].load()[0])) continue;
    places.push_back(i);
    claims.push_back({questions[i].load(), verdicts[i].state.plane, verdicts[i].utilisation});
    if (!questions[i].from_origin && (model_->traits.blocks || model_->factoring)) loads.push_back(claims.back().load);
  }
  if (!loads.empty()) claims = radial_claims(loads);
  witness_.decide_all(claims);
  for (std::size_t k = 0; k < claims.size(); ++k) {
    if (claims[k].carried) continue;
    const Question& question = questions[places[k]];
    Verdict& verdict = verdicts[places[k]];
    verdict = measure(question, settler_.cutter().crossings(question.line));
    if (verdict.utilisation <= 1) verdict = overrule(question, verdict);
  }
  for (std::size_t i = 0; i < questions.size(); ++i) apply_caps(*model_, questions[i], verdicts[i]);
  return verdicts;
}

}  // namespace rcsection::detail::RCSECTION_TARGET
