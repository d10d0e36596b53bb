#include "libs/sensor/record.h"

#include <algorithm>
#include <cmath>
#include <optional>
#include <set>
#include <utility>

#include <absl/strings/ascii.h>
#include <absl/strings/str_cat.h>

#include "libs/runtime/status.h"
#include "libs/sensor/calibration.h"
#include "libs/sensor/catalogue.h"
#include "libs/sensor/probe_spaces.h"
#include "libs/text/decoder.h"

namespace oxiward::sensor {
namespace {

constexpr size_t kMaxNameBytes = 64;
constexpr size_t kMaxNoteBytes = 1024;
// The length of a signal's label in EDF.
constexpr size_t kMaxChannelNameBytes = 16;
// From ultraviolet to the end of what a photodiode sees.
constexpr uint32_t kMinWavelengthNm = 300;
constexpr uint32_t kMaxWavelengthNm = 2600;
// That of a 32-bit converter.
constexpr double kMaxFullScale = 4294967296.0;
// The end of the year 9999, past which a time has no JSON form.
constexpr int64_t kMaxExpiryS = 253402300799;

template <typename... Parts>
absl::Status BadRecord(const Parts&... parts) {
  return absl::InvalidArgumentError(absl::StrCat(parts...));
}

std::optional<int> ChannelNamed(const v1::SensorRecord& record, std::string_view name) {
  for (int i = 0; i < record.channels_size(); ++i) {
    if (record.channels(i).name() == name) return i;
  }
  return std::nullopt;
}

absl::Status CheckText(const char* field, const std::string& value, size_t max_bytes) {
  if (value.size() > max_bytes) return BadRecord(field, " is over ", max_bytes, " bytes long");
  if (std::any_of(value.begin(), value.end(), absl::ascii_iscntrl) ||
      text::RepairUtf8(value) != value) {
    return BadRecord(field, " must be one line of UTF-8 text");
  }
  return absl::OkStatus();
}

absl::Status CheckAmount(const char* field, double value) {
  if (std::isfinite(value) && value >= 0) return absl::OkStatus();
  return BadRecord(field, " must be a finite number, and not negative");
}

absl::Status CheckChannel(const v1::SensorRecord::Channel& channel) {
  const std::string& name = channel.name();
  const auto allowed = [](char c) { return absl::ascii_isalnum(c) || c == '_' || c == '-'; };
  if (name.empty() || name.size() > kMaxChannelNameBytes ||
      !std::all_of(name.begin(), name.end(), allowed)) {
    return BadRecord("channel name ", text::Quote(name), " must be 1 to ", kMaxChannelNameBytes,
                     " letters, digits, _ or -");
  }
  const uint32_t nm = channel.wavelength_nm();
  if (nm != 0 && (nm < kMinWavelengthNm || nm > kMaxWavelengthNm)) {
    return BadRecord("channel ", name, " has wavelength_nm ", nm, ", outside ", kMinWavelengthNm,
                     " to ", kMaxWavelengthNm);
  }
  return absl::OkStatus();
}

absl::Status CheckChannels(const v1::SensorRecord& record) {
  if (static_cast<size_t>(record.channels_size()) > oximetry::kMaxChannels) {
    return BadRecord("there are ", record.channels_size(), " channels; the limit is ",
                     oximetry::kMaxChannels);
  }
  std::set<std::string> names;
  std::set<uint32_t> wavelengths;
  for (const v1::SensorRecord::Channel& channel : record.channels()) {
    RETURN_IF_ERROR(CheckChannel(channel));
    if (!names.insert(absl::AsciiStrToLower(channel.name())).second) {
      return BadRecord("two channels are named ", channel.name());
    }
    if (channel.wavelength_nm() != 0 && !wavelengths.insert(channel.wavelength_nm()).second) {
      return BadRecord("two channels have wavelength_nm ", channel.wavelength_nm());
    }
  }
  const std::optional<int> red = ChannelNamed(record, "red");
  const std::optional<int> ir = ChannelNamed(record, "ir");
  if (!red || !ir) return BadRecord(R"(channels must include one named "red" and one named "ir")");
  const uint32_t ir_nm = record.channels(*ir).wavelength_nm();
  if (ir_nm != 0 && record.channels(*red).wavelength_nm() > ir_nm) {
    return BadRecord("channel red has a longer wavelength than ir; are the two swapped?");
  }
  return record.has_probe_spaces() ? ToSpaces(record).status() : absl::OkStatus();
}

absl::Status CheckAllButCurve(const v1::SensorRecord& record) {
  absl::Status status = CheckText("model", record.model(), kMaxNameBytes);
  status.Update(CheckText("serial_number", record.serial_number(), kMaxNameBytes));
  status.Update(CheckText("maker", record.maker(), kMaxNameBytes));
  status.Update(CheckText("note", record.note(), kMaxNoteBytes));
  status.Update(CheckAmount("full_scale", record.full_scale()));
  status.Update(CheckAmount("coding_resistor_ohms", record.coding_resistor_ohms()));
  status.Update(CheckAmount("gain_corner.gain", record.gain_corner().gain()));
  status.Update(CheckAmount("gain_corner.slope", record.gain_corner().slope()));
  if (!status.ok()) return status;
  if (record.full_scale() > kMaxFullScale) return BadRecord("full_scale is over 2^32");
  if (!v1::SensorRecord::Site_IsValid(record.site())) return BadRecord("site is unknown");
  if (!v1::SensorRecord::Geometry_IsValid(record.geometry())) {
    return BadRecord("geometry is unknown");
  }
  const google::protobuf::Timestamp& expiry = record.expiry();
  if (expiry.seconds() < 0 || expiry.seconds() > kMaxExpiryS || expiry.nanos() < 0 ||
      expiry.nanos() > 999'999'999) {
    return BadRecord("expiry must be a time from 1970 to 9999");
  }
  return record.channels().empty() ? absl::OkStatus() : CheckChannels(record);
}

absl::Status ExplainNoCurve(const v1::SensorRecord& record, const v1::SensorModel* entry,
                            const absl::Status& problem) {
  std::string cause(problem.message());
  const std::string model = text::Quote(record.model());
  if (entry == nullptr) {
    absl::StrAppend(&cause, ", and no catalogue has an entry for model ", model);
  } else if (record.calibration().pieces().empty() && record.coding_resistor_ohms() > 0) {
    cause = absl::StrCat("no bin of model ", model, " holds a coding resistor of ",
                         record.coding_resistor_ohms(), " ohms");
  } else {
    absl::StrAppend(&cause, ", with the catalogue's entry for model ", model);
  }
  return absl::FailedPreconditionError(absl::StrCat("no usable curve: ", cause));
}

}  // namespace

absl::Status CheckPartial(const v1::SensorRecord& record) {
  // With this the limits hold even for spaces that wait for a catalogue's channels.
  constexpr size_t kMaxRecordBytes = 65536;
  if (record.ByteSizeLong() > kMaxRecordBytes) {
    return BadRecord("the sensor record is over the limit of ", kMaxRecordBytes, " bytes");
  }
  RETURN_IF_ERROR(CheckAllButCurve(record));
  return CheckPartial(record.calibration());
}

absl::StatusOr<Prepared> Prepare(const v1::SensorRecord& record, const v1::SensorModel* entry) {
  RETURN_IF_ERROR(CheckPartial(record));
  Prepared prepared{.record = Complete(record, entry)};
  const v1::SensorRecord& whole = prepared.record;
  if (whole.channels().empty()) {
    return BadRecord("the sensor record has no channels; list red and ir with their wavelengths");
  }
  if (whole.full_scale() == 0) {
    return BadRecord("the sensor record has no full_scale; give the converter's largest value");
  }
  RETURN_IF_ERROR(CheckAllButCurve(whole));

  oximetry::Sensor& sensor = prepared.sensor;
  sensor.channel_count = whole.channels_size();
  sensor.red = *ChannelNamed(whole, "red");
  sensor.ir = *ChannelNamed(whole, "ir");
  sensor.full_scale = whole.full_scale();
  if (whole.has_probe_spaces()) sensor.spaces = *ToSpaces(whole);
  if (whole.has_gain_corner()) {
    sensor.gain_corner = {whole.gain_corner().gain(), whole.gain_corner().slope()};
  }
  if (absl::StatusOr<oximetry::Curve> curve = ToCurve(whole.calibration()); curve.ok()) {
    sensor.spo2_from_r = *std::move(curve);
  } else {
    prepared.no_curve = ExplainNoCurve(whole, entry, curve.status());
  }
  return prepared;
}

bool IsExpired(const v1::SensorRecord& record, absl::Time now) {
  return record.has_expiry() && now >= absl::FromUnixSeconds(record.expiry().seconds());
}

std::vector<std::string> ChannelNames(const v1::SensorRecord& record) {
  std::vector<std::string> names;
  for (const v1::SensorRecord::Channel& channel : record.channels())
    names.push_back(channel.name());
  return names;
}

}  // namespace oxiward::sensor
