#include "edge-agent/drivers/serial_port.h"

#include <fstream>

#include <gmock/gmock.h>

#include "edge-agent/drivers/fake_board.h"
#include "edge-agent/drivers/scratch_folder.h"

namespace oxiward::edge {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;

class SerialPortTest : public ::testing::Test {
 protected:
  void Connect() {
    board_.Plug();
    ASSERT_EQ(port_->Read(lines_), absl::OkStatus());
  }

  // Reads until there are `count` lines, or an error.
  absl::Status ReadUntil(size_t count) {
    absl::Status status;
    for (int i = 0; i < 1000 && status.ok() && lines_.size() < count; ++i) {
      port_->Wait(20);
      status = port_->Read(lines_);
    }
    return status;
  }

  ScratchFolder folder_;
  FakeBoard board_{folder_ / "ttyUSB0"};
  std::unique_ptr<SerialPort> port_ = *SerialPort::Create(board_.port(), 115200);
  std::deque<std::string> lines_;
};

TEST_F(SerialPortTest, JoinsPiecesAndTakesAnyLineEnd) {
  Connect();
  board_.Print("a\r\nb");
  ASSERT_EQ(ReadUntil(1), absl::OkStatus());
  board_.Print("c\n\x03\x04\r");
  ASSERT_EQ(ReadUntil(3), absl::OkStatus());
  EXPECT_THAT(lines_, ElementsAre("a", "bc", "\x03\x04"));
}

TEST_F(SerialPortTest, UnpluggingDropsTheLineThatItCut) {
  Connect();
  board_.Print("1000,2000\n1000,20");
  ASSERT_EQ(ReadUntil(1), absl::OkStatus());
  board_.Unplug();
  EXPECT_THAT(std::string(ReadUntil(2).message()), HasSubstr("unplugged"));
  EXPECT_THAT(std::string(ReadUntil(2).message()), HasSubstr("check the cable"));
  Connect();
  board_.Print("3000,4000\n");
  ASSERT_EQ(ReadUntil(2), absl::OkStatus());
  EXPECT_THAT(lines_, ElementsAre("1000,2000", "3000,4000"));
}

TEST_F(SerialPortTest, ALineJustPastTheLimitIsDamaged) {
  Connect();
  const std::string longest(SerialPort::kMaxLineBytes, '1');
  board_.Print(longest + "\n");
  ASSERT_EQ(ReadUntil(1), absl::OkStatus());
  board_.Print(longest + "1\n");
  ASSERT_EQ(ReadUntil(2), absl::OkStatus());
  EXPECT_THAT(lines_, ElementsAre(longest, SerialPort::kDamagedLine));
}

TEST_F(SerialPortTest, RefusesAFileAndAnUnknownSpeed) {
  std::ofstream(board_.port()) << "1,2\n";
  EXPECT_THAT(std::string(ReadUntil(1).message()), HasSubstr("--replay"));
  EXPECT_THAT(std::string(SerialPort::Create("-", 12345).status().message()), HasSubstr("115200"));
}

}  // namespace
}  // namespace oxiward::edge
