#ifndef OXIWARD_EDGE_AGENT_DRIVERS_I2C_BUS_H_
#define OXIWARD_EDGE_AGENT_DRIVERS_I2C_BUS_H_

#include <cstdint>
#include <filesystem>
#include <memory>
#include <span>

#include <absl/status/statusor.h>

namespace oxiward::edge {

// The registers of one chip on an I2C bus.
class I2cBus {
 public:
  virtual ~I2cBus() = default;

  // Fills `bytes` in one transfer that starts at register `first`.
  virtual absl::Status Read(uint8_t first, std::span<uint8_t> bytes) = 0;
  virtual absl::Status Write(uint8_t reg, uint8_t value) = 0;
};

// The chip at `address` on a Linux i2c-dev node, such as /dev/i2c-1.
absl::StatusOr<std::unique_ptr<I2cBus>> OpenI2cBus(const std::filesystem::path& node,
                                                   uint16_t address);

}  // namespace oxiward::edge

#endif  // OXIWARD_EDGE_AGENT_DRIVERS_I2C_BUS_H_
