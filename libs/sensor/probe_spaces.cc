#include "libs/sensor/probe_spaces.h"

#include <algorithm>
#include <cmath>
#include <optional>
#include <vector>

#include <absl/strings/str_cat.h>

namespace oxiward::sensor {
namespace {

using Box = oximetry::RatioSpaces::Box;

template <typename... Parts>
absl::Status BadSpaces(const Parts&... parts) {
  return absl::InvalidArgumentError(absl::StrCat("probe_spaces ", parts...));
}

std::optional<size_t> ChannelAt(const v1::SensorRecord& record, uint32_t wavelength_nm) {
  for (int i = 0; i < record.channels_size(); ++i) {
    if (wavelength_nm != 0 && record.channels(i).wavelength_nm() == wavelength_nm) return i;
  }
  return std::nullopt;
}

absl::StatusOr<Box> ToBox(const v1::SensorRecord& record, const v1::ProbeSpaces::Box& stored,
                          const std::string& name) {
  if (stored.ranges().empty()) return BadSpaces(name, " has no ranges");
  Box box;
  for (const v1::ProbeSpaces::Range& range : stored.ranges()) {
    const uint32_t nm = range.wavelength_nm();
    const std::optional<size_t> channel = ChannelAt(record, nm);
    if (!channel) return BadSpaces(name, " names ", nm, " nm, which no channel has");
    if (nm == record.probe_spaces().normalize_by_nm()) {
      return BadSpaces(name, " names the normalising wavelength, whose ratio is always 1");
    }
    if (std::any_of(box.begin(), box.end(), [&](auto& r) { return r.channel == *channel; })) {
      return BadSpaces(name, " names ", nm, " nm twice");
    }
    if (!std::isfinite(range.min()) || !std::isfinite(range.max()) || range.min() >= range.max()) {
      return BadSpaces(name, " needs a finite min under a finite max at ", nm, " nm");
    }
    box.push_back({*channel, range.min(), range.max()});
  }
  return box;
}

absl::Status AddBoxes(const v1::SensorRecord& record, const char* space,
                      const google::protobuf::RepeatedPtrField<v1::ProbeSpaces::Box>& stored,
                      std::vector<Box>& boxes) {
  if (stored.size() > kMaxBoxes) return BadSpaces("has over ", kMaxBoxes, " ", space, " boxes");
  for (const v1::ProbeSpaces::Box& one : stored) {
    absl::StatusOr<Box> box = ToBox(record, one, absl::StrCat(space, " box ", boxes.size() + 1));
    if (!box.ok()) return box.status();
    boxes.push_back(*std::move(box));
  }
  return absl::OkStatus();
}

}  // namespace

absl::StatusOr<oximetry::RatioSpaces> ToSpaces(const v1::SensorRecord& record) {
  constexpr char kWhy[] = ": a red to IR ratio near 1 is also a patient at about 80 %";
  if (record.channels_size() < 3) {
    return BadSpaces("need three or more wavelengths", kWhy, "; remove them from the record");
  }
  const v1::ProbeSpaces& stored = record.probe_spaces();
  const std::optional<size_t> normalize_by = ChannelAt(record, stored.normalize_by_nm());
  if (!normalize_by) {
    return BadSpaces("has normalize_by_nm ", stored.normalize_by_nm(), ", which no channel has");
  }
  oximetry::RatioSpaces spaces{.normalize_by = *normalize_by};
  absl::Status status = AddBoxes(record, "off", stored.off(), spaces.off);
  status.Update(AddBoxes(record, "on", stored.on(), spaces.on));
  if (!status.ok()) return status;

  const auto red_or_ir = [&](size_t channel) {
    const std::string& name = record.channels(static_cast<int>(channel)).name();
    return name == "red" || name == "ir";
  };
  for (size_t i = 0; i < spaces.off.size(); ++i) {
    const Box& box = spaces.off[i];
    if (red_or_ir(*normalize_by) && box.size() == 1 && red_or_ir(box[0].channel)) {
      return BadSpaces("off box ", i + 1, " rests on red and IR alone", kWhy,
                       "; add a range at another wavelength");
    }
  }
  return spaces;
}

}  // namespace oxiward::sensor
