// Checks of loads, radially or at constant N.
#include "solvers/analyses/entries.hpp"
#include "solvers/verdicts/utilisation.hpp"

namespace rcsection::detail::RCSECTION_TARGET {
namespace {

template <auto line_of, auto against>
void run_check(const Model& model, const Chunk& chunk) {
  const auto load = [&](std::size_t i) {
    return Vector(chunk.arguments[0][i], chunk.arguments[1][i], chunk.arguments[2][i]);
  };
  const auto is_valid = [&](std::size_t i) { return is_finite(about_centroid(model, load(i))); };
  std::vector<Question> lines;
  lines.reserve(chunk.count);
  for (std::size_t i = 0; i < chunk.count; ++i) lines.push_back(line_of(model, is_valid(i) ? load(i) : Vector()));
  const std::vector<Verdict> verdicts = (Judge(model).*against)(lines);
  for (std::size_t i = 0; i < chunk.count; ++i) {
    const Verdict verdict = is_valid(i) ? verdicts[i] : Verdict{Outcome::refused(Status::invalid_input)};
    Check& out = static_cast<Check*>(chunk.out)[i];
    verdict.state.write(out.state, model.offset);
    out.utilisation = verdict.utilisation;
    out.load = load(i).at;
  }
}

/// Without softening, the load rises all the way to the surface.
template <auto line_of>
void run_peak(const Model& model, const Chunk& chunk) {
  if (model.traits.softens) return run_check<line_of, &Judge::against_peak>(model, chunk);
  run_check<line_of, &Judge::against_surface>(model, chunk);
}

}  // namespace

void run_radial(const Model& model, const Chunk& chunk) {
  run_check<Question::radial, &Judge::against_surface>(model, chunk);
}
void run_constant_n(const Model& model, const Chunk& chunk) {
  run_check<Question::level, &Judge::against_surface>(model, chunk);
}
void run_peak_radial(const Model& model, const Chunk& chunk) { run_peak<Question::radial>(model, chunk); }
void run_peak_constant_n(const Model& model, const Chunk& chunk) { run_peak<Question::level>(model, chunk); }

void run_check_origin(const Model& model, const Chunk& chunk) {
  for (Cases cases(model, chunk); cases.more(); cases.next())
    cases.store(cases.about_reference(in_all_lanes(origin_of(model))));
}

}  // namespace rcsection::detail::RCSECTION_TARGET
