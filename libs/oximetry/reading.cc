#include "libs/oximetry/reading.h"

#include <array>
#include <cstddef>

namespace oxiward::oximetry {
namespace {

constexpr std::array<std::string_view, 8> kStatusNames = {
    "", "ok", "searching", "probe_off", "poor_signal", "pulse_lost", "sensor_fault", "no_data"};

struct ReasonText {
  std::string_view name;
  std::string_view advice;
};

constexpr auto kReasonTexts = std::to_array<ReasonText>({
    {"", ""},
    {"weak_signal", "The sensor sees no pulse. Put it back on the patient."},
    {"no_pulse", "The signal is not a pulse. Check that the sensor is on the patient."},
    {"no_light", "No light reaches the detector. Check the sensor's position and its cable."},
    {"too_much_light", "Nothing blocks the sensor's light. Put it back on the patient."},
    {"not_blood", "The sensor sees movement, not blood. Put it back on its site."},
    {"motion", "Movement hides the pulse. Steady the limb or move the sensor."},
    {"low_perfusion", "The pulse is too weak. Warm the site or choose another."},
    {"clipped", "A channel is at the end of its range. Reseat the sensor and shade it."},
    {"stuck", "A channel does not change. Replace the sensor or its cable."},
    {"no_calibration", "The sensor has no usable calibration. Replace it."},
    {"expired", "The sensor has expired. Replace it."},
    {"wrong_rate", "The sensor samples at the wrong rate. Replace the bedside unit."},
    {"implausible_ratio", "The red and infrared signals disagree. Reseat or replace the sensor."},
});

}  // namespace

std::string_view Name(Status status) { return kStatusNames.at(static_cast<size_t>(status)); }

std::string_view Name(Reason reason) { return kReasonTexts.at(static_cast<size_t>(reason)).name; }

std::string_view Advice(Reason reason) {
  return kReasonTexts.at(static_cast<size_t>(reason)).advice;
}

}  // namespace oxiward::oximetry
