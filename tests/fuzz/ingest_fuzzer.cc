// Links: oxiward_processor oxiward_simulator_record
//
// Plays an edge's call into a processor's beds. The input steers a well-formed stream, so that the
// search reaches the pipeline and the alarms, and merges raw bytes into any of its messages.

#include <fuzzer/FuzzedDataProvider.h>

#include <cstdlib>
#include <filesystem>

#include <spdlog/spdlog.h>

#include "libs/simulator/record.h"
#include "libs/simulator/simulator.h"
#include "libs/wire/block.h"
#include "services/processor/ingest/session.h"
#include "services/processor/store/waveform_codec.h"

namespace oxiward::processor {
namespace {

constexpr int kMostMessages = 40;

// Whatever is accepted must be readable again.
struct CheckingSink final : BatchSink {
  bool Submit(SignalBatch batch) override {
    for (const SignalBatch::Wave& wave : batch.waves) {
      if (!DecodeWaveform(wave.bytes).ok()) std::abort();
    }
    return true;
  }
};

void Disturb(FuzzedDataProvider& input, google::protobuf::MessageLite& message) {
  if (input.ConsumeIntegralInRange(0, 3) == 3) {
    message.MergeFromString(input.ConsumeRandomLengthString(200));
  }
}

v1::IngestRequest NextRequest(FuzzedDataProvider& input, simulator::Simulator& patient,
                              int number) {
  v1::IngestRequest request;
  if (number == 0 || input.ConsumeIntegralInRange(0, 15) == 15) {
    *request.mutable_record() = simulator::SimulatedRecord();
  } else {
    if (input.ConsumeIntegralInRange(0, 7) == 7) patient.Skip(input.ConsumeIntegral<uint16_t>());
    v1::Block& block = *request.mutable_block();
    wire::PackBlock(patient.Next(250 - input.ConsumeIntegralInRange(0, 250)),
                    simulator::SimulatedRecord(), block);
    block.set_sequence(number);
    const float scale = input.ConsumeBool() ? input.ConsumeFloatingPointInRange(-2.0F, 2.0F) : 1;
    for (float& value : *block.mutable_channels(input.ConsumeBool())->mutable_values())
      value *= scale;
  }
  Disturb(input, request);
  return request;
}

void Play(FuzzedDataProvider& input, Journal& journal, Metrics& metrics) {
  alarms::Moment now = absl::Hours(1);
  feed::Feed feed;
  const Surroundings around{feed, journal, metrics, "fuzz", [&] { return now; }};
  Ward ward(around, 2);
  Catalogue catalogue(around);
  SystemFaults faults(around);
  CheckingSink sink;
  const IngestTargets targets{around, ward, catalogue, faults, sink};

  v1::Hello hello;
  hello.set_bed("icu/1");
  hello.set_edge_id("edge");
  hello.set_stream_id("stream");
  hello.set_rate_hz(62.5);
  Disturb(input, hello);
  const absl::StatusOr<std::unique_ptr<Session>> session = Session::Open(hello, targets);
  simulator::Simulator patient(simulator::Timeline{{{}}});
  for (int number = 0; session.ok() && number < kMostMessages && input.remaining_bytes() > 0;
       ++number) {
    if (!(*session)->Handle(NextRequest(input, patient, number)).ok()) break;
    now += absl::Seconds(input.ConsumeIntegralInRange(0, 6));
    ward.Tick();
    const v1::Reading shown = feed.FindBed(hello.bed()).value().reading();
    const bool ok = shown.status() == v1::READING_STATUS_OK;
    if (shown.has_spo2() != ok || !(shown.spo2() >= 0 && shown.spo2() <= 100)) std::abort();
  }
}

}  // namespace
}  // namespace oxiward::processor

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  spdlog::set_level(spdlog::level::off);
  google::protobuf::LogSilencer quiet;
  static auto& metrics = *new oxiward::processor::Metrics;
  static const auto journal = [] {
    const std::filesystem::path file =
        std::filesystem::temp_directory_path() / ("oxiward-fuzz-" + std::to_string(getpid()));
    auto opened = oxiward::processor::Journal::Open(file, metrics).value();
    for (const char* suffix : {"", "-wal", "-shm"}) std::filesystem::remove(file.string() + suffix);
    return opened;
  }();
  FuzzedDataProvider input(data, size);
  oxiward::processor::Play(input, *journal, metrics);
  return 0;
}
