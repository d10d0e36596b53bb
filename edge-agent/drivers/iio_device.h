#ifndef OXIWARD_EDGE_AGENT_DRIVERS_IIO_DEVICE_H_
#define OXIWARD_EDGE_AGENT_DRIVERS_IIO_DEVICE_H_

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "edge-agent/drivers/descriptor.h"
#include "edge-agent/drivers/device.h"
#include "edge-agent/drivers/iio_scan.h"

namespace oxiward::edge {

// A sensor behind a driver of the kernel's Industrial I/O subsystem.
class IioDevice : public Device {
 public:
  // The kernel's MAX3010x driver runs at this rate, and does not say so.
  static constexpr double kDefaultRateHz = 100;

  // `folder` is the device in sysfs and `node` its character device. Channel "red" is the scan
  // element in_intensity_red. The device is set up by the first Read.
  IioDevice(std::filesystem::path folder, std::filesystem::path node,
            std::vector<std::string> channels);
  // Stops the capture.
  ~IioDevice() override;

  // The rate that the driver declares, if it does.
  std::optional<double> DeclaredRateHz() const;

  void Wait() override;
  absl::Status Read(Burst& burst) override;

 private:
  absl::Status SetUp();
  absl::Status ReadLayout();

  const std::filesystem::path folder_;
  const std::filesystem::path node_path_;
  const std::vector<std::string> channels_;
  Descriptor node_;
  std::vector<ScanElement> elements_;  // One for each channel.
  size_t scan_bytes_ = 0;
  std::string unread_;
};

}  // namespace oxiward::edge

#endif  // OXIWARD_EDGE_AGENT_DRIVERS_IIO_DEVICE_H_
