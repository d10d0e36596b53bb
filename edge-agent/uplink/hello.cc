#include "edge-agent/uplink/hello.h"

#include <algorithm>
#include <optional>

#include "libs/wire/time.h"

namespace oxiward::edge {
namespace {

// Origins are whole seconds, so streams need this much between them to stay apart.
constexpr absl::Duration kBootMargin = absl::Seconds(2);

// `before` some time that the processor has given or, failing that, before now.
struct Placement {
  std::optional<absl::Time> anchor;
  absl::Duration before;
};

absl::Duration LengthOf(const Stream& stream) {
  return absl::Seconds(stream.end_index) / stream.rate_hz;
}

// When a stream with no origin is taken to have begun, within its boot. One that ran faster than
// real time would otherwise overlap the next.
absl::Duration StartOf(std::span<const Stream> streams, size_t index) {
  const Stream& stream = streams[index];
  if (stream.source == v1::SOURCE_SENSOR || index + 1 == streams.size() ||
      streams[index + 1].boot_id != stream.boot_id) {
    return stream.start;
  }
  return std::min(stream.start, StartOf(streams, index + 1) - LengthOf(stream) - kBootMargin);
}

// When the boot that `streams[index]` belongs to began.
Placement PlaceBoot(std::span<const Stream> streams, size_t index, absl::Duration now) {
  const std::string& boot_id = streams[index].boot_id;
  if (boot_id == streams.back().boot_id) return {.before = now};
  absl::Duration length;
  for (const Stream& stream : streams) {
    if (stream.boot_id != boot_id) continue;
    if (stream.origin) return {stream.origin, stream.start};
    length = std::max(length, stream.start + LengthOf(stream));
  }
  // No clock ran while the power was off. All that is known is that this boot was over when the
  // next one began, and taking the two as adjacent keeps every stream in order.
  while (streams[index].boot_id == boot_id) ++index;
  Placement next = PlaceBoot(streams, index, now);
  next.before += length + kBootMargin;
  return next;
}

}  // namespace

v1::Hello MakeHello(std::span<const Stream> streams, size_t index, absl::Duration now) {
  const Stream& stream = streams[index];
  v1::Hello hello;
  hello.set_bed(stream.bed);
  hello.set_stream_id(stream.name());
  hello.set_rate_hz(stream.rate_hz);
  hello.set_source(stream.source);
  if (stream.origin) {
    *hello.mutable_origin() = wire::ToProto(*stream.origin);
    return hello;
  }
  const Placement boot = PlaceBoot(streams, index, now);
  const absl::Duration before = boot.before - StartOf(streams, index);
  if (boot.anchor) {
    hello.mutable_origin()->set_seconds(absl::ToUnixSeconds(*boot.anchor - before));
  } else {
    *hello.mutable_age() = wire::ToProto(std::max(before, absl::ZeroDuration()));
  }
  return hello;
}

}  // namespace oxiward::edge
