#ifndef OXIWARD_EDGE_AGENT_SOURCES_LINE_DEVICE_H_
#define OXIWARD_EDGE_AGENT_SOURCES_LINE_DEVICE_H_

#include <deque>
#include <memory>
#include <optional>
#include <string>

#include "edge-agent/drivers/device.h"
#include "edge-agent/drivers/serial_port.h"
#include "edge-agent/sources/source.h"
#include "libs/recording/line_parser.h"

namespace oxiward::edge {

// A microcontroller that prints a line for each sample.
class LineDevice : public Device {
 public:
  // `counters` must outlive it.
  static absl::StatusOr<std::unique_ptr<LineDevice>> Create(std::unique_ptr<SerialPort> port,
                                                            recording::ReadOptions options,
                                                            SourceCounters& counters);

  void Wait() override;
  // InvalidArgument if line after line cannot be read as samples.
  absl::Status Read(Burst& burst) override;

 private:
  LineDevice(std::unique_ptr<SerialPort> port, recording::LineParser parser,
             SourceCounters& counters);

  bool Parse(const std::string& line);
  absl::Status Unreadable() const;

  const std::unique_ptr<SerialPort> port_;
  recording::LineParser parser_;
  SourceCounters& counters_;
  std::deque<std::string> lines_;
  // The parser's row has been read, and belongs to the next burst.
  bool row_waiting_ = false;
  bool first_line_ = true;
  bool any_row_ = false;
  int lines_since_row_ = 0;
  absl::Status complaint_;  // The parser's first since the last row.
  std::optional<double> counter_;
};

}  // namespace oxiward::edge

#endif  // OXIWARD_EDGE_AGENT_SOURCES_LINE_DEVICE_H_
