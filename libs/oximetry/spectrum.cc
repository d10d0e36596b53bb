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

std::pair<Spectrum, Spectrum> MeasureSpectra(std::span<const float> a, std::span<const float> b) {
  static const FourierTables tables;
  a = a.last(kFrameSamples);
  b = b.last(kFrameSamples);
  // Both signals go through one transform, as its real and imaginary parts.
  Frame real;
  Frame imaginary;
  for (size_t i = 0; i < kFrameSamples; ++i) {
    real[tables.reversed[i]] = a[i] * tables.hann[i];
    imaginary[tables.reversed[i]] = b[i] * tables.hann[i];
  }
  Transform(tables, real, imaginary);
  std::pair<Spectrum, Spectrum> spectra;
  for (size_t bin = 0; bin < kBins; ++bin) {
    const size_t mirror = (kFrameSamples - bin) % kFrameSamples;
    spectra.first.real[bin] = real[bin] + real[mirror];
    spectra.first.imaginary[bin] = imaginary[bin] - imaginary[mirror];
    spectra.second.real[bin] = imaginary[bin] + imaginary[mirror];
    spectra.second.imaginary[bin] = real[mirror] - real[bin];
  }
  return spectra;
}

Bins InPhase(const Spectrum& a, const Spectrum& b) {
  Bins product;
  for (size_t bin = 0; bin < kBins; ++bin) {
    product[bin] = a.real[bin] * b.real[bin] + a.imaginary[bin] * b.imaginary[bin];
  }
  return product;
}

}  // namespace oxiward::oximetry
