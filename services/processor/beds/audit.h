#ifndef OXIWARD_SERVICES_PROCESSOR_BEDS_AUDIT_H_
#define OXIWARD_SERVICES_PROCESSOR_BEDS_AUDIT_H_

#include <string>
#include <vector>

#include <absl/time/time.h>

#include "services/processor/store/stored.pb.h"

namespace oxiward::processor {

// One thing that a person did, in the words of v1::AuditEntry.
struct Deed {
  std::string action;
  std::string subject;
  std::string old_value;
  std::string new_value;
};

stored::Change AuditChange(const Deed& deed, const std::string& actor, const std::string& bed,
                           absl::Time time);

// A deed for each setting that differs.
std::vector<Deed> SettingsDeeds(const v1::Settings& before, const v1::Settings& after);

}  // namespace oxiward::processor

#endif  // OXIWARD_SERVICES_PROCESSOR_BEDS_AUDIT_H_
