#include "bench/ward/load.h"

#include <algorithm>
#include <atomic>
#include <cmath>
#include <deque>
#include <thread>

#include <absl/strings/str_cat.h>
#include <grpcpp/generic/generic_stub.h>
#include <grpcpp/grpcpp.h>
#include <grpcpp/impl/codegen/proto_utils.h>

#include "bench/report.h"
#include "libs/runtime/clock.h"
#include "libs/simulator/record.h"
#include "libs/wire/time.h"
#include "oxiward/v1/ingest.pb.h"

namespace oxiward::bench {
namespace {

constexpr absl::Duration kRetryAfter = absl::Seconds(1);
// An edge goes live from at most 15 s back.
constexpr int kMostBlocksResent = 37;
constexpr absl::Duration kFinishWithin = absl::Seconds(30);

}  // namespace

// One bed's calls. All but `origin_s` belongs to the load's thread.
class Edge {
 public:
  // What the completion queue hands back.
  struct Step {
    Edge* edge;
    void (Edge::*done)(bool ok);
  };

  Edge(int number, const Script& script, const Load::Options& options, grpc::CompletionQueue& queue,
       Load::Totals& totals)
      : number_(number), script_(script), queue_(queue), totals_(totals) {
    grpc::ChannelArguments arguments;
    arguments.SetInt(GRPC_ARG_USE_LOCAL_SUBCHANNEL_POOL, 1);
    arguments.SetInt(GRPC_ARG_ENABLE_HTTP_PROXY, 0);
    arguments.SetInt(GRPC_ARG_ENABLE_RETRIES, 0);
    arguments.SetInt(GRPC_ARG_HTTP2_BDP_PROBE, 0);
    arguments.SetInt(GRPC_ARG_MAX_RECONNECT_BACKOFF_MS, 1000);
    // Unlike the default, this keeps its TLS context between connections. Making one takes as long
    // as a handshake, which a real edge would spend on its own board.
    arguments.SetLoadBalancingPolicyName("round_robin");
    stub_ = std::make_unique<grpc::GenericStub>(grpc::CreateCustomChannel(
        "ipv4:" + options.address, options.credentials(number), arguments));
  }

  // Before the load's thread starts.
  void StartAt(absl::Duration time) { starts_at_ = time; }

  // At each of the bed's moments, 0.4 s apart.
  void OnDue(absl::Duration now) {
    if (now < starts_at_ || closing_) return;
    const int due = kLeadBlocks + static_cast<int>((now - starts_at_) / kBlockTime);
    const int taken = std::min(due, static_cast<int>(script_.live.size()));
    totals_.blocks_due += taken - taken_;
    taken_ = taken;
    if (call_ == nullptr && now >= retry_at_) Call();
    Write();
  }

  void Close() {
    closing_ = true;
    totals_.seconds_due += (taken_ - kLeadBlocks) * kBlockTime / absl::Seconds(1);
    Write();
  }

  void Cancel() {
    if (call_ != nullptr) context_->TryCancel();
  }

  bool calling() const { return call_ != nullptr; }

  std::optional<absl::Duration> DueTime(int64_t unix_second) const {
    if (origin_s_ == 0) return std::nullopt;
    const double blocks = std::ceil((unix_second - origin_s_) * kRateHz / kBlockSamples);
    return starts_at_ + (blocks - kLeadBlocks) * kBlockTime;
  }

 private:
  void Call() {
    context_ = std::make_unique<grpc::ClientContext>();
    context_->set_wait_for_ready(true);
    call_ = stub_->PrepareCall(context_.get(), "/oxiward.v1.Ingest/Stream", &queue_);
    writing_ = true;
    reading_ = closed_ = false;
    call_->StartCall(&started_);
  }

  void QueuePrelude(absl::Duration now) {
    v1::IngestRequest request;
    v1::Hello& hello = *request.mutable_hello();
    hello.set_bed(BedId(number_));
    hello.set_edge_id(absl::StrCat("edge-", number_));
    hello.set_stream_id(absl::StrCat("stream-", number_));
    hello.set_rate_hz(kRateHz);
    hello.set_source(v1::SOURCE_SENSOR);
    *hello.mutable_age() = wire::ToProto(now - starts_at_ + kLeadBlocks * kBlockTime);
    if (origin_s_ != 0) hello.mutable_origin()->set_seconds(origin_s_);
    prelude_ = {Serialized(request)};
    *request.mutable_record() = simulator::SimulatedRecord();
    prelude_.push_back(Serialized(request));
    sent_ = std::max(committed_, taken_ - kMostBlocksResent);
    // A first call has only half of a warm-up, so that the ward starts sooner.
    for (int back = origin_s_ == 0 ? kLeadBlocks / 2 : kLeadBlocks; back > 0;
         back -= kBlocksJoined) {
      prelude_.push_back(script_.warm_up[sent_ - back]);
    }
  }

  void OnStarted(bool ok) {
    reading_ = ok;
    if (ok) {
      QueuePrelude(runtime::MonotonicNow());
      call_->Read(&response_, &read_);
    }
    OnWritten(ok);
  }

  void Write() {
    if (call_ == nullptr || writing_ || closed_) return;
    writing_ = true;
    grpc::WriteOptions options;
    if (std::ssize(prelude_) + taken_ - sent_ > 1) options.set_buffer_hint();
    if (!prelude_.empty()) {
      call_->Write(prelude_.front(), options, &written_);
      prelude_.pop_front();
    } else if (sent_ < taken_) {
      call_->Write(script_.live[sent_++], options, &written_);
    } else if (closing_) {
      closed_ = true;
      call_->WritesDone(&written_);
    } else {
      writing_ = false;
    }
  }

  void OnWritten(bool ok) {
    writing_ = false;
    closed_ |= !ok;
    reading_ ? Write() : call_->Finish(&status_, &finished_);
  }

  void OnRead(bool ok) {
    if (!ok) {
      reading_ = false;
      closed_ = true;
      if (!writing_) call_->Finish(&status_, &finished_);
      return;
    }
    v1::IngestResponse response;
    grpc::SerializationTraits<v1::IngestResponse>::Deserialize(&response_, &response);
    if (response.has_welcome()) origin_s_ = response.welcome().origin().seconds();
    for (const v1::Committed& range : response.committed()) {
      totals_.blocks_committed +=
          static_cast<int64_t>(range.last_sequence() - range.first_sequence()) + 1;
      committed_ = static_cast<int>(range.last_sequence());
    }
    call_->Read(&response_, &read_);
  }

  void OnFinished(bool /*ok*/) {
    call_.reset();
    retry_at_ = runtime::MonotonicNow() + kRetryAfter;
    if (status_.ok()) return;
    ++totals_.broken_calls;
    totals_.last_error = status_.error_message();
  }

  const int number_;
  const Script& script_;
  absl::Duration starts_at_;
  grpc::CompletionQueue& queue_;
  Load::Totals& totals_;
  std::atomic<int64_t> origin_s_ = 0;

  Step started_{this, &Edge::OnStarted};
  Step written_{this, &Edge::OnWritten};
  Step read_{this, &Edge::OnRead};
  Step finished_{this, &Edge::OnFinished};

  std::unique_ptr<grpc::GenericStub> stub_;
  std::unique_ptr<grpc::ClientContext> context_;
  std::unique_ptr<grpc::GenericClientAsyncReaderWriter> call_;
  std::deque<grpc::ByteBuffer> prelude_;
  grpc::ByteBuffer response_;
  grpc::Status status_;
  int taken_ = kLeadBlocks;
  int sent_ = kLeadBlocks;
  int committed_ = kLeadBlocks;
  absl::Duration retry_at_;
  bool writing_ = false;
  bool reading_ = false;
  bool closing_ = false;
  bool closed_ = false;
};

class Load::Impl {
 public:
  Impl(const Options& options, const std::vector<Script>& scripts)
      : spacing_(kBlockTime / options.beds) {
    for (int bed = 0; bed < options.beds; ++bed) {
      edges_.push_back(
          std::make_unique<Edge>(bed, scripts[bed % scripts.size()], options, queue_, totals_));
    }
    start_ = runtime::MonotonicNow();
    const int64_t rounds = std::max<int64_t>(options.ramp / kBlockTime, 1);
    for (int bed = 0; bed < options.beds; ++bed) {
      edges_[bed]->StartAt(start_ + spacing_ * bed + kBlockTime * (bed % rounds));
    }
    ramped_at_ = start_ + kBlockTime * rounds;
    thread_ = std::thread([this] { Run(); });
  }

  std::optional<absl::Duration> DueTime(int bed, int64_t unix_second) const {
    return edges_.at(bed)->DueTime(unix_second);
  }

  absl::Duration ramped_at() const { return ramped_at_; }

  Totals Finish() {
    finishing_ = true;
    if (thread_.joinable()) thread_.join();
    return totals_;
  }

 private:
  // Adding up the spacing instead would let its rounding bring a turn before its block.
  absl::Duration TimeOf(int64_t turn) const {
    const int64_t beds = std::ssize(edges_);
    return start_ + kBlockTime * (turn / beds) + spacing_ * (turn % beds);
  }

  void Run() {
    NeverPreempt();
    for (int64_t turn = 0; !finishing_;) {
      for (const absl::Duration now = runtime::MonotonicNow(); TimeOf(turn) <= now; ++turn) {
        edges_[turn % edges_.size()]->OnDue(now);
      }
      Serve(TimeOf(turn) - runtime::MonotonicNow());
    }
    for (const auto& edge : edges_) edge->Close();
    const absl::Duration deadline = runtime::MonotonicNow() + kFinishWithin;
    for (const auto& edge : edges_) {
      while (edge->calling()) {
        if (runtime::MonotonicNow() > deadline) edge->Cancel();
        Serve(absl::Milliseconds(100));
      }
    }
    queue_.Shutdown();
    Serve(absl::Seconds(1));
  }

  // Handles one completion, if one comes within `wait`.
  void Serve(absl::Duration wait) {
    const gpr_timespec deadline =
        gpr_time_add(gpr_now(GPR_CLOCK_MONOTONIC),
                     gpr_time_from_nanos(absl::ToInt64Nanoseconds(wait), GPR_TIMESPAN));
    void* tag = nullptr;
    bool ok = false;
    if (queue_.AsyncNext(&tag, &ok, deadline) != grpc::CompletionQueue::GOT_EVENT) return;
    const auto* step = static_cast<Edge::Step*>(tag);
    (step->edge->*step->done)(ok);
  }

  const absl::Duration spacing_;
  absl::Duration start_;
  absl::Duration ramped_at_;
  grpc::CompletionQueue queue_;
  Totals totals_;
  std::vector<std::unique_ptr<Edge>> edges_;
  std::atomic<bool> finishing_ = false;
  std::thread thread_;
};

std::string BedId(int bed) { return absl::StrCat("bench/", bed); }
int BedNumber(const std::string& id) { return std::stoi(id.substr(id.find('/') + 1)); }

Load::Load(const Options& options, const std::vector<Script>& scripts)
    : impl_(std::make_unique<Impl>(options, scripts)) {}

Load::~Load() { impl_->Finish(); }

std::optional<absl::Duration> Load::DueTime(int bed, int64_t unix_second) const {
  return impl_->DueTime(bed, unix_second);
}

absl::Duration Load::ramped_at() const { return impl_->ramped_at(); }

Load::Totals Load::Finish() { return impl_->Finish(); }

}  // namespace oxiward::bench
