// The last resort of the ray solver: one case at a time, with the lanes spread over its contour.
#include <cmath>
#include <vector>

#include "solvers/ray.hpp"

namespace rcsection::detail::RCSECTION_TARGET {

class RaySolver::Scan {
 public:
  Scan(RaySolver& solver, const Ray& ray, bool nearest) : solver_(&solver), ray_(ray), nearest_(nearest) {}

  /// The best crossing, in every lane.
  Hit run() {
    search(Branch::shallowest);
    const Traits& traits = solver_->path_.model().traits;
    if (traits.overshoots && (!outward_ || (nearest_ && traits.softens))) search(Branch::deepest);
    if (!found_) {
      const Status none_there = met_ ? Status::no_solution : Status::out_of_range;
      best_.state.status = code(unresolved_ ? Status::not_converged : none_there);
    }
    return best_;
  }

 private:
  static constexpr int steps = 32;
  static constexpr double finest = 1e-7;  // degrees

  /// A point of the contour.
  struct Mark {
    double angle = 0;  ///< Degrees from the line's own direction.
    double s = 0.5;
    double aside = nan;
    double turning = 0;
    double reach = 0;
    bool known = false;
    [[nodiscard]] bool met() const { return !std::isnan(aside); }
  };

  [[nodiscard]] Direction direction(V degrees) const {
    const Direction by = from_degrees(degrees);
    return {by.c * ray_.way.c - by.s * ray_.way.s, by.s * ray_.way.c + by.c * ray_.way.s};
  }

  void search(Branch branch) {
    std::vector<Mark> marks(steps + 1);
    for (std::size_t i = 0; i < marks.size(); ++i) {
      marks[i] = {.angle = 360.0 * static_cast<double>(i) / steps, .s = Spread(ray_.guess).at[0]};
    }
    do {  // NOLINT(cppcoreguidelines-avoid-do-while)
      measure(marks, branch);
    } while (marks.size() < 1000 && split(marks));
    for (std::size_t i = 1; i < marks.size(); ++i) {
      const Mark& a = marks[i - 1];
      const Mark& b = marks[i];
      if (!(a.aside * b.aside < 0) || (ray_.radial && a.reach < 0 && b.reach < 0)) continue;
      const double span = std::tan((b.angle - a.angle) * (std::numbers::pi / 720));
      const Hit hit = solver_->between(ray_, branch, direction((a.angle + b.angle) / 2), span, 0.0, a.aside < 0 ? 1.0 : -1.0,
                                       (a.s + b.s) / 2, Mask(true));
      unresolved_ = unresolved_ || (none(hit.found()) && branch == Branch::shallowest);
      consider(hit, 0);
    }
  }

  void measure(std::vector<Mark>& marks, Branch branch) {
    auto mark = marks.begin();
    while (true) {
      std::array<Mark*, lanes> batch{};
      Spread angle;
      Spread guess(V(0.5));
      Spread used;
      std::size_t count = 0;
      for (; mark != marks.end() && count < lanes; ++mark) {
        if (mark->known) continue;
        angle.at[count] = mark->angle;
        guess.at[count] = mark->s;
        used.at[count] = 1;
        batch[count++] = &*mark;
      }
      if (count == 0) return;
      const Hit hit = solver_->on_contour(ray_, branch, direction(angle.load()), guess.load(), used.load() > 0.0);
      for (std::size_t lane = 0; lane < count; ++lane) {
        const auto at = [lane](V x) { return Spread(x).at[lane]; };
        *batch[lane] = {batch[lane]->angle, at(hit.s), at(hit.aside), at(hit.turning), at(hit.reach), true};
        met_ = met_ || batch[lane]->met();
        consider(hit, lane);
      }
    }
  }

  /// Whether the contour may cross the line and return, or end, between two marks.
  static bool hides_crossing(const Mark& a, const Mark& b) {
    if (b.angle - a.angle < finest) return false;
    if (a.met() != b.met()) return true;
    if (!(a.aside * b.aside > 0)) return false;
    const bool dips = a.aside * a.turning <= 0 && b.aside * b.turning >= 0;
    const double most = 2 * (std::abs(a.turning) + std::abs(b.turning)) * (b.angle - a.angle) * (std::numbers::pi / 180);
    return dips && (std::abs(a.aside) < most || std::abs(b.aside) < most);
  }

  static bool split(std::vector<Mark>& marks) {
    std::vector<Mark> finer{marks.front()};
    for (std::size_t i = 1; i < marks.size(); ++i) {
      const Mark& a = marks[i - 1];
      const Mark& b = marks[i];
      if (hides_crossing(a, b)) {
        for (const double t : {0.25, 0.5, 0.75}) finer.push_back({a.angle + t * (b.angle - a.angle), a.met() ? a.s : b.s});
      }
      finer.push_back(b);
    }
    marks.swap(finer);
    return marks.size() > finer.size();
  }

  void consider(const Hit& hit, std::size_t lane) {
    const auto at = [lane](V x) { return Spread(x).at[lane]; };
    const double reach = at(hit.reach);
    if (Spread(hit.found()).at[lane] == 0 || (nearest_ && !(reach > 0))) return;
    outward_ = outward_ || at(hit.turning) > 0;
    if (found_ && (nearest_ ? reach >= reach_ : reach <= reach_)) return;
    found_ = true;
    best_.reach = reach_ = reach;
    for (std::size_t i = 0; i < 3; ++i) {
      best_.state.force[i] = at(hit.state.force[i]);
      best_.state.plane[i] = at(hit.state.plane[i]);
    }
    best_.state.status = at(hit.state.status);
    best_.state.limit = at(hit.state.limit);
  }

  RaySolver* solver_;
  Ray ray_;
  Hit best_;
  double reach_ = 0;
  bool nearest_;
  bool found_ = false;
  bool outward_ = false;     ///< A crossing was found where the line leaves the contour.
  bool met_ = false;         ///< The contour exists.
  bool unresolved_ = false;  ///< It changes sides somewhere, and the crossing eluded the search.
};

Hit RaySolver::scan(const Ray& ray, bool nearest, Mask active) {
  Hit hits;
  const Spread wanted(active);
  for (std::size_t lane = 0; lane < lanes; ++lane) {
    if (wanted.at[lane] == 0) continue;
    Spread here;
    here.at[lane] = 1;
    hits.take(here.load() > 0.0, Scan(*this, ray.only(path_.model(), lane), nearest).run());
  }
  return hits;
}

}  // namespace rcsection::detail::RCSECTION_TARGET
