#include <absl/strings/str_join.h>
#include <absl/strings/str_replace.h>

#include "gateway/api/exchange.h"
#include "gateway/api/handlers.h"
#include "gateway/ward/sources.h"
#include "libs/runtime/status.h"
#include "libs/runtime/text.h"
#include "libs/wire/names.h"
#include "libs/wire/time.h"

namespace oxiward::gateway::api {
namespace {

using runtime::CsvCell;

// 96 h of single seconds fit.
constexpr int kMaxCsvRows = 400'000;
constexpr uint32_t kMostAlarms = 10'000;

std::string NumberCell(bool present, float value) { return present ? FormatFloat(value) : ""; }

std::string TimeCell(bool present, const google::protobuf::Timestamp& time) {
  return present ? FormatUtc(wire::FromProto(time)) : "";
}

void AddRow(std::string& csv, std::initializer_list<std::string> cells) {
  absl::StrAppend(&csv, absl::StrJoin(cells, ","), "\r\n");
}

// The byte order mark is how Excel knows UTF-8. A bed's id is safe in a header.
http::Response StartCsv(const Call& call, const std::string& what, const std::string& columns) {
  const std::string file = absl::StrReplaceAll(BedOf(call), {{"/", "-"}}) + "-" + what + ".csv";
  return {.headers = {{"Content-Type", "text/csv; charset=utf-8"},
                      {"Content-Disposition", "attachment; filename=\"" + file + "\""}},
          .body = "\xEF\xBB\xBF" + columns + "\r\n"};
}

// What every row of a trend repeats.
struct TrendLabels {
  // The cells for the bed and the patient.
  std::string who;
  v1::ListSensorsResponse sensors;
};

absl::StatusOr<TrendLabels> FindLabels(const Desk& desk, const v1::Period& resolved) {
  v1::ListStaysRequest request;
  request.set_bed(resolved.bed());
  request.set_stay_id(resolved.stay_id());
  ASSIGN_OR_RETURN(const v1::ListStaysResponse found, desk.ListStays(request));
  const v1::Patient patient = found.stays().empty() ? v1::Patient() : found.stays(0).patient();
  ASSIGN_OR_RETURN(v1::ListSensorsResponse sensors, desk.ListSensors(resolved));
  return TrendLabels{absl::StrCat(CsvCell(resolved.bed()), ",", CsvCell(patient.id()), ",",
                                  CsvCell(patient.name())),
                     std::move(sensors)};
}

}  // namespace

Outcome ExportTrends(const Call& call) {
  v1::GetTrendsRequest request;
  RETURN_IF_ERROR(ReadQuery(call, request, request.mutable_period()));
  v1::Period period;
  std::vector<v1::Reading> readings;
  RETURN_IF_ERROR(call.desk.GetTrends(request, [&](const v1::GetTrendsResponse& part) {
    if (part.has_period()) period = part.period();
    for (const v1::TrendPoint& point : part.points()) readings.push_back(point.reading());
    if (readings.size() <= kMaxCsvRows) return absl::OkStatus();
    return absl::InvalidArgumentError(absl::StrCat(
        "that is over ", kMaxCsvRows, " rows; ask for a shorter period or a longer step_s"));
  }));
  http::Response csv = StartCsv(
      call, "trends",
      "time,bed,patient_id,patient_name,spo2,pulse_rate,perfusion_index,status,reason,source");
  if (readings.empty()) return csv;
  ASSIGN_OR_RETURN(const TrendLabels labels, FindLabels(call.desk, period));
  for (const v1::Reading& reading : readings) {
    AddRow(csv.body, {TimeCell(true, reading.time()), labels.who,
                      NumberCell(reading.has_spo2(), reading.spo2()),
                      NumberCell(reading.has_pulse_rate(), reading.pulse_rate()),
                      NumberCell(reading.has_perfusion_index(), reading.perfusion_index()),
                      wire::Spell(reading.status()), wire::Spell(reading.reason()),
                      wire::Spell(SourceAt(labels.sensors, wire::FromProto(reading.time())))});
  }
  return csv;
}

Outcome ExportAlarms(const Call& call) {
  v1::ListAlarmsRequest request;
  request.set_limit(kMostAlarms);
  RETURN_IF_ERROR(ReadQuery(call, request, request.mutable_period()));
  ASSIGN_OR_RETURN(const v1::ListAlarmsResponse found, call.desk.ListAlarms(request));
  http::Response csv = StartCsv(
      call, "alarms",
      "onset,time,bed,kind,state,priority,value,limit,message,acknowledged_by,acknowledged_at,"
      "source,from_backlog");
  if (found.alarms().empty()) return csv;
  // The whole stay, since an alarm's onset may be before the period.
  v1::Period stay;
  stay.set_bed(request.period().bed());
  stay.set_stay_id(request.period().stay_id());
  ASSIGN_OR_RETURN(const v1::ListSensorsResponse sensors, call.desk.ListSensors(stay));
  for (const v1::Alarm& alarm : found.alarms()) {
    AddRow(csv.body, {TimeCell(true, alarm.onset()), TimeCell(true, alarm.time()),
                      CsvCell(alarm.bed()), wire::Spell(alarm.kind()), wire::Spell(alarm.state()),
                      wire::Spell(alarm.priority()), NumberCell(alarm.has_value(), alarm.value()),
                      NumberCell(alarm.has_limit(), alarm.limit()), CsvCell(alarm.message()),
                      CsvCell(alarm.acknowledged_by()),
                      TimeCell(alarm.has_acknowledged_at(), alarm.acknowledged_at()),
                      wire::Spell(SourceAt(sensors, wire::FromProto(alarm.onset()))),
                      alarm.from_backlog() ? "true" : "false"});
  }
  return csv;
}

}  // namespace oxiward::gateway::api
