#ifndef OXIWARD_BENCH_WARD_SCRIPT_H_
#define OXIWARD_BENCH_WARD_SCRIPT_H_

#include <vector>

#include <absl/time/time.h>
#include <google/protobuf/message.h>
#include <grpcpp/support/byte_buffer.h>

namespace oxiward::bench {

inline constexpr double kRateHz = 62.5;
inline constexpr int kBlockSamples = 25;
inline constexpr absl::Duration kBlockTime = absl::Milliseconds(400);
// The signal that each bed has taken before the load starts: what an edge sends as warm-up.
inline constexpr int kLeadBlocks = 80;
// An edge sends its warm-up in blocks of 4 s.
inline constexpr int kBlocksJoined = 10;

// What one simulated patient's edge sends, ready for the wire. Many beds share one, so that making
// the load takes little from the processor's cores.
struct Script {
  // By the block's number, from 0.
  std::vector<grpc::ByteBuffer> live;
  // That block and those after it, kBlocksJoined in all.
  std::vector<grpc::ByteBuffer> warm_up;
};

// Scripts for `duration` after the lead. A tenth of them are in motion throughout, and another
// tenth keep desaturating and recovering, each at its own time.
std::vector<Script> WriteScripts(absl::Duration duration);

grpc::ByteBuffer Serialized(const google::protobuf::Message& message);

}  // namespace oxiward::bench

#endif  // OXIWARD_BENCH_WARD_SCRIPT_H_
