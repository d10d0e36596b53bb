#include "libs/alarms/tuner.h"

#include <algorithm>

#include "libs/alarms/lifecycle.h"

namespace oxiward::alarms {

Tuner::Tuner(std::span<const Settings> choices) {
  for (const Settings& settings : choices) trials_.push_back({.settings = settings});
}

void Tuner::Add(const oximetry::Reading& reading) {
  const std::optional<Vitals> vitals = VitalsOf(reading, reading.second);
  if (!vitals) return;
  ++seconds_with_numbers_;
  const Moment now = absl::Seconds(reading.second);
  for (Trial& trial : trials_) {
    events_.clear();
    trial.rules.Judge(*vitals, trial.settings, trial.board, now, events_);
    // Nobody acknowledges here, so each of these is a new alarm or a latched one's relapse.
    for (const Alarm& event : events_) {
      if (Holds(event)) trial.episodes[IndexOf(event.kind)].push_back({.first = reading.second});
    }
    for (const KindRow& row : kKinds) {
      if (trial.board.Holds(row.kind))
        trial.episodes[IndexOf(row.kind)].back().last = reading.second;
    }
  }
}

Tuner::Outcome Tuner::Result(size_t choice, Kind kind) const {
  const std::vector<Episode>& episodes = trials_.at(choice).episodes[IndexOf(kind)];
  Outcome outcome = {.alarms = static_cast<int>(episodes.size())};
  for (const Episode& episode : episodes) outcome.alarm_s += episode.last - episode.first + 1;

  std::vector<int64_t> later_s;
  auto match = episodes.begin();
  for (const Episode& base : trials_.front().episodes[IndexOf(kind)]) {
    while (match != episodes.end() && match->last < base.first) ++match;
    if (match != episodes.end() && match->first <= base.last) {
      later_s.push_back(match->first - base.first);
    } else {
      ++outcome.missed;
    }
  }
  if (later_s.empty()) return outcome;
  std::sort(later_s.begin(), later_s.end());
  outcome.median_later_s = later_s[later_s.size() / 2];
  outcome.most_later_s = later_s.back();
  return outcome;
}

}  // namespace oxiward::alarms
