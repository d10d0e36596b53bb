#ifndef OXIWARD_LIBS_ALARMS_DIPS_H_
#define OXIWARD_LIBS_ALARMS_DIPS_H_

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>

namespace oxiward::alarms {

// The fall that sleep medicine's desaturation index counts.
inline constexpr float kDipDepthPct = 4;

// Finds falls of kDipDepthPct under the baseline, which is the median of the last two minutes of
// SpO2 outside dips. Allocates nothing.
class DipCounter {
 public:
  // Takes each second that has a number, in order; `second` may count from anywhere. Returns true
  // if a dip starts with it.
  bool Add(int64_t second, float spo2_pct);

  int count() const { return count_; }

 private:
  // A dip or a gap longer than this leaves the baseline out of date.
  static constexpr int kBaselineS = 120;

  struct Dip {
    int64_t start = 0;
    float baseline_pct = 0;
  };

  bool StartsDip(float spo2_pct) const;
  float Baseline() const;

  std::array<float, kBaselineS> recent_ = {};  // A ring.
  size_t added_ = 0;
  int64_t last_second_ = 0;
  std::optional<Dip> dip_;
  int count_ = 0;
};

}  // namespace oxiward::alarms

#endif  // OXIWARD_LIBS_ALARMS_DIPS_H_
