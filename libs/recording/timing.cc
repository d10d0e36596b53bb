#include "libs/recording/timing.h"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numeric>

#include "libs/oximetry/samples.h"

namespace oxiward::recording {
namespace {

// The longest step between rows that is not a gap. The pauses between bunches recur and gaps are
// rare, so the third longest step is taken as ordinary.
double LongestOrdinaryStep(std::vector<double> steps, double seconds_per_tick) {
  // Lines of a bunch arrive faster than this over any serial link that can carry them.
  constexpr double kLongestBunchedStepS = 0.004;
  std::sort(steps.begin(), steps.end());
  const double median = steps[steps.size() / 2];
  const double longest = 2.5 * steps[steps.size() - std::min<size_t>(3, (steps.size() + 1) / 2)];
  if (longest <= 0) return steps.back();
  if (median * seconds_per_tick < kLongestBunchedStepS) return longest;
  return std::min(longest, std::max(3 * median, kMaxBridgeS / seconds_per_tick));
}

std::optional<Timing> TimingIn(std::vector<double> steps, double seconds_per_tick) {
  const double longest = LongestOrdinaryStep(steps, seconds_per_tick);
  std::erase_if(steps, [&](double step) { return !(std::abs(step) <= longest); });
  if (steps.empty()) return std::nullopt;
  const double mean =
      std::accumulate(steps.begin(), steps.end(), 0.0) / static_cast<double>(steps.size());

  // Only whole bunches count: from the start of one to the start of another.
  const auto starts_bunch = [&](double step) { return step >= kBunchedShare * mean; };
  const auto first = std::find_if(steps.begin(), steps.end(), starts_bunch);
  if (first == steps.end()) return std::nullopt;
  auto last = std::find_if(steps.rbegin(), steps.rend(), starts_bunch).base() - 1;
  if (last == first) last = steps.end();
  const double covered_s = std::accumulate(first, last, 0.0) * seconds_per_tick;
  if (!(covered_s > 0) || !std::isfinite(covered_s)) return std::nullopt;
  return Timing{seconds_per_tick, static_cast<double>(last - first) / covered_s, covered_s};
}

}  // namespace

bool Timing::Plausible() const {
  return rate_hz >= 0.8 * oximetry::kMinRateHz && rate_hz <= 1.05 * oximetry::kMaxRateHz;
}

std::optional<Timing> EstimateTiming(const std::vector<double>& ticks,
                                     std::optional<double> seconds_per_tick) {
  if (ticks.size() < 2) return std::nullopt;
  std::vector<double> steps;
  for (size_t i = 1; i < ticks.size(); ++i) steps.push_back(ticks[i] - ticks[i - 1]);
  if (seconds_per_tick) return TimingIn(steps, *seconds_per_tick);

  // Steps of exactly 1 are as likely a count of samples as milliseconds at 1,000 Hz.
  const bool counts = std::count(steps.begin(), steps.end(), 1.0) * 10 >= std::ssize(steps) * 9;
  for (const double unit_s : {1e-9, 1e-6, 1e-3, 1.0, 86400.0}) {
    const std::optional<Timing> timing = TimingIn(steps, unit_s);
    if (timing && timing->Plausible() && !counts) return timing;
  }
  return TimingIn(steps, 1);
}

double GridRateHz(double measured_hz) {
  // A few milliseconds of jitter at each end of a few seconds.
  constexpr double kJitterShare = 0.002;
  const double round_hz = std::round(measured_hz * 2) / 2;
  const bool is_round = std::abs(measured_hz / round_hz - 1) <= kJitterShare;
  return std::clamp(is_round ? round_hz : std::round(measured_hz * 1e6) / 1e6, oximetry::kMinRateHz,
                    oximetry::kMaxRateHz);
}

}  // namespace oxiward::recording
