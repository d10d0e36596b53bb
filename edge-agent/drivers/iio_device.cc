#include "edge-agent/drivers/iio_device.h"

#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <fstream>
#include <map>
#include <utility>

#include <absl/strings/numbers.h>
#include <absl/strings/str_cat.h>
#include <absl/strings/strip.h>

namespace oxiward::edge {
namespace {

// 40 s at 100 Hz. The kernel drops new scans, without a word, once its buffer is full.
constexpr size_t kBufferScans = 4096;

// Empty if it cannot be read.
std::string ReadAttribute(const std::filesystem::path& path) {
  std::string word;
  std::ifstream(path) >> word;
  return word;
}

absl::Status WriteAttribute(const std::filesystem::path& path, size_t value) {
  const absl::StatusOr<Descriptor> file = Descriptor::Open(path, O_WRONLY | O_TRUNC);
  if (!file.ok()) return file.status();
  const std::string text = absl::StrCat(value, "\n");
  if (::write(file->get(), text.data(), text.size()) >= 0) return absl::OkStatus();
  return SystemError("cannot write " + path.string());
}

std::string ElementName(const std::string& channel) { return "in_intensity_" + channel; }

}  // namespace

IioDevice::IioDevice(std::filesystem::path folder, std::filesystem::path node,
                     std::vector<std::string> channels)
    : folder_(std::move(folder)), node_path_(std::move(node)), channels_(std::move(channels)) {}

IioDevice::~IioDevice() {
  if (node_.is_open()) WriteAttribute(folder_ / "buffer/enable", 0).IgnoreError();
}

std::optional<double> IioDevice::DeclaredRateHz() const {
  double rate_hz = 0;
  if (!absl::SimpleAtod(ReadAttribute(folder_ / "sampling_frequency"), &rate_hz)) return {};
  return rate_hz;
}

void IioDevice::Wait() { node_.Readable(kWaitMs); }

absl::Status IioDevice::Read(Burst& burst) {
  if (!node_.is_open()) return SetUp();
  const absl::Status status = node_.ReadReady(kBufferScans * scan_bytes_, unread_);
  if (!status.ok()) {
    node_ = {};
    return absl::UnavailableError(absl::StrCat(node_path_.string(), ": ", status.message()));
  }
  const size_t scans = unread_.size() / scan_bytes_;
  burst.channels.resize(elements_.size());
  for (size_t i = 0; i < scans; ++i) {
    const std::string_view scan(&unread_[i * scan_bytes_], scan_bytes_);
    for (size_t c = 0; c < elements_.size(); ++c) {
      burst.channels[c].values.push_back(static_cast<float>(elements_[c].Decode(scan)));
    }
  }
  unread_.erase(0, scans * scan_bytes_);
  if (scans == kBufferScans) burst.gap_after = Gap::kOverflow;
  return absl::OkStatus();
}

absl::Status IioDevice::SetUp() {
  for (const std::string& channel : channels_) {
    if (ReadAttribute(folder_ / "scan_elements" / (ElementName(channel) + "_type")).empty()) {
      return absl::NotFoundError(
          absl::StrCat(folder_.string(), " has no scan element ", ElementName(channel),
                       "; give --iio the sensor's folder in /sys/bus/iio/devices, and check the "
                       "record's channels"));
    }
  }
  // The node admits one reader, so opening it first keeps this from stopping another's capture.
  absl::StatusOr<Descriptor> node = Descriptor::Open(node_path_, O_RDONLY | O_NONBLOCK);
  if (!node.ok()) return node.status();
  // The rest can be changed only while the buffer is off, and a killed run leaves it on.
  absl::Status status = WriteAttribute(folder_ / "buffer/enable", 0);
  for (const std::string& channel : channels_) {
    status.Update(WriteAttribute(folder_ / "scan_elements" / (ElementName(channel) + "_en"), 1));
  }
  status.Update(WriteAttribute(folder_ / "buffer/length", kBufferScans));
  if (status.ok()) status = ReadLayout();
  if (status.ok()) status = WriteAttribute(folder_ / "buffer/enable", 1);
  if (!status.ok()) return status;
  node_ = *std::move(node);
  unread_.clear();
  return absl::OkStatus();
}

// Every enabled element takes room in a scan, wanted or not.
absl::Status IioDevice::ReadLayout() {
  const std::filesystem::path folder = folder_ / "scan_elements";
  std::map<int, std::string> enabled;
  std::error_code error;
  for (std::filesystem::directory_iterator it(folder, error), end; it != end; it.increment(error)) {
    const std::string file = it->path().filename();
    if (!file.ends_with("_en") || ReadAttribute(it->path()) != "1") continue;
    const std::string name(absl::StripSuffix(file, "_en"));
    int index = 0;
    if (!absl::SimpleAtoi(ReadAttribute(folder / (name + "_index")), &index) ||
        !enabled.emplace(index, name).second) {
      return absl::InvalidArgumentError((folder / name).string() + " has no index of its own");
    }
  }
  std::vector<std::string> names;
  std::vector<ScanElement> scan;
  for (const auto& [index, name] : enabled) {
    const std::filesystem::path type = folder / (name + "_type");
    const absl::StatusOr<ScanElement> element = ScanElement::Parse(ReadAttribute(type));
    if (!element.ok()) {
      return absl::InvalidArgumentError(
          absl::StrCat(type.string(), ": ", element.status().message()));
    }
    names.push_back(name);
    scan.push_back(*element);
  }
  scan_bytes_ = LayOutScan(scan);
  elements_.clear();
  for (const std::string& channel : channels_) {
    const auto found = std::find(names.begin(), names.end(), ElementName(channel));
    if (found == names.end()) {
      return absl::FailedPreconditionError("the driver will not enable " + ElementName(channel));
    }
    elements_.push_back(scan[found - names.begin()]);
  }
  return absl::OkStatus();
}

}  // namespace oxiward::edge
