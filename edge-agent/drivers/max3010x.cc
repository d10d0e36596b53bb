#include "edge-agent/drivers/max3010x.h"

#include <algorithm>
#include <bit>
#include <chrono>
#include <initializer_list>
#include <thread>
#include <utility>

#include <absl/strings/str_format.h>

namespace oxiward::edge {
namespace {

constexpr uint8_t kRegStatus = 0x00;
constexpr uint8_t kRegStatusEnable = 0x02;
constexpr uint8_t kRegWritePointer = 0x04;
constexpr uint8_t kRegOverflow = 0x05;
constexpr uint8_t kRegReadPointer = 0x06;
constexpr uint8_t kRegFifo = 0x07;
constexpr uint8_t kRegFifoConfig = 0x08;
constexpr uint8_t kRegMode = 0x09;
constexpr uint8_t kRegConverter = 0x0A;
constexpr uint8_t kRegFirstLed = 0x0C;
constexpr uint8_t kRegPartId = 0xFF;

constexpr uint8_t kPartId = 0x15;
constexpr uint8_t kStatusPowerReady = 0x01;
constexpr uint8_t kStatusAmbientOverflow = 0x20;
constexpr uint8_t kModeRedAndIr = 0x03;
constexpr uint8_t kModeReset = 0x40;
constexpr uint8_t kModeShutdown = 0x80;

// The converter's 4,096 nA range, at 400 Hz with the longest pulse, which gives all 18 bits.
constexpr uint8_t kConverterSetting = 1 << 5 | 3 << 2 | 3;
constexpr std::array<int, 8> kConverterRatesHz = {50, 100, 200, 400, 800, 1000, 1600, 3200};

constexpr int kFifoDepth = 32;
constexpr int kBytesPerValue = 3;
constexpr int kResetWaitMs = 100;
// A running chip gives a sample every 40 ms at the least; this many reads take a second.
constexpr int kMaxEmptyReads = 1000 / Device::kWaitMs;
// So few samples can be bridged without bending a pulse.
constexpr int kMaxUnsureSamples = 3;

int FifoCount(uint8_t write_pointer, uint8_t read_pointer) {
  return (write_pointer - read_pointer) & (kFifoDepth - 1);
}

absl::Status WriteAll(I2cBus& bus, std::initializer_list<std::pair<uint8_t, uint8_t>> writes) {
  for (const auto& [reg, value] : writes) {
    if (absl::Status status = bus.Write(reg, value); !status.ok()) return status;
  }
  return absl::OkStatus();
}

}  // namespace

absl::StatusOr<std::unique_ptr<Max3010x>> Max3010x::Create(std::unique_ptr<I2cBus> bus,
                                                           double rate_hz) {
  if (rate_hz != 25 && rate_hz != 50 && rate_hz != 100 && rate_hz != 200) {
    return absl::InvalidArgumentError(
        absl::StrFormat("a MAX3010x cannot give %g Hz; use --rate 25, 50, 100 or 200", rate_hz));
  }
  return std::unique_ptr<Max3010x>(new Max3010x(std::move(bus), static_cast<int>(rate_hz)));
}

Max3010x::~Max3010x() {
  if (running_) bus_->Write(kRegMode, kModeShutdown).IgnoreError();
}

void Max3010x::Wait() { std::this_thread::sleep_for(std::chrono::milliseconds(kWaitMs)); }

absl::Status Max3010x::Read(Burst& burst) {
  absl::Status status = running_ ? Poll(burst) : SetUp();
  // A transfer that failed part way leaves the FIFO in the middle of a sample.
  if (!status.ok()) running_ = false;
  return status;
}

absl::Status Max3010x::SetUp() {
  const absl::StatusOr<uint8_t> part = ReadRegister(kRegPartId);
  if (!part.ok()) return part.status();
  if (*part != kPartId) {
    return absl::FailedPreconditionError(absl::StrFormat(
        "the chip's part id is 0x%02X, where a MAX30102, MAX30101 or MAX30105 has 0x%02X", *part,
        kPartId));
  }
  if (absl::Status status = Reset(); !status.ok()) return status;
  if (absl::Status status = SetRate(); !status.ok()) return status;
  run_ = {};
  running_ = true;
  return WriteAll(*bus_, {{kRegStatusEnable, kStatusAmbientOverflow},
                          {kRegFirstLed, kNominalLedSteps},
                          {kRegFirstLed + 1, kNominalLedSteps},
                          {kRegWritePointer, 0},
                          {kRegOverflow, 0},
                          {kRegReadPointer, 0}});
}

absl::Status Max3010x::Reset() {
  if (absl::Status status = bus_->Write(kRegMode, kModeReset); !status.ok()) return status;
  for (int waited_ms = 0; waited_ms < kResetWaitMs; ++waited_ms) {
    const absl::StatusOr<uint8_t> mode = ReadRegister(kRegMode);
    if (!mode.ok()) return mode.status();
    // Reading the status clears the flag that powering up left there.
    if ((*mode & kModeReset) == 0) return ReadRegister(kRegStatus).status();
    std::this_thread::sleep_for(std::chrono::milliseconds(1));
  }
  return absl::UnavailableError("the sensor does not come out of reset; check its power supply");
}

// Which rates the chip can do depends on its mode, and it lowers one that it cannot do.
absl::Status Max3010x::SetRate() {
  absl::Status status =
      WriteAll(*bus_, {{kRegMode, kModeRedAndIr}, {kRegConverter, kConverterSetting}});
  if (!status.ok()) return status;
  const absl::StatusOr<uint8_t> setting = ReadRegister(kRegConverter);
  if (!setting.ok()) return setting.status();
  const int converter_hz = kConverterRatesHz[*setting >> 2 & 7];
  const auto averaging = static_cast<unsigned>(converter_hz / rate_hz_);
  if (!std::has_single_bit(averaging) || converter_hz > 400) {
    return absl::FailedPreconditionError(
        absl::StrFormat("the sensor chose to run at %d Hz, which cannot give %d Hz; lower --rate",
                        converter_hz, rate_hz_));
  }
  // Without rollover, a full FIFO keeps the oldest samples and counts the others.
  return bus_->Write(kRegFifoConfig, std::countr_zero(averaging) << 5);
}

absl::Status Max3010x::Poll(Burst& burst) {
  // One transfer, and before the FIFO: reading a sample zeroes the overflow count.
  std::array<uint8_t, kRegReadPointer + 1> regs{};
  if (absl::Status status = bus_->Read(kRegStatus, regs); !status.ok()) return status;
  if ((regs[kRegStatus] & kStatusPowerReady) != 0 || run_.empty_reads >= kMaxEmptyReads) {
    burst.gap_after = Gap::kReset;
    return SetUp();
  }
  if ((regs[kRegStatus] & kStatusAmbientOverflow) != 0) run_.dazzled_samples = rate_hz_;

  // A FIFO that is exactly full looks empty. It is left to overflow, which tells the two apart.
  const int count = regs[kRegOverflow] != 0
                        ? kFifoDepth
                        : FifoCount(regs[kRegWritePointer], regs[kRegReadPointer]);
  run_.empty_reads = count == 0 ? run_.empty_reads + 1 : 0;
  if (count == 0) return absl::OkStatus();
  if (absl::Status status = Pop(count, burst); !status.ok()) return status;

  // Had this thread stalled just before popping, the FIFO overflowed and the count was zeroed.
  const absl::StatusOr<int> left = CountWaiting();
  if (!left.ok()) return left.status();
  if (count + *left >= kFifoDepth) return ClearFifo(burst);
  return run_.samples_since_judged >= rate_hz_ ? AdjustCurrents(burst) : absl::OkStatus();
}

absl::Status Max3010x::Pop(int count, Burst& burst) {
  std::vector<uint8_t> bytes(count * run_.leds.size() * kBytesPerValue);
  if (absl::Status status = bus_->Read(kRegFifo, bytes); !status.ok()) return status;

  // A sample of unknown gain is replaced by the next good one, so that the count stays true.
  const int unsure = std::min(run_.unsure_samples, count);
  run_.unsure_samples -= unsure;
  run_.dropped_samples += unsure;
  if (unsure == count) return absl::OkStatus();

  burst.channels.resize(run_.leds.size());
  for (size_t slot = 0; slot < run_.leds.size(); ++slot) {
    Led& led = run_.leds[slot];
    std::vector<float>& values = burst.channels[slot].values;
    for (int i = unsure; i < count; ++i) {
      const uint8_t* at = &bytes[(i * run_.leds.size() + slot) * kBytesPerValue];
      const auto value = static_cast<float>((at[0] << 16 | at[1] << 8 | at[2]) & 0x3FFFF);
      values.insert(values.end(), i == unsure ? 1 + run_.dropped_samples : 1, value);
      led.peak = std::max(led.peak, value);
    }
    burst.channels[slot].gain = static_cast<float>(led.steps) / kNominalLedSteps;
  }
  run_.dropped_samples = 0;
  run_.samples_since_judged += count;
  if (run_.dazzled_samples > 0) burst.fault = oximetry::Reason::kTooMuchLight;
  run_.dazzled_samples = std::max(0, run_.dazzled_samples - count);
  return absl::OkStatus();
}

absl::Status Max3010x::AdjustCurrents(Burst& burst) {
  run_.samples_since_judged = 0;
  bool changed = false;
  for (size_t slot = 0; slot < run_.leds.size(); ++slot) {
    Led& led = run_.leds[slot];
    const uint8_t steps = NextLedSteps(led.steps, std::exchange(led.peak, 0) / kFullScale);
    if (steps == std::exchange(led.steps, steps)) continue;
    changed = true;
    if (absl::Status status = bus_->Write(kRegFirstLed + slot, steps); !status.ok()) return status;
  }
  if (!changed) return absl::OkStatus();
  const absl::StatusOr<int> waiting = CountWaiting();
  if (!waiting.ok()) return waiting.status();
  // The one being averaged now is unsure too.
  run_.unsure_samples = *waiting + 1;
  return run_.unsure_samples > kMaxUnsureSamples ? ClearFifo(burst) : absl::OkStatus();
}

absl::Status Max3010x::ClearFifo(Burst& burst) {
  burst.gap_after = Gap::kOverflow;
  run_.unsure_samples = std::min(run_.unsure_samples, 1);
  return WriteAll(*bus_, {{kRegWritePointer, 0}, {kRegOverflow, 0}, {kRegReadPointer, 0}});
}

absl::StatusOr<int> Max3010x::CountWaiting() {
  std::array<uint8_t, 3> regs{};
  if (absl::Status status = bus_->Read(kRegWritePointer, regs); !status.ok()) return status;
  return regs[1] != 0 ? kFifoDepth : FifoCount(regs[0], regs[2]);
}

absl::StatusOr<uint8_t> Max3010x::ReadRegister(uint8_t reg) {
  uint8_t value = 0;
  if (absl::Status status = bus_->Read(reg, {&value, 1}); !status.ok()) return status;
  return value;
}

}  // namespace oxiward::edge
