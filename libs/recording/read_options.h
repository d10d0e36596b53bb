#ifndef OXIWARD_LIBS_RECORDING_READ_OPTIONS_H_
#define OXIWARD_LIBS_RECORDING_READ_OPTIONS_H_

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace oxiward::v1 {
class SensorRecord;
}  // namespace oxiward::v1

namespace oxiward::recording {

// What to look for in a recording, and what the user has said about it.
struct ReadOptions {
  struct Channel {
    std::string name;
    uint32_t wavelength_nm = 0;
    // What else a file may call it, best first. Lower case, without spaces or punctuation. `name`
    // comes before them all, unless it is among them.
    std::vector<std::string> aliases;
  };

  // Values come out in this order.
  std::vector<Channel> channels;
  // A value above this is refused. Zero accepts any.
  double full_scale = 0;
  // From --rate. Needed by a file without times. A file with times must agree with it.
  std::optional<double> rate_hz;
  // From --columns, split at its commas. Either each column's meaning in order ("time,ir,-,red"),
  // the file's names for the channels in order ("led1,led2"), or pairs ("red=led1,ir=led2").
  std::vector<std::string> columns;
  // The lines are joined part-way, as on a serial port, so that coming first proves nothing.
  bool live = false;
  // Most rows may have no value, so a long wait for the first is no sign of a wrong file.
  bool sparse = false;
};

// The channels and full scale of `record`.
ReadOptions OptionsFor(const v1::SensorRecord& record);

}  // namespace oxiward::recording

#endif  // OXIWARD_LIBS_RECORDING_READ_OPTIONS_H_
