#ifndef OXIWARD_EDGE_AGENT_LOCAL_ORDERS_STORE_H_
#define OXIWARD_EDGE_AGENT_LOCAL_ORDERS_STORE_H_

#include <filesystem>
#include <optional>
#include <string>

#include <absl/synchronization/mutex.h>

#include "oxiward/v1/ingest.pb.h"

namespace oxiward::edge {

// The processor's last orders, kept over restarts for an edge that starts cut off. Standby is not
// kept: no clock may have run in between, and a pause must never be lengthened.
class OrdersStore {
 public:
  // Loads the file, unless it is damaged or is for another bed.
  OrdersStore(std::filesystem::path path, const std::string& bed);

  // These two are thread-safe, and never wait for the disk.
  void Put(const v1::Orders& orders);
  // Orders that have not been taken before.
  std::optional<v1::Orders> Take();

  // Writes them if they have changed, or could not be written last time. Not thread-safe.
  void Save();

 private:
  const std::filesystem::path path_;
  const std::string header_;
  std::string saved_;
  bool failing_ = false;

  absl::Mutex mutex_;
  std::optional<v1::Orders> untaken_ ABSL_GUARDED_BY(mutex_);
  std::string latest_ ABSL_GUARDED_BY(mutex_);
};

}  // namespace oxiward::edge

#endif  // OXIWARD_EDGE_AGENT_LOCAL_ORDERS_STORE_H_
