#include "libs/oximetry/spectrum.h"

#include <cmath>
#include <cstdint>
#include <numbers>

namespace oxiward::oximetry {
namespace {

using Frame = std::array<float, kFrameSamples>;

struct FourierTables {
  FourierTables() {
    for (size_t i = 0; i < kFrameSamples; ++i) {
      const double angle = 2 * std::numbers::pi * i / kFrameSamples;
      cosine[i] = std::cos(angle);
      sine[i] = -std::sin(angle);
      hann[i] = 0.5 - 0.5 * std::cos(angle);
      reversed[i] = reversed[i / 2] / 2 + (i % 2) * kFrameSamples / 2;
    }
  }

  Frame cosine;
  Frame sine;
  Frame hann;
  std::array<uint8_t, kFrameSamples> reversed = {};
};

// A radix-2 transform of input in bit-reversed order. Written out because one small fixed size is
// all that is needed, and a library's choice of code by processor would change the last bits.
void Transform(const FourierTables& tables, Frame& real, Frame& imaginary) {
  for (size_t half = 1; half < kFrameSamples; half *= 2) {
    const size_t stride = kFrameSamples / (2 * half);
    for (size_t k = 0; k < half; ++k) {
      const float cosine = tables.cosine[k * stride];
      const float sine = tables.sine[k * stride];
      for (size_t a = k; a < kFrameSamples; a += 2 * half) {
        const size_t b = a + half;
        const float x = real[b] * cosine - imaginary[b] * sine;
        const float y = real[b] * sine + imaginary[b] * cosine;
        real[b] = real[a] - x;
        imaginary[b] = imaginary[a] - y;
        real[a] += x;
        imaginary[a] += y;
      }
    }
  }
}

}  // namespace

CrossSpectrum MeasureSpectrum(std::span<const float> red, std::span<const float> ir) {
  static const FourierTables tables;
  // Both signals go through one transform, as its real and imaginary parts.
  Frame real;
  Frame imaginary;
  for (size_t i = 0; i < kFrameSamples; ++i) {
    real[tables.reversed[i]] = red[i] * tables.hann[i];
    imaginary[tables.reversed[i]] = ir[i] * tables.hann[i];
  }
  Transform(tables, real, imaginary);
  CrossSpectrum spectrum;
  for (size_t bin = 0; bin < kBins; ++bin) {
    const size_t mirror = (kFrameSamples - bin) % kFrameSamples;
    const float red_x = real[bin] + real[mirror];
    const float red_y = imaginary[bin] - imaginary[mirror];
    const float ir_x = imaginary[bin] + imaginary[mirror];
    const float ir_y = real[mirror] - real[bin];
    spectrum.red[bin] = red_x * red_x + red_y * red_y;
    spectrum.ir[bin] = ir_x * ir_x + ir_y * ir_y;
    spectrum.cross[bin] = red_x * ir_x + red_y * ir_y;
  }
  return spectrum;
}

}  // namespace oxiward::oximetry
