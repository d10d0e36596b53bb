#ifndef OXIWARD_LIBS_FEED_WARD_STATE_H_
#define OXIWARD_LIBS_FEED_WARD_STATE_H_

#include <cstdint>
#include <map>
#include <string>
#include <unordered_map>
#include <vector>

#include "oxiward/v1/bed.pb.h"

namespace oxiward::feed {

// What a Feed knows now. Internal to the folder, and guarded by the feed's lock.
struct WardState {
  // Counts of changes, from 1. They stand apart from the slots because each subscriber scans them.
  struct Versions {
    uint32_t bed = 0;
    uint32_t reading = 0;
    bool operator==(const Versions&) const = default;
  };
  struct Slot {
    v1::Bed bed;  // Without its reading and alarms.
    v1::Reading reading;
    bool present = true;  // False once the bed has moved away. It keeps its slot.
  };

  std::vector<Slot> slots;
  std::vector<Versions> versions;
  std::unordered_map<std::string, size_t> slot_of;
  // By id, those that are not cleared.
  std::map<std::string, v1::Alarm> alarms;
};

// Whether a bed passes a filter of units. No units, and the empty id of a system alarm, always do.
bool InUnits(const std::vector<std::string>& units, const std::string& bed);

}  // namespace oxiward::feed

#endif  // OXIWARD_LIBS_FEED_WARD_STATE_H_
