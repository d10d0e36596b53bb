#include "gateway/api/exchange.h"
#include "gateway/api/handlers.h"
#include "libs/runtime/status.h"

namespace oxiward::gateway::api {
namespace {

class LiveStream final : public http::Stream {
 public:
  LiveStream(std::unique_ptr<feed::Subscription> subscription, Authenticator* authenticator,
             std::string secret, access::Identity granted)
      : subscription_(std::move(subscription)),
        authenticator_(authenticator),
        secret_(std::move(secret)),
        granted_(std::move(granted)) {}

  absl::StatusOr<std::string> Next() override {
    v1::SubscribeResponse update;
    ASSIGN_OR_RETURN(const bool due, subscription_->Take(update));
    if (!due) return "";
    if (authenticator_ != nullptr) {
      ASSIGN_OR_RETURN(const access::Identity who, authenticator_->Identify(secret_));
      // The session stands, so the page reconnects and gets the new role and units.
      if (who.role != granted_.role || who.units != granted_.units) {
        return absl::AbortedError("the user's role or units have changed");
      }
    }
    return ToJson(update);
  }

 private:
  const std::unique_ptr<feed::Subscription> subscription_;
  Authenticator* const authenticator_;
  const std::string secret_;
  const access::Identity granted_;
};

}  // namespace

Outcome OpenLiveStream(const Call& call) {
  v1::SubscribeRequest request;
  RETURN_IF_ERROR(ReadQuery(call, request));
  ASSIGN_OR_RETURN(request, call.desk.ScopeSubscription(request));
  if (!call.request.wants_websocket) {
    return absl::InvalidArgumentError("this is a WebSocket; for a plain GET use /api/v1/beds");
  }
  http::Response response;
  response.open_stream = [request, &feed = call.ward.feed(), authenticator = call.authenticator,
                          secret = call.secret, who = call.desk.who()](std::function<void()> wake) {
    return std::make_unique<LiveStream>(feed.Subscribe(request, std::move(wake)), authenticator,
                                        secret, who);
  };
  return response;
}

}  // namespace oxiward::gateway::api
