#ifndef OXIWARD_LIBS_OXIMETRY_OPTIONS_H_
#define OXIWARD_LIBS_OXIMETRY_OPTIONS_H_

#include <cstdint>

namespace oxiward::oximetry {

// How weak a signal may be before it has to prove that it is a pulse.
enum class Sensitivity : uint8_t { kNormal, kHigh };

inline constexpr int kMinAveragingS = 2;
inline constexpr int kMaxAveragingS = 16;

// The choices that are made for each bed.
struct Options {
  int averaging_s = 8;
  Sensitivity sensitivity = Sensitivity::kNormal;
  // The signal strength under which the sensor is off, for each sensitivity.
  double normal_floor_pct = 0.02;
  double high_floor_pct = 0.02;

  bool operator==(const Options&) const = default;
};

}  // namespace oxiward::oximetry

#endif  // OXIWARD_LIBS_OXIMETRY_OPTIONS_H_
