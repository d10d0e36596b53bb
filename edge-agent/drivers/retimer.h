#ifndef OXIWARD_EDGE_AGENT_DRIVERS_RETIMER_H_
#define OXIWARD_EDGE_AGENT_DRIVERS_RETIMER_H_

#include <cstdint>
#include <optional>
#include <vector>

#include "edge-agent/drivers/device.h"
#include "edge-agent/drivers/rate_meter.h"
#include "libs/oximetry/samples.h"

namespace oxiward::edge {

// Moves a sensor's samples from its own clock to the stream's, on which sample i is taken at
// exactly i / rate. Drift is resampled away, and missing samples become a jump in the index.
class Retimer {
 public:
  explicit Retimer(double rate_hz) : rate_hz_(rate_hz), meter_(rate_hz) {}

  // Replaces `samples`, perhaps with none, given a burst that was read `now_s` after the stream's
  // sample 0. If they do not follow straight on from earlier ones, says why.
  Gap Push(const Burst& burst, double now_s, oximetry::Samples& samples);

  const RateMeter& meter() const { return meter_; }

 private:
  void Place(const Burst& burst, double now_s, oximetry::Samples& samples);
  void Resample(const Burst& burst, double step, oximetry::Samples& samples);
  void Interrupt(Gap why);

  const double rate_hz_;
  RateMeter meter_;
  // Where the last input sample lies on the output's index, unless a gap has followed it.
  std::optional<double> position_;
  std::vector<oximetry::Samples::Channel> last_;  // That sample.
  int64_t next_index_ = 0;
  double lag_s_ = 0;
  Gap gap_ = Gap::kNone;
};

}  // namespace oxiward::edge

#endif  // OXIWARD_EDGE_AGENT_DRIVERS_RETIMER_H_
