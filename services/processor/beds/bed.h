#ifndef OXIWARD_SERVICES_PROCESSOR_BEDS_BED_H_
#define OXIWARD_SERVICES_PROCESSOR_BEDS_BED_H_

#include <atomic>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include <absl/status/statusor.h>
#include <absl/synchronization/mutex.h>

#include "libs/alarms/monitor.h"
#include "oxiward/v1/ingest.pb.h"
#include "services/processor/beds/audit.h"
#include "services/processor/beds/surroundings.h"
#include "services/processor/store/stored.pb.h"

namespace oxiward::processor {

// One bed of this processor: its stay, its settings, its alarms, and which edge may feed it.
// Whatever changes is published to the feed and then appended to the journal. Thread-safe.
//
// bed.cc has the signal's way through it, bed_care.cc what people do, and bed_handover.cc how it
// moves between processors.
class Bed {
 public:
  // The right to feed the bed, which lasts until a newer call takes it.
  struct Lease {
    int64_t claim = 0;
    std::string edge_id;
    absl::Time origin;
  };

  // Takes up a state that this or another processor stored, or that only names a new bed.
  Bed(stored::BedState state, const Surroundings& around);

  // For the live edge. Those that return a status fail once the lease is lost, and say why.
  absl::StatusOr<Lease> Connect(const v1::Hello& hello);
  absl::Status Check(const Lease& lease) const;
  void Disconnect(const Lease& lease);
  void SetSensor(const Lease& lease, const v1::SensorRecord& record);
  // The edge's record is missing or was refused.
  void OnBadSensor(const Lease& lease);
  // The readings, if any, and the pleth wave that a block gave. It was read at `received`.
  absl::Status OnBlock(const Lease& lease, std::span<const oximetry::Reading> readings,
                       std::span<const float> pleth, alarms::Moment received);
  // Readings of a warm-up, so that a fall that began while the link was down alarms on time.
  void OnWarmUp(const Lease& lease, std::span<const oximetry::Reading> readings);
  // Backlog has reached this second, in Unix time.
  void OnBacklog(int64_t second);

  // All but the sensor.
  v1::Orders orders() const;
  // Changes when the orders do. It takes no lock.
  uint32_t orders_version() const { return orders_version_; }

  // Call every second. Returns true if the bed's signal is about to count as lost, and it should be
  // called more often until then.
  bool Tick();

  absl::StatusOr<v1::Alarm> Acknowledge(const std::string& alarm_id, const std::string& actor);
  absl::Status UpdateSettings(const v1::Settings& change, const std::string& actor);
  absl::Status Admit(const v1::Patient& patient, v1::Profile profile, const std::string& actor);
  absl::Status Standby(absl::Duration duration, const std::string& actor);
  absl::Status Discharge(const std::string& actor);

  // Takes in the database's row for the bed. Returns false if the bed is now another processor's;
  // it has then left the feed, and refuses all else.
  bool Reconcile(const stored::BedState& row);

  stored::BedState state() const;

 private:
  absl::Status CheckLocked(const Lease& lease) const ABSL_SHARED_LOCKS_REQUIRED(mutex_);
  absl::Status CheckHere() const ABSL_SHARED_LOCKS_REQUIRED(mutex_);
  absl::Time Present() const ABSL_SHARED_LOCKS_REQUIRED(mutex_);
  void SetConnected(bool connected) ABSL_EXCLUSIVE_LOCKS_REQUIRED(mutex_);
  void Prime(const oximetry::Reading& reading) ABSL_EXCLUSIVE_LOCKS_REQUIRED(mutex_);
  void Judge(const oximetry::Reading& reading, absl::Time origin, alarms::Moment now)
      ABSL_EXCLUSIVE_LOCKS_REQUIRED(mutex_);
  // Publishes `events_` as having happened at `time`, or at present.
  void AnnounceEvents(std::optional<absl::Time> time = {}) ABSL_EXCLUSIVE_LOCKS_REQUIRED(mutex_);
  // Ends an operation: publishes and journals whatever it changed.
  void Settle() ABSL_EXCLUSIVE_LOCKS_REQUIRED(mutex_);
  void PublishBed() ABSL_EXCLUSIVE_LOCKS_REQUIRED(mutex_);

  void SetSettings(const alarms::Settings& settings, const std::string& actor)
      ABSL_EXCLUSIVE_LOCKS_REQUIRED(mutex_);
  void StartStay(const v1::Patient* patient) ABSL_EXCLUSIVE_LOCKS_REQUIRED(mutex_);
  void Record(const Deed& deed, const std::string& actor) ABSL_EXCLUSIVE_LOCKS_REQUIRED(mutex_);
  void NoteCareEdited() ABSL_EXCLUSIVE_LOCKS_REQUIRED(mutex_);

  void Restore() ABSL_EXCLUSIVE_LOCKS_REQUIRED(mutex_);
  void TakeCare(const stored::Care& care) ABSL_EXCLUSIVE_LOCKS_REQUIRED(mutex_);
  void TakeAlarms(const google::protobuf::RepeatedPtrField<v1::Alarm>& theirs)
      ABSL_EXCLUSIVE_LOCKS_REQUIRED(mutex_);
  void Retire(v1::Alarm record) ABSL_EXCLUSIVE_LOCKS_REQUIRED(mutex_);
  void Yield(const stored::Watch& their_watch, const stored::Care& their_care)
      ABSL_EXCLUSIVE_LOCKS_REQUIRED(mutex_);

  const Surroundings& around_;
  const std::string id_;
  std::atomic<uint32_t> orders_version_ = 1;

  mutable absl::Mutex mutex_;
  stored::BedState state_ ABSL_GUARDED_BY(mutex_);
  alarms::Monitor monitor_ ABSL_GUARDED_BY(mutex_);
  bool moved_ ABSL_GUARDED_BY(mutex_) = false;

  // The claim of the lease that holds, or 0. The stored claim may grow past it.
  int64_t lease_claim_ ABSL_GUARDED_BY(mutex_) = 0;
  alarms::Moment heard_at_ ABSL_GUARDED_BY(mutex_);
  alarms::Moment conflict_until_ ABSL_GUARDED_BY(mutex_) = -absl::InfiniteDuration();
  // Of the present stream, so that seconds which are sent again do not count twice: the latest that
  // any processor is known to have judged, and the latest that `monitor_` has had.
  int64_t judged_second_ ABSL_GUARDED_BY(mutex_) = 0;
  int64_t counted_second_ ABSL_GUARDED_BY(mutex_) = 0;
  int64_t saved_second_ ABSL_GUARDED_BY(mutex_) = 0;
  bool shows_reading_ ABSL_GUARDED_BY(mutex_) = false;
  alarms::Monitoring published_monitoring_ ABSL_GUARDED_BY(mutex_) = alarms::Monitoring::kIdle;

  // What the operation under way has yet to settle.
  std::vector<alarms::Alarm> events_ ABSL_GUARDED_BY(mutex_);
  std::vector<stored::Change> changes_ ABSL_GUARDED_BY(mutex_);
  bool bed_changed_ ABSL_GUARDED_BY(mutex_) = false;
  bool needs_saving_ ABSL_GUARDED_BY(mutex_) = false;
};

}  // namespace oxiward::processor

#endif  // OXIWARD_SERVICES_PROCESSOR_BEDS_BED_H_
