#ifndef OXIWARD_SERVICES_PROCESSOR_STATION_COMMANDS_H_
#define OXIWARD_SERVICES_PROCESSOR_STATION_COMMANDS_H_

#include <string>

#include <absl/status/statusor.h>

#include "libs/access/identity.h"
#include "oxiward/v1/station.pb.h"
#include "services/processor/beds/catalogue.h"
#include "services/processor/beds/system_faults.h"
#include "services/processor/beds/ward.h"

namespace oxiward::processor {

// Station's calls that change something, for a caller who has been authorised for the request's
// bed. Each takes effect at once, and then gives the journal a moment to reach the disk before it
// answers. Thread-safe.
class Commands {
 public:
  using Who = access::Identity;

  Commands(const Surroundings& around, Ward& ward, Catalogue& catalogue, SystemFaults& faults)
      : around_(around), ward_(ward), catalogue_(catalogue), faults_(faults) {}

  // Authorises for the alarm's bed itself.
  absl::StatusOr<v1::Alarm> Acknowledge(const v1::AcknowledgeRequest& request, const Who& who);
  absl::StatusOr<v1::Bed> UpdateSettings(const v1::UpdateSettingsRequest& request, const Who& who);
  absl::StatusOr<v1::Bed> Admit(const v1::AdmitRequest& request, const Who& who);
  absl::StatusOr<v1::Bed> Standby(const v1::StandbyRequest& request, const Who& who);
  absl::StatusOr<v1::Bed> Discharge(const v1::DischargeRequest& request, const Who& who);
  absl::StatusOr<v1::ReportFaultResponse> ReportFault(const v1::ReportFaultRequest& request);
  absl::StatusOr<v1::PutSensorModelsResponse> PutSensorModels(const v1::SensorCatalogue& request,
                                                              const Who& who);

 private:
  absl::StatusOr<v1::Bed> Answer(const std::string& bed, const absl::Status& outcome);

  const Surroundings& around_;
  Ward& ward_;
  Catalogue& catalogue_;
  SystemFaults& faults_;
};

}  // namespace oxiward::processor

#endif  // OXIWARD_SERVICES_PROCESSOR_STATION_COMMANDS_H_
