#ifndef OXIWARD_EDGE_AGENT_DRIVERS_SERIAL_PORT_H_
#define OXIWARD_EDGE_AGENT_DRIVERS_SERIAL_PORT_H_

#include <deque>
#include <filesystem>
#include <memory>
#include <string>

#include <absl/status/statusor.h>

#include "edge-agent/drivers/descriptor.h"

namespace oxiward::edge {

// The lines that arrive on a serial port, a named pipe or standard input. Not thread-safe.
class SerialPort {
 public:
  // Far longer than any sketch's line. What is longer is noise, and is given as one damaged line.
  static constexpr size_t kMaxLineBytes = 4096;
  static constexpr char kDamagedLine[] = "\x01";

  // The path "-" is standard input. Refuses a speed that termios lacks. The first Read opens it.
  static absl::StatusOr<std::unique_ptr<SerialPort>> Create(std::filesystem::path path, int baud);

  void Wait(int timeout_ms) const { port_.Readable(timeout_ms); }

  // Appends the whole lines that are ready, without their line ends. OutOfRange means that standard
  // input has ended. After another error, such as an unplugged port, the next call opens it again;
  // the first line after an opening may have lost its start.
  absl::Status Read(std::deque<std::string>& lines);

 private:
  SerialPort(std::filesystem::path path, unsigned speed) : path_(std::move(path)), speed_(speed) {}

  absl::Status Open();
  void Split(const std::string& bytes, std::deque<std::string>& lines);

  const std::filesystem::path path_;
  const unsigned speed_;
  Descriptor port_;
  std::string line_;
};

}  // namespace oxiward::edge

#endif  // OXIWARD_EDGE_AGENT_DRIVERS_SERIAL_PORT_H_
