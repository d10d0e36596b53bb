#include "gateway/ward/merger.h"

#include <algorithm>
#include <set>

#include "libs/wire/time.h"

namespace oxiward::gateway {

Merger::Merger(const std::vector<std::string>& addresses, feed::Feed& feed, Now now) : feed_(feed) {
  for (const std::string& address : addresses) {
    links_.push_back({.address = address, .heard_at = now.moment});
  }
  Get("");
}

void Merger::TakeSnapshot(size_t processor, const v1::SubscribeResponse& state, Now now) {
  links_[processor].live = true;
  links_[processor].heard_at = now.moment;
  std::set<std::string> reported = {""};
  for (const v1::Bed& bed : state.beds()) reported.insert(bed.id());
  for (auto& [id, bed] : beds_) {
    reported.contains(id) ? bed.Forget(processor) : bed.Abandon(processor, now);
  }
  for (const v1::Bed& bed : state.beds()) Get(bed.id()).TakeBed(processor, bed);
  for (const v1::BedReading& item : state.readings()) {
    Get(item.bed()).TakeReading(processor, item.reading(), now);
  }
  for (const v1::Alarm& event : state.alarms()) {
    const absl::Duration age = wire::FromProto(state.time()) - wire::FromProto(event.time());
    Get(event.bed()).TakeAlarm(processor, event, std::max(age, absl::ZeroDuration()), now);
  }
  // Only now, so that an alarm which outlived the break is not cleared and raised again.
  Tick(now);
}

void Merger::TakeChange(size_t processor, const v1::SubscribeResponse& change, Now now) {
  links_[processor].heard_at = now.moment;
  for (const v1::Bed& bed : change.beds()) Get(bed.id()).TakeBed(processor, bed);
  for (const v1::BedReading& item : change.readings()) {
    MergedBed& bed = Get(item.bed());
    bed.TakeReading(processor, item.reading(), now);
    bed.Publish(now);
  }
  for (const v1::Alarm& event : change.alarms()) {
    MergedBed& bed = Get(event.bed());
    bed.TakeAlarm(processor, event, absl::ZeroDuration(), now);
    bed.Publish(now);
  }
  for (const v1::Bed& bed : change.beds()) Get(bed.id()).Publish(now);
  for (const v1::Pleth& pleth : change.pleth()) {
    if (Get(pleth.bed()).Owner() != processor) continue;
    feed_.PublishPleth(pleth.bed(),
                       {pleth.values().data(), pleth.values().data() + pleth.values_size()});
  }
  for (const std::string& id : change.moved_beds()) {
    Get(id).Abandon(processor, now);
    Get(id).Publish(now);
  }
}

void Merger::Lose(size_t processor, Now now) {
  links_[processor].live = false;
  Tick(now);
}

void Merger::Tick(Now now) {
  for (auto& [id, bed] : beds_) bed.Publish(now);
}

MergedBed* Merger::Find(const std::string& bed) {
  const auto found = beds_.find(bed);
  return found == beds_.end() ? nullptr : &found->second;
}

MergedBed& Merger::Get(const std::string& bed) {
  return beds_.try_emplace(bed, bed, links_, feed_).first->second;
}

}  // namespace oxiward::gateway
