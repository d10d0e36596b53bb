#include "edge-agent/drivers/serial_port.h"

#include <fcntl.h>
#include <termios.h>
#include <unistd.h>

#include <map>
#include <utility>

#include <absl/strings/str_cat.h>
#include <absl/strings/str_join.h>

namespace oxiward::edge {
namespace {

// What a pipe holds, so one read catches up with a stall, and a flood cannot keep it from
// returning.
constexpr size_t kMaxReadBytes = 65536;

bool SetRaw(int fd, speed_t speed) {
  termios settings{};
  if (::tcgetattr(fd, &settings) != 0) return false;
  ::cfmakeraw(&settings);
  settings.c_cflag |= CLOCAL | CREAD;
  settings.c_cflag &= ~(CSTOPB | CRTSCTS);
  return ::cfsetspeed(&settings, speed) == 0 && ::tcsetattr(fd, TCSANOW, &settings) == 0;
}

}  // namespace

absl::StatusOr<std::unique_ptr<SerialPort>> SerialPort::Create(std::filesystem::path path,
                                                               int baud) {
  const std::map<int, speed_t> speeds = {{9600, B9600},       {19200, B19200},    {38400, B38400},
                                         {57600, B57600},     {115200, B115200},  {230400, B230400},
                                         {460800, B460800},   {500000, B500000},  {921600, B921600},
                                         {1000000, B1000000}, {2000000, B2000000}};
  const auto found = speeds.find(baud);
  if (found == speeds.end()) {
    const auto key = [](std::string* out, const auto& pair) { absl::StrAppend(out, pair.first); };
    return absl::InvalidArgumentError(
        absl::StrCat("--baud ", baud, " is not one of ", absl::StrJoin(speeds, ", ", key)));
  }
  return std::unique_ptr<SerialPort>(new SerialPort(std::move(path), found->second));
}

absl::Status SerialPort::Read(std::deque<std::string>& lines) {
  if (!port_.is_open()) {
    if (absl::Status status = Open(); !status.ok()) return status;
  }
  std::string bytes;
  const absl::Status status = port_.ReadReady(kMaxReadBytes, bytes);
  Split(bytes, lines);
  // The error comes again at the next call, once these lines have been dealt with.
  if (status.ok() || !bytes.empty()) return absl::OkStatus();
  port_ = {};
  // A line that was cut short may look whole, with a digit missing.
  line_.clear();
  if (path_ == "-") return absl::OutOfRangeError("standard input has ended");
  return absl::UnavailableError(path_.string() + " has been unplugged");
}

absl::Status SerialPort::Open() {
  if (path_ == "-") {
    port_ = Descriptor(::fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0));
    return port_.is_open() ? absl::OkStatus() : absl::OutOfRangeError("standard input is closed");
  }
  std::error_code unknown;
  if (std::filesystem::is_regular_file(path_, unknown)) {
    return absl::InvalidArgumentError(path_.string() + " is a file and not a port; use --replay");
  }
  absl::StatusOr<Descriptor> port = Descriptor::Open(path_, O_RDONLY | O_NOCTTY | O_NONBLOCK);
  if (!port.ok()) {
    return absl::UnavailableError(absl::StrCat(
        port.status().message(), "; check the cable, and that this user is in the group dialout"));
  }
  if (::isatty(port->get()) != 0 && !SetRaw(port->get(), speed_)) {
    return SystemError("cannot set up " + path_.string());
  }
  port_ = *std::move(port);
  return absl::OkStatus();
}

void SerialPort::Split(const std::string& bytes, std::deque<std::string>& lines) {
  for (const char byte : bytes) {
    if (byte != '\n' && byte != '\r') {
      if (line_.size() <= kMaxLineBytes) line_ += byte;
    } else if (!line_.empty()) {
      lines.push_back(line_.size() > kMaxLineBytes ? kDamagedLine : line_);
      line_.clear();
    }
  }
}

}  // namespace oxiward::edge
