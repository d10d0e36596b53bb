#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <fstream>

#include <gmock/gmock.h>

#include "edge-agent/drivers/iio_device.h"
#include "edge-agent/drivers/scratch_folder.h"

namespace oxiward::edge {
namespace {

using namespace std::string_literals;  // NOLINT(google-build-using-namespace)
using ::testing::ElementsAre;
using ::testing::HasSubstr;

TEST(ScanElementTest, DecodesEitherByteOrderAndSign) {
  EXPECT_EQ(ScanElement::Parse("be:u18/32>>8")->Decode("\xFF\x23\x45\xFF"), 0x32345);
  EXPECT_EQ(ScanElement::Parse("le:s12/16>>4")->Decode("\xEF\xFF"), -2);
  EXPECT_EQ(ScanElement::Parse("le:u64/64>>0")->Decode("\x05\0\0\0\0\0\0\0"s), 5);
}

TEST(ScanElementTest, RefusesWhatIsNotAScanType) {
  for (const char* type : {"", "be:u18/32", "xe:u18/32>>8", "be:u18/24>>0", "be:u30/32>>8",
                           "be:u0/32>>0", "be:u18/32X0>>0", "be:u18/32>>-1", "be:u18>>8"}) {
    EXPECT_FALSE(ScanElement::Parse(type).ok()) << type;
  }
}

// The kernel's MAX30102 driver, as a folder of files and a named pipe.
class IioDeviceTest : public ::testing::Test {
 protected:
  IioDeviceTest() {
    std::filesystem::create_directories(root_ / "sys/scan_elements");
    std::filesystem::create_directories(root_ / "sys/buffer");
    Put("buffer/enable", "0");
    Put("buffer/length", "2");
    AddElement("in_intensity_red", 0, "be:u18/32>>8", "0");
    AddElement("in_intensity_ir", 1, "be:u18/32>>8", "0");
    Plug();
  }

  void Plug() {
    ::mkfifo((root_ / "node").c_str(), 0600);
    kernel_ = *Descriptor::Open(root_ / "node", O_RDWR);
  }

  void Put(const std::string& name, const std::string& text) {
    std::ofstream(root_ / ("sys/" + name)) << text << "\n";
  }

  std::string Get(const std::string& name) {
    std::string text;
    std::ifstream(root_ / ("sys/" + name)) >> text;
    return text;
  }

  void AddElement(const std::string& name, int index, const char* type, const char* enabled) {
    Put("scan_elements/" + name + "_index", std::to_string(index));
    Put("scan_elements/" + name + "_type", type);
    Put("scan_elements/" + name + "_en", enabled);
  }

  absl::Status ReadOnce() {
    burst_ = {};
    return device_->Read(burst_);
  }

  void Capture(const std::string& bytes) {
    ASSERT_EQ(::write(kernel_.get(), bytes.data(), bytes.size()), bytes.size());
    ASSERT_EQ(ReadOnce(), absl::OkStatus());
  }

  ScratchFolder root_;
  Descriptor kernel_;
  Burst burst_;
  std::unique_ptr<IioDevice> device_ = std::make_unique<IioDevice>(
      root_ / "sys", root_ / "node", std::vector<std::string>{"ir", "red"});
};

TEST_F(IioDeviceTest, CapturesOnlyWhileItExists) {
  ASSERT_EQ(ReadOnce(), absl::OkStatus());
  EXPECT_EQ(Get("scan_elements/in_intensity_red_en"), "1");
  EXPECT_EQ(Get("scan_elements/in_intensity_ir_en"), "1");
  EXPECT_EQ(Get("buffer/enable"), "1");
  device_.reset();
  EXPECT_EQ(Get("buffer/enable"), "0");
}

TEST_F(IioDeviceTest, FindsChannelsByNameAndKeepsAPartOfAScan) {
  ASSERT_EQ(ReadOnce(), absl::OkStatus());
  Capture("\0\0\x01\0\0\0\x02\0\0\0\x03"s);
  EXPECT_THAT(burst_.channels[0].values, ElementsAre(2));
  EXPECT_THAT(burst_.channels[1].values, ElementsAre(1));
  Capture("\0\0\0\x04\0"s);
  EXPECT_THAT(burst_.channels[0].values, ElementsAre(4));
  EXPECT_THAT(burst_.channels[1].values, ElementsAre(3));
}

TEST_F(IioDeviceTest, StepsOverOtherElementsAndPadding) {
  AddElement("in_temp", 0, "le:s8/8>>0", "1");
  AddElement("in_intensity_green", 1, "le:u16/16>>0", "0");
  AddElement("in_intensity_ir", 2, "le:u16/16>>0", "0");
  AddElement("in_intensity_red", 3, "le:u16/16>>0", "0");
  AddElement("in_timestamp", 10, "le:s64/64>>0", "1");
  ASSERT_EQ(ReadOnce(), absl::OkStatus());
  Capture("T-\x01\0\x02\0--SSSSSSSST-\x03\0\x04\0--SSSSSSSS"s);
  EXPECT_THAT(burst_.channels[0].values, ElementsAre(1, 3));
  EXPECT_THAT(burst_.channels[1].values, ElementsAre(2, 4));
}

TEST_F(IioDeviceTest, AFullBufferIsAGap) {
  ASSERT_EQ(ReadOnce(), absl::OkStatus());
  Capture(std::string(8 * std::stoul(Get("buffer/length")), '\1'));
  EXPECT_EQ(burst_.gap_after, Gap::kOverflow);
}

TEST_F(IioDeviceTest, ComesBackAfterTheDriverIsReloaded) {
  ASSERT_EQ(ReadOnce(), absl::OkStatus());
  Capture("\0\0\x01"s);
  kernel_ = {};
  EXPECT_TRUE(absl::IsUnavailable(ReadOnce()));
  Plug();
  ASSERT_EQ(ReadOnce(), absl::OkStatus());
  Capture("\0\0\x05\0\0\0\x06\0"s);
  EXPECT_THAT(burst_.channels[0].values, ElementsAre(6));
}

TEST_F(IioDeviceTest, NamesAMissingChannel) {
  std::filesystem::remove(root_ / "sys/scan_elements/in_intensity_ir_type");
  EXPECT_THAT(std::string(ReadOnce().message()), HasSubstr("no scan element in_intensity_ir"));
}

TEST_F(IioDeviceTest, ReadsADeclaredRate) {
  EXPECT_EQ(device_->DeclaredRateHz(), std::nullopt);
  Put("sampling_frequency", "62.500000");
  EXPECT_EQ(device_->DeclaredRateHz(), 62.5);
}

}  // namespace
}  // namespace oxiward::edge
