#ifndef OXIWARD_LIBS_OXIMETRY_PULSE_RATE_H_
#define OXIWARD_LIBS_OXIMETRY_PULSE_RATE_H_

#include <span>

#include "libs/oximetry/estimate.h"

namespace oxiward::oximetry {

// The pulse rate, from the window samples between neighbouring beats. Its weight is for the error
// as a share of the rate.
//
// In a regular rhythm an odd interval is a missed, false or premature beat, and is left out. In an
// irregular one every interval counts. REQUIRES: 1 to kMostBeats intervals.
Estimate MeasureRate(std::span<const float> intervals);

// The rate to show, from each second's, oldest first; 0 if none has weight. A regular rhythm is
// followed within seconds, and an irregular or disturbed one is averaged for longer.
// REQUIRES: at most kMaxAveragingS.
float AverageRate(std::span<const Estimate> seconds);

}  // namespace oxiward::oximetry

#endif  // OXIWARD_LIBS_OXIMETRY_PULSE_RATE_H_
