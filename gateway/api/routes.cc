#include <array>

#include "gateway/api/handlers.h"
#include "gateway/api/route.h"
#include "gateway/fhir/handlers.h"

namespace oxiward::gateway {

std::span<const Route> Routes() {
  // clang-format off
  static constexpr auto kRoutes = std::to_array<Route>({
    {"GET",    "/api/v1/session",                      Lane::kAtOnce,      api::GetSession},
    {"POST",   "/api/v1/session",                      Lane::kLogin,       api::LogIn, true},
    {"DELETE", "/api/v1/session",                      Lane::kCommand,     api::LogOut},
    {"GET",    "/api/v1/live",                         Lane::kAtOnce,      api::OpenLiveStream},
    {"GET",    "/api/v1/beds",                         Lane::kWard,        api::ListBeds},
    {"GET",    "/api/v1/beds/{unit}/{bed}",            Lane::kWard,        api::GetBed},
    {"PATCH",  "/api/v1/beds/{unit}/{bed}/settings",   Lane::kCommand,     api::UpdateSettings},
    {"POST",   "/api/v1/beds/{unit}/{bed}/admit",      Lane::kCommand,     api::Admit},
    {"POST",   "/api/v1/beds/{unit}/{bed}/standby",    Lane::kCommand,     api::Standby},
    {"POST",   "/api/v1/beds/{unit}/{bed}/discharge",  Lane::kCommand,     api::Discharge},
    {"POST",   "/api/v1/alarms/{id}/acknowledge",      Lane::kAcknowledge, api::Acknowledge},
    {"GET",    "/api/v1/beds/{unit}/{bed}/trends",     Lane::kHistory,     api::GetTrends},
    {"GET",    "/api/v1/beds/{unit}/{bed}/trends.csv", Lane::kHistory,     api::ExportTrends},
    {"GET",    "/api/v1/beds/{unit}/{bed}/summary",    Lane::kHistory,     api::GetSummary},
    {"GET",    "/api/v1/beds/{unit}/{bed}/waveform",   Lane::kHistory,     api::GetWaveform},
    {"GET",    "/api/v1/beds/{unit}/{bed}/alarms",     Lane::kHistory,     api::ListAlarms},
    {"GET",    "/api/v1/beds/{unit}/{bed}/alarms.csv", Lane::kHistory,     api::ExportAlarms},
    {"GET",    "/api/v1/beds/{unit}/{bed}/audit",      Lane::kHistory,     api::ListAudit},
    {"GET",    "/api/v1/beds/{unit}/{bed}/sensors",    Lane::kHistory,     api::ListSensors},
    {"GET",    "/api/v1/beds/{unit}/{bed}/stays",      Lane::kHistory,     api::ListStays},
    {"GET",    "/api/v1/system/alarms",                Lane::kHistory,     api::ListAlarms},
    {"GET",    "/api/v1/system/audit",                 Lane::kHistory,     api::ListAudit},
    {"GET",    "/api/v1/sensor-models",                Lane::kHistory,     api::ListSensorModels},
    {"POST",   "/api/v1/sensor-models",                Lane::kHistory,     api::PutSensorModels},
    {"GET",    "/fhir/metadata",                       Lane::kAtOnce,      fhir::GetMetadata},
    {"GET",    "/fhir/Patient",                        Lane::kHistory,     fhir::SearchPatients},
    {"GET",    "/fhir/Patient/{id}",                   Lane::kHistory,     fhir::ReadPatient},
    {"GET",    "/fhir/Observation",                    Lane::kHistory,     fhir::SearchObservations},
    {"GET",    "/fhir/Observation/{id}",               Lane::kHistory,     fhir::ReadObservation},
  });
  // clang-format on
  return kRoutes;
}

}  // namespace oxiward::gateway
