#include "libs/oximetry/dsp.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstring>
#include <numbers>
#include <numeric>

namespace oxiward::oximetry {
namespace {

// Four floats: the vector that every x86-64 and aarch64 processor has.
using Lanes = float __attribute__((vector_size(16)));

Lanes LoadLanes(const float* from) {
  Lanes lanes;
  std::memcpy(&lanes, from, sizeof lanes);
  return lanes;
}

double BesselI0(double x) {
  double sum = 1;
  double term = 1;
  for (int k = 1; term > 1e-12; ++k) {
    term *= x * x / (4.0 * k * k);
    sum += term;
  }
  return sum;
}

}  // namespace

float Dot(std::span<const float> a, std::span<const float> b) {
  Lanes even = {};
  Lanes odd = {};
  const size_t whole = a.size() / 8 * 8;
  for (size_t i = 0; i < whole; i += 8) {
    even += LoadLanes(&a[i]) * LoadLanes(&b[i]);
    odd += LoadLanes(&a[i + 4]) * LoadLanes(&b[i + 4]);
  }
  even += odd;
  float sum = (even[0] + even[2]) + (even[1] + even[3]);
  for (size_t i = whole; i < a.size(); ++i) sum += a[i] * b[i];
  return sum;
}

float Correlation(std::span<const float> a, std::span<const float> b) {
  return Dot(a, b) / (std::sqrt(Dot(a, a)) * std::sqrt(Dot(b, b)) + kTiny);
}

float Skew(std::span<const float> x) {
  const float mean = std::accumulate(x.begin(), x.end(), 0.0F) / x.size();
  float cubes = 0;
  float sizes = kTiny;
  for (const float value : x) {
    const float cube = (value - mean) * (value - mean) * (value - mean);
    cubes += cube;
    sizes += std::abs(cube);
  }
  return cubes / sizes;
}

float Quantile(std::span<float> values, float share) {
  const auto nth = values.begin() + std::min<size_t>(share * values.size(), values.size() - 1);
  std::nth_element(values.begin(), nth, values.end());
  return *nth;
}

float Median(std::span<const float> values) {
  std::array<float, kWindowSamples> copy;
  std::copy(values.begin(), values.end(), copy.begin());
  return Quantile({copy.data(), values.size()}, 0.5F);
}

float PeakOffset(float before, float at, float after) {
  const float bend = 2 * at - before - after;
  return bend > 0 ? std::clamp(0.5F * (after - before) / bend, -0.5F, 0.5F) : 0;
}

Wave Detrend(std::span<const float> x, size_t radius) {
  const size_t size = x.size();
  const size_t width = std::min(2 * radius + 1, size);
  std::array<float, kWindowSamples + 1> sums;
  float sum = sums[0] = 0;
  for (size_t i = 0; i < size; ++i) sums[i + 1] = sum += x[i];
  const float share = 1.0F / width;
  Wave out(size);
  // At the ends the mean keeps its width and stops sliding.
  const size_t slides = size - width;
  const size_t head = std::min(radius, size);
  size_t i = 0;
  for (; i < head; ++i) out[i] = x[i] - sums[width] * share;
  for (; i < head + slides; ++i) out[i] = x[i] - (sums[i - head + width] - sums[i - head]) * share;
  for (; i < size; ++i) out[i] = x[i] - (sums[size] - sums[slides]) * share;
  return out;
}

Wave Smooth(std::span<const float> x) {
  const size_t last = x.size() - 1;
  Wave out(x.size());
  out[0] = 0.75F * x[0] + 0.25F * x[1];
  for (size_t i = 1; i < last; ++i) out[i] = 0.5F * x[i] + 0.25F * (x[i - 1] + x[i + 1]);
  out[last] = 0.75F * x[last] + 0.25F * x[last - 1];
  return out;
}

double KaiserLowPass(double at, double cutoff, double half_width, double beta) {
  const double edge = at / half_width;
  if (std::abs(edge) > 1) return 0;
  const double angle = std::numbers::pi * at;
  const double ideal = at == 0 ? 2 * cutoff : std::sin(2 * cutoff * angle) / angle;
  return ideal * BesselI0(beta * std::sqrt(1 - edge * edge)) / BesselI0(beta);
}

}  // namespace oxiward::oximetry
