// Where concrete softens, the greatest load that a loading reaches may lie short of the surface.
#include "solvers/verdicts/utilisation.hpp"

namespace rcsection::detail::RCSECTION_TARGET {

// A peak governs in place of a crossing only if its utilisation is higher by this factor, which exceeds their error.
constexpr double clearly_lower = 1 + 1e-9;
// An imperfect trace governs only if its peak is lower by this share, which exceeds the imperfection's own effect.
constexpr double clearly_buckled = 1e-5;

// A line that only leaves has an equilibrium all the way, so a stable state at its end shows that the loading gets
// there. Any other line may lead across a gap to a branch that the loading never reaches. So may every line, where
// concrete cracks or spalls.
std::vector<bool> Judge::limit_to_peaks(std::span<const Question> questions, std::span<const Crossings> found,
                                        std::span<Verdict> verdicts) {
  const bool ripples = model_->traits.ripples;
  std::vector<bool> traced;
  std::vector<Question> asked;
  std::vector<Verdict> crossed;
  in_vectors(verdicts, [&](std::span<Verdict> some) {
    const Mask answered = gather(some, [](const Verdict& v) { return v.state.ok(); }) > 0.0;
    const V3 zero{0.0, 0.0, 0.0};
    const V3 plane = select(answered, gather(some, [](const Verdict& v) { return v.state.plane; }), zero);
    V3 force;
    const Mask unstable = answered & Mask(!ripples) & ~settler_.tracer().minimiser().is_stable(plane, force);
    const Mask stranded = unstable & ~settler_.finds_state(force, zero, many_iterations, unstable);
    for (std::size_t lane = 0; lane < some.size(); ++lane) {
      const Question& question = questions[traced.size()];
      const auto ahead = found[traced.size()].beyond(0);
      // Without steel, concrete may crack through before it crushes, and the line then has no crossing.
      const bool cracks_through = starts_on_cracked_tip(*model_, question.line) && ahead.empty();
      const bool only_leaves = !ahead.empty() && std::ranges::none_of(ahead, &Crossing::enters);
      const bool unknown = !model_->factoring && (cracks_through || found[traced.size()].doubtful);
      traced.push_back(unknown || (answered.get(lane) && (ripples || stranded.get(lane) || !only_leaves)));
      if (unknown) some[lane].utilisation = -unlimited;
      if (!traced.back()) continue;
      asked.push_back(question);
      if (!unknown) asked.back().enough = question.amount / (clearly_lower * some[lane].utilisation);
      crossed.push_back(some[lane]);
    }
  });
  const std::vector<Verdict> highest = asked.empty() ? crossed : peaks(asked, crossed);
  for (std::size_t i = 0, k = 0; i < verdicts.size(); k += traced[i++] ? 1 : 0) {
    if (traced[i] && !(highest[k].utilisation <= clearly_lower * verdicts[i].utilisation)) verdicts[i] = highest[k];
  }
  return traced;
}

std::vector<Verdict> Judge::peaks(std::span<const Question> questions, std::span<const Verdict> crossed) {
  std::vector<double> phis;
  std::vector<Question> nominal(questions.begin(), questions.end());
  for (Question& question : nominal) {
    const Outcome& state = crossed[phis.size()].state;
    const Vector force = in_lane(settler_.tracer().minimiser().forces(in_all_lanes(state.plane)), 0);
    const double phi = phis.emplace_back(model_->factoring ? norm(state.force) / norm(force) : 1);
    question.line = {*model_, (1 / phi) * question.line.start, (1 / phi) * question.line.direction};
  }
  std::vector<Verdict> highest = against_peak(nominal);
  for (std::size_t i = 0; i < phis.size(); ++i) highest[i].state.force = phis[i] * highest[i].state.force;
  return highest;
}

std::vector<Verdict> Judge::against_peak(std::span<const Question> questions) {
  Tracer& tracer = settler_.tracer();
  const auto follow_to_peaks = [&](std::span<Trace> traces) {
    tracer.follow(traces);
    tracer.end_under_load(traces);
    tracer.find_peaks(traces);
  };
  std::vector<Vector> bases;
  for (const Question& question : questions) bases.push_back(question.line.start);
  const std::vector<Outcome> starts = settler_.settle(bases);
  std::vector<Trace> traces;
  for (std::size_t i = 0; i < questions.size(); ++i) {
    const LoadLine& line = questions[i].line;
    Trace& trace =
        traces.emplace_back(Trace{Loading::along(tracer.minimiser(), line.start, line.direction), starts[i]});
    trace.enough = questions[i].enough * dot(trace.loading.imposed, line.direction);
    if (trace.start.ok() || questions[i].from_origin) continue;
    trace.start = settler_.settle(questions[i].load());
    if (trace.start.ok()) continue;
    // A load that is not carried has a finite utilisation only if it lies beyond loads of its line that are carried.
    trace.start = settler_.enter(line.start, line.direction);
    if (trace.start.ok() && trace.loading.load(trace.start.force) >= trace.loading.load(questions[i].load()))
      trace.start.status = Status::no_solution;
  }
  follow_to_peaks(traces);
  for (Trace& trace : traces) {
    std::vector<Trace> twins = trace.imperfect(tracer.minimiser());
    if (twins.empty()) continue;
    follow_to_peaks(twins);
    Trace& weakest = *std::ranges::min_element(twins, {}, [](const Trace& t) { return t.highest().load; });
    const double perfect = trace.highest().load;
    if (weakest.highest().load < perfect - clearly_buckled * std::abs(perfect)) trace = std::move(weakest);
  }

  std::vector<Verdict> verdicts;
  for (std::size_t i = 0; i < questions.size(); ++i) {
    const Trace& trace = traces[i];
    if (trace.stations.empty()) {
      verdicts.push_back(Verdict::refused(trace.start.ok() ? Status::not_converged : trace.start.status));
      continue;
    }
    const Station& peak = trace.highest();
    const double load = questions[i].amount * dot(trace.loading.imposed, questions[i].line.direction);
    const Verdict weak = load == 0 ? Verdict{peak.state, 0} : Verdict::refused(Status::out_of_range);
    verdicts.push_back(peak.load > same_reach * force_scale(*model_) ? Verdict{peak.state, load / peak.load} : weak);
  }
  return verdicts;
}

}  // namespace rcsection::detail::RCSECTION_TARGET
