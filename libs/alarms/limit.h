#ifndef OXIWARD_LIBS_ALARMS_LIMIT_H_
#define OXIWARD_LIBS_ALARMS_LIMIT_H_

#include <cstdint>
#include <optional>

#include "libs/alarms/recent.h"

namespace oxiward::alarms {

// How long a bed may go without numbers before that is itself an alarm.
inline constexpr int kNoReadingLimitS = 15;

// When a value beyond a limit becomes an alarm, and when that is over.
struct LimitRule {
  int delay_s = 0;
  int depth_time = 0;  // Units beyond the limit times seconds, in place of the delay. 0 is off.
  float margin = 0;    // This far back inside the limit ends the alarm at once.
};

// What the patient has used up of a rule's delay, or of its depth times time.
class Allowance {
 public:
  // Spends `seconds` at `depth` beyond the limit. Returns true if nothing is left.
  bool Spend(const LimitRule& rule, float depth, double seconds);
  // Earns back one second spent `height` inside the limit.
  void Recover(const LimitRule& rule, float height);

 private:
  // From 0 to 1, so that it keeps its meaning when the rule changes.
  double used_ = 0;
};

// What a reading means for an alarm.
enum class Verdict : uint8_t { kNoChange, kAlarm, kOver };

// Judges one value against one limit.
class LimitWatch {
 public:
  // Takes each second that has a number, in order. `depth` is how far the value is beyond the
  // limit, and is negative inside it. Seconds without a number earn nothing back, and a short run
  // of them between two values beyond the limit counts as beyond it.
  Verdict Add(const LimitRule& rule, int64_t second, float depth);

 private:
  // With depth times time, this many dips within a minute alarm however brief they are.
  static constexpr int kCrossings = 3;

  Verdict Beyond(const LimitRule& rule, int64_t second, float depth);

  Allowance allowance_;
  Recent<kCrossings> crossings_;
  int64_t last_second_ = 0;
  float last_depth_ = 0;
  int seconds_inside_ = 0;
  bool in_dip_ = false;
};

}  // namespace oxiward::alarms

#endif  // OXIWARD_LIBS_ALARMS_LIMIT_H_
