#ifndef OXIWARD_LIBS_OXIMETRY_DSP_H_
#define OXIWARD_LIBS_OXIMETRY_DSP_H_

#include <cstddef>
#include <span>

#include "libs/oximetry/window.h"

namespace oxiward::oximetry {

// Keeps a quotient finite on a flat signal. Far under the square of one count of any converter.
inline constexpr float kTiny = 1e-18F;

// The sum of a[i] * b[i], added in an order that is the same on every processor.
// REQUIRES: b is at least as long as a.
float Dot(std::span<const float> a, std::span<const float> b);

// Dot(a, b) over the product of their lengths, -1 to 1. REQUIRES: equal sizes.
float Correlation(std::span<const float> a, std::span<const float> b);

// The third central moment over its absolute counterpart, -1 to 1. Unlike the usual skewness, it
// does not magnify a small imbalance between tall narrow spikes.
float Skew(std::span<const float> x);

// The value with `share` of the others under it. Reorders `values`. REQUIRES: not empty.
float Quantile(std::span<float> values, float share);

// The upper one, of an even number. REQUIRES: 1 to kWindowSamples values.
float Median(std::span<const float> values);

// Where, from -0.5 to 0.5, a parabola through three values around a maximum has its top.
float PeakOffset(float before, float at, float after);

// `x` less its centred mean over 2 * radius + 1 samples. Bends no phase.
Wave Detrend(std::span<const float> x, size_t radius);

// One centred pass of 1/4, 1/2, 1/4.
Wave Smooth(std::span<const float> x);

// An ideal low-pass filter's response `at` samples from its middle, under a Kaiser window that
// ends `half_width` samples out. `cutoff` is in cycles a sample.
double KaiserLowPass(double at, double cutoff, double half_width, double beta);

}  // namespace oxiward::oximetry

#endif  // OXIWARD_LIBS_OXIMETRY_DSP_H_
