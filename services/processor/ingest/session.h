#ifndef OXIWARD_SERVICES_PROCESSOR_INGEST_SESSION_H_
#define OXIWARD_SERVICES_PROCESSOR_INGEST_SESSION_H_

#include <cstdint>
#include <memory>
#include <optional>

#include <absl/status/statusor.h>

#include "oxiward/v1/ingest.pb.h"
#include "services/processor/beds/catalogue.h"
#include "services/processor/beds/system_faults.h"
#include "services/processor/beds/ward.h"
#include "services/processor/ingest/analyzer.h"
#include "services/processor/ingest/backlog_alarms.h"
#include "services/processor/ingest/batcher.h"
#include "services/processor/ingest/pace.h"

namespace oxiward::processor {

// What every edge's call works on. All of it must outlive the calls.
struct IngestTargets {
  const Surroundings& around;
  Ward& ward;
  Catalogue& catalogue;
  SystemFaults& faults;
  BatchSink& store;
};

// One call of ingest.proto from its Hello on, with no gRPC in it. Not thread-safe.
class Session {
 public:
  // A live Hello takes its bed.
  static absl::StatusOr<std::unique_ptr<Session>> Open(const v1::Hello& hello,
                                                       const IngestTargets& targets);
  ~Session() { Close(); }

  // An error ends the call.
  absl::Status Handle(const v1::IngestRequest& request);
  // Whether the call still has its bed.
  absl::Status Check() const;
  // Nothing more will come: stores the rest, and lets go of the bed. Harmless to repeat.
  void Close();

  // Whether the edge has yet to hear its welcome or its latest orders.
  bool has_orders() const { return live() && orders_version_ != bed_->orders_version(); }
  // Adds what the edge has yet to hear, and returns whether there was any.
  bool AddNews(v1::IngestResponse& response);
  // Whether the edge has heard all that it will about its blocks.
  bool settled() { return batcher_.receipts().settled(); }

  const v1::Hello& hello() const { return hello_; }
  bool live() const { return hello_.purpose() == v1::Hello::LIVE; }
  // Such a call is held to real time. Any other may go as fast as it is read.
  bool real_time() const { return live() && hello_.source() == v1::SOURCE_SENSOR; }

 private:
  Session(v1::Hello hello, std::shared_ptr<Bed> bed, Bed::Lease lease,
          const IngestTargets& targets);

  absl::Status OnRecord(const v1::SensorRecord& record);
  absl::Status PrepareSensor(bool swapped);
  absl::Status RefuseSensor(const absl::Status& why);
  absl::Status FollowChanges();
  absl::Status OnBlock(const v1::Block& block);
  absl::Status CheckTime(const v1::Block& block, alarms::Moment now);
  void StoreBlock(const v1::Block& block, Analyzer::Place place,
                  std::span<const oximetry::Reading> readings);
  void StoreBacklogAlarms(std::span<const oximetry::Reading> readings, bool warm_up);
  // Whether backlog's second may be stored: it may not if another edge had the bed then.
  bool Owns(int64_t second) const;

  const v1::Hello hello_;
  const IngestTargets& targets_;
  // For backlog, null if another processor has the bed; its lease then holds only the origin.
  const std::shared_ptr<Bed> bed_;
  const Bed::Lease lease_;
  const alarms::Moment opened_at_;
  absl::Time latest_label_;

  std::optional<v1::SensorRecord> sent_record_;
  int records_taken_ = 0;
  uint32_t catalogue_version_ = 0;
  uint32_t options_version_ = 0;
  uint32_t orders_version_ = 0;
  bool welcomed_ = false;
  bool closed_ = false;

  Pace pace_;
  Analyzer analyzer_;
  Batcher batcher_;
  // For backlog alone.
  stored::Watch tenures_;
  std::unique_ptr<BacklogAlarms> backlog_alarms_;
};

}  // namespace oxiward::processor

#endif  // OXIWARD_SERVICES_PROCESSOR_INGEST_SESSION_H_
