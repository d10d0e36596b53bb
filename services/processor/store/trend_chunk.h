#ifndef OXIWARD_SERVICES_PROCESSOR_STORE_TREND_CHUNK_H_
#define OXIWARD_SERVICES_PROCESSOR_STORE_TREND_CHUNK_H_

#include <array>
#include <cstdint>
#include <optional>
#include <string_view>

#include "libs/oximetry/reading.h"

namespace oxiward::processor {

// Ten seconds of one bed's readings, packed as the table trend_chunks describes. Here a reading's
// `second` is in Unix time.
class TrendChunk {
 public:
  static constexpr int kSeconds = 10;
  static constexpr int kBytesPerSecond = 7;
  static constexpr size_t kBytes = size_t{kSeconds} * kBytesPerSecond;

  // The start of the bed's chunk that holds `second`. Each bed has its own phase, so that a ward's
  // writes are spread evenly over the ten seconds.
  static int64_t StartOf(std::string_view bed, int64_t second);

  explicit TrendChunk(int64_t start) : start_(start) {}
  // REQUIRES: kBytes bytes.
  TrendChunk(int64_t start, std::string_view bytes);

  bool Covers(int64_t second) const { return second >= start_ && second < start_ + kSeconds; }
  // These REQUIRE a second that is covered.
  void Set(const oximetry::Reading& reading);
  std::optional<oximetry::Reading> Get(int64_t second) const;
  // Takes the seconds that `other` has. REQUIRES: the same start.
  void Overlay(const TrendChunk& other);

  int64_t start() const { return start_; }
  std::string_view bytes() const { return {bytes_.data(), bytes_.size()}; }

 private:
  int64_t start_;
  std::array<char, kBytes> bytes_{};
};

}  // namespace oxiward::processor

#endif  // OXIWARD_SERVICES_PROCESSOR_STORE_TREND_CHUNK_H_
