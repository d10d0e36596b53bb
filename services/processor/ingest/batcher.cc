#include "services/processor/ingest/batcher.h"

#include <algorithm>
#include <utility>

#include <google/protobuf/util/json_util.h>

#include "services/processor/store/waveform_codec.h"

namespace oxiward::processor {
namespace {

// More than a chunk of trend ever takes, unless its seconds are being left out.
constexpr uint64_t kMaxBlocksInBatch = 2500;
constexpr double kMaxWaveS = 15;

bool Continues(const oximetry::Samples& wave, const oximetry::Samples& next) {
  using Channel = oximetry::Samples::Channel;
  return wave.end_index() == next.first_index &&
         std::ranges::equal(wave.channels, next.channels, {}, &Channel::gain, &Channel::gain);
}

std::string RecordJson(const v1::SensorRecord& record) {
  google::protobuf::util::JsonPrintOptions options;
  options.preserve_proto_field_names = true;
  std::string json;
  return google::protobuf::util::MessageToJsonString(record, &json, options).ok() ? json : "{}";
}

}  // namespace

Batcher::Batcher(const v1::Hello& hello, absl::Time origin, BatchSink& sink)
    : hello_(hello), origin_(origin), sink_(sink) {}

void Batcher::SetRecord(const v1::SensorRecord& record) {
  Flush();
  record_ = record;
  record_unstored_ = true;
}

void Batcher::BeginBlock(uint64_t sequence) {
  if (batch_.blocks && batch_.blocks->last + 1 != sequence) Flush();
  if (!batch_.blocks) batch_.blocks = BlockRange{.first = sequence};
  batch_.blocks->last = sequence;
}

void Batcher::AddSamples(const oximetry::Samples& samples) {
  if (!Continues(wave_, samples) ||
      static_cast<double>(wave_.size()) > kMaxWaveS * hello_.rate_hz()) {
    EndWave();
  }
  if (wave_.size() == 0) wave_.first_index = samples.first_index;
  wave_.channels.resize(samples.channels.size());
  for (size_t i = 0; i < samples.channels.size(); ++i) {
    const oximetry::Samples::Channel& from = samples.channels[i];
    wave_.channels[i].gain = from.gain;
    wave_.channels[i].values.insert(wave_.channels[i].values.end(), from.values.begin(),
                                    from.values.end());
  }
}

void Batcher::AddReading(oximetry::Reading reading) {
  reading.second += absl::ToUnixSeconds(origin_);
  if (batch_.trends.empty() || !batch_.trends.back().Covers(reading.second)) {
    batch_.trends.emplace_back(TrendChunk::StartOf(hello_.bed(), reading.second));
  }
  batch_.trends.back().Set(reading);
  chunk_complete_ |= !batch_.trends.back().Covers(reading.second + 1);
}

void Batcher::EndBlock() {
  if (chunk_complete_ || batch_.blocks->last - batch_.blocks->first >= kMaxBlocksInBatch) Flush();
}

void Batcher::Flush() {
  EndWave();
  chunk_complete_ = false;
  if (!batch_.blocks && batch_.backlog_alarms.empty()) return;
  const bool names_record = record_unstored_ && !batch_.waves.empty();
  if (names_record) {
    batch_.sensor_use = {batch_.waves.front().start, RecordJson(record_), hello_.stream_id(),
                         hello_.source()};
  }
  batch_.bed = hello_.bed();
  batch_.live = hello_.purpose() == v1::Hello::LIVE;
  batch_.receipts = receipts_;
  if (sink_.Submit(std::exchange(batch_, {})) && names_record) record_unstored_ = false;
}

absl::Time Batcher::TimeOf(int64_t index) const {
  return origin_ + absl::Seconds(static_cast<double>(index) / hello_.rate_hz());
}

void Batcher::EndWave() {
  if (wave_.size() == 0) return;
  batch_.waves.push_back({TimeOf(wave_.first_index), TimeOf(wave_.end_index()),
                          EncodeWaveform(wave_, record_, hello_.rate_hz())});
  for (oximetry::Samples::Channel& channel : wave_.channels) channel.values.clear();
}

}  // namespace oxiward::processor
