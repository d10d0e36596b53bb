#include "services/processor/ingest/backlog_alarms.h"

#include <absl/strings/str_cat.h>

#include "libs/wire/alarm.h"
#include "libs/wire/time.h"
#include "services/processor/store/derived_id.h"

namespace oxiward::processor {

BacklogAlarms::BacklogAlarms(const v1::Hello& hello, absl::Time origin,
                             const alarms::Settings& settings)
    : hello_(hello), origin_(origin), monitor_(settings) {}

void BacklogAlarms::OnReading(const oximetry::Reading& reading, bool warm_up,
                              std::vector<v1::Alarm>& events) {
  second_ = reading.second;
  const alarms::Moment now = absl::Seconds(second_);
  alarms::Events unheard;
  monitor_.OnReading(reading, now, unheard);
  for (const alarms::KindRow& row : alarms::kKinds) {
    std::optional<Episode>& episode = episodes_[alarms::IndexOf(row.kind)];
    const alarms::Alarm* alarm = monitor_.Find(row.kind);
    if (!monitor_.Holds(row.kind)) {
      End(episode, events);
      // Unlatched, so that the next one has its own worst value.
      if (alarm != nullptr) monitor_.Acknowledge(row.kind, now, unheard);
      continue;
    }
    if (!episode) episode = Episode{.onset_second = second_};
    episode->alarm = *alarm;
    if (warm_up || episode->written) continue;
    episode->written = true;
    events.push_back(EventOf(*episode, alarms::State::kRaised));
  }
}

void BacklogAlarms::Finish(std::vector<v1::Alarm>& events) {
  for (std::optional<Episode>& episode : episodes_) End(episode, events);
}

void BacklogAlarms::End(std::optional<Episode>& episode, std::vector<v1::Alarm>& events) const {
  if (episode && episode->written) events.push_back(EventOf(*episode, alarms::State::kCleared));
  episode.reset();
}

v1::Alarm BacklogAlarms::EventOf(const Episode& episode, alarms::State state) const {
  const bool start = state == alarms::State::kRaised;
  alarms::Alarm alarm = episode.alarm;
  alarm.state = state;
  alarm.revision = start ? 1 : 2;
  v1::Alarm event;
  *event.mutable_onset() = wire::ToProto(origin_ + absl::Seconds(episode.onset_second));
  wire::WriteEvent(alarm, origin_ + absl::Seconds(start ? episode.onset_second : second_), event);
  // The same backlog, sent twice, gives the same ids.
  event.set_id(DerivedId(absl::StrCat(hello_.bed(), " ", hello_.stream_id(), " ", event.kind(), " ",
                                      episode.onset_second)));
  event.set_bed(hello_.bed());
  event.set_from_backlog(true);
  return event;
}

}  // namespace oxiward::processor
