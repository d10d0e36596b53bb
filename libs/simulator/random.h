#ifndef OXIWARD_LIBS_SIMULATOR_RANDOM_H_
#define OXIWARD_LIBS_SIMULATOR_RANDOM_H_

#include <cstdint>

namespace oxiward::simulator {

// SplitMix64. The standard distributions are slower, and differ from one library to the next.
class Random {
 public:
  explicit Random(uint64_t seed) : state_(seed) {}

  double Uniform(double least, double most) {
    return least + (most - least) * static_cast<double>(Bits() >> 11) * 0x1p-53;
  }

  // The sum of four uniform numbers, scaled to mean 0 and variance 1.
  double Normal() {
    const uint64_t bits = Bits();
    const uint64_t sum =
        (bits & 0xFFFF) + (bits >> 16 & 0xFFFF) + (bits >> 32 & 0xFFFF) + (bits >> 48);
    constexpr double kSqrt3 = 1.7320508075688772;
    return (static_cast<double>(sum) / 0xFFFF - 2) * kSqrt3;
  }

 private:
  uint64_t Bits() {
    uint64_t z = state_ += 0x9E3779B97F4A7C15;
    z = (z ^ z >> 30) * 0xBF58476D1CE4E5B9;
    z = (z ^ z >> 27) * 0x94D049BB133111EB;
    return z ^ z >> 31;
  }

  uint64_t state_;
};

}  // namespace oxiward::simulator

#endif  // OXIWARD_LIBS_SIMULATOR_RANDOM_H_
