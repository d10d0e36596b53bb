#include "edge-agent/drivers/i2c_bus.h"

#include <fcntl.h>
#include <linux/i2c-dev.h>
#include <linux/i2c.h>
#include <sys/ioctl.h>

#include <array>
#include <utility>

#include <absl/strings/str_cat.h>

#include "edge-agent/drivers/descriptor.h"

namespace oxiward::edge {
namespace {

// Uses plain I2C transfers, because SMBus block reads stop at 32 bytes and a FIFO holds more.
class LinuxI2cBus : public I2cBus {
 public:
  LinuxI2cBus(Descriptor node, uint16_t address) : node_(std::move(node)), address_(address) {}

  absl::Status Read(uint8_t first, std::span<uint8_t> bytes) override {
    std::array messages = {Message(0, {&first, 1}), Message(I2C_M_RD, bytes)};
    return Transfer(messages);
  }

  absl::Status Write(uint8_t reg, uint8_t value) override {
    std::array bytes = {reg, value};
    std::array messages = {Message(0, bytes)};
    return Transfer(messages);
  }

 private:
  i2c_msg Message(uint16_t flags, std::span<uint8_t> bytes) const {
    return {address_, flags, static_cast<uint16_t>(bytes.size()), bytes.data()};
  }

  absl::Status Transfer(std::span<i2c_msg> messages) {
    i2c_rdwr_ioctl_data transfer{messages.data(), static_cast<uint32_t>(messages.size())};
    if (::ioctl(node_.get(), I2C_RDWR, &transfer) >= 0) return absl::OkStatus();
    return SystemError("the sensor does not answer on the I2C bus; check its wiring and power");
  }

  Descriptor node_;
  uint16_t address_;
};

}  // namespace

absl::StatusOr<std::unique_ptr<I2cBus>> OpenI2cBus(const std::filesystem::path& node,
                                                   uint16_t address) {
  absl::StatusOr<Descriptor> opened = Descriptor::Open(node, O_RDWR);
  if (!opened.ok()) {
    return absl::UnavailableError(
        absl::StrCat(opened.status().message(),
                     "; turn I2C on, load the i2c-dev module and join the group i2c"));
  }
  unsigned long functions = 0;
  if (::ioctl(opened->get(), I2C_FUNCS, &functions) < 0 || (functions & I2C_FUNC_I2C) == 0) {
    return absl::InvalidArgumentError(
        node.string() + " is not a bus that does plain I2C transfers; `i2cdetect -l` lists buses");
  }
  // Transfers would work without this, and would then fight a kernel driver over the FIFO.
  if (::ioctl(opened->get(), I2C_SLAVE, static_cast<unsigned long>(address)) < 0) {
    return SystemError("a kernel driver holds the sensor; use --iio, or unload the driver");
  }
  return std::make_unique<LinuxI2cBus>(*std::move(opened), address);
}

}  // namespace oxiward::edge
