#include "bench/ward/script.h"

#include "libs/simulator/record.h"
#include "libs/simulator/simulator.h"
#include "libs/wire/block.h"

namespace oxiward::bench {
namespace {

constexpr int kScripts = 100;
constexpr int kOpeningBlocks = 4;
constexpr int kBlocksInAnOpeningOne = 10;

simulator::Timeline TimelineOf(int number) {
  if (number % 10 == 0) return {.phases = {{.seconds = 20}, {.motion = 2}}, .individual = true};
  if (number % 10 != 5) return {.phases = {simulator::Phase()}, .individual = true};
  const int tenth = number / 10;
  return {.phases = {{.seconds = 24.0 + 2 * tenth}, {.seconds = 20, .ramp_s = 2, .spo2_pct = 68}},
          .loops = true};
}

grpc::ByteBuffer BlockOf(const oximetry::Samples& samples, int sequence, bool warm_up) {
  static const auto& record = *new v1::SensorRecord(simulator::SimulatedRecord());
  v1::IngestRequest request;
  wire::PackBlock(samples, record, *request.mutable_block());
  request.mutable_block()->set_sequence(sequence);
  request.mutable_block()->set_warm_up(warm_up);
  return Serialized(request);
}

Script WriteScript(int number, int blocks) {
  const simulator::Options options{.rate_hz = kRateHz, .seed = static_cast<uint64_t>(number) + 1};
  Script script;
  simulator::Simulator patient(TimelineOf(number), options);
  for (int block = 0; block < blocks; ++block) {
    const oximetry::Samples samples = patient.Next(kBlockSamples);
    script.live.push_back(BlockOf(samples, block + 1, /*warm_up=*/false));
    script.warm_up.push_back(BlockOf(samples, block + 1, /*warm_up=*/true));
  }
  simulator::Simulator again(TimelineOf(number), options);
  again.Next(size_t{kLeadBlocks - kOpeningBlocks * kBlocksInAnOpeningOne} * kBlockSamples);
  for (int block = 0; block < kOpeningBlocks; ++block) {
    script.opening.push_back(BlockOf(again.Next(size_t{kBlocksInAnOpeningOne} * kBlockSamples),
                                     block + 1, /*warm_up=*/true));
  }
  return script;
}

}  // namespace

std::vector<Script> WriteScripts(absl::Duration duration) {
  std::vector<Script> scripts;
  scripts.reserve(kScripts);
  for (int number = 0; number < kScripts; ++number) {
    scripts.push_back(WriteScript(number, kLeadBlocks + static_cast<int>(duration / kBlockTime)));
  }
  return scripts;
}

grpc::ByteBuffer Serialized(const google::protobuf::Message& message) {
  const grpc::Slice slice(message.SerializeAsString());
  return {&slice, 1};
}

}  // namespace oxiward::bench
