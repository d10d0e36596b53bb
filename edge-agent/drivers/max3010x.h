#ifndef OXIWARD_EDGE_AGENT_DRIVERS_MAX3010X_H_
#define OXIWARD_EDGE_AGENT_DRIVERS_MAX3010X_H_

#include <array>
#include <cstdint>
#include <memory>

#include <absl/status/statusor.h>

#include "edge-agent/drivers/device.h"
#include "edge-agent/drivers/i2c_bus.h"
#include "edge-agent/drivers/led_current.h"

namespace oxiward::edge {

// A MAX30102, MAX30101 or MAX30105, polled over I2C. Its two channels come in the FIFO's order,
// which is red and then IR unless the board is a clone with its LEDs swapped.
class Max3010x : public Device {
 public:
  static constexpr uint16_t kAddress = 0x57;
  static constexpr double kFullScale = 0x3FFFF;
  // The FIFO then lasts 0.64 s, which a busy board can keep up with.
  static constexpr double kDefaultRateHz = 50;

  // Refuses a rate that the chip cannot give. The chip is set up by the first Read.
  static absl::StatusOr<std::unique_ptr<Max3010x>> Create(std::unique_ptr<I2cBus> bus,
                                                          double rate_hz);
  // Turns the LEDs off.
  ~Max3010x() override;

  void Wait() override;
  absl::Status Read(Burst& burst) override;

 private:
  struct Led {
    uint8_t steps = kNominalLedSteps;
    float peak = 0;  // Since the current was last judged.
  };
  // What holds from one setting-up to the next.
  struct Run {
    std::array<Led, 2> leds;
    int samples_since_judged = 0;
    int unsure_samples = 0;  // At the FIFO's head, taken while a current was changing.
    int dropped_samples = 0;
    int dazzled_samples = 0;
    int empty_reads = 0;
  };

  Max3010x(std::unique_ptr<I2cBus> bus, int rate_hz) : bus_(std::move(bus)), rate_hz_(rate_hz) {}

  absl::Status SetUp();
  absl::Status Reset();
  absl::Status SetRate();
  absl::Status Poll(Burst& burst);
  absl::Status Pop(int count, Burst& burst);
  absl::Status AdjustCurrents(Burst& burst);
  absl::Status ClearFifo(Burst& burst);
  absl::StatusOr<int> CountWaiting();
  absl::StatusOr<uint8_t> ReadRegister(uint8_t reg);

  const std::unique_ptr<I2cBus> bus_;
  const int rate_hz_;
  bool running_ = false;
  Run run_;
};

}  // namespace oxiward::edge

#endif  // OXIWARD_EDGE_AGENT_DRIVERS_MAX3010X_H_
