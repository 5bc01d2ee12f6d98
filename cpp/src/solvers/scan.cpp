// The last resort for a level line: one case at a time, with the lanes spread over its contour.
#include <algorithm>
#include <cmath>
#include <vector>

#include "solvers/ray.hpp"

namespace rcsection::detail::RCSECTION_TARGET {

class RaySolver::Scan {
 public:
  Scan(RaySolver& solver, const Ray& ray, Pick pick) : solver_(&solver), ray_(ray), pick_(pick) {}

  /// The picked crossing, in every lane.
  Hit run() {
    const Model& model = solver_->path_.model();
    // Near pure tension, the path may dip beyond the level at a few angles alone.
    if (model.traits.undershoots && any(abs(ray_.level.wanted - model.tension[0]) < 0.002 * ray_.level.scale))
      steps_ = many;
    search_branches();
    if (crossings_.empty() && steps_ < many && may_have_islands()) {
      steps_ = many;
      passes_.clear();
      search_branches();
    }
    std::ranges::sort(crossings_, {}, &Crossing::reach);
    if (const Crossing* picked = pick()) return picked->hit;
    Hit none_there;
    const Status proven = met_ ? Status::no_solution : Status::out_of_range;
    none_there.state.status = code(unresolved_ && crossings_.empty() ? Status::not_converged : proven);
    return none_there;
  }

 private:
  static constexpr std::size_t many = 360;
  // In degrees.
  static constexpr double fine = 0.2;
  static constexpr double finest = 1e-7;

  /// An ultimate state on the line. The contour may cross there, or only touch.
  struct Crossing {
    Hit hit;
    double reach = 0;
  };

  /// Where the contour changes sides. With a `sense` of 1, the line goes from inside to outside.
  struct Pass {
    double reach = 0;
    int sense = 0;
  };

  /// At or below pure tension, the path may meet the level as it falls, and again as it rises.
  [[nodiscard]] bool under() const {
    return solver_->path_.model().traits.undershoots && any(ray_.level.below | ray_.level.at_tension);
  }

  [[nodiscard]] const Crossing* pick() const {
    if (crossings_.empty()) return nullptr;
    if (pick_ == Pick::outermost) return &crossings_.back();
    // A load on the surface, give or take the solver's error, belongs to that crossing.
    const double slack = accepted_error * in_lane(ray_.level.scale, 0);
    const double load = in_lane(ray_.load, 0);
    const auto next =
        std::ranges::upper_bound(crossings_, pick_ == Pick::nearest ? 0 : load - slack, {}, &Crossing::reach);
    // Both ways, since a contour that has shrunk to a point need not close.
    int ahead = 0;
    int behind = 0;
    for (const Pass& pass : passes_) (pass.reach > load ? ahead : behind) += pass.sense;
    const bool inside = ahead > 0 && behind < 0;
    if (next != crossings_.end() && (pick_ == Pick::nearest || inside || next->reach < load + slack)) return &*next;
    return pick_ == Pick::bounding && next != crossings_.begin() && (next - 1)->reach > 0 ? &*(next - 1) : nullptr;
  }

  /// A point of the contour.
  struct Mark {
    double angle = 0;  ///< Degrees from the line's own direction.
    double s = 0.5;
    double aside = nan;
    double turning = 0;
    double along = 0;  ///< In the measure of `aside`.
    bool known = false;
    [[nodiscard]] bool met() const { return !std::isnan(aside); }
  };

  [[nodiscard]] Direction direction(V degrees) const {
    const Direction by = from_degrees(degrees);
    return {by.c * ray_.way.c - by.s * ray_.way.s, by.s * ray_.way.c + by.c * ray_.way.s};
  }

  [[nodiscard]] std::vector<Mark> even_marks() const {
    std::vector<Mark> marks(steps_ + 1);
    for (std::size_t i = 0; i < marks.size(); ++i) {
      // Off the line's own direction, where a symmetric section crosses it exactly.
      marks[i] = {.angle = 1.01 + 360.0 * static_cast<double>(i) / static_cast<double>(steps_),
                  .s = in_lane(ray_.guess, 0)};
    }
    return marks;
  }

  /// Just outside the axial range, only some angles may reach the level, and those may lie between two marks.
  [[nodiscard]] bool may_have_islands() const {
    const Model& model = solver_->path_.model();
    const double n = in_lane(ray_.level.wanted, 0);
    const double inside = std::clamp(n, model.tension[0], model.compression[0]);
    const double margin = 0.02 * force_scale(model);
    if (n == inside) return false;
    const auto met = [&](double level) {
      Scan trial(*solver_, ray_, pick_);
      trial.ray_.level = Level(model, level);
      std::vector<Mark> marks = even_marks();
      trial.measure(marks, Branch::shallowest);
      return static_cast<std::size_t>(std::ranges::count_if(marks, &Mark::met));
    };
    return met(n + std::clamp(inside - n, -margin, margin)) > 0 && met(n) <= steps_;
  }

  void search_branches() {
    const Model& model = solver_->path_.model();
    search(Branch::shallowest);
    const bool above = any(ray_.level.wanted > model.compression[0]);
    const bool leaves = std::ranges::any_of(passes_, [](const Pass& pass) { return pass.sense > 0; });
    const bool folded = pick_ == Pick::nearest && model.traits.softens;
    if (under() || (model.traits.overshoots && (!leaves || (above && (folded || !model.traits.softens))))) {
      search(Branch::deepest);
    }
  }

  void search(Branch branch) {
    std::vector<Mark> marks = even_marks();
    do {  // NOLINT(cppcoreguidelines-avoid-do-while)
      measure(marks, branch);
      marks.back().aside = marks.front().aside;  // To the last bit, or the contour would not close.
    } while (marks.size() < steps_ + 1000 && split(marks));
    for (std::size_t i = 1; i < marks.size(); ++i) {
      const Mark& a = marks[i - 1];
      const Mark& b = marks[i];
      if (!a.met() || !b.met() || (a.aside < 0) == (b.aside < 0)) continue;
      const double span = std::tan((b.angle - a.angle) * (std::numbers::pi / 720));
      const Hit hit = solver_->between(ray_, branch, direction((a.angle + b.angle) / 2), span, 0.0,
                                       a.aside < 0 ? 1.0 : -1.0, (a.s + b.s) / 2, Mask(true));
      unresolved_ = unresolved_ || (none(hit.found()) && branch == Branch::shallowest);
      record(hit, 0);
      const bool outer =
          under() ? branch == Branch::deepest : branch == Branch::shallowest || solver_->path_.model().traits.softens;
      const double reach =
          any(hit.found()) ? in_lane(hit.reach, 0) : (a.along + b.along) / 2 * in_lane(ray_.level.scale, 0);
      passes_.push_back({reach, (a.aside < 0) == outer ? 1 : -1});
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
        const auto at = [lane](V x) { return in_lane(x, lane); };
        *batch[lane] = {batch[lane]->angle, at(hit.s), at(hit.aside), at(hit.turning), at(hit.along), true};
        met_ = met_ || batch[lane]->met();
        record(hit, lane);
      }
    }
  }

  /// Whether the contour may cross the line and return, or end, between two marks.
  static bool hides_crossing(const Mark& a, const Mark& b) {
    if (b.angle - a.angle < finest) return false;
    if (a.met() != b.met()) return true;
    // A long stretch near the line could wind across it more than once.
    const double length = std::abs(a.aside - b.aside) + std::abs(a.along - b.along);
    const double distance = std::min(std::abs(a.aside), std::abs(b.aside));
    if (b.angle - a.angle > fine && distance < 0.5 * length && length > accepted_error) return true;
    if (!(a.aside * b.aside > 0)) return false;
    const bool dips = a.aside * a.turning <= 0 && b.aside * b.turning >= 0;
    const double most =
        2 * (std::abs(a.turning) + std::abs(b.turning)) * (b.angle - a.angle) * (std::numbers::pi / 180);
    return dips && distance < most;
  }

  static bool split(std::vector<Mark>& marks) {
    std::vector<Mark> finer{marks.front()};
    for (std::size_t i = 1; i < marks.size(); ++i) {
      const Mark& a = marks[i - 1];
      const Mark& b = marks[i];
      if (hides_crossing(a, b)) {
        for (const double t : {0.25, 0.5, 0.75})
          finer.push_back({a.angle + t * (b.angle - a.angle), a.met() ? a.s : b.s});
      }
      finer.push_back(b);
    }
    marks.swap(finer);
    return marks.size() > finer.size();
  }

  void record(const Hit& hit, std::size_t lane) {
    if (Spread(hit.found()).at[lane] == 0) return;
    Crossing crossing{{hit.state.only(lane)}, in_lane(hit.reach, lane)};
    crossing.hit.reach = crossing.reach;
    crossing.hit.s = in_lane(hit.s, lane);
    crossings_.push_back(crossing);
  }

  RaySolver* solver_;
  Ray ray_;
  std::vector<Crossing> crossings_;
  std::vector<Pass> passes_;
  Pick pick_;
  std::size_t steps_ = 40;
  bool met_ = false;         ///< The contour exists.
  bool unresolved_ = false;  ///< It changes sides somewhere, and the crossing eluded the search.
};

Hit RaySolver::scan(const Ray& ray, Pick pick, Mask active) {
  Hit hits;
  for_each_lane(active, [&](std::size_t lane, Mask here) {
    hits.take(here, Scan(*this, ray.only(path_.model(), lane), pick).run());
  });
  return hits;
}

}  // namespace rcsection::detail::RCSECTION_TARGET
