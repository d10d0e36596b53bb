#ifndef OXIWARD_SERVICES_PROCESSOR_STORE_HISTORY_H_
#define OXIWARD_SERVICES_PROCESSOR_STORE_HISTORY_H_

#include <array>
#include <condition_variable>
#include <functional>
#include <memory>
#include <mutex>
#include <span>
#include <string>
#include <vector>

#include <absl/status/statusor.h>
#include <absl/time/time.h>

#include "oxiward/v1/station.pb.h"
#include "services/processor/store/database.h"
#include "services/processor/store/trend_chunk.h"

namespace oxiward::processor {

// One bed's time, from `start` up to and not including `end`. Either may be infinite.
struct Span {
  std::string bed;
  absl::Time start = absl::InfinitePast();
  absl::Time end = absl::InfiniteFuture();
};

// Reads the past from PostgreSQL, over a few connections of its own. No connection is held while a
// visitor runs, and a visitor's error ends the read. Thread-safe.
class History {
 public:
  static constexpr int kConnections = 4;
  static constexpr int kMaxWaiting = 64;

  // While `database_health` is an error, reads fail at once with it.
  History(const std::string& url, std::function<absl::Status()> database_health);

  // In order, some thousands at a time. The first and last may reach outside the span.
  absl::Status ReadTrend(const Span& span,
                         const std::function<absl::Status(std::span<const TrendChunk>)>& visit);
  // In order, cut to the span, and with no sample twice.
  absl::Status ReadWaveform(const Span& span,
                            const std::function<absl::Status(const v1::Waveform&)>& visit);

  // Those that began before the span's end, and are not known to have cleared before its start.
  absl::StatusOr<v1::ListAlarmsResponse> ListAlarms(const Span& span, int limit);
  absl::StatusOr<v1::ReadAlarmLogResponse> ReadAlarmLog(const v1::ReadAlarmLogRequest& request);
  absl::StatusOr<v1::ListAuditResponse> ListAudit(const Span& span, int limit);
  absl::StatusOr<v1::ListStaysResponse> ListStays(const v1::ListStaysRequest& request);
  absl::StatusOr<v1::ListSensorsResponse> ListSensors(const Span& span);

  // Fails the reads that are under way, and all later ones.
  void Abandon();

 private:
  absl::Status Query(const std::string& sql, std::initializer_list<Parameter> parameters,
                     const Transaction::OnRow& on_row);

  const std::function<absl::Status()> database_health_;
  std::array<std::unique_ptr<Database>, kConnections> connections_;

  std::mutex mutex_;  // Guards the three below.
  std::condition_variable returned_;
  std::vector<Database*> idle_;
  int waiting_ = 0;
};

}  // namespace oxiward::processor

#endif  // OXIWARD_SERVICES_PROCESSOR_STORE_HISTORY_H_
