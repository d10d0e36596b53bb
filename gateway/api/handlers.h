#ifndef OXIWARD_GATEWAY_API_HANDLERS_H_
#define OXIWARD_GATEWAY_API_HANDLERS_H_

// What the routes do. openapi.yaml is the contract.

#include <string>

#include "gateway/api/route.h"

namespace oxiward::gateway::api {

// session.cc
Outcome GetSession(const Call& call);
Outcome LogIn(const Call& call);
Outcome LogOut(const Call& call);
// The bearer token, or else the session cookie, or else nothing.
std::string FindSecret(const http::Request& request);

// live.cc
Outcome OpenLiveStream(const Call& call);

// beds.cc
Outcome ListBeds(const Call& call);
Outcome GetBed(const Call& call);
Outcome UpdateSettings(const Call& call);
Outcome Admit(const Call& call);
Outcome Standby(const Call& call);
Outcome Discharge(const Call& call);
Outcome Acknowledge(const Call& call);
Outcome ListSensorModels(const Call& call);
Outcome PutSensorModels(const Call& call);

// history.cc
Outcome GetTrends(const Call& call);
Outcome GetSummary(const Call& call);
Outcome GetWaveform(const Call& call);
Outcome ListAlarms(const Call& call);
Outcome ListAudit(const Call& call);
Outcome ListSensors(const Call& call);
Outcome ListStays(const Call& call);

// csv.cc
Outcome ExportTrends(const Call& call);
Outcome ExportAlarms(const Call& call);

}  // namespace oxiward::gateway::api

#endif  // OXIWARD_GATEWAY_API_HANDLERS_H_
