#ifndef OXIWARD_SERVICES_PROCESSOR_STATION_LOOKUPS_H_
#define OXIWARD_SERVICES_PROCESSOR_STATION_LOOKUPS_H_

#include <functional>

#include <absl/status/statusor.h>

#include "libs/access/identity.h"
#include "oxiward/v1/station.pb.h"
#include "services/processor/beds/ward.h"
#include "services/processor/store/history.h"

namespace oxiward::processor {

// Station's history calls, for a caller who has been authorised for the bed. Whatever is asked for,
// only one stay's data is given. Thread-safe.
class Lookups {
 public:
  template <typename Response>
  using Send = std::function<absl::Status(const Response&)>;

  Lookups(const Surroundings& around, const Ward& ward, History& history)
      : around_(around), ward_(ward), history_(history) {}

  absl::Status GetTrends(const v1::GetTrendsRequest& request,
                         const Send<v1::GetTrendsResponse>& send);
  absl::StatusOr<v1::Summary> GetSummary(const v1::Period& period);
  absl::Status GetWaveform(const v1::Period& period, const Send<v1::Waveform>& send);
  absl::StatusOr<v1::ListAlarmsResponse> ListAlarms(const v1::ListAlarmsRequest& request);
  absl::StatusOr<v1::ListAuditResponse> ListAudit(const v1::ListAuditRequest& request);
  absl::StatusOr<v1::ListSensorsResponse> ListSensors(const v1::Period& period);

  // These span beds, and leave out those that `who` may not see.
  absl::StatusOr<v1::ReadAlarmLogResponse> ReadAlarmLog(const v1::ReadAlarmLogRequest& request,
                                                        const access::Identity& who);
  absl::StatusOr<v1::ListStaysResponse> ListStays(const v1::ListStaysRequest& request,
                                                  const access::Identity& who);

 private:
  struct Resolved {
    Span span;
    v1::Period period;
  };

  absl::StatusOr<Resolved> Resolve(const v1::Period& period);
  // As Resolve, but a period with no bed is the whole system's.
  absl::StatusOr<Resolved> ResolveForLog(const v1::Period& period);
  // Visits each stored second of the span, and calls `after_each_chunk` between.
  template <typename Visit, typename AfterChunk>
  absl::Status ReadSeconds(const Span& span, Visit visit, AfterChunk after_each_chunk);

  const Surroundings& around_;
  const Ward& ward_;
  History& history_;
};

}  // namespace oxiward::processor

#endif  // OXIWARD_SERVICES_PROCESSOR_STATION_LOOKUPS_H_
