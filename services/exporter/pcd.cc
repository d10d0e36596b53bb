#include "services/exporter/pcd.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include <absl/strings/str_cat.h>
#include <absl/strings/str_replace.h>

#include "libs/runtime/random.h"
#include "libs/wire/time.h"
#include "services/exporter/hl7.h"

namespace oxiward::exporter {
namespace {

struct Metric {
  const char* code;
  const char* unit;
  const char* place;  // MDS.VMD.channel.metric
};

constexpr char kPercent[] = "262688^MDC_DIM_PERCENT^MDC";
constexpr Metric kSpo2 = {"150456^MDC_PULS_OXIM_SAT_O2^MDC", kPercent, "1.1.1.1"};
constexpr Metric kPulse = {"149530^MDC_PULS_OXIM_PULS_RATE^MDC", "264864^MDC_DIM_BEAT_PER_MIN^MDC",
                           "1.1.1.2"};
constexpr Metric kPerfusion = {"150488^MDC_BLD_PERF_INDEX^MDC", kPercent, "1.1.1.3"};
constexpr char kWholeDevice[] = "1.0.0.0";

constexpr char kAnyAlarm[] = "196616^MDC_EVT_ALARM^MDC";
constexpr char kOverLimit[] = "196650^MDC_EVT_HI_GT_LIM^MDC";
constexpr char kUnderLimit[] = "196672^MDC_EVT_LO_LT_LIM^MDC";
constexpr char kSensorProblem[] = "196920^MDC_EVT_SENSOR_PROB^MDC";
constexpr char kCommunicationLost[] = "196748^MDC_EVT_COMM_LOST^MDC";

struct Coding {
  v1::AlarmKind kind = v1::ALARM_KIND_UNSPECIFIED;
  const char* event = kAnyAlarm;
  const Metric* metric = nullptr;
  // Which side of its limit the metric is on. Null if the alarm's value is not the metric's.
  const char* side = nullptr;
};

constexpr auto kCodings = std::to_array<Coding>({
    {v1::ALARM_KIND_DESATURATION, "199854^MDC_EVT_DESAT^MDC", &kSpo2, "L"},
    {v1::ALARM_KIND_PULSE_LOST, kAnyAlarm, &kPulse},
    {v1::ALARM_KIND_SPO2_LOW, kUnderLimit, &kSpo2, "L"},
    {v1::ALARM_KIND_SPO2_HIGH, kOverLimit, &kSpo2, "H"},
    {v1::ALARM_KIND_PULSE_LOW, kUnderLimit, &kPulse, "L"},
    {v1::ALARM_KIND_PULSE_HIGH, kOverLimit, &kPulse, "H"},
    {v1::ALARM_KIND_REPEATED_DIPS, kAnyAlarm, &kSpo2},
    {v1::ALARM_KIND_PROBE_OFF, kSensorProblem},
    {v1::ALARM_KIND_POOR_SIGNAL, kSensorProblem},
    {v1::ALARM_KIND_SENSOR_FAULT, kSensorProblem},
    {v1::ALARM_KIND_BED_OFFLINE, kCommunicationLost},
    {v1::ALARM_KIND_SYSTEM_FAULT, kCommunicationLost},
});

// A kind from a later release goes out as a plain alarm, with its text.
Coding CodingOf(v1::AlarmKind kind) {
  const auto* found = std::find_if(kCodings.begin(), kCodings.end(),
                                   [kind](const Coding& coding) { return coding.kind == kind; });
  return found == kCodings.end() ? Coding() : *found;
}

std::string Heading(const Addressing& addressing, const Subject& subject, const char* type,
                    const std::string& profile, const std::string& control_id, absl::Time now) {
  Segment msh("MSH");
  msh.Set(2, "^~\\&").Set(3, addressing.sending_application).Set(4, addressing.sending_facility);
  msh.Set(5, addressing.receiving_application).Set(6, addressing.receiving_facility);
  msh.Set(7, Hl7Time(now)).Set(9, type).Set(10, control_id).Set(11, subject.simulated ? "T" : "P");
  msh.Set(12, "2.6").Set(15, "AL").Set(16, "NE").Set(18, "UNICODE UTF-8").Set(21, profile);

  Segment pid("PID");
  pid.Set(1, "1").Set(5, subject.simulated ? "SIMULATED" : Escape(subject.patient.name()));
  if (!subject.simulated && !subject.patient.id().empty()) {
    // As a component of PID-3, the authority's own parts go down a level.
    const std::string authority = absl::StrReplaceAll(addressing.patient_authority, {{"^", "&"}});
    pid.Set(3, absl::StrCat(Escape(subject.patient.id()), "^^^", authority, "^PI"));
  }

  Segment pv1("PV1");
  pv1.Set(1, "1").Set(2, subject.bed.empty() ? "N" : "I");
  if (const size_t slash = subject.bed.find('/'); slash != std::string::npos) {
    // A receiver that finds its patients by their beds must not find one for made-up data.
    pv1.Set(
        3, absl::StrCat(subject.simulated ? "SIMULATED-" : "", Escape(subject.bed.substr(0, slash)),
                        "^^", Escape(subject.bed.substr(slash + 1))));
  }
  return msh.Text() + pid.Text() + pv1.Text();
}

Segment Request(const Addressing& addressing, const std::string& control_id, const char* service,
                const std::string& time) {
  Segment obr("OBR");
  obr.Set(1, "1").Set(3, absl::StrCat(control_id, "^", addressing.sending_application));
  return obr.Set(4, service).Set(7, time);
}

Segment Observation(int number, const char* type, const char* code, const std::string& place,
                    const std::string& value, const std::string& time) {
  Segment obx("OBX");
  obx.Set(1, absl::StrCat(number)).Set(2, type).Set(3, code).Set(4, place).Set(5, value);
  return obx.Set(11, "R").Set(14, time);
}

Segment Measurement(int number, const Metric& metric, const std::string& place, bool available,
                    float value, const std::string& time) {
  Segment obx = Observation(number, "NM", metric.code, place, absl::StrCat(value), time);
  if (!available || !std::isfinite(value)) obx.Set(5, "").Set(8, "NAV").Set(11, "X");
  return obx.Set(6, metric.unit);
}

std::string AlarmControlId(const v1::Alarm& alarm, uint32_t revision) {
  return absl::StrCat(Escape(alarm.id()), ".", revision);
}

const char* PhaseOf(const v1::Alarm& event, const v1::Alarm* previous) {
  if (event.from_backlog() || event.state() == v1::ALARM_STATE_LATCHED) return "end";
  const bool was_latched = previous != nullptr && previous->state() == v1::ALARM_STATE_LATCHED;
  if (event.state() == v1::ALARM_STATE_CLEARED) return was_latched ? "reset" : "end";
  if (previous == nullptr || was_latched) return "start";
  if (event.priority() > previous->priority()) return "escalate";
  return event.state() == v1::ALARM_STATE_RAISED ? "continue" : "update";
}

const char* ActivityOf(const v1::Alarm& event) {
  if (event.from_backlog() || event.state() == v1::ALARM_STATE_CLEARED) return "inactive";
  return event.state() == v1::ALARM_STATE_LATCHED ? "latched" : "active";
}

const char* PriorityOf(const v1::Alarm& event) {
  if (event.priority() == v1::ALARM_PRIORITY_LOW) return "PL";
  return event.priority() == v1::ALARM_PRIORITY_MEDIUM ? "PM" : "PH";
}

// The first two OBX of an alarm: what happened, and to what.
std::string EventAndSource(const Subject& subject, const v1::Alarm& event, const Coding& coding,
                           const std::string& place, const std::string& time) {
  const std::string text = Escape(
      absl::StrCat(subject.simulated ? "SIMULATED: " : "",
                   event.from_backlog() ? "Past alarm, found afterwards: " : "", event.message()));
  // A coded value has its original text in component 9.
  const Segment what = event.technical()
                           ? Observation(1, "CWE", kAnyAlarm, place + ".1",
                                         absl::StrCat(coding.event, "^^^^^^", text), time)
                           : Observation(1, "ST", coding.event, place + ".1", text, time);
  if (coding.metric == nullptr) {
    return what.Text() + Observation(2, "ST", "68480^MDC_ATTR_ALERT_SOURCE^MDC", place + ".2",
                                     subject.bed.empty() ? "system" : "oximeter", time)
                             .Text();
  }
  const bool measured = coding.side != nullptr && event.has_value() && event.has_limit();
  Segment source = Measurement(2, *coding.metric, place + ".2", measured, event.value(), time);
  if (measured) {
    source.Set(7, absl::StrCat(*coding.side == 'L' ? ">" : "<", event.limit())).Set(8, coding.side);
  }
  return what.Text() + source.Text();
}

}  // namespace

Message ReadingMessage(const Addressing& addressing, const Subject& subject,
                       const std::optional<v1::Reading>& reading, absl::Time now) {
  const std::string id = runtime::NewUuid();
  const std::string time = Hl7Time(reading ? wire::FromProto(reading->time()) : now);
  const bool good = reading && reading->status() == v1::READING_STATUS_OK;
  const v1::Reading& values = good ? *reading : v1::Reading::default_instance();
  const auto line = [&](int number, const Metric& metric, bool available, float value) {
    return Measurement(number, metric, metric.place, available, value, time).Text();
  };
  return {id,
          absl::StrCat(
              Heading(addressing, subject, "ORU^R01^ORU_R01", addressing.reading_profile, id, now),
              Request(addressing, id, "182777000^monitoring of patient^SCT", time).Text(),
              line(1, kSpo2, values.has_spo2(), values.spo2()),
              line(2, kPulse, values.has_pulse_rate(), values.pulse_rate()),
              line(3, kPerfusion, values.has_perfusion_index(), values.perfusion_index()))};
}

Message AlarmMessage(const Addressing& addressing, const Subject& subject, const v1::Alarm& event,
                     const v1::Alarm* previous, absl::Time now) {
  const std::string id = AlarmControlId(event, event.revision());
  const std::string time = Hl7Time(wire::FromProto(event.time()));
  Segment obr = Request(addressing, id, kAnyAlarm, time);
  if (event.from_backlog()) {
    obr.Set(7, Hl7Time(wire::FromProto(event.onset()))).Set(8, time);
  } else if (previous != nullptr) {
    obr.Set(29, absl::StrCat("^", AlarmControlId(event, 1), "&",
                             absl::StrReplaceAll(addressing.sending_application, {{"^", "&"}})));
  }

  const Coding coding = CodingOf(event.kind());
  const std::string place = coding.metric != nullptr ? coding.metric->place : kWholeDevice;
  std::string text =
      Heading(addressing, subject, "ORU^R40^ORU_R40", addressing.alarm_profile, id, now) +
      obr.Text() + EventAndSource(subject, event, coding, place, time);
  const bool paused = event.state() == v1::ALARM_STATE_ACKNOWLEDGED;
  int number = 2;
  for (const auto& [code, value] : std::to_array<std::pair<const char*, const char*>>({
           {"68481^MDC_ATTR_EVENT_PHASE^MDC", PhaseOf(event, previous)},
           {"68482^MDC_ATTR_ALARM_STATE^MDC", ActivityOf(event)},
           {"68483^MDC_ATTR_ALARM_INACTIVATION_STATE^MDC",
            paused ? "audio-paused~alert-acknowledged" : "enabled"},
           {"68484^MDC_ATTR_ALARM_PRIORITY^MDC", PriorityOf(event)},
           {"68485^MDC_ATTR_ALERT_TYPE^MDC", event.technical() ? "ST" : "SP"},
       })) {
    ++number;
    text += Observation(number, "ST", code, absl::StrCat(place, ".", number), value, time).Text();
  }
  return {id, text};
}

}  // namespace oxiward::exporter
