#include "bench/ward/script.h"

#include "libs/simulator/record.h"
#include "libs/simulator/simulator.h"
#include "libs/wire/block.h"

namespace oxiward::bench {
namespace {

constexpr int kScripts = 100;

simulator::Timeline TimelineOf(int number) {
  if (number % 10 == 0) return {.phases = {{.seconds = 20}, {.motion = 2}}, .individual = true};
  if (number % 10 != 5) return {.phases = {simulator::Phase()}, .individual = true};
  const int tenth = number / 10;
  return {.phases = {{.seconds = 24.0 + 2 * tenth}, {.seconds = 20, .ramp_s = 2, .spo2_pct = 68}},
          .loops = true};
}

Script WriteScript(int number, int blocks) {
  const v1::SensorRecord record = simulator::SimulatedRecord();
  simulator::Simulator patient(TimelineOf(number),
                               {.rate_hz = kRateHz, .seed = static_cast<uint64_t>(number) + 1});
  Script script;
  std::vector<v1::IngestRequest> requests(blocks);
  for (v1::IngestRequest& request : requests) {
    wire::PackBlock(patient.Next(kBlockSamples), record, *request.mutable_block());
    request.mutable_block()->set_sequence(script.live.size() + 1);
    script.live.push_back(Serialized(request));
  }
  for (int first = 0; first + kBlocksJoined <= blocks; ++first) {
    v1::Block& joined = *requests[first].mutable_block();
    joined.set_warm_up(true);
    for (int i = 1; i < kBlocksJoined; ++i) {
      wire::JoinBlocks(requests[first + i].block(), kRateHz, joined);
    }
    script.warm_up.push_back(Serialized(requests[first]));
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
