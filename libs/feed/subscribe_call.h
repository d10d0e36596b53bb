#ifndef OXIWARD_LIBS_FEED_SUBSCRIBE_CALL_H_
#define OXIWARD_LIBS_FEED_SUBSCRIBE_CALL_H_

#include <functional>

#include <grpcpp/support/server_callback.h>

#include "libs/feed/feed.h"

namespace oxiward::feed {

// Each subscriber adds work to every alarm. A site needs a few, as stations share a gateway's.
inline constexpr size_t kMaxSubscribers = 200;

// Serves one Station.Subscribe call from `feed`. The reactor deletes itself. `allowed`, if given,
// is asked before each response, and its error ends the call.
grpc::ServerWriteReactor<v1::SubscribeResponse>* ServeSubscription(
    Feed& feed, const v1::SubscribeRequest& request, std::function<absl::Status()> allowed = {});

}  // namespace oxiward::feed

#endif  // OXIWARD_LIBS_FEED_SUBSCRIBE_CALL_H_
