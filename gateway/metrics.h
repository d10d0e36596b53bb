#ifndef OXIWARD_GATEWAY_METRICS_H_
#define OXIWARD_GATEWAY_METRICS_H_

#include <functional>
#include <memory>

#include <absl/time/time.h>
#include <prometheus/collectable.h>

#include "gateway/api/site.h"
#include "gateway/http/server.h"
#include "gateway/ward/ward.h"
#include "libs/access/security.h"

namespace oxiward::gateway {

// Reads the counts of the gateway's parts at each scrape. They must outlive the result.
std::shared_ptr<prometheus::Collectable> NewMetrics(Ward& ward, const Site& site,
                                                    const http::Server& server,
                                                    const access::Security& security);

}  // namespace oxiward::gateway

#endif  // OXIWARD_GATEWAY_METRICS_H_
