#ifndef OXIWARD_LIBS_OXIMETRY_READING_H_
#define OXIWARD_LIBS_OXIMETRY_READING_H_

#include <cstdint>
#include <optional>
#include <string_view>

namespace oxiward::oximetry {

// Whether there are numbers, and if not, what kind of trouble withholds them. The values are those
// of the protocol and the database: add, never renumber.
enum class Status : uint8_t {
  kOk = 1,
  kSearching = 2,    // Not enough signal yet, after a start, a gap or a sensor put back.
  kProbeOff = 3,     // The sensor is not on the patient.
  kPoorSignal = 4,   // On the patient as far as is known, but not measurable.
  kPulseLost = 5,    // A good pulse vanished, and nothing suggests that the sensor moved.
  kSensorFault = 6,  // The sensor or its record is at fault.
  kNoData = 7,       // No samples for this second.
};

// The evidence behind a status other than kOk. Numbered like Status.
enum class Reason : uint8_t {
  kNone = 0,
  kWeakSignal = 1,         // Modulation is under the floor.
  kNoPulse = 2,            // The light moves, but not as a pulse moves it.
  kNoLight = 3,            // The detector is dark.
  kTooMuchLight = 4,       // Nothing absorbs the light: the channels are at full scale.
  kNotBlood = 5,           // The ratios between wavelengths are those of plain movement.
  kMotion = 6,             // Movement hides the pulse.
  kLowPerfusion = 7,       // The pulse is too small against the noise.
  kClipped = 8,            // A channel is at the end of its range.
  kStuck = 9,              // A channel does not change.
  kNoCalibration = 10,     // The sensor record is missing or has no usable curve.
  kExpired = 11,           // The sensor is past its expiry date.
  kWrongRate = 12,         // The real sample rate is far from the declared one.
  kImplausibleRatio = 13,  // No blood gives this ratio of red to IR.
};

// What the pipeline concludes about one second of signal.
struct Reading {
  // Seconds since the stream's sample 0. The reading rests only on samples before that moment.
  int64_t second = 0;
  // Both are present when the status is kOk, rounded to one decimal, and absent otherwise.
  std::optional<float> spo2_pct;
  std::optional<float> pulse_rate_bpm;
  // IR peak-to-peak over DC, rounded to two decimals. Absent unless the status is kOk.
  std::optional<float> perfusion_index_pct;
  // From 0 (nothing like a pulse) to 100 (clean).
  uint8_t quality = 0;
  Status status = Status::kSearching;
  Reason reason = Reason::kNone;

  bool operator==(const Reading&) const = default;
};

// The public spellings, such as "probe_off" and "weak_signal". Reason::kNone is "".
std::string_view Name(Status status);
std::string_view Name(Reason reason);

// One sentence for a nurse: what is wrong and what to do. Empty for Reason::kNone.
std::string_view Advice(Reason reason);

}  // namespace oxiward::oximetry

#endif  // OXIWARD_LIBS_OXIMETRY_READING_H_
