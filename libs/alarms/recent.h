#ifndef OXIWARD_LIBS_ALARMS_RECENT_H_
#define OXIWARD_LIBS_ALARMS_RECENT_H_

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>

namespace oxiward::alarms {

// The seconds at which something last happened, up to N of them.
template <size_t N>
class Recent {
 public:
  void Add(int64_t second) { seconds_[added_++ % N] = second; }

  int CountAfter(int64_t second) const {
    return static_cast<int>(std::count_if(seconds_.begin(), seconds_.begin() + std::min(added_, N),
                                          [second](int64_t at) { return at > second; }));
  }

 private:
  std::array<int64_t, N> seconds_ = {};
  size_t added_ = 0;
};

}  // namespace oxiward::alarms

#endif  // OXIWARD_LIBS_ALARMS_RECENT_H_
