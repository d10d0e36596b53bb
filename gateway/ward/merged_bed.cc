#include "gateway/ward/merged_bed.h"

#include <algorithm>
#include <limits>
#include <tuple>

#include <absl/strings/str_cat.h>

#include "libs/wire/reading.h"
#include "libs/wire/time.h"

namespace oxiward::gateway {
namespace {

// Over twice the kinds of physiological alarm. Forgetting one costs only an acknowledgement.
constexpr size_t kEndsRemembered = 16;

bool IsMonitored(const v1::Bed& bed, absl::Time now) {
  if (bed.monitoring() == v1::MONITORING_STANDBY)
    return now >= wire::FromProto(bed.standby_until());
  return bed.monitoring() != v1::MONITORING_IDLE;
}

// A different id is not enough: a processor that cannot reach the database does not know the stay.
bool IsOfEarlierStay(const v1::Alarm& alarm, const v1::Stay& stay) {
  return alarm.stay_id() != stay.id() && stay.has_start() &&
         wire::FromProto(stay.start()) > wire::FromProto(alarm.onset());
}

bool IsSameEvent(const v1::Alarm& a, const v1::Alarm& b) {
  return a.revision() == b.revision() && a.state() == b.state() && a.priority() == b.priority() &&
         a.value() == b.value() && a.message() == b.message() && a.stay_id() == b.stay_id();
}

}  // namespace

void MergedBed::TakeBed(size_t processor, const v1::Bed& bed) {
  Report& report = reports_[processor];
  // Its old alarms left with the bed.
  if (report.abandoned_at) report = {};
  report.bed = bed;
  report.bed_changed = true;
}

void MergedBed::TakeReading(size_t processor, const v1::Reading& reading, Now now) {
  Report& report = reports_[processor];
  report.reading = reading;
  report.reading_changed = true;
  report.reading_at = now.moment;
}

void MergedBed::TakeAlarm(size_t processor, const v1::Alarm& event, absl::Duration age, Now now) {
  // The event also supersedes each copy of its alarm that nobody tends.
  for (auto& [other, report] : reports_) {
    if (other == processor || !Tended(other)) report.alarms.erase(event.id());
  }
  if (event.state() != v1::ALARM_STATE_CLEARED) {
    reports_[processor].alarms.emplace(event.id(), KeptAlarm(event, now.moment - age));
    return;
  }
  cleared_ = event;
  if (event.technical()) return;
  if (ended_.size() == kEndsRemembered) ended_.erase(ended_.begin());
  ended_.emplace_back(event.id(), event.revision());
}

void MergedBed::Forget(size_t processor) { reports_.erase(processor); }

void MergedBed::Abandon(size_t processor, Now now) {
  const auto report = reports_.find(processor);
  if (report != reports_.end() && !report->second.abandoned_at) {
    report->second.abandoned_at = now.moment;
  }
}

void MergedBed::Release() {
  for (auto& [processor, report] : reports_) {
    if (!report.abandoned_at) continue;
    report.alarms.clear();
    if (!report.bed) continue;
    report.bed->clear_stay();
    report.bed->set_monitoring(v1::MONITORING_IDLE);
    report.bed->set_claim(std::numeric_limits<int64_t>::min());
    report.bed_changed = true;
  }
}

void MergedBed::Publish(Now now) {
  const std::optional<size_t> believed = Believed();
  DropSuperseded(believed);
  if (believed) PublishBedAndReading(*believed, now);
  for (auto& [processor, report] : reports_) {
    if (Tended(processor)) continue;
    for (auto& [id, alarm] : report.alarms) alarm.Tick(now);
  }
  UpdateFaults(believed, now);
  PublishAlarms(believed, now);
}

std::optional<size_t> MergedBed::Owner() const {
  const std::optional<size_t> believed = Believed();
  return believed && !reports_.at(*believed).abandoned_at ? believed : std::nullopt;
}

std::optional<size_t> MergedBed::HolderOf(const std::string& alarm_id) const {
  const auto shown = shown_.find(alarm_id);
  if (shown == shown_.end()) return std::nullopt;
  const std::optional<size_t> processor = shown->second.processor;
  return processor && Tended(*processor) ? processor : std::nullopt;
}

std::optional<v1::Alarm> MergedBed::LastReportOfSounding(const std::string& alarm_id) const {
  const auto shown = shown_.find(alarm_id);
  if (shown == shown_.end()) return std::nullopt;
  const auto& [event, processor] = shown->second;
  if (!processor || event.state() == v1::ALARM_STATE_ACKNOWLEDGED) return std::nullopt;
  return reports_.at(*processor).alarms.at(alarm_id).first();
}

std::optional<v1::Alarm> MergedBed::Acknowledge(const std::string& alarm_id,
                                                const std::string& actor, Now now) {
  const auto shown = shown_.find(alarm_id);
  if (shown == shown_.end()) return std::nullopt;
  std::optional<v1::Alarm> event;
  if (const std::optional<size_t> processor = shown->second.processor) {
    // Once another processor has taken over, it raises what still holds, and only a person can end
    // what the first one left.
    const std::optional<size_t> believed = Believed();
    const bool taken_over = believed ? Tended(*believed)
                                     : std::any_of(links_.begin(), links_.end(),
                                                   [](const Link& link) { return link.live; });
    auto& alarms = reports_.at(*processor).alarms;
    alarms.at(alarm_id).Acknowledge(actor, /*end=*/taken_over, now);
    event = alarms.at(alarm_id).event();
    if (event->state() == v1::ALARM_STATE_CLEARED) TakeAlarm(*processor, *event, {}, now);
  }
  for (auto& [processor, fault] : faults_) {
    if (fault.event().id() != alarm_id) continue;
    fault.Acknowledge(actor, /*end=*/false, now);
    event = fault.event();
  }
  Publish(now);
  return event;
}

bool MergedBed::Tended(size_t processor) const {
  return links_[processor].live && !reports_.at(processor).abandoned_at;
}

std::optional<size_t> MergedBed::Believed() const {
  std::optional<size_t> believed;
  std::tuple<bool, int64_t, bool> best;
  for (const auto& [processor, report] : reports_) {
    if (!report.bed) continue;
    const bool tended = Tended(processor);
    const std::tuple rank(tended && report.bed->connected(), report.bed->claim(), tended);
    if (!believed || rank > best) {
      believed = processor;
      best = rank;
    }
  }
  return believed;
}

void MergedBed::DropSuperseded(std::optional<size_t> believed) {
  if (!believed || !Tended(*believed)) return;
  const v1::Stay& stay = reports_.at(*believed).bed->stay();
  for (auto& [processor, report] : reports_) {
    if (processor == *believed) continue;
    // A physiological alarm that the new processor has not taken up stays until a person sees it.
    const bool abandoned = report.abandoned_at.has_value();
    if (abandoned) report.bed.reset();
    std::erase_if(report.alarms, [&](const auto& entry) {
      const v1::Alarm& event = entry.second.event();
      const auto ends_it = [&](const auto& end) {
        return end.first == event.id() && (abandoned || end.second >= event.revision());
      };
      return IsOfEarlierStay(event, stay) || (abandoned && event.technical()) ||
             std::any_of(ended_.begin(), ended_.end(), ends_it);
    });
  }
}

void MergedBed::PublishBedAndReading(size_t believed, Now now) {
  Report& report = reports_.at(believed);
  const std::pair from(believed, Tended(believed));
  const bool switched = std::exchange(shown_from_, from) != from;
  const bool fresh = from.second && now.moment - report.reading_at < kSilence;
  // Blank first, so that no subscriber sees one source's number under another's patient.
  if (reading_shown_ && (!fresh || switched)) {
    feed_.PublishReading(id_, wire::OfflineReading(now.time));
    reading_shown_ = false;
  }
  if (std::exchange(report.bed_changed, false) || switched) {
    v1::Bed bed = *report.bed;
    bed.set_connected(bed.connected() && from.second);
    feed_.PublishBed(std::move(bed));
  }
  if (fresh && (std::exchange(report.reading_changed, false) || !reading_shown_)) {
    feed_.PublishReading(id_, report.reading);
    reading_shown_ = true;
  }
}

std::string MergedBed::FaultMessage(size_t processor, std::optional<size_t> believed,
                                    Now now) const {
  const Link& link = links_[processor];
  const bool lost = !link.live && now.moment - link.heard_at >= kSilence;
  if (id_.empty()) {
    return lost ? absl::StrCat("Processor ", link.address, " is unreachable. Call IT support.")
                : "";
  }
  if (processor != believed) return "";
  const Report& report = reports_.at(processor);
  if (!IsMonitored(*report.bed, now.time)) return "";
  if (report.abandoned_at && now.moment - *report.abandoned_at >= kSilence) {
    return absl::StrCat("Not monitored here: the bed has left processor ", link.address,
                        " and no other reports it. Check the patient.");
  }
  if (!lost) return "";
  return absl::StrCat("Not monitored here: processor ", link.address,
                      " is unreachable. Check the patient.");
}

void MergedBed::UpdateFaults(std::optional<size_t> believed, Now now) {
  for (size_t processor = 0; processor < links_.size(); ++processor) {
    const std::string message = FaultMessage(processor, believed, now);
    const auto fault = faults_.find(processor);
    if (fault != faults_.end()) {
      fault->second.Tick(now);
      // A fault stands until the bed is tended again, whichever way it was lost meanwhile.
      const bool still_lost = processor == believed && !Tended(processor) &&
                              IsMonitored(*reports_.at(processor).bed, now.time);
      if (message.empty() && !still_lost) faults_.erase(fault);
    } else if (!message.empty()) {
      const std::string stay_id = believed ? reports_.at(*believed).bed->stay().id() : "";
      faults_.emplace(processor, KeptAlarm::Fault(id_, stay_id, message, now));
    }
  }
}

std::map<std::string, MergedBed::Shown> MergedBed::ChooseAlarms(
    std::optional<size_t> believed) const {
  std::map<std::string, Shown> chosen;
  const auto rank = [&](size_t processor, const v1::Alarm& event) {
    return std::tuple(Tended(processor), event.revision(), processor == believed);
  };
  for (const auto& [processor, report] : reports_) {
    for (const auto& [id, alarm] : report.alarms) {
      const v1::Alarm& event = alarm.event();
      if (event.technical() && believed && processor != *believed) continue;
      const auto rival = chosen.find(id);
      if (rival == chosen.end() ||
          rank(processor, event) > rank(*rival->second.processor, rival->second.event)) {
        chosen[id] = {event, processor};
      }
    }
  }
  for (const auto& [processor, fault] : faults_) chosen[fault.event().id()] = {fault.event()};
  return chosen;
}

void MergedBed::PublishAlarms(std::optional<size_t> believed, Now now) {
  std::map<std::string, Shown> chosen = ChooseAlarms(believed);
  // New alarms go before the ends of old ones, so a bed in trouble never looks quiet in between.
  for (const auto& [id, alarm] : chosen) {
    const auto before = shown_.find(id);
    if (before == shown_.end() || !IsSameEvent(before->second.event, alarm.event)) {
      feed_.PublishAlarm(alarm.event);
    }
  }
  for (const auto& [id, alarm] : shown_) {
    if (chosen.contains(id)) continue;
    KeptAlarm ended(alarm.event, now.moment);
    ended.Clear(now);
    feed_.PublishAlarm(cleared_ && cleared_->id() == id ? *cleared_ : ended.event());
  }
  shown_ = std::move(chosen);
  cleared_.reset();
}

}  // namespace oxiward::gateway
