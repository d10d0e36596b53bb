#include "libs/calibration/reference.h"

#include <algorithm>
#include <cmath>
#include <functional>

#include <absl/strings/str_cat.h>
#include <absl/strings/str_format.h>
#include <absl/time/time.h>
#include <gmock/gmock.h>

#include "libs/recording/reader.h"
#include "libs/runtime/status.h"
#include "tests/support/status_matchers.h"
#include "tests/support/temp_dir.h"

namespace oxiward::calibration {
namespace {

using test::IsRefusal;
using TimeAt = std::function<std::string(double)>;

// A clock that shows `start` when the recording starts.
TimeAt Counting(double start, double per_second) {
  return [=](double s) { return absl::StrFormat("%.10g", start + s * per_second); };
}

TimeAt UnixMs() {
  return [](double s) { return absl::StrFormat("%.0f", 1772668680e3 + s * 1000); };
}

// The same moments as UnixMs: from two minutes before a midnight.
TimeAt Wall(bool dated = false, const std::string& zone = "", int hours = 0) {
  return [=](double s) {
    const absl::Time at =
        absl::FromUnixSeconds(1772668680 + hours * 3600) + absl::Milliseconds(std::round(s * 1000));
    return absl::FormatTime(dated ? "%Y-%m-%dT%H:%M:%E3S" : "%H:%M:%E3S", at, absl::UTCTimeZone()) +
           zone;
  };
}

class ReferenceTest : public testing::Test {
 protected:
  // Ten minutes at 25 Hz. From the third minute, its last column has 100 less the minute.
  void Record(const TimeAt& time, const std::string& header = "time,red,ir,sao2") {
    std::string text = header + "\n";
    for (int n = 0; n < 15000; ++n) {
      absl::StrAppendFormat(&text, "%s,5,7,%s\n", time(n / 25.0),
                            n % 1500 == 0 && n >= 4500 ? absl::StrCat(100 - n / 1500) : "");
    }
    recording_ = folder_.Write("recording", text);
  }

  std::string Monitor(const TimeAt& time, int from_s = 0, int to_s = 600, int step_s = 60,
                      const std::string& header = "time,spo2") {
    std::string text = header + "\n";
    for (int s = from_s; s < to_s; s += step_s) {
      absl::StrAppendFormat(&text, "%s,%d\n", time(s), std::clamp(100 - s / 60, 50, 100));
    }
    return folder_.Write("monitor", text);
  }

  // The seconds that are given to the first 97 % and the first 91 %.
  absl::StatusOr<std::vector<int64_t>> Place(const std::string& path,
                                             const std::vector<std::string>& columns = {},
                                             const std::vector<std::string>& own = {}) {
    ASSIGN_OR_RETURN(
        const auto reader,
        recording::Reader::Open(
            recording_, WithoutReference({.channels = {{"red"}, {"ir"}}, .columns = columns})));
    oximetry::Samples samples;
    RETURN_IF_ERROR(reader->Next(1, samples).status());
    ASSIGN_OR_RETURN(
        const Saturations read,
        ReadReference({path, kMeasureLatencyS, own}, recording_, columns,
                      {reader->start_s(), reader->rate_hz(), 600, reader->time_style()}));
    std::vector<int64_t> seconds;
    for (const auto& [second, spo2] : read.by_second) {
      if (spo2 == (seconds.empty() ? 97 : 91) && seconds.size() < 2) seconds.push_back(second);
    }
    return seconds;
  }

  const absl::StatusOr<std::vector<int64_t>> right_ = std::vector<int64_t>{180, 540};
  test::TempDir folder_;
  std::string recording_;
};

TEST_F(ReferenceTest, SparseColumnOfTheRecordingIsOnItsClock) {
  for (const TimeAt& time : {Counting(0, 1), Counting(5000, 1000), UnixMs(), Wall(), Wall(true)}) {
    Record(time);
    EXPECT_EQ(Place(recording_), right_) << time(0);
  }
}

TEST_F(ReferenceTest, UnnamedUnitIsTheOneThatFallsOnTheRecording) {
  Record(Counting(0, 1));
  EXPECT_EQ(Place(Monitor(Counting(0, 1))), right_);
  EXPECT_EQ(Place(Monitor(Counting(0, 1), 0, 36000)), right_);
  EXPECT_EQ(Place(Monitor(Counting(0, 1000), 0, 600, 1)), right_);
  EXPECT_THAT(Place(Monitor(Counting(5000, 1), 0, 9000)), IsRefusal("do not fall within"));
  EXPECT_THAT(Place(Monitor(Counting(0, 1), 0, 90000)), IsRefusal("time_s or time_ms"));
  Record(Wall(true));
  EXPECT_EQ(Place(Monitor(UnixMs(), 0, 600, 1)), right_);
}

TEST_F(ReferenceTest, TimesOfDayAndCountsFromTheStartSuitAnyClock) {
  for (const TimeAt& time : {Wall(), Wall(true), Wall(true, "+01:00"), UnixMs()}) {
    SCOPED_TRACE(time(0));
    Record(time);
    EXPECT_EQ(Place(Monitor(Wall(), -600)), right_);
    EXPECT_EQ(Place(Monitor(Wall(), 180)), right_);
    EXPECT_EQ(Place(Monitor(Wall(true), 180)), right_);
    EXPECT_EQ(Place(Monitor(Counting(0, 1))), right_);
    EXPECT_THAT(Place(Monitor(Wall(false, "", 3))), IsRefusal("zones"));
  }
  Record(Wall(true, "Z"));
  EXPECT_EQ(Place(Monitor(Wall(true, "+02:00", 2))), right_);
}

TEST_F(ReferenceTest, TimeOfTwoPartsIsRefusedUnlessItSaysWhich) {
  Record(Wall(true));
  EXPECT_THAT(Place(folder_.Write("a", "time,spo2\n00:01,97\n")),
              IsRefusal("line 2: its time could"));
  EXPECT_EQ(Place(folder_.Write("b", "time,spo2\n12:01 AM,97\n12:07 AM,91\n")), right_);
  EXPECT_EQ(Place(folder_.Write("c", "time,spo2\n3:00.0,97\n9:00.0,91\n")), right_);
}

TEST_F(ReferenceTest, AdviceOnColumnsWorksWhenFollowed) {
  Record(Counting(0, 1), "x,red,ir,gas");
  EXPECT_THAT(Place(recording_, {"time=x"}), IsRefusal("--columns spo2=NAME"));
  EXPECT_EQ(Place(recording_, {"time=x", "spo2=gas"}), right_);
  EXPECT_EQ(Place(recording_, {"time", "red", "ir", "spo2"}), right_);
  EXPECT_EQ(Place(Monitor(Counting(0, 1), 0, 600, 60, "time,gas"), {"time=x", "spo2=gas"}), right_);
  const std::string bare = Monitor(Counting(0, 1), 0, 600, 60, "");
  EXPECT_THAT(Place(bare, {"time=x"}), IsRefusal("--reference-columns time,spo2"));
  EXPECT_EQ(Place(bare, {"time=x"}, {"time", "spo2"}), right_);
}

}  // namespace
}  // namespace oxiward::calibration
