#include "services/exporter/beds.h"

#include <utility>

namespace oxiward::exporter {

void Beds::Apply(const v1::SubscribeResponse& response, bool snapshot, alarms::Moment now) {
  const absl::MutexLock lock(&mutex_);
  if (snapshot) {
    std::map<std::string, Entry> known = std::exchange(beds_, {});
    for (const v1::Bed& bed : response.beds()) beds_.insert(known.extract(bed.id()));
  }
  for (const v1::Bed& bed : response.beds()) {
    Entry& entry = beds_[bed.id()];
    if (bed.stay().id() != entry.stay.id()) {
      entry = {.previous_stay = entry.stay, .previous_simulated = entry.simulated};
    }
    if (entry.simulated != IsSimulated(bed.source())) entry.reading = {};
    entry.stay = bed.stay();
    entry.simulated = IsSimulated(bed.source());
    entry.monitored = bed.monitoring() == v1::MONITORING_ACTIVE;
  }
  for (const v1::BedReading& reading : response.readings()) {
    const auto bed = beds_.find(reading.bed());
    if (bed != beds_.end()) bed->second.reading.Set(reading.reading(), now);
  }
  for (const std::string& bed : response.moved_beds()) beds_.erase(bed);
}

Subject Beds::SubjectOf(const v1::Alarm& event) const {
  const absl::MutexLock lock(&mutex_);
  const auto bed = beds_.find(event.bed());
  if (bed == beds_.end()) return {event.bed()};
  const Entry& entry = bed->second;
  if (event.stay_id() == entry.stay.id()) {
    return {event.bed(), entry.stay.patient(), entry.simulated};
  }
  if (!event.stay_id().empty() && event.stay_id() == entry.previous_stay.id()) {
    return {event.bed(), entry.previous_stay.patient(), entry.previous_simulated};
  }
  return {.bed = event.bed(), .simulated = entry.simulated};
}

std::vector<Beds::Latest> Beds::Readings(alarms::Moment now) const {
  const absl::MutexLock lock(&mutex_);
  std::vector<Latest> readings;
  for (const auto& [id, entry] : beds_) {
    if (!entry.monitored) continue;
    readings.push_back({{id, entry.stay.patient(), entry.simulated}, entry.reading.Get(now)});
  }
  return readings;
}

}  // namespace oxiward::exporter
