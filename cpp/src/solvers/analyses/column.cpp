// The limit load of a slender member: the greatest factor on its load up to which it stays stable and keeps the limits.
//
// The factor is bisected between the last state that was reached and the least factor that has failed. That treats a
// limit point, a bifurcation, a kink and a strain limit alike, and the answer is always a state that was found.
#include "solvers/analyses/entries.hpp"
#include "solvers/members/member.hpp"

namespace rcsection::detail::RCSECTION_TARGET {
namespace {

// The limit load is found to this share, from below.
constexpr double limit_load_error = 2e-5;
// A safeguard on the trials for one load. About twenty are needed, and a few more for each snap.
constexpr int most_trials = 2000;
// If no state is found at this share of the first factor that was tried, there is none.
constexpr double least_share_tried = 1e-9;
// Until a trial fails, the factor grows by this much at most.
constexpr double greatest_growth = 2;
// Where concrete cracks or spalls, a member that loses its stability may snap to a state that carries more. That is
// tried with a load this many times as great.
constexpr double snap_trial = 1.02;
// The section governs, not stability, if its strains are at least this share of their limits at the limit load.
constexpr double nearly_at_limit = 0.99;

template <class Member>
class LimitSearch {
 public:
  using Deflected = typename Member::Deflected;

  explicit LimitSearch(Member& member) : member_(&member), reached_(member.unloaded()) {}

  /// The last state, under a factor of `most` at most. Its factor is zero if there is none, and NaN if in doubt.
  Deflected run(double most) {
    const double first = std::min(member_->moderate_factor(), most);
    for (int trial = 0; trial < most_trials; ++trial) {
      if (reached_.factor == most || failed_ < least_share_tried * first) return reached_;
      if (failed_ == unlimited) {
        attempt(std::min(most, reached_.factor > 0 ? growth_ * reached_.factor : first));
        growth_ = std::min(growth_ * growth_, greatest_growth);
      } else if (!tried_to_snap_ && failed_ <= snap_trial * reached_.factor) {
        // As a crack spreads, one station snaps after another. Only the last of those limits needs finding.
        tried_to_snap_ = !snaps_past(most);
      } else if (failed_ > (1 + limit_load_error) * reached_.factor) {
        attempt((reached_.factor + failed_) / 2);
      } else if (!gets_past(most)) {
        return reached_;
      }
    }
    return {nan};
  }

 private:
  bool attempt(double factor, bool snaps = false) {
    // Under prestress, the unloaded shape is far from any equilibrium.
    const bool patient = snaps || (reached_.factor == 0 && member_->model().traits.prestressed);
    const auto found = member_->settle(reached_, factor, patient ? Member::Effort::patient : Member::Effort::quick);
    if (!found || found->usage > 1) {
      failed_ = std::min(failed_, factor);
      failed_from_ = reached_.factor;
      return false;
    }
    reached_ = *found;
    if (failed_ <= factor) failed_ = unlimited;
    return true;
  }

  /// A trial may have failed only because its step was too long, or because the member had to snap.
  bool gets_past(double most) {
    if (failed_ > (1 + 2 * limit_load_error) * failed_from_ && attempt(failed_)) return true;
    return snaps_past(most);
  }

  bool snaps_past(double most) {
    if (!member_->model().traits.ripples || reached_.usage > nearly_at_limit) return false;
    if (!attempt(std::min(most, snap_trial * failed_), true)) return false;
    growth_ = snap_trial;
    tried_to_snap_ = false;
    return true;
  }

  Member* member_;
  Deflected reached_;
  double growth_ = greatest_growth;
  bool tried_to_snap_ = false;  ///< In vain, since the last snap.
  double failed_ = unlimited;
  double failed_from_ = 0;  ///< The factor from which the last trial that failed set out.
};

template <class Member>
void write_member(const Member& member, const typename Member::Deflected& shape, double most, std::span<Check> out) {
  const auto forces = member.forces(shape);
  const std::size_t stride = (forces.size() - 1) / (column_stations - 1);
  const bool crushed = shape.factor < most && shape.usage > nearly_at_limit;
  for (std::size_t point = 0; point < out.size(); ++point) {
    const std::size_t i = out.size() == column_stations ? point * stride : shape.critical;
    const bool is_critical = out.size() != column_stations || point == (shape.critical + stride / 2) / stride;
    const Status status = shape.factor > 0    ? Status::ok
                          : shape.factor == 0 ? Status::out_of_range
                                              : Status::not_converged;
    Outcome{forces[i], shape.planes[i], status, crushed && is_critical ? shape.limit : Limit::none}.write(
        out[point].state, member.model().offset);
    out[point].utilisation = 1 / shape.factor;
  }
}

template <class Member>
void run_members(const Model& model, const Chunk& chunk) {
  Member member(model);
  for (std::size_t i = 0; i < chunk.count; ++i) {
    const auto given = [&](std::size_t k) { return chunk.arguments[k][i]; };
    const MemberLoad load{
        {about_centroid(model, {given(0), given(1), given(2)}), about_centroid(model, {given(0), given(3), given(4)})},
        {given(5), given(6)}};
    const double most = given(7);
    const std::span out(static_cast<Check*>(chunk.out) + i * chunk.points, chunk.points);
    if (!is_finite(load.ends[0]) || !is_finite(load.ends[1]) || !std::isfinite(given(5) + given(6)) || !(most > 0)) {
      for (Check& each : out) {
        Outcome::refused(Status::invalid_input).write(each.state, model.offset);
        each.utilisation = nan;
      }
      continue;
    }
    member.set(load);
    const auto found = LimitSearch<Member>(member).run(most);
    // At the very limit, a further step may cross a kink into instability. The state as it was found is then kept.
    const auto exact = found.factor > 0 ? member.settle(found, found.factor, Member::Effort::exact) : std::nullopt;
    write_member(member, exact.value_or(found), most, out);
  }
}

}  // namespace

void run_column(const Model& model, const Chunk& chunk) {
  if (model.traits.ripples) return run_members<Member<many_stations>>(model, chunk);
  run_members<Member<usual_stations>>(model, chunk);
}

}  // namespace rcsection::detail::RCSECTION_TARGET
