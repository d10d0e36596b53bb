#ifndef OXIWARD_GATEWAY_WARD_MERGER_H_
#define OXIWARD_GATEWAY_WARD_MERGER_H_

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "gateway/ward/merged_bed.h"

namespace oxiward::gateway {

// Turns the subscriptions to several processors into one feed. It has no clock, thread or socket,
// and is not thread-safe. Processors go by their place in `addresses`.
class Merger {
 public:
  // `feed` must outlive it.
  Merger(const std::vector<std::string>& addresses, feed::Feed& feed, Now now);
  Merger(const Merger&) = delete;
  Merger& operator=(const Merger&) = delete;

  // These three are a client::Follower's callbacks.
  void TakeSnapshot(size_t processor, const v1::SubscribeResponse& state, Now now);
  void TakeChange(size_t processor, const v1::SubscribeResponse& change, Now now);
  void Lose(size_t processor, Now now);

  // Runs the timers. Call it several times a second.
  void Tick(Now now);

  const std::vector<Link>& links() const { return links_; }
  // Null for a bed that no processor has reported. The empty id is the whole system.
  MergedBed* Find(const std::string& bed);

 private:
  MergedBed& Get(const std::string& bed);

  feed::Feed& feed_;
  std::vector<Link> links_;
  std::map<std::string, MergedBed> beds_;
};

}  // namespace oxiward::gateway

#endif  // OXIWARD_GATEWAY_WARD_MERGER_H_
