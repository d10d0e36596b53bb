#include "edge-agent/local/orders_store.h"

#include <utility>

#include <spdlog/spdlog.h>

#include "libs/runtime/files.h"
#include "libs/runtime/status.h"

namespace oxiward::edge {

OrdersStore::OrdersStore(std::filesystem::path path, const std::string& bed)
    : path_(std::move(path)), header_("oxiward orders 1 " + bed + "\n") {
  const absl::StatusOr<std::string> bytes = runtime::ReadFile(path_);
  if (absl::IsNotFound(bytes.status())) return;
  v1::Orders orders;
  if (!bytes.ok() || !bytes->starts_with(header_) ||
      !orders.ParseFromString(bytes->substr(header_.size()))) {
    spdlog::warn("{} is damaged or for another bed; adult limits hold until a processor answers",
                 path_.string());
    return;
  }
  Put(orders);
  saved_ = *bytes;
}

void OrdersStore::Put(const v1::Orders& orders) {
  v1::Orders lasting = orders;
  lasting.clear_standby();
  absl::MutexLock lock(&mutex_);
  untaken_ = orders;
  latest_ = header_ + lasting.SerializeAsString();
}

std::optional<v1::Orders> OrdersStore::Take() {
  absl::MutexLock lock(&mutex_);
  return std::exchange(untaken_, std::nullopt);
}

void OrdersStore::Save() {
  std::string latest;
  {
    absl::MutexLock lock(&mutex_);
    if (latest_ == saved_) return;
    latest = latest_;
  }
  const absl::Status status = runtime::WriteFileAtomically(path_, latest);
  if (status.ok()) saved_ = std::move(latest);
  if (!std::exchange(failing_, !status.ok()) && failing_) {
    spdlog::warn("cannot keep the bed's settings for a restart: {}", runtime::Message(status));
  }
}

}  // namespace oxiward::edge
