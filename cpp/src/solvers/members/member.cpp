#include "solvers/members/member.hpp"

#include <algorithm>
#include <cmath>

namespace rcsection::detail::RCSECTION_TARGET {
namespace {

// A strain that leaves no doubt on which side of a kink at zero it lies.
constexpr double just_compressed = 1e-12;
// Concrete is still nearly linear at this strain.
constexpr double moderate_strain = 5e-4;
// A section is stable while its pivots exceed this share of their values when unloaded.
constexpr double stable_share = 1e-9;
// Other pivots are replaced by this share.
constexpr double stand_in_share = 1e-2;

/// How hard `settle` tries. A step is at most `stride` times the largest plane's size, and one below `settled` times
/// that size is the last. Convergence is quadratic, so the error after it is far less.
struct Pace {
  int iterations;
  double stride;
  double settled;
};
// By Member::Effort.
constexpr std::array<Pace, 3> paces{{{12, 2, 1e-4}, {300, 0.1, 1e-4}, {12, 2, 1e-11}}};

Vector product(const Vector& a, const Vector& b) { return {a[0] * b[0], a[1] * b[1], a[2] * b[2]}; }

/// The greatest value of the parabolas through three neighbouring values, each near its own middle.
double crest_of(std::span<const double> values) {
  const std::size_t last_station = values.size() - 1;
  double crest = std::ranges::max(values);
  for (std::size_t i = 1; i < last_station; ++i) {
    const double bend = 2 * values[i] - values[i - 1] - values[i + 1];
    const double slope = (values[i + 1] - values[i - 1]) / 2;
    const bool within = slope >= (i == 1 ? -1 : -0.5) * bend && slope <= (i + 1 == last_station ? 1 : 0.5) * bend;
    if (bend > 0 && within) crest = std::max(crest, values[i] + slope * slope / (2 * bend));
  }
  return crest;
}

}  // namespace

template <std::size_t Stations>
Member<Stations>::Member(const Model& model) : minimiser_(model), integrator_(model) {
  double start = 0;
  for (const Group& group : model.groups) {
    if (group.role == Group::Role::region) start = std::max(start, group.prestrain + group.spread);
  }
  unloaded_.planes.fill({start + just_compressed, 0, 0});
  const Matrix tangent = integrator_.respond<Need::all>(in_all_lanes(unloaded_.planes.front())).tangent;
  stiffness_ = in_lane(V3{tangent[0][0], tangent[1][1], tangent[2][2]}, 0);
}

template <std::size_t Stations>
void Member<Stations>::set(const MemberLoad& load) {
  for (std::size_t i = 0; i < Stations; ++i)
    first_order_[i] = load.ends[0] + (static_cast<double>(i) / last_station) * (load.ends[1] - load.ends[0]);
  spacing_ = (1.0 / last_station) * Vector(0, load.lengths[0], load.lengths[1]);
  symmetric_ = load.ends[0] == load.ends[1];
}

template <std::size_t Stations>
double Member<Stations>::moderate_factor() const {
  const Vector compliance(1 / stiffness_[0], 1 / stiffness_[1], 1 / stiffness_[2]);
  const auto strain = [&](const Vector& load) { return minimiser_.size_of(product(compliance, load)); };
  return std::min(moderate_strain, minimiser_.small_strain()) /
         std::max(strain(first_order_.front()), strain(first_order_.back()));
}

template <std::size_t Stations>
void Member<Stations>::mirror(AtStations<Vector>& values) const {
  for (std::size_t i = distinct(); i < Stations; ++i) values[i] = values[last_station - i];
}

template <std::size_t Stations>
auto Member<Stations>::forces(const Deflected& shape) const -> AtStations<Vector> {
  const AtStations<Vector>& planes = shape.planes;
  const Vector weights = (shape.factor * first_order_[0][0] / 12) * product(spacing_, spacing_);
  const auto kink = [&](std::size_t i) { return product(weights, planes[i - 1] + 10 * planes[i] + planes[i + 1]); };
  // N times the deflection, at first of a member whose second station has not moved.
  AtStations<Vector> found;
  const std::size_t last = distinct() - 1;
  for (std::size_t i = 1; i < last; ++i) found[i + 1] = 2 * found[i] - found[i - 1] - kink(i);
  const Vector slope =
      symmetric_ ? found[last] - found[last - 1] - 0.5 * kink(last) : (1.0 / last_station) * found[last];
  for (std::size_t i = 0; i <= last; ++i)
    found[i] = shape.factor * first_order_[i] + (found[i] - static_cast<double>(i) * slope);
  mirror(found);
  return found;
}

template <std::size_t Stations>
bool Member<Stations>::linearise(const AtStations<Vector>& planes, AtStations<Linear>& out) {
  Mask stable(true);
  const auto inverse_of = [&](V pivot, std::size_t k) {
    const Mask firm = pivot > stable_share * stiffness_[k];
    stable = stable & firm;
    return 1.0 / select(firm, pivot, stand_in_share * stiffness_[k]);
  };
  in_vectors(std::span(planes).first(distinct()), [&](std::span<const Vector> some) {
    const Response response = integrator_.respond<Need::all>(gather(some, std::identity()));
    const Matrix& k = response.tangent;
    const V axial = inverse_of(k[0][0], 0);
    const V3 coupling{axial, k[0][1] * axial, k[0][2] * axial};
    const V first = inverse_of(k[1][1] - coupling[1] * k[0][1], 1);
    const V across = k[1][2] - coupling[1] * k[0][2];
    const V lean = across * first;
    const V second = inverse_of(k[2][2] - coupling[2] * k[0][2] - lean * across, 2);
    const std::span own = std::span(out).subspan(static_cast<std::size_t>(some.data() - planes.data()), some.size());
    scatter(own, response.force, &Linear::force);
    scatter(own, coupling, &Linear::coupling);
    const std::array parts{Spread(first + lean * lean * second), Spread(-lean * second), Spread(second)};
    for (std::size_t lane = 0; lane < own.size(); ++lane)
      own[lane].compliance = {parts[0].at[lane], parts[1].at[lane], parts[2].at[lane]};
  });
  return none(~stable);
}

// Let z be a change of deflection over h, and g the change of curvature times h. Then g = a + D z, where a comes from
// the residual and D = N h C h from the compliance C. With y = z + g/12 and S = (1 + D/12)^-1, Numerov's rule becomes
//
//   -y[i-1] + (12 S[i] - 10) y[i] - y[i+1] = S[i] a[i],   z = S (y - a/12).
//
// A symmetric member's equation at the middle has the same neighbour twice, and is halved.
template <std::size_t Stations>
bool Member<Stations>::factorise(const AtStations<Linear>& sections, double n, Factors& out) const {
  const Vector weight = (n / 12) * spacing_;
  out.n = n;
  for (std::size_t i = 1; i < std::min(distinct(), last_station); ++i) {
    const Block& c = sections[i].compliance;
    const Block s =
        Block{1 + weight[1] * spacing_[1] * c.xx, weight[1] * spacing_[2] * c.xy, 1 + weight[2] * spacing_[2] * c.yy}
            .inverse();
    const double share = share_at(i);
    const Block& before = out.per_pivot[i - 1];
    const Block pivot{share * (12 * s.xx - 10) - before.xx, share * 12 * s.xy - before.xy,
                      share * (12 * s.yy - 10) - before.yy};
    if (!pivot.is_positive()) return false;
    out.softened[i] = s;
    out.per_pivot[i] = pivot.inverse();
  }
  return true;
}

template <std::size_t Stations>
void Member<Stations>::solve(const AtStations<Linear>& sections, const Factors& factors,
                             AtStations<Vector>& residuals) const {
  AtStations<Vector> a;
  for (std::size_t i = 0; i < distinct(); ++i) a[i] = product(spacing_, sections[i].step(residuals[i]));
  AtStations<Vector> y;
  y.front() = (1.0 / 12) * a.front();
  y.back() = (1.0 / 12) * a.back();
  const std::size_t inner = std::min(distinct(), last_station) - 1;
  for (std::size_t i = 1; i <= inner; ++i)
    y[i] = factors.per_pivot[i] * (share_at(i) * (factors.softened[i] * a[i]) + y[i - 1]);
  for (std::size_t i = inner; i > 0; --i) {
    y[i] = y[i] + factors.per_pivot[i] * y[i + 1];
    residuals[i] = residuals[i] + factors.n * product(spacing_, factors.softened[i] * (y[i] - (1.0 / 12) * a[i]));
  }
  for (std::size_t i = 0; i < distinct(); ++i) residuals[i] = sections[i].step(residuals[i]);
  mirror(residuals);
}

template <std::size_t Stations>
auto Member<Stations>::settle(const Deflected& from, double factor, Effort effort) -> std::optional<Deflected> {
  const Pace& pace = paces[static_cast<std::size_t>(effort)];
  const double stride = pace.stride;
  Deflected shape{factor, from.planes};
  // Takes as much of the steps as the pace allows. Returns their length over the planes' size.
  const auto advance = [&](const AtStations<Vector>& steps, double times) {
    const double size = size_of(shape.planes);
    const double longest = std::abs(times) * size_of(steps);
    times *= std::min(1.0, stride * std::max(size, minimiser_.small_strain()) / longest);
    for (std::size_t i = 0; i < Stations; ++i) shape.planes[i] = shape.planes[i] + times * steps[i];
    return size > runaway_strain ? nan : longest / (size + just_compressed * just_compressed);
  };
  advance(from.rates, factor - from.factor);
  AtStations<Linear> sections;
  Factors factors;
  for (int iteration = 0; iteration < pace.iterations; ++iteration) {
    const bool sections_hold = linearise(shape.planes, sections);
    if (!sections_hold && effort != Effort::patient) return {};
    const bool member_holds = factorise(sections, factor * first_order_[0][0], factors);
    if (!member_holds && effort != Effort::patient) return {};
    // An unstable member steps as if N added no moment.
    if (!member_holds) factorise(sections, 0, factors);
    const AtStations<Vector> loads = forces(shape);
    AtStations<Vector> steps;
    for (std::size_t i = 0; i < distinct(); ++i) steps[i] = loads[i] - sections[i].force;
    solve(sections, factors, steps);
    const double change = advance(steps, 1);
    if (std::isnan(change) || !is_finite(steps[Stations / 2])) return {};
    if (change > pace.settled) continue;
    if (!sections_hold || !member_holds) return {};
    for (std::size_t i = 0; i < distinct(); ++i) shape.rates[i] = (1 / factor) * loads[i];
    solve(sections, factors, shape.rates);
    measure_usage(shape);
    return shape;
  }
  return {};
}

template <std::size_t Stations>
double Member<Stations>::size_of(const AtStations<Vector>& planes) const {
  V most = 0.0;
  in_vectors(std::span(planes).first(distinct()), [&](std::span<const Vector> some) {
    most = max(most, minimiser_.size_of(gather(some, std::identity())));
  });
  return std::ranges::max(Spread(most).at);
}

template <std::size_t Stations>
void Member<Stations>::measure_usage(Deflected& shape) {
  AtStations<double> usages{};
  AtStations<double> limits{};
  in_vectors(std::span(shape.planes).first(distinct()), [&](std::span<Vector> some) {
    const Usage usage = minimiser_.usage(gather(some, std::identity()));
    const auto first = some.data() - shape.planes.data();
    std::copy_n(Spread(usage.ratio).at.begin(), some.size(), usages.begin() + first);
    std::copy_n(Spread(usage.limit).at.begin(), some.size(), limits.begin() + first);
  });
  for (std::size_t i = distinct(); i < Stations; ++i) usages[i] = usages[last_station - i];
  shape.usage = crest_of(usages);
  // The search starts in the middle, which is the critical station of a member that stays straight.
  const auto rank = [&](std::size_t i) { return std::pair(usages[i], minimiser_.size_of(shape.planes[i])); };
  shape.critical = Stations / 2;
  for (std::size_t i = 0; i < distinct(); ++i) shape.critical = rank(i) > rank(shape.critical) ? i : shape.critical;
  shape.limit = static_cast<Limit>(limits[shape.critical]);
}

template class Member<usual_stations>;
template class Member<many_stations>;

}  // namespace rcsection::detail::RCSECTION_TARGET
