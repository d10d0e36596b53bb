#ifndef OXIWARD_LIBS_OXIMETRY_WINDOW_H_
#define OXIWARD_LIBS_OXIMETRY_WINDOW_H_

#include <array>
#include <cstddef>
#include <span>

namespace oxiward::oximetry {

// Everything is judged on the slope of absorbance: the fall in log light from one sample to the
// next, in percent. A slope needs no DC level, weakens breathing against the pulse, and keeps the
// pulse's lopsided shape, which a high-pass filter would bend.

// A pulse has nothing above 15 Hz, so it is recognised at half the working rate, for half the cost.
inline constexpr float kWindowRateHz = 31.25F;
// 8.2 s: three whole beats at the slowest rate.
inline constexpr size_t kWindowSamples = 256;
// 4.1 s: the least on which anything is decided, and the frame of one spectrum.
inline constexpr size_t kFrameSamples = 128;

inline constexpr float kMinPulseRateBpm = 24;
inline constexpr float kMaxPulseRateBpm = 260;

// Converts a period in window samples to a rate per minute, and back.
constexpr float PerMinute(float period) { return 60 * kWindowRateHz / period; }

// The newest red and IR slopes, of one length between kFrameSamples and kWindowSamples.
struct Window {
  std::span<const float> red;
  std::span<const float> ir;
};

// A list of at most N items that never allocates.
template <typename T, size_t N>
class ShortList {
 public:
  ShortList() = default;
  explicit ShortList(size_t size) : size_(size) {}

  // REQUIRES: size() < N.
  void push_back(const T& item) { items_[size_++] = item; }
  size_t size() const { return size_; }
  bool empty() const { return size_ == 0; }
  T& operator[](size_t i) { return items_[i]; }
  const T& operator[](size_t i) const { return items_[i]; }
  T* begin() { return items_.data(); }
  T* end() { return items_.data() + size_; }
  const T* begin() const { return items_.data(); }
  const T* end() const { return items_.data() + size_; }

 private:
  std::array<T, N> items_ = {};
  size_t size_ = 0;
};

// One signal over a window.
using Wave = ShortList<float, kWindowSamples>;

}  // namespace oxiward::oximetry

#endif  // OXIWARD_LIBS_OXIMETRY_WINDOW_H_
