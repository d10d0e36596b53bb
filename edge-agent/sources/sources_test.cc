#include <cmath>
#include <random>

#include <gmock/gmock.h>

#include "edge-agent/drivers/fake_board.h"
#include "edge-agent/sources/block_cutter.h"
#include "edge-agent/sources/line_device.h"
#include "edge-agent/sources/open_source.h"
#include "edge-agent/sources/record_watcher.h"
#include "edge-agent/sources/stream_clock.h"
#include "libs/sensor/eeprom.h"
#include "libs/sensor/files.h"
#include "libs/simulator/record.h"
#include "tests/support/temp_dir.h"
#include "tests/support/wait.h"

namespace oxiward::edge {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;

TEST(BlockCutterTest, EverySampleKeepsItsIndexGainAndFault) {
  const auto gain_at = [](int64_t index) { return 1 + std::floor(static_cast<float>(index) / 70); };
  const auto fault_at = [](int64_t index) {
    return static_cast<oximetry::Reason>(index / 110 % 2);
  };
  size_t given = 0;
  size_t received = 0;
  BlockCutter cutter(50, [&](const Source::Run& block) {
    EXPECT_LE(block.samples.size(), 20);
    int64_t index = block.samples.first_index;
    for (const float value : block.samples.channels[0].values) {
      EXPECT_EQ(value, index);
      EXPECT_EQ(block.samples.channels[0].gain, gain_at(index));
      EXPECT_EQ(block.fault, fault_at(index++));
      ++received;
    }
  });
  std::mt19937 random(2);
  for (int64_t index = 0; index < 3000; index += random() % 5 == 0 ? 3 : 0) {
    Source::Run run{{index, {{.gain = gain_at(index)}}}, fault_at(index)};
    for (uint64_t n = random() % 50; n > 0; --n, ++index, ++given) {
      if (gain_at(index) != run.samples.channels[0].gain || fault_at(index) != run.fault) break;
      run.samples.channels[0].values.push_back(static_cast<float>(index));
    }
    cutter.Add(run, absl::ZeroDuration());
  }
  cutter.Add({}, absl::Seconds(1));
  EXPECT_EQ(received, given);
}

TEST(StreamClockTest, CancelsACrystalsDriftOverADay) {
  StreamClock clock;
  clock.Start(absl::ZeroDuration());
  absl::Duration read;
  for (int second = 10; second <= 86400; second += 10) {
    const absl::Duration now = absl::Seconds(second * 1.0001);
    clock.Observe(absl::Seconds(second), now);
    read = clock.Read(now);
  }
  EXPECT_NEAR(absl::ToDoubleSeconds(read), 86400, 0.01);
}

TEST(StreamClockTest, AStepOfTheProcessorsClockDoesNotBendTheSignal) {
  for (const int step_s : {-3600, 3600}) {
    StreamClock clock;
    clock.Start(absl::ZeroDuration());
    clock.Observe(absl::Seconds(step_s), absl::ZeroDuration());
    EXPECT_NEAR(absl::ToDoubleSeconds(clock.Read(absl::Seconds(100))), 100, 0.051);
  }
}

class RecordWatcherTest : public ::testing::Test {
 protected:
  void Put(const std::string& bytes) {
    folder_.Write("record", bytes);
    watcher_.Check();
  }

  test::TempDir folder_;
  v1::SensorRecord record_ = simulator::SimulatedRecord();
  RecordWatcher watcher_{folder_ / "record", record_};
};

TEST_F(RecordWatcherTest, OnlyADifferentRecordIsASwap) {
  Put(sensor::ToJson(record_));
  EXPECT_EQ(watcher_.current().number, 1);
  record_.set_serial_number("2");
  Put(*sensor::PackEeprom(record_));
  EXPECT_EQ(watcher_.current().number, 2);
  EXPECT_EQ(watcher_.current().record->serial_number(), "2");
}

TEST_F(RecordWatcherTest, AnUnusableRecordPutsTheOldOneInDoubt) {
  Put("{");
  EXPECT_FALSE(watcher_.current().doubtful);
  Put(sensor::ToJson(simulator::SimulatedRecord(simulator::Wavelengths::kEight)));
  EXPECT_TRUE(watcher_.current().doubtful);
  Put(sensor::ToJson(record_));
  EXPECT_FALSE(watcher_.current().doubtful);
}

class LineDeviceTest : public ::testing::Test {
 protected:
  LineDeviceTest() { Plug(); }

  std::unique_ptr<LineDevice> Attach(std::vector<std::string> columns) {
    return *LineDevice::Create(
        *SerialPort::Create(board_.port(), 115200),
        {.channels = {{"red"}, {"ir"}}, .rate_hz = 50, .columns = std::move(columns)}, counters_);
  }

  void Plug() {
    board_.Plug();
    Burst nothing;
    EXPECT_EQ(device_->Read(nothing), absl::OkStatus());
  }

  // Reads until there is an error, or `red_` holds `count` values. A gap is noted there as -1.
  absl::Status ReadUntil(size_t count) {
    absl::Status status;
    EXPECT_TRUE(test::Eventually([&] {
      Burst burst;
      status = device_->Read(burst);
      for (size_t i = 0; i < burst.size(); ++i) {
        red_.push_back(burst.channels[0].values[i]);
        ir_.push_back(burst.channels[1].values[i]);
      }
      if (burst.gap_after != Gap::kNone) red_.push_back(-1);
      return !status.ok() || red_.size() >= count;
    }));
    return status;
  }

  test::TempDir folder_;
  FakeBoard board_{folder_ / "ttyACM0"};
  SourceCounters counters_;
  std::unique_ptr<LineDevice> device_ = Attach({});
  std::vector<float> red_, ir_;
};

TEST_F(LineDeviceTest, TheFirstLineAfterEachPluggingMayBeCutAndIsNotUsed) {
  board_.Print("ir,red\r\n2000,1001\r\n2000,1002\r\n");
  ASSERT_EQ(ReadUntil(2), absl::OkStatus());
  board_.Unplug();
  EXPECT_TRUE(absl::IsUnavailable(ReadUntil(3)));
  Plug();
  board_.Print("00,1003\r\n2000,1004\r\n");
  ASSERT_EQ(ReadUntil(3), absl::OkStatus());
  EXPECT_THAT(red_, ElementsAre(1001, 1002, 1004));
}

TEST_F(LineDeviceTest, NoiseIsCountedAndAJumpInTheCounterIsAGap) {
  board_.Print("sample,red,ir\n1,11,20\n2,12,20\n\xFF\x01\n3,13,20\n7,17,20\n8,18,20\n");
  ASSERT_EQ(ReadUntil(6), absl::OkStatus());
  EXPECT_THAT(red_, ElementsAre(11, 12, 13, -1, 17, 18));
  EXPECT_EQ(counters_.skipped_lines, 1);
}

TEST_F(LineDeviceTest, RedAndIrAreNeverGuessedFromPosition) {
  for (int i = 0; i < 201; ++i) board_.Print("1000,2000\n");
  EXPECT_THAT(std::string(ReadUntil(1).message()), HasSubstr("--columns"));
  EXPECT_TRUE(red_.empty());
}

TEST_F(LineDeviceTest, ARemarkIsNoHeaderEvenWhenItComesFirst) {
  board_.Print("1000,2000\nRed saturated, IR saturated\n");
  for (int i = 0; i < 201; ++i) board_.Print("1000,2000\n");
  EXPECT_THAT(std::string(ReadUntil(1).message()), HasSubstr("--columns"));
  EXPECT_TRUE(red_.empty());
}

TEST_F(LineDeviceTest, OneChannelALineNeedsItsOrder) {
  for (int i = 0; i < 101; ++i) board_.Print(">ir:21\n>red:12\n");
  EXPECT_THAT(std::string(ReadUntil(1).message()), HasSubstr("printed, as in --columns red,ir"));
  EXPECT_TRUE(red_.empty());
}

TEST_F(LineDeviceTest, OneChannelALineIsPairedWhenJoinedMidSampleOrReplugged) {
  board_.Unplug();
  device_ = Attach({"red", "ir"});
  Plug();
  board_.Print(">ir:21\n>red:12\n>ir:22\n>red:13\n");
  ASSERT_EQ(ReadUntil(1), absl::OkStatus());
  board_.Unplug();
  EXPECT_TRUE(absl::IsUnavailable(ReadUntil(2)));
  Plug();
  board_.Print("d:16\n>ir:26\n>red:17\n>ir:27\n");
  ASSERT_EQ(ReadUntil(2), absl::OkStatus());
  EXPECT_THAT(red_, ElementsAre(12, 17));
  EXPECT_THAT(ir_, ElementsAre(22, 27));
  EXPECT_EQ(counters_.skipped_lines, 3);
}

TEST(OpenSourceTest, NamesTheRemedyForOptionsThatDoNotFit) {
  const test::TempDir folder;
  const std::string record = folder.Write("record", sensor::ToJson(simulator::SimulatedRecord()));
  const std::pair<SourceOptions, const char*> cases[] = {
      {{}, "exactly one source"},
      {{.replay = "a", .simulate = "steady"}, "exactly one source"},
      {{.replay = "a"}, "--sensor"},
      {{.simulate = "stedy"}, "steady"},
      {{.simulate = "steady", .swap_leds = true}, "--swap-leds"},
      {{.serial = "a", .sensor = record}, "--rate"},
      {{.serial = "a", .sensor = record, .rate_hz = 50, .speed = 2}, "--speed"},
      {{.serial = folder / "absent", .sensor = record, .rate_hz = 50}, "check the cable"},
      {{.max30102 = record, .sensor = record}, "i2cdetect"},
      {{.iio = folder.path(), .sensor = record}, "no scan element"},
  };
  SourceCounters counters;
  for (const auto& [options, remedy] : cases) {
    EXPECT_THAT(std::string(OpenSource(options, counters).status().message()), HasSubstr(remedy));
  }
}

}  // namespace
}  // namespace oxiward::edge
