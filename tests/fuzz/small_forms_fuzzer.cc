// Links: oxiward_edge oxiward_export oxiward_processor
//
// The short formats: HL7 replies, IIO scan types, the spool's ranges, and stored waveforms.

#include <cmath>

#include <google/protobuf/stubs/logging.h>

#include "edge-agent/drivers/iio_scan.h"
#include "edge-agent/spool/range_set.h"
#include "services/exporter/hl7.h"
#include "services/exporter/mllp.h"
#include "services/processor/store/waveform_codec.h"
#include "tests/fuzz/support.h"

namespace oxiward::fuzz {
namespace {

void ReadHl7(std::string received) {
  Require(exporter::Escape(received).find_first_of("|^~&\r\n\x0b\x1c") == std::string::npos,
          "escaped text has no delimiter");
  while (const std::optional<std::string> frame = exporter::TakeFrame(received)) {
    const auto reply = exporter::ParseAcknowledgement(*frame);
    Require(!reply || frame->find(reply->code) != std::string::npos, "a code is the receiver's");
  }
}

void ReadScanType(const std::string& text) {
  absl::StatusOr<edge::ScanElement> element = edge::ScanElement::Parse(text);
  if (!element.ok()) return;
  const std::string scan(edge::LayOutScan({&*element, 1}), '\xff');
  Require(std::abs(element->Decode(scan)) <= std::exp2(element->bits), "a value fits its bits");
}

void ReadRanges(const std::string& text) {
  const std::optional<edge::RangeSet> set = edge::RangeSet::Parse(text);
  if (!set) return;
  Require(edge::RangeSet::Parse(set->ToString()) == set, "ranges can be read again");
  Require(set->size() + set->Complement().size() == edge::kLastSequence, "none is in both");
}

void ReadWaveform(const std::string& bytes) {
  const absl::StatusOr<v1::Waveform> waveform = processor::DecodeWaveform(bytes);
  if (!waveform.ok()) return;
  for (const v1::ChannelSamples& channel : waveform->channels()) {
    Require(channel.values_size() == waveform->channels(0).values_size(),
            "channels are of one length");
  }
}

}  // namespace
}  // namespace oxiward::fuzz

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  const google::protobuf::LogSilencer quiet;
  const std::string text(reinterpret_cast<const char*>(data), size);
  oxiward::fuzz::ReadHl7(text);
  oxiward::fuzz::ReadScanType(text);
  oxiward::fuzz::ReadRanges(text);
  oxiward::fuzz::ReadWaveform(text);
  return 0;
}
