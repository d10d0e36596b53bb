#ifndef OXIWARD_LIBS_RECORDING_TIME_STYLE_H_
#define OXIWARD_LIBS_RECORDING_TIME_STYLE_H_

#include <cstdint>
#include <optional>

namespace oxiward::recording {

// How a file writes its times, which decides how they compare with another file's.
struct TimeStyle {
  enum class Form : uint8_t {
    kNumber,     // From any start.
    kMinutes,    // "10:05.3".
    kTwoParts,   // "10:05", which is read as minutes and seconds but may be hours and minutes.
    kTimeOfDay,  // Seconds since the midnight before the first row.
    kDated,      // Unix time.
  };

  Form form = Form::kNumber;
  // Absent if neither the header nor the form gives it.
  std::optional<double> seconds_per_tick;
  // The offset from UTC that has been taken off, if the times state their zone.
  std::optional<double> zone_s;
};

}  // namespace oxiward::recording

#endif  // OXIWARD_LIBS_RECORDING_TIME_STYLE_H_
