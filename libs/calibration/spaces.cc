#include "libs/calibration/spaces.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>
#include <map>
#include <tuple>

#include <absl/strings/str_format.h>
#include <absl/strings/str_join.h>

namespace oxiward::calibration {
namespace {

constexpr size_t kLeastExamples = 20;
// Each further channel is one more way for a sensor that is off to fall outside the off box.
constexpr size_t kMaxSubsetSize = 4;
// A jolt or a mislabelled second must not stretch a box.
constexpr double kTrimmedShare = 0.01;
// Boxes grow by at least this share of their width, and by the noise of a ratio.
constexpr double kMarginShare = 0.25;
constexpr double kLeastMargin = 0.03;
// While the ratios are under 1.5 times apart, any real gain in the gap is worth another channel.
// Past that, only a large one is worth the way out of the off box that it opens.
constexpr double kAmpleGap = 0.4;
constexpr double kHelpfulGain = 1.01;
constexpr double kHelpfulGainWhenAmple = 1.1;
// More than this would be false probe-off alarms on every bed.
constexpr double kMaxConfused = 0.01;

// Of the logarithm of one channel's ratio.
struct Spread {
  double low = 0;
  double high = 0;
  double mean = 0;
  double variance = 0;
};

struct Dimension {
  Spread on;
  Spread off;
  double gap = 0;
};

double LogRatio(const Modulations& second, size_t channel, size_t normalize_by) {
  return std::log(second[channel] / second[normalize_by]);
}

Spread SpreadOf(const std::vector<Modulations>& seconds, size_t channel, size_t normalize_by) {
  std::vector<double> values;
  values.reserve(seconds.size());
  for (const Modulations& second : seconds) {
    values.push_back(LogRatio(second, channel, normalize_by));
  }
  std::sort(values.begin(), values.end());
  const auto count = static_cast<double>(values.size());
  const auto trimmed = static_cast<size_t>(kTrimmedShare * count);
  Spread spread{values[trimmed], values[values.size() - 1 - trimmed]};
  for (const double value : values) spread.mean += value / count;
  for (const double value : values) spread.variance += std::pow(value - spread.mean, 2) / count;
  return spread;
}

// A few recordings never cover all that a sensor will meet, so each box grows, and more so the
// further apart the two lie. Where they face each other, the middle third stays doubtful.
void AddMargins(std::vector<Dimension>& dimensions) {
  double widest_gap = 0;
  for (Dimension& d : dimensions) {
    d.gap = std::max({0.0, d.on.low - d.off.high, d.off.low - d.on.high});
    widest_gap = std::max(widest_gap, d.gap);
  }
  for (Dimension& d : dimensions) {
    const auto widen = [&](Spread& own, const Spread& other) {
      const double away = std::max({kMarginShare * (own.high - own.low), widest_gap, kLeastMargin});
      own.low -= other.mean < own.mean ? d.gap / 3 : away;
      own.high += other.mean > own.mean ? d.gap / 3 : away;
    };
    widen(d.on, d.off);
    widen(d.off, d.on);
  }
}

// For each set of channels, as bits, the share of on seconds in the off range of just those.
std::map<uint32_t, double> ConfusionByChannels(const std::vector<Modulations>& on,
                                               const std::vector<Dimension>& dimensions,
                                               size_t normalize_by) {
  std::map<uint32_t, double> shares;
  for (const Modulations& second : on) {
    uint32_t inside = 0;
    for (size_t i = 0; i < dimensions.size(); ++i) {
      const double value = LogRatio(second, i, normalize_by);
      if (value >= dimensions[i].off.low && value <= dimensions[i].off.high) inside |= 1U << i;
    }
    shares[inside] += 1.0 / static_cast<double>(on.size());
  }
  return shares;
}

Subset Judge(uint32_t bits, const std::vector<Dimension>& dimensions,
             const std::map<uint32_t, double>& confusion) {
  Subset subset;
  for (size_t i = 0; i < dimensions.size(); ++i) {
    if ((bits >> i & 1) == 0) continue;
    const Dimension& d = dimensions[i];
    subset.channels.push_back(i);
    subset.gap = std::hypot(subset.gap, d.gap);
    const double deviation = std::sqrt((d.on.variance + d.off.variance) / 2 + 1e-12);
    subset.contrast = std::hypot(subset.contrast, (d.on.mean - d.off.mean) / deviation);
  }
  for (const auto& [inside, share] : confusion)
    subset.confused += (inside & bits) == bits ? share : 0;
  return subset;
}

// Confusion within the trimmed share is the outliers', and does not rank.
double RankedConfusion(const Subset& subset) { return std::max(subset.confused, kTrimmedShare); }

std::vector<std::vector<Subset>> Rank(const v1::SensorRecord& record, size_t normalize_by,
                                      const std::vector<Dimension>& dimensions,
                                      const std::vector<Modulations>& on) {
  uint32_t red_and_ir = 0;
  for (int i = 0; i < record.channels_size(); ++i) {
    const std::string& name = record.channels(i).name();
    if (name == "red" || name == "ir") red_and_ir |= 1U << i;
  }
  const std::map<uint32_t, double> confusion = ConfusionByChannels(on, dimensions, normalize_by);
  std::vector<std::vector<Subset>> ranked(std::min(kMaxSubsetSize, dimensions.size() - 1));
  const uint32_t normaliser = 1U << normalize_by;
  for (uint32_t bits = 1; bits < 1U << dimensions.size(); ++bits) {
    const auto size = static_cast<size_t>(std::popcount(bits));
    // A red to IR ratio near 1 is also a patient at about 80 %.
    if ((bits & normaliser) != 0 || size > ranked.size() || (bits | normaliser) == red_and_ir)
      continue;
    ranked[size - 1].push_back(Judge(bits, dimensions, confusion));
  }
  for (std::vector<Subset>& subsets : ranked) {
    std::stable_sort(subsets.begin(), subsets.end(), [](const Subset& a, const Subset& b) {
      return std::tuple(-RankedConfusion(a), a.gap, a.contrast) >
             std::tuple(-RankedConfusion(b), b.gap, b.contrast);
    });
  }
  return ranked;
}

void AddRange(uint32_t wavelength_nm, const Spread& spread, v1::ProbeSpaces::Box& box) {
  v1::ProbeSpaces::Range& range = *box.add_ranges();
  range.set_wavelength_nm(wavelength_nm);
  range.set_min(std::floor(std::exp(spread.low) * 1e4) / 1e4);
  range.set_max(std::ceil(std::exp(spread.high) * 1e4) / 1e4);
}

absl::StatusOr<size_t> CheckLearnable(const v1::SensorRecord& record, uint32_t normalize_by_nm,
                                      const Examples& examples) {
  const auto& channels = record.channels();
  const auto at = [&](uint32_t nm) {
    return std::find_if(channels.begin(), channels.end(),
                        [&](const auto& channel) { return channel.wavelength_nm() == nm; });
  };
  if (channels.size() < 3 || at(0) != channels.end()) {
    return absl::InvalidArgumentError(
        "spaces need a sensor record of three or more channels, each with its wavelength_nm: with "
        "red and IR alone, a sensor that is off looks like a patient at about 80 %");
  }
  if (at(normalize_by_nm) == channels.end()) {
    return absl::InvalidArgumentError(
        absl::StrFormat("no channel is at %d nm; correct --normalize-by", normalize_by_nm));
  }
  if (std::min(examples.on.size(), examples.off.size()) < kLeastExamples) {
    return absl::InvalidArgumentError(absl::StrFormat(
        "the recordings give %d seconds on with a pulse and %d off; each needs at least %d",
        examples.on.size(), examples.off.size(), kLeastExamples));
  }
  return at(normalize_by_nm) - channels.begin();
}

}  // namespace

absl::StatusOr<LearnedSpaces> LearnSpaces(const v1::SensorRecord& record, uint32_t normalize_by_nm,
                                          const Examples& examples) {
  const absl::StatusOr<size_t> by = CheckLearnable(record, normalize_by_nm, examples);
  if (!by.ok()) return by.status();
  std::vector<Dimension> dimensions;
  dimensions.reserve(record.channels_size());
  for (int i = 0; i < record.channels_size(); ++i) {
    dimensions.push_back({SpreadOf(examples.on, i, *by), SpreadOf(examples.off, i, *by)});
  }
  AddMargins(dimensions);
  LearnedSpaces learned{.normalize_by = *by, .ranked = Rank(record, *by, dimensions, examples.on)};
  learned.chosen = learned.ranked[0][0];
  for (size_t size = 1; size < learned.ranked.size(); ++size) {
    const Subset& next = learned.ranked[size][0];
    const double gain = learned.chosen.gap < kAmpleGap ? kHelpfulGain : kHelpfulGainWhenAmple;
    if (RankedConfusion(next) >= RankedConfusion(learned.chosen) &&
        next.gap <= learned.chosen.gap * gain) {
      break;
    }
    learned.chosen = next;
  }

  learned.spaces.set_normalize_by_nm(normalize_by_nm);
  v1::ProbeSpaces::Box& on = *learned.spaces.add_on();
  v1::ProbeSpaces::Box& off = *learned.spaces.add_off();
  for (const size_t i : learned.chosen.channels) {
    const uint32_t nm = record.channels(static_cast<int>(i)).wavelength_nm();
    AddRange(nm, dimensions[i].on, on);
    AddRange(nm, dimensions[i].off, off);
  }
  if (learned.chosen.confused > kMaxConfused + 1e-9) {
    learned.unsafe = absl::FailedPreconditionError(absl::StrFormat(
        "no wavelengths tell these recordings apart: at best %.1f %% of the on seconds look off; "
        "check that each recording is wholly on or off, or try another --normalize-by",
        100 * learned.chosen.confused));
  }
  return learned;
}

std::string WavelengthsOf(const v1::SensorRecord& record, const Subset& subset) {
  return absl::StrJoin(subset.channels, " + ", [&](std::string* out, size_t i) {
    absl::StrAppend(out, record.channels(static_cast<int>(i)).wavelength_nm());
  });
}

std::string RankingTable(const v1::SensorRecord& record, const LearnedSpaces& learned) {
  constexpr size_t kShownOfEachSize = 3;
  std::string table = absl::StrFormat("  %-26s%8s%10s%17s\n", "wavelengths, nm", "gap", "contrast",
                                      "on taken for off");
  for (const std::vector<Subset>& subsets : learned.ranked) {
    for (size_t i = 0; i < std::min(kShownOfEachSize, subsets.size()); ++i) {
      const Subset& subset = subsets[i];
      absl::StrAppendFormat(&table, "%c %-26s%8.3f%10.1f%15.1f %%\n",
                            subset.channels == learned.chosen.channels ? '*' : ' ',
                            WavelengthsOf(record, subset), subset.gap, subset.contrast,
                            100 * subset.confused);
    }
  }
  return table;
}

}  // namespace oxiward::calibration
