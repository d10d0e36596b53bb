#ifndef OXIWARD_LIBS_OXIMETRY_RATIO_METER_H_
#define OXIWARD_LIBS_OXIMETRY_RATIO_METER_H_

#include <span>

#include "libs/oximetry/estimate.h"
#include "libs/oximetry/window.h"

namespace oxiward::oximetry {

// Measures the arterial R in the window's newest frame.
//
// Red and IR are each measured against a model of the pulse, with which motion and noise have
// nothing in common, so that they scatter R and do not bias it. Each frequency counts by how well
// red and IR agree there, so that R comes from the harmonics that are least disturbed.
//
// `model` is the window's pulse, of any size. `guess` is what is known of R so far, and `leak` is
// Canceller::Leak(guess).
Estimate MeasureRatio(const Window& window, std::span<const float> model, float guess, float leak);

}  // namespace oxiward::oximetry

#endif  // OXIWARD_LIBS_OXIMETRY_RATIO_METER_H_
