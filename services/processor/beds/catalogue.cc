#include "services/processor/beds/catalogue.h"

#include <algorithm>
#include <vector>

#include <absl/strings/str_cat.h>

#include "libs/runtime/status.h"
#include "libs/sensor/catalogue.h"
#include "services/processor/beds/audit.h"

namespace oxiward::processor {

bool Catalogue::Learn(const stored::Model& model) {
  absl::MutexLock lock(&mutex_);
  stored::Model& known = models_[model.entry().defaults().model()];
  if (model.version() <= known.version()) return false;
  known = model;
  ++version_;
  return true;
}

absl::Status Catalogue::Put(const v1::SensorCatalogue& entries, const std::string& actor) {
  RETURN_IF_ERROR(sensor::Validate(entries));
  absl::MutexLock lock(&mutex_);
  size_t bytes = entries.ByteSizeLong();
  for (const auto& [name, model] : models_) {
    if (sensor::FindModel(entries, name) == nullptr) bytes += model.ByteSizeLong();
  }
  if (bytes > kMaxBytes) {
    return absl::ResourceExhaustedError(
        absl::StrCat("the catalogue would take ", bytes, " bytes, and may take ", kMaxBytes));
  }
  const absl::Time now = around_.wall_now();
  std::vector<stored::Change> changes;
  for (const v1::SensorModel& entry : entries.models()) {
    const std::string& name = entry.defaults().model();
    stored::Model& model = models_[name];
    const Deed deed{"sensor_model", name, model.entry().ShortDebugString(),
                    entry.ShortDebugString()};
    model.set_version(std::max(model.version() + 1, absl::ToUnixMicros(now)));
    *model.mutable_entry() = entry;
    *changes.emplace_back().mutable_model() = model;
    changes.push_back(AuditChange(deed, actor, "", now));
  }
  ++version_;
  around_.journal.Append(std::move(changes));
  return absl::OkStatus();
}

std::optional<v1::SensorModel> Catalogue::Find(const std::string& model) const {
  absl::MutexLock lock(&mutex_);
  const auto found = models_.find(model);
  return found == models_.end() ? std::nullopt : std::optional(found->second.entry());
}

v1::SensorCatalogue Catalogue::List() const {
  absl::MutexLock lock(&mutex_);
  v1::SensorCatalogue catalogue;
  for (const auto& [name, model] : models_) *catalogue.add_models() = model.entry();
  return catalogue;
}

}  // namespace oxiward::processor
