#include "services/processor/beds/ward.h"

#include <absl/strings/str_cat.h>

#include "libs/runtime/status.h"
#include "libs/wire/ids.h"
#include "services/processor/beds/tenancy.h"

namespace oxiward::processor {
namespace {

// Visiting thousands of beds is not free, and only silence is timed more finely than in seconds.
constexpr absl::Duration kRoundEvery = absl::Milliseconds(900);

}  // namespace

void Ward::Learn(stored::BedState state) {
  // What this processor hands over takes a while to reach the database, and the bed may come back
  // before it has.
  const auto keep_newer_care = [&state](const stored::BedState& known) {
    if (known.care().version() > state.care().version()) *state.mutable_care() = known.care();
  };
  absl::MutexLock lock(&mutex_);
  const auto here = beds_.find(state.bed());
  if (here != beds_.end()) {
    if (here->second->Reconcile(state)) return;
    keep_newer_care(here->second->state());
    beds_.erase(here);
  } else if (const auto there = elsewhere_.find(state.bed()); there != elsewhere_.end()) {
    keep_newer_care(there->second);
  }
  if (state.owner() != around_.journal.processor_id()) {
    elsewhere_[state.bed()] = state;
    return;
  }
  // The limit on beds is not applied: a bed that was being monitored must stay so.
  elsewhere_.erase(state.bed());
  beds_[state.bed()] = std::make_shared<Bed>(state, around_);
}

absl::StatusOr<std::shared_ptr<Bed>> Ward::Claim(const std::string& id,
                                                 const std::string& edge_id) {
  absl::MutexLock lock(&mutex_);
  if (const auto here = beds_.find(id); here != beds_.end()) return here->second;
  const auto there = elsewhere_.find(id);
  if (there != elsewhere_.end() &&
      JudgeArrival(there->second.watch(), edge_id) == Arrival::kStillDisplaced) {
    return TwoEdgesError(id);
  }
  return Add(id);
}

absl::StatusOr<std::shared_ptr<Bed>> Ward::Find(const std::string& id) const {
  absl::MutexLock lock(&mutex_);
  return FindLocked(id);
}

absl::StatusOr<std::shared_ptr<Bed>> Ward::FindOrAdd(const std::string& id) {
  absl::MutexLock lock(&mutex_);
  absl::StatusOr<std::shared_ptr<Bed>> bed = FindLocked(id);
  return absl::IsNotFound(bed.status()) ? Add(id) : bed;
}

absl::StatusOr<std::shared_ptr<Bed>> Ward::FindLocked(const std::string& id) const {
  RETURN_IF_ERROR(wire::CheckBedId(id));
  if (const auto here = beds_.find(id); here != beds_.end()) return here->second;
  if (elsewhere_.contains(id)) {
    return absl::FailedPreconditionError(
        absl::StrCat("another processor has ", id, "; ask that one, or a gateway"));
  }
  return absl::NotFoundError(absl::StrCat("there is no bed ", id, "; `oxiward beds` lists them"));
}

absl::StatusOr<std::shared_ptr<Bed>> Ward::Add(const std::string& id) {
  if (beds_.size() >= max_beds_) {
    return absl::ResourceExhaustedError(absl::StrCat("this processor has its ", max_beds_,
                                                     " beds; add a processor or raise --max-beds"));
  }
  stored::BedState state;
  if (auto there = elsewhere_.extract(id)) state = std::move(there.mapped());
  state.set_bed(id);
  return beds_[id] = std::make_shared<Bed>(std::move(state), around_);
}

std::optional<stored::BedState> Ward::StateOf(const std::string& id) const {
  absl::MutexLock lock(&mutex_);
  if (const auto here = beds_.find(id); here != beds_.end()) return here->second->state();
  const auto there = elsewhere_.find(id);
  return there == elsewhere_.end() ? std::nullopt : std::optional(there->second);
}

void Ward::Tick() {
  absl::MutexLock lock(&mutex_);
  const alarms::Moment now = around_.monotonic_now();
  if (now < next_round_) {
    std::erase_if(fading_, [](const std::shared_ptr<Bed>& bed) { return !bed->Tick(); });
    return;
  }
  next_round_ = now + kRoundEvery;
  fading_.clear();
  for (const auto& [id, bed] : beds_) {
    if (bed->Tick()) fading_.push_back(bed);
  }
}

}  // namespace oxiward::processor
