#include "family.hpp"

#include <algorithm>
#include <optional>
#include <unordered_map>
#include <utility>

#include "parallel/threads.hpp"
#include "parallel/watch.hpp"

namespace rcsection::detail {
namespace {

constexpr double building = 1000;  // The rough time to build one section, in nanoseconds.

template <class Item>
std::shared_ptr<const Item> unowned(const Item& item) {
  return {std::shared_ptr<void>(), &item};
}

std::vector<double*> numbers_of(Description& description) {
  std::vector<double*> all;
  const auto add = [&](std::vector<double>& numbers) {
    for (double& number : numbers) all.push_back(&number);
  };
  for (Region& region : description.regions) {
    add(region.shape.numbers);
    add(region.law.numbers);
    add(region.initial_strain);
    for (Shape& hole : region.holes) add(hole.numbers);
  }
  for (Steel& steel : description.steel) {
    for (auto* numbers : {&steel.numbers, &steel.law.numbers, &steel.sizes, &steel.prestrains}) add(*numbers);
  }
  if (auto& rule = description.rule) {
    for (auto* numbers : {&rule->by_strain, &rule->by_force, &rule->compression_cap, &rule->tension_cap,
                          &rule->straight_to, &rule->depth_limit, &rule->growth_limit})
      add(*numbers);
  }
  add(description.min_eccentricity);
  return all;
}

void drop_padding(Description& member) {
  for (Steel& steel : member.steel) {
    while (!steel.numbers.empty() && steel.numbers.back() == Family::no_bar) steel.numbers.pop_back();
  }
}

/// Calls `visit(own, start, length)` for each run of these cases with equal values, which are `own[i * cases]`.
template <class Visit>
void each_run(std::span<const Column> values, std::size_t first, std::size_t cases, Visit visit) {
  std::vector<double> table(values.size() * cases);
  for (std::size_t i = 0; i < values.size(); ++i) values[i].gather(first, cases, &table[i * cases]);
  const auto same = [&](std::size_t a, std::size_t b) {
    for (std::size_t row = 0; row < table.size(); row += cases) {
      if (table[row + a] != table[row + b]) return false;
    }
    return true;
  };
  for (std::size_t start = 0, end = 1; start < cases; start = end++) {
    while (end < cases && same(start, end)) ++end;
    try {
      visit(&table[start], first + start, end - start);
    } catch (const std::invalid_argument& error) {
      throw BadMember(first + start, error.what());
    }
  }
}

}  // namespace

Family::Family(Description prototype, std::span<double* const> varied) : prototype_(std::move(prototype)) {
  std::unordered_map<const double*, std::size_t> places;
  for (const double* number : numbers_of(prototype_)) places.emplace(number, places.size());
  for (const double* number : varied) varied_.push_back(places.at(number));
}

template <class Visit>
void Family::describe(std::span<const Column> values, std::size_t first, std::size_t cases, Visit visit) const {
  Description member = prototype_;
  const std::vector<double*> numbers = numbers_of(member);
  each_run(values, first, cases, [&](const double* own, std::size_t start, std::size_t length) {
    for (std::size_t i = 0; i < member.steel.size(); ++i)
      member.steel[i].numbers.resize(prototype_.steel[i].numbers.size());
    for (std::size_t i = 0; i < values.size(); ++i) *numbers[varied_[i]] = own[i * cases];
    drop_padding(member);
    visit(member, start, length);
  });
}

void Family::describe_each(std::span<const Column> values, std::size_t count, const Options& options,
                           const std::function<void(const Description&, std::size_t, std::size_t)>& visit) const {
  const Watch watch(options.cancelled);
  in_chunks(count, building, max_lanes, options.threads,
            [&](std::size_t first, std::size_t cases) { describe(values, first, cases, std::cref(visit)); });
}

void Family::for_each(std::span<const Column> values, std::size_t count, double cost, const Options& options,
                      const std::function<void(const Section&, std::size_t, std::size_t)>& visit) const {
  const Watch watch(options.cancelled);
  const auto pick = [&](const double* own, std::size_t start, std::size_t length) {
    visit(stacked_.at(static_cast<std::size_t>(*own)), start, length);
  };
  in_chunks(count, cost + (stacked_.empty() ? building : 0), max_lanes, options.threads,
            [&](std::size_t first, std::size_t cases) {
              if (!stacked_.empty()) return each_run(values, first, cases, pick);
              std::optional<Engine> engine;
              describe(values, first, cases, [&](const Description& member, std::size_t start, std::size_t length) {
                if (engine) {
                  engine->rebuild();
                } else {
                  engine.emplace(unowned(member));
                }
                visit(Section(unowned(*engine)), start, length);
              });
            });
}

Description Family::member(std::span<const Column> values, std::size_t index) const {
  Description one = prototype_;
  const std::vector<double*> numbers = numbers_of(one);
  for (std::size_t i = 0; i < values.size(); ++i) values[i].gather(index, 1, numbers[varied_[i]]);
  drop_padding(one);
  return one;
}

void Family::run(const Analysis& analysis, std::span<const Column> arguments, std::span<const Column> values,
                 std::size_t count, void* out, const Options& options) const {
  double cost = 0;
  const auto estimate = [&](const Section& section, std::size_t /*first*/, std::size_t /*cases*/) {
    cost = section.engine_->plan(analysis, options).cost();
  };
  for_each(values, std::min<std::size_t>(count, 1), 0, options, estimate);
  for_each(values, count, cost, options, [&](const Section& section, std::size_t first, std::size_t cases) {
    section.engine_->solve(section.engine_->plan(analysis, options), arguments, first, cases, out, options);
  });
}

}  // namespace rcsection::detail
