#ifndef OXIWARD_EDGE_AGENT_DRIVERS_MAX3010X_MODEL_H_
#define OXIWARD_EDGE_AGENT_DRIVERS_MAX3010X_MODEL_H_

#include <algorithm>
#include <array>
#include <cstdint>
#include <functional>
#include <span>

#include "edge-agent/drivers/i2c_bus.h"

namespace oxiward::edge {

// For tests: a MAX30102 as its registers show it. Time passes only in Run.
class Max3010xModel {
 public:
  // The counts that a FIFO slot reads at a moment, for each step of LED current.
  std::function<double(int slot, double time_s)> light = [](int, double) { return 3000; };
  // Called before each read of the FIFO, to let time pass at the worst moment.
  std::function<void()> before_pop = [] {};
  bool plugged = true;
  uint8_t fastest_rate_code = 3;
  std::array<uint8_t, 256> regs{};

  Max3010xModel() { PowerUp(); }

  void PowerUp() {
    Clear();
    regs[0x00] = 0x01;
  }

  void Dazzle() { regs[0x00] |= regs[0x02] & 0x20; }

  void Run(double seconds) {
    constexpr std::array<double, 8> kRatesHz = {50, 100, 200, 400, 800, 1000, 1600, 3200};
    now_s_ += seconds;
    while (converted_s_ < now_s_ - 1e-9) {
      converted_s_ += 1 / kRatesHz[regs[0x0A] >> 2 & 7];
      if (regs[0x09] == 3) Convert();
    }
  }

  double now_s() const { return now_s_; }

  class Bus : public I2cBus {
   public:
    explicit Bus(Max3010xModel& chip) : chip_(chip) {}

    absl::Status Read(uint8_t first, std::span<uint8_t> bytes) override {
      if (!chip_.plugged) return absl::UnavailableError("no answer");
      if (first == 0x07) chip_.before_pop();
      for (uint8_t& byte : bytes) byte = first == 0x07 ? chip_.PopByte() : chip_.Get(first++);
      return absl::OkStatus();
    }

    absl::Status Write(uint8_t reg, uint8_t value) override {
      if (!chip_.plugged) return absl::UnavailableError("no answer");
      chip_.Set(reg, value);
      return absl::OkStatus();
    }

   private:
    Max3010xModel& chip_;
  };

 private:
  void Clear() {
    regs = {};
    regs[0xFF] = 0x15;
    sums_ = {};
    summed_ = 0;
    byte_ = 0;
    full_ = false;
  }

  void Convert() {
    for (int slot = 0; slot < 2; ++slot) {
      sums_[slot] += std::min(light(slot, converted_s_) * regs[0x0C + slot], 262143.0);
    }
    if (++summed_ < 1 << std::min(regs[0x08] >> 5, 5)) return;
    if (full_) {
      regs[0x05] = std::min(regs[0x05] + 1, 0x1F);
    } else {
      // The six bits above the value are not specified.
      for (int slot = 0; slot < 2; ++slot) {
        fifo_[regs[0x04]][slot] = 0xFC0000 | static_cast<uint32_t>(sums_[slot] / summed_);
      }
      regs[0x04] = (regs[0x04] + 1) % 32;
      full_ = regs[0x04] == regs[0x06];
    }
    sums_ = {};
    summed_ = 0;
  }

  uint8_t PopByte() {
    const uint8_t byte = fifo_[regs[0x06]][byte_ / 3] >> (16 - 8 * (byte_ % 3));
    if (++byte_ == 6) {
      byte_ = 0;
      regs[0x06] = (regs[0x06] + 1) % 32;
      regs[0x05] = 0;
      full_ = false;
    }
    return byte;
  }

  uint8_t Get(uint8_t reg) {
    const uint8_t value = regs[reg];
    if (reg == 0x00) regs[reg] = 0;
    if (reg == 0x09 && (value & 0x40) != 0) Clear();
    return value;
  }

  void Set(uint8_t reg, uint8_t value) {
    if (reg == 0x0A && (value >> 2 & 7) > fastest_rate_code) {
      value = (value & ~0x1C) | fastest_rate_code << 2;
    }
    if (reg == 0x04 || reg == 0x06) full_ = false;
    regs[reg] = value;
  }

  std::array<std::array<uint32_t, 2>, 32> fifo_{};
  std::array<double, 2> sums_{};
  int summed_ = 0;
  int byte_ = 0;
  bool full_ = false;
  double now_s_ = 0;
  double converted_s_ = 0;
};

}  // namespace oxiward::edge

#endif  // OXIWARD_EDGE_AGENT_DRIVERS_MAX3010X_MODEL_H_
