#ifndef OXIWARD_LIBS_ALARMS_FRESH_H_
#define OXIWARD_LIBS_ALARMS_FRESH_H_

#include <optional>
#include <utility>

#include <absl/time/time.h>

#include "libs/alarms/alarm.h"

namespace oxiward::alarms {

// A source that has been silent for this long is gone, and so are its numbers.
inline constexpr absl::Duration kSilenceLimit = absl::Seconds(5);

// The latest value from a source, which cannot be read once it is stale.
template <typename T>
class Fresh {
 public:
  void Set(T value, Moment now) {
    value_ = std::move(value);
    since_ = now;
  }

  std::optional<T> Get(Moment now) const {
    return now - since_ < kSilenceLimit ? value_ : std::nullopt;
  }

 private:
  std::optional<T> value_;
  Moment since_;
};

}  // namespace oxiward::alarms

#endif  // OXIWARD_LIBS_ALARMS_FRESH_H_
