#ifndef OXIWARD_SERVICES_PROCESSOR_STATION_STATION_SERVICE_H_
#define OXIWARD_SERVICES_PROCESSOR_STATION_STATION_SERVICE_H_

#include <memory>

#include "libs/access/security.h"
#include "libs/feed/feed.h"
#include "services/processor/beds/catalogue.h"
#include "services/processor/station/commands.h"
#include "services/processor/station/lookups.h"

namespace grpc {
class Service;
}

namespace oxiward::processor {

// What the Station service answers from. All of it must outlive the service.
struct StationParts {
  const access::Security& security;
  feed::Feed& feed;
  const Catalogue& catalogue;
  Commands& commands;
  Lookups& lookups;
};

// Checks who calls, and passes each call on. Subscriptions run on the callback threads, with the
// beds; whatever may wait runs on gRPC's synchronous threads, apart from them.
std::unique_ptr<grpc::Service> NewStationService(const StationParts& parts);

}  // namespace oxiward::processor

#endif  // OXIWARD_SERVICES_PROCESSOR_STATION_STATION_SERVICE_H_
