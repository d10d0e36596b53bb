// The floor of the ward benchmark: a server, built as the processor's is, that reads each message
// and does nothing with it. It never answers, so heartbeats and commits count against the
// processor.

#include <chrono>

#include <spdlog/spdlog.h>

#include "bench/benchmarks.h"
#include "libs/access/server.h"
#include "libs/runtime/signals.h"
#include "libs/runtime/status.h"
#include "oxiward/v1/ingest.grpc.pb.h"

namespace oxiward::bench {
namespace {

using IngestReactor = grpc::ServerBidiReactor<v1::IngestRequest, v1::IngestResponse>;

class EmptyCall final : public IngestReactor {
 public:
  EmptyCall() { StartRead(&request_); }
  void OnReadDone(bool ok) override {
    request_.Clear();
    ok ? StartRead(&request_) : Finish(grpc::Status::OK);
  }
  void OnDone() override { delete this; }

 private:
  v1::IngestRequest request_;
};

class EmptyService final : public v1::Ingest::CallbackService {
  IngestReactor* Stream(grpc::CallbackServerContext* /*context*/) override { return new EmptyCall; }
};

struct ReceiverOptions {
  std::string listen;
  access::SecurityOptions security;
};

absl::Status Receive(const ReceiverOptions& options) {
  ASSIGN_OR_RETURN(const auto security, access::Security::Create(options.security));
  EmptyService service;
  ASSIGN_OR_RETURN(
      const access::Server server,
      access::StartServer(*security, {.address = options.listen, .services = {&service}}));
  spdlog::info("listening on {}", server.address);
  runtime::WaitForStop();
  server.grpc->Shutdown(std::chrono::system_clock::now());
  return absl::OkStatus();
}

}  // namespace

void AddEmptyReceiver(runtime::Flags& program) {
  runtime::Flags& flags = program.Subcommand(
      "empty-receiver", "Read blocks and do nothing; `ward` starts it as its floor.");
  auto& options = flags.Make<ReceiverOptions>();
  flags.Add("--listen", &options.listen, "Where to listen").Shows("ADDR").Required();
  access::AddSecurityFlags(flags, &options.security);
  flags.OnRun([&options] { return Receive(options); });
}

}  // namespace oxiward::bench
