#ifndef OXIWARD_GATEWAY_WARD_MERGED_BED_H_
#define OXIWARD_GATEWAY_WARD_MERGED_BED_H_

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "gateway/ward/kept_alarm.h"
#include "libs/feed/feed.h"

namespace oxiward::gateway {

// A number is blanked, and a lost processor is a fault, after this much silence. It also lets an
// edge move, or a processor restart quickly, with no alarm.
inline constexpr absl::Duration kSilence = absl::Seconds(5);

// The gateway's link to a processor.
struct Link {
  std::string address;
  bool live = false;
  alarms::Moment heard_at;
};

// What the processors say about one bed, and what subscribers are told of it. The one with an empty
// id holds the alarms of the whole system. Processors go by their place in `links`.
//
// The methods that take a processor's word only record it: call Publish after them.
class MergedBed {
 public:
  // `links` and `feed` must outlive it.
  MergedBed(std::string id, const std::vector<Link>& links, feed::Feed& feed)
      : id_(std::move(id)), links_(links), feed_(feed) {}

  void TakeBed(size_t processor, const v1::Bed& bed);
  void TakeReading(size_t processor, const v1::Reading& reading, Now now);
  // `age` is how long ago the event happened.
  void TakeAlarm(size_t processor, const v1::Alarm& event, absl::Duration age, Now now);
  // The processor is about to say everything again.
  void Forget(size_t processor);
  // The processor no longer has the bed. What it said is kept until another has it.
  void Abandon(size_t processor, Now now);
  // A person has dealt with an abandoned bed, which now shows as empty.
  void Release();

  // Runs the timers, and tells the feed of whatever has changed.
  void Publish(Now now);

  // The processor whose word on the bed counts, unless it has abandoned the bed.
  std::optional<size_t> Owner() const;
  // The processor that can take an acknowledgement of the alarm, if any.
  std::optional<size_t> HolderOf(const std::string& alarm_id) const;
  // A processor's last word on an alarm that sounds. Absent for the gateway's own.
  std::optional<v1::Alarm> LastReportOfSounding(const std::string& alarm_id) const;
  // Acknowledges an alarm that is shown and has no holder.
  std::optional<v1::Alarm> Acknowledge(const std::string& alarm_id, const std::string& actor,
                                       Now now);

 private:
  struct Report {
    std::optional<v1::Bed> bed;
    bool bed_changed = false;
    v1::Reading reading;
    bool reading_changed = false;
    alarms::Moment reading_at = -absl::InfiniteDuration();
    std::map<std::string, KeptAlarm> alarms;
    std::optional<alarms::Moment> abandoned_at;
  };
  struct Shown {
    v1::Alarm event;
    // Absent for the gateway's own.
    std::optional<size_t> processor;
  };

  // Whether the processor is there to keep its report up to date.
  bool Tended(size_t processor) const;
  std::optional<size_t> Believed() const;
  void DropSuperseded(std::optional<size_t> believed);
  void PublishBedAndReading(size_t believed, Now now);
  // Empty if the processor is no cause for a fault here.
  std::string FaultMessage(size_t processor, std::optional<size_t> believed, Now now) const;
  void UpdateFaults(std::optional<size_t> believed, Now now);
  std::map<std::string, Shown> ChooseAlarms(std::optional<size_t> believed) const;
  void PublishAlarms(std::optional<size_t> believed, Now now);

  const std::string id_;
  const std::vector<Link>& links_;
  feed::Feed& feed_;

  std::map<size_t, Report> reports_;
  // By the processor that each is about.
  std::map<size_t, KeptAlarm> faults_;
  // The latest event that cleared an alarm, until Publish has passed it on.
  std::optional<v1::Alarm> cleared_;
  // The ids and last revisions of the latest physiological alarms to end, by which to know a stale
  // copy when a processor comes back with one.
  std::vector<std::pair<std::string, uint32_t>> ended_;

  // What the feed has. The pair is the believed processor, and whether it was tending the bed.
  std::optional<std::pair<size_t, bool>> shown_from_;
  bool reading_shown_ = false;
  std::map<std::string, Shown> shown_;
};

}  // namespace oxiward::gateway

#endif  // OXIWARD_GATEWAY_WARD_MERGED_BED_H_
