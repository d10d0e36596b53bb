#include "libs/oximetry/pipeline.h"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <utility>

#include "libs/oximetry/front_end.h"
#include "libs/oximetry/history.h"
#include "libs/oximetry/judge.h"
#include "libs/oximetry/validate.h"

namespace oxiward::oximetry {
namespace {

// A shorter gap costs a beat or two, and is bridged. After a longer one everything starts afresh.
constexpr double kLongestBridgeS = 1;
// With more than this share of the recent samples missing, too much of the wave is invented.
constexpr double kMostMissingShare = 0.3;
constexpr size_t kMissingOverS = 4;
// Room for the pleth wave of a run this long is set aside at the start.
constexpr double kUsualRunS = 4;

}  // namespace

// Keeps time: cuts runs and gaps at the ends of seconds.
class Pipeline::Impl {
 public:
  Impl(Sensor first_sensor, double rate_hz, const Options& first_options)
      : sensor(std::move(first_sensor)),
        options(first_options),
        rate_hz_(rate_hz),
        front_end_(sensor, rate_hz) {
    pleth.reserve(kUsualRunS * kWorkingRateHz);
  }

  void Push(const Samples& samples, std::vector<Reading>& readings,
            std::vector<Evidence>* evidence) {
    pleth.clear();
    if (samples.size() == 0) return;
    if (!started_) Start(samples.first_index);
    const bool bridged = samples.first_index - next_index_ <= kLongestBridgeS * rate_hz_;
    if (!bridged) Restart();
    while (next_index_ < samples.end_index()) {
      const bool in_gap = next_index_ < samples.first_index;
      const int64_t stop =
          std::min(second_end_, in_gap ? samples.first_index : samples.end_index());
      if (!in_gap) {
        front_end_.Push(samples, next_index_ - samples.first_index, stop - samples.first_index,
                        pleth);
        given_ += stop - next_index_;
      } else if (bridged) {
        for (int64_t i = next_index_; i < stop; ++i) {
          front_end_.Bridge(samples, samples.first_index - i + 1, pleth);
        }
        invented_ += stop - next_index_;
      }
      next_index_ = stop;
      if (stop == second_end_) {
        readings.push_back(EndSecond(evidence ? &evidence->emplace_back() : nullptr));
      }
    }
  }

  Sensor sensor;
  Options options;
  std::vector<float> pleth;

 private:
  // The index of the first sample that is not before `second`. The allowance is for a product that
  // rounding leaves just over a whole number.
  int64_t EndOf(int64_t second) const { return std::ceil(second * rate_hz_ - 1e-6); }

  void Start(int64_t index) {
    started_ = true;
    next_index_ = index;
    second_ = index / rate_hz_;
    while (EndOf(second_) <= index) ++second_;
    second_end_ = EndOf(second_);
  }

  void Restart() {
    front_end_.Reset();
    judge_.Interrupt();
    recently_invented_ = {};
    given_ = invented_ = 0;
  }

  Reading EndSecond(Evidence* evidence) {
    Reading reading = {.status = Status::kNoData};
    if (given_ + invented_ > 0) {
      recently_invented_.Push(invented_);
      const Reading judged = judge_.Conclude(front_end_, sensor, options, evidence);
      int64_t invented = 0;
      for (const int64_t count : recently_invented_.Newest()) invented += count;
      if (given_ > 0 && invented <= kMostMissingShare * kMissingOverS * rate_hz_) reading = judged;
    }
    reading.second = second_;
    if (evidence != nullptr) evidence->second = second_;
    given_ = invented_ = 0;
    second_end_ = EndOf(++second_);
    return reading;
  }

  double rate_hz_;
  FrontEnd front_end_;
  Judge judge_;
  bool started_ = false;
  int64_t next_index_ = 0;
  // The second in progress: its number, where it ends, and its real and bridged samples so far.
  int64_t second_ = 0;
  int64_t second_end_ = 0;
  int64_t given_ = 0;
  int64_t invented_ = 0;
  History<int64_t, kMissingOverS> recently_invented_;
};

absl::StatusOr<Pipeline> Pipeline::Create(Sensor sensor, double rate_hz, const Options& options) {
  if (absl::Status status = ValidateSetup(sensor, rate_hz, options); !status.ok()) return status;
  return Pipeline(std::make_unique<Impl>(std::move(sensor), rate_hz, options));
}

Pipeline::Pipeline(std::unique_ptr<Impl> impl) : impl_(std::move(impl)) {}
Pipeline::Pipeline(Pipeline&&) noexcept = default;
Pipeline& Pipeline::operator=(Pipeline&&) noexcept = default;
Pipeline::~Pipeline() = default;

void Pipeline::Push(const Samples& samples, std::vector<Reading>& readings) {
  impl_->Push(samples, readings, nullptr);
}

void Pipeline::Push(const Samples& samples, std::vector<Reading>& readings,
                    std::vector<Evidence>& evidence) {
  impl_->Push(samples, readings, &evidence);
}

std::span<const float> Pipeline::pleth() const { return impl_->pleth; }

void Pipeline::SetOptions(const Options& options) { impl_->options = options; }

void Pipeline::SetSensor(Sensor sensor) { impl_->sensor = std::move(sensor); }

}  // namespace oxiward::oximetry
