#ifndef OXIWARD_SERVICES_PROCESSOR_BEDS_TENANCY_H_
#define OXIWARD_SERVICES_PROCESSOR_BEDS_TENANCY_H_

#include <cstdint>
#include <string>

#include <absl/status/status.h>
#include <absl/time/time.h>

#include "oxiward/v1/ingest.pb.h"
#include "services/processor/store/stored.pb.h"

// Which edge has a bed, and which of the bed's seconds are whose.
namespace oxiward::processor {

enum class Arrival {
  kWelcome,
  // Another edge is streaming, and loses the bed to this newer one.
  kDisplaces,
  // This edge was displaced, and its rival still streams. Letting it back would make the two take
  // turns, and mix two patients.
  kStillDisplaced,
};

Arrival JudgeArrival(const stored::Watch& watch, const std::string& edge_id);

absl::Status TwoEdgesError(const std::string& bed);

// The label of sample 0 for a stream: the one that it was given before, or else a whole second
// that keeps the bed's trend in order even if the clock has been set back or a replay has run
// ahead.
absl::Time OriginFor(const v1::Hello& hello, const stored::BedState& bed, absl::Time now);

// Whether the call goes on with the stream that the bed last had.
bool Resumes(const v1::Hello& hello, const stored::Watch& watch);

// Makes the edge the bed's live one, with a claim greater than any before.
void Seat(const v1::Hello& hello, Arrival arrival, absl::Time now, stored::Watch& watch);

// Notes that the bed's live edge has given the reading for `second`, in Unix time.
void NoteLiveSecond(int64_t second, stored::Watch& watch);

// Notes how far that second is behind the clock, as it is when a clock that was slow has been set
// right under a running stream. Returns whether that has changed.
bool NoteLag(int64_t second, absl::Time now, stored::Watch& watch);

// The latest second that the bed's present edge has given live, or 0.
int64_t LastLiveSecond(const stored::Watch& watch);

// Whether some edge other than this one was the bed's live one at `second`.
bool HeldByAnother(const stored::Watch& watch, const std::string& edge_id, int64_t second);

// The present by the bed's labels: now, unless they are ahead of the clock or far behind it.
absl::Time PresentOf(const stored::BedState& bed, absl::Time now);

// Keeps the newest `most` of a list that grows at its end.
template <typename List>
void KeepLatest(int most, List& list) {
  if (list.size() > most) list.DeleteSubrange(0, list.size() - most);
}

}  // namespace oxiward::processor

#endif  // OXIWARD_SERVICES_PROCESSOR_BEDS_TENANCY_H_
