#include "cli/ward_view.h"

#include <algorithm>
#include <set>

#include "cli/describe.h"

namespace oxiward::cli {

WardView::News WardView::ApplySnapshot(const v1::SubscribeResponse& snapshot) {
  std::set<std::string> present;
  for (const v1::Alarm& alarm : snapshot.alarms()) present.insert(alarm.id());
  std::vector<v1::Alarm> missing;
  for (const auto& [id, alarm] : alarms_) {
    if (!present.contains(id)) missing.push_back(alarm);
  }
  for (const v1::Alarm& alarm : missing) alarms_.erase(alarm.id());

  beds_.clear();
  News news = ApplyChange(snapshot);
  // What ended comes first, since an alarm of the same kind may have taken its place.
  std::vector<v1::Alarm> ended;
  for (v1::Alarm& alarm : missing) {
    if (!alarm.bed().empty() && !beds_.contains(alarm.bed())) {
      news.out_of_sight.push_back(alarm);
      continue;
    }
    alarm.set_state(v1::ALARM_STATE_CLEARED);
    alarm.set_revision(alarm.revision() + 1);
    *alarm.mutable_time() = snapshot.time();
    ended.push_back(alarm);
  }
  news.events.insert(news.events.begin(), ended.begin(), ended.end());
  return news;
}

WardView::News WardView::ApplyChange(const v1::SubscribeResponse& change) {
  News news;
  for (const v1::Bed& bed : change.beds()) {
    v1::Bed& known = beds_[bed.id()];
    const v1::Reading reading = bed.has_reading() ? bed.reading() : known.reading();
    known = bed;
    *known.mutable_reading() = reading;
  }
  for (const v1::BedReading& each : change.readings()) {
    const auto bed = beds_.find(each.bed());
    if (bed != beds_.end()) *bed->second.mutable_reading() = each.reading();
  }
  for (const v1::Alarm& alarm : change.alarms()) {
    v1::Alarm& known = alarms_[alarm.id()];
    if (known.revision() != alarm.revision() || known.state() != alarm.state()) {
      news.events.push_back(alarm);
    }
    known = alarm;
    if (alarm.state() == v1::ALARM_STATE_CLEARED) alarms_.erase(alarm.id());
  }
  for (const std::string& bed : change.moved_beds()) {
    beds_.erase(bed);
    std::erase_if(alarms_, [&](const auto& entry) {
      if (entry.second.bed() == bed) news.out_of_sight.push_back(entry.second);
      return entry.second.bed() == bed;
    });
  }
  return news;
}

void WardView::LoseLink() {
  for (auto& [id, bed] : beds_) {
    bed.clear_reading();
    bed.mutable_reading()->set_status(v1::READING_STATUS_OFFLINE);
  }
}

std::vector<v1::Alarm> WardView::alarms() const {
  std::vector<v1::Alarm> all;
  all.reserve(alarms_.size());
  for (const auto& [id, alarm] : alarms_) all.push_back(alarm);
  std::stable_sort(all.begin(), all.end(), MoreUrgent);
  return all;
}

}  // namespace oxiward::cli
