#ifndef OXIWARD_GATEWAY_WARD_LATE_ACKNOWLEDGEMENTS_H_
#define OXIWARD_GATEWAY_WARD_LATE_ACKNOWLEDGEMENTS_H_

#include <deque>
#include <optional>

#include "libs/access/identity.h"
#include "libs/alarms/alarm.h"
#include "oxiward/v1/station.pb.h"

namespace oxiward::gateway {

// Acknowledgements that the gateway took while no processor held the alarm. Each waits for a
// processor to report that alarm again, since only a processor can keep the pause and log it. It
// has no clock, thread or socket, and is not thread-safe.
class LateAcknowledgements {
 public:
  // More than people can make within one pause.
  static constexpr size_t kMost = 1024;

  struct Entry {
    access::Identity who;
    // The last that a processor had said of the alarm.
    v1::Alarm reported;
    alarms::Moment made_at;
    // The one to tell, once it is known.
    std::optional<size_t> processor;
  };

  // Replaces an earlier one for the same alarm. Past kMost, the oldest is dropped.
  void Add(access::Identity who, v1::Alarm reported, alarms::Moment now);
  // Takes a snapshot or a change, and returns whether it made any due. One whose alarm has changed
  // is dropped, because the person has not seen what it now says.
  bool Hear(size_t processor, const v1::SubscribeResponse& word);
  // Removes and returns one that has a processor, and whose pause would still be running.
  std::optional<Entry> TakeDue(alarms::Moment now);

 private:
  std::deque<Entry> entries_;
};

}  // namespace oxiward::gateway

#endif  // OXIWARD_GATEWAY_WARD_LATE_ACKNOWLEDGEMENTS_H_
