#include <edflib.h>

#include <gmock/gmock.h>

#include "libs/recording/edf_writer.h"
#include "libs/recording/test_reading.h"
#include "tests/support/status_matchers.h"

namespace oxiward::recording {
namespace {

EdfHeader IrThenRed(double rate_hz) {
  return {{"ir", "red"}, rate_hz, 262143, absl::FromUnixMillis(1'772'668'785'250),
          "icu/bed 1",   "clip"};
}

// Red sweeps the whole range, and IR is its mirror.
oximetry::Samples Sweep(int64_t first_index, int count) {
  oximetry::Samples samples{first_index, {{}, {}}};
  for (int i = 0; i < count; ++i) {
    const auto red = static_cast<float>(std::floor(262143.0 * i / (count - 1)));
    samples.channels[0].values.push_back(262143 - red);
    samples.channels[1].values.push_back(red);
  }
  return samples;
}

TEST(Edf, SamplesAndGapsComeBack) {
  for (const double rate_hz : {25.0, 62.5, 24.8731}) {
    for (const auto& [name, tolerance] : {std::pair{"a.edf", 2.1}, std::pair{"a.BDF", 0.0}}) {
      const test::TempDir folder;
      const auto writer = EdfWriter::Create(folder / name, IrThenRed(rate_hz)).value();
      const oximetry::Samples sweep = Sweep(0, 301);
      ASSERT_TRUE(writer->Write(sweep).ok() && writer->Write(Sweep(5000, 301)).ok());
      ASSERT_TRUE(writer->Close().ok());

      const WholeFile file = ReadPath(folder / name, RedAndIr()).value();
      EXPECT_NEAR(file.rate_hz, rate_hz, 2e-6 * rate_hz);
      ASSERT_EQ(file.red.size(), 602);
      for (int i = 0; i < 301; ++i) {
        ASSERT_NEAR(file.red.at(5000 + i), sweep.channels[1].values[i], tolerance) << name;
        ASSERT_NEAR(file.ir.at(i), sweep.channels[0].values[i], tolerance) << name;
      }
    }
  }
}

TEST(Edf, NoAnnotationIsLostFromAShortRecording) {
  const test::TempDir folder;
  const EdfHeader header = IrThenRed(25);
  const auto writer = EdfWriter::Create(folder / "a.edf", header).value();
  ASSERT_TRUE(writer->Write(Sweep(0, 50)).ok());
  for (int i = 0; i < 21; ++i) {
    ASSERT_TRUE(
        writer->Annotate(header.start + absl::Seconds(1.5), absl::Seconds(9), "spo2\x14low").ok());
  }
  ASSERT_TRUE(writer->Close().ok());

  const auto read = std::make_unique<edf_hdr_struct>();
  ASSERT_EQ(
      edfopen_file_readonly((folder / "a.edf").c_str(), read.get(), EDFLIB_READ_ALL_ANNOTATIONS),
      0);
  EXPECT_EQ(read->annotations_in_file, 21);
  EXPECT_EQ(read->starttime_subsecond, EDFLIB_TIME_DIMENSION / 4);
  edf_annotation_struct last{};
  EXPECT_EQ(edf_get_annotation(read->handle, 20, &last), 0);
  EXPECT_EQ(last.onset, EDFLIB_TIME_DIMENSION * 3 / 2);
  EXPECT_STREQ(last.annotation, "spo2 low");
  edfclose_file(read->handle);
}

TEST(Edf, UnfinishedFileIsNotLeftBehind) {
  const test::TempDir folder;
  ASSERT_TRUE(EdfWriter::Create(folder / "a.edf", IrThenRed(25)).value()->Write(Sweep(0, 99)).ok());
  EXPECT_TRUE(std::filesystem::is_empty(folder.path()));
}

TEST(Edf, WrongLabelsScaleOrLengthAreRefused) {
  const test::TempDir folder;
  EdfHeader header = IrThenRed(25);
  header.channel_names = {"PPG 1", "PPG 2"};
  const auto writer = EdfWriter::Create(folder / "a.edf", header).value();
  ASSERT_TRUE(writer->Write(Sweep(0, 99)).ok() && writer->Close().ok());
  EXPECT_THAT(ReadPath(folder / "a.edf", RedAndIr()), test::IsRefusal("--columns"));
  ReadOptions options = RedAndIr({}, {"red=ppg 2", "ir=ppg 1"});
  EXPECT_NEAR(ReadPath(folder / "a.edf", options).value().red.at(0), 0, 0.01);
  options.full_scale = 4095;
  EXPECT_THAT(ReadPath(folder / "a.edf", options), test::IsRefusal("full_scale"));
  std::filesystem::resize_file(folder / "a.edf", 1500);
  EXPECT_THAT(ReadPath(folder / "a.edf", options), test::IsRefusal("cut short"));
}

}  // namespace
}  // namespace oxiward::recording
