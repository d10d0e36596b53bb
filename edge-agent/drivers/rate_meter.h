#ifndef OXIWARD_EDGE_AGENT_DRIVERS_RATE_METER_H_
#define OXIWARD_EDGE_AGENT_DRIVERS_RATE_METER_H_

#include <cstddef>
#include <deque>
#include <optional>

namespace oxiward::edge {

// Measures a sensor's true sample rate from when its samples arrive. A pulse rate is wrong by just
// as much as the sample rate is, and nothing in the samples themselves shows it.
class RateMeter {
 public:
  static constexpr double kTolerance = 0.05;

  explicit RateMeter(double declared_hz) : declared_hz_(declared_hz) {}

  // `count` more samples, of which the last arrived at `now_s`.
  void Add(size_t count, double now_s);
  // Samples are missing before the next ones.
  void Interrupt() { open_.reset(); }

  // The declared rate, until enough time has passed to know better.
  double rate_hz() const { return measured_hz_.value_or(declared_hz_); }
  // Whether it is further from the declared one than kTolerance.
  bool wrong() const { return wrong_; }

 private:
  struct Interval {
    double length_s = 0;
    double samples = 0;
    bool has_silence = false;
  };

  void Judge();

  const double declared_hz_;
  std::optional<Interval> open_;
  double last_arrival_s_ = 0;
  std::deque<Interval> intervals_;
  std::optional<double> measured_hz_;
  bool wrong_ = false;
};

}  // namespace oxiward::edge

#endif  // OXIWARD_EDGE_AGENT_DRIVERS_RATE_METER_H_
