#ifndef OXIWARD_LIBS_FEED_SUBSCRIBE_CALL_H_
#define OXIWARD_LIBS_FEED_SUBSCRIBE_CALL_H_

#include <grpcpp/support/server_callback.h>

#include "libs/feed/feed.h"

namespace oxiward::feed {

// Serves one Station.Subscribe call from `feed`. The reactor deletes itself.
grpc::ServerWriteReactor<v1::SubscribeResponse>* ServeSubscription(
    Feed& feed, const v1::SubscribeRequest& request);

}  // namespace oxiward::feed

#endif  // OXIWARD_LIBS_FEED_SUBSCRIBE_CALL_H_
