#ifndef OXIWARD_SERVICES_EXPORTER_PCD_H_
#define OXIWARD_SERVICES_EXPORTER_PCD_H_

#include <optional>
#include <string>

#include <absl/time/time.h>

#include "oxiward/v1/alarm.pb.h"
#include "oxiward/v1/bed.pb.h"
#include "oxiward/v1/reading.pb.h"

// The IHE Patient Care Device messages, as docs/hl7.md lays them out.
namespace oxiward::exporter {

// What the hospital chooses. These are HL7 fields, and so may have components.
struct Addressing {
  std::string sending_application = "Oxiward";
  std::string sending_facility;
  std::string receiving_application;
  std::string receiving_facility;
  std::string patient_authority;  // Who issues the patients' ids.
  std::string reading_profile = "IHE_PCD_001^IHE PCD^1.3.6.1.4.1.19376.1.6.1.1.1^ISO";
  std::string alarm_profile = "IHE_PCD_ACM_001^IHE PCD^1.3.6.1.4.1.19376.1.6.1.4.1^ISO";
};

// Whom a message is about.
struct Subject {
  std::string bed;  // Empty for a fault of the whole system.
  v1::Patient patient;
  // Replayed or simulated. The message is then marked as training data, and names no patient.
  bool simulated = false;
};

inline bool IsSimulated(v1::Source source) {
  return source != v1::SOURCE_SENSOR && source != v1::SOURCE_UNSPECIFIED;
}

struct Message {
  std::string control_id;  // MSH-10.
  std::string text;
};

// PCD-01. With no reading, or one without numbers, the values are marked unavailable.
Message ReadingMessage(const Addressing& addressing, const Subject& subject,
                       const std::optional<v1::Reading>& reading, absl::Time now);

// PCD-04. `previous` is the alarm's last event that was exported, or null. The control id depends
// only on the event, so a receiver can recognise a repeat.
Message AlarmMessage(const Addressing& addressing, const Subject& subject, const v1::Alarm& event,
                     const v1::Alarm* previous, absl::Time now);

}  // namespace oxiward::exporter

#endif  // OXIWARD_SERVICES_EXPORTER_PCD_H_
