#ifndef OXIWARD_SERVICES_PROCESSOR_STORE_WAVEFORM_CODEC_H_
#define OXIWARD_SERVICES_PROCESSOR_STORE_WAVEFORM_CODEC_H_

#include <string>

#include <absl/status/statusor.h>

#include "libs/oximetry/samples.h"
#include "oxiward/v1/sensor.pb.h"
#include "oxiward/v1/station.pb.h"

namespace oxiward::processor {

// Packs raw samples, without loss, as a stored::WaveformChunk.
//
// A channel's values become 32-bit words: the values themselves if all are integers, and otherwise
// their IEEE 754 bits. The words are differenced `order` times from an initial zero, wrapping, then
// zigzag-coded and Rice-coded, least significant bit first: the quotient as that many zeros and a
// one, then `rice_bits` of remainder. 20 zeros announce all 32 bits instead.
std::string EncodeWaveform(const oximetry::Samples& samples, const v1::SensorRecord& record,
                           double rate_hz);

// Everything but the start, which the table holds.
absl::StatusOr<v1::Waveform> DecodeWaveform(const std::string& bytes);

}  // namespace oxiward::processor

#endif  // OXIWARD_SERVICES_PROCESSOR_STORE_WAVEFORM_CODEC_H_
