#ifndef OXIWARD_LIBS_OXIMETRY_HISTORY_H_
#define OXIWARD_LIBS_OXIMETRY_HISTORY_H_

#include <algorithm>
#include <array>
#include <cstddef>
#include <span>

namespace oxiward::oximetry {

// The newest N values of a series, side by side in memory, oldest first.
template <typename T, size_t N>
class History {
 public:
  void Push(const T& value) {
    if (end_ == values_.size()) {
      std::copy(values_.end() - N, values_.end(), values_.begin());
      end_ = N;
    }
    values_[end_++] = value;
    size_ = std::min(size_ + 1, N);
  }

  // Forgets all but the newest `count`.
  void Keep(size_t count) { size_ = std::min(size_, count); }

  size_t size() const { return size_; }
  bool full() const { return size_ == N; }

  // At most `count` values. Valid until the next Push.
  std::span<const T> Newest(size_t count = N) const {
    count = std::min(count, size_);
    return {values_.data() + end_ - count, count};
  }

 private:
  // The spare room spreads the cost of sliding over many pushes.
  std::array<T, N + N / 4 + 1> values_ = {};
  size_t end_ = 0;
  size_t size_ = 0;
};

}  // namespace oxiward::oximetry

#endif  // OXIWARD_LIBS_OXIMETRY_HISTORY_H_
