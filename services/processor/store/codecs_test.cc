#include <cmath>
#include <random>

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "libs/simulator/record.h"
#include "libs/simulator/simulator.h"
#include "services/processor/store/trend_chunk.h"
#include "services/processor/store/waveform_codec.h"

namespace oxiward::processor {
namespace {

TEST(TrendChunk, GivesBackEveryValueThatThePipelineCanRound) {
  std::mt19937 random(1);
  for (int trial = 0; trial < 5000; ++trial) {
    const oximetry::Reading reading{
        .second = 100 + trial % 10,
        .spo2_pct = static_cast<float>(random() % 1001) / 10,
        .pulse_rate_bpm = static_cast<float>(random() % 3500) / 10,
        .perfusion_index_pct = static_cast<float>(random() % 5000) / 100,
        .quality = static_cast<uint8_t>(random() % 101),
        .status = oximetry::Status::kOk};
    TrendChunk chunk(100);
    chunk.Set(reading);
    ASSERT_EQ(TrendChunk(100, chunk.bytes()).Get(reading.second), reading);
    ASSERT_EQ(chunk.Get(100 + (trial + 1) % 10), std::nullopt);
  }
}

TEST(TrendChunk, PhasesNeverChange) {
  EXPECT_EQ(TrendChunk::StartOf("a", 1000), 996);  // FNV-1a of "a" is 0xaf63dc4c8601ec8c.
  EXPECT_EQ(TrendChunk::StartOf("a", 996), 996);
  EXPECT_EQ(TrendChunk::StartOf("a", 995), 986);
  EXPECT_EQ(TrendChunk::StartOf("a", -1), -4);
}

void ExpectRoundTrip(const oximetry::Samples& samples) {
  const auto wave = DecodeWaveform(EncodeWaveform(samples, simulator::SimulatedRecord(), 62.5));
  ASSERT_TRUE(wave.ok());
  for (int i = 0; i < 2; ++i) {
    ASSERT_THAT(wave->channels(i).values(), testing::ElementsAreArray(samples.channels[i].values));
    ASSERT_EQ(wave->channels(i).gain(), samples.channels[i].gain);
  }
}

TEST(Waveform, IsKeptWithoutLossAtAnyScale) {
  std::mt19937 random(2);
  for (int trial = 0; trial < 400; ++trial) {
    std::normal_distribution<float> noise(0, std::exp2(static_cast<float>(trial % 40) - 5));
    oximetry::Samples samples{.channels = {{.gain = 0.5F}, {}}};
    for (size_t i = random() % 60; i < 60; ++i) {
      samples.channels[0].values.push_back(noise(random));
      samples.channels[1].values.push_back(std::round(noise(random) + (i % 17 == 0 ? 1e6F : 0)));
    }
    ExpectRoundTrip(samples);
  }
}

TEST(Waveform, OfAPulseTakesUnderHalfTheRoomOfItsFloats) {
  const oximetry::Samples samples = simulator::Simulator(simulator::Timeline{{{}}}).Next(625);
  ExpectRoundTrip(samples);
  EXPECT_LT(EncodeWaveform(samples, simulator::SimulatedRecord(), 62.5).size(), 625 * 2 * 4 / 2);
}

TEST(Waveform, ThatIsCutShortIsAnError) {
  const oximetry::Samples samples = simulator::Simulator(simulator::Timeline{{{}}}).Next(100);
  const std::string bytes = EncodeWaveform(samples, simulator::SimulatedRecord(), 62.5);
  EXPECT_TRUE(absl::IsDataLoss(DecodeWaveform(bytes.substr(0, bytes.size() - 9)).status()));
  EXPECT_TRUE(absl::IsDataLoss(DecodeWaveform("").status()));
}

}  // namespace
}  // namespace oxiward::processor
