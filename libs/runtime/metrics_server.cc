// prometheus-cpp's Exposer cannot serve other paths, so this uses the web server under it directly.

#include "libs/runtime/metrics_server.h"

#include <civetweb.h>

#include <utility>

#include <absl/strings/str_cat.h>
#include <prometheus/metric_family.h>
#include <prometheus/text_serializer.h>

#include "libs/runtime/address.h"
#include "libs/runtime/status.h"

namespace oxiward::runtime {
namespace {

int Respond(mg_connection* connection, int code, const std::string& body) {
  const std::string response =
      absl::StrCat("HTTP/1.1 ", code, " ", mg_get_response_code_text(connection, code),
                   "\r\nContent-Type: text/plain; version=0.0.4; charset=utf-8"
                   "\r\nConnection: close\r\nContent-Length: ",
                   body.size(), "\r\n\r\n", body);
  mg_write(connection, response.data(), response.size());
  return code;
}

class CivetMetricsServer final : public MetricsServer {
 public:
  explicit CivetMetricsServer(Options options) : options_(std::move(options)) {}
  ~CivetMetricsServer() override {
    if (context_ != nullptr) mg_stop(context_);
  }

  absl::Status Listen() {
    ASSIGN_OR_RETURN(const Address address, ParseAddress(options_.address));
    const std::string ports = address.ToString();
    // A few threads and a short timeout, so that a stalled scraper cannot starve the probes.
    const char* settings[] = {"listening_ports",    ports.c_str(), "num_threads", "4",
                              "request_timeout_ms", "5000",        nullptr};
    mg_callbacks callbacks = {};
    callbacks.begin_request = [](mg_connection* connection) {
      return static_cast<CivetMetricsServer*>(mg_get_request_info(connection)->user_data)
          ->Serve(connection);
    };
    context_ = mg_start(&callbacks, this, settings);
    return context_ == nullptr ? ExplainListenFailure(address) : absl::OkStatus();
  }

  int port() const override {
    mg_server_port listening = {};
    mg_get_server_ports(context_, 1, &listening);
    return listening.port;
  }

 private:
  int Serve(mg_connection* connection) const {
    const char* uri = mg_get_request_info(connection)->local_uri;
    const std::string_view path = uri == nullptr ? "" : uri;
    if (path == "/metrics") {
      if (options_.before_scrape) options_.before_scrape();
      return Respond(connection, 200,
                     prometheus::TextSerializer().Serialize(options_.metrics->Collect()));
    }
    if (path == "/healthz") return Respond(connection, 200, "ok\n");
    if (path == "/readyz") {
      const absl::Status ready = options_.ready ? options_.ready() : absl::OkStatus();
      return ready.ok() ? Respond(connection, 200, "ok\n")
                        : Respond(connection, 503, Message(ready) + "\n");
    }
    return Respond(connection, 404, "This serves /metrics, /healthz and /readyz.\n");
  }

  const Options options_;
  mg_context* context_ = nullptr;
};

}  // namespace

absl::StatusOr<std::unique_ptr<MetricsServer>> MetricsServer::Start(Options options) {
  auto server = std::make_unique<CivetMetricsServer>(std::move(options));
  RETURN_IF_ERROR(WithContext("metrics", server->Listen()));
  return server;
}

}  // namespace oxiward::runtime
