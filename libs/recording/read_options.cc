#include "libs/recording/read_options.h"

#include "oxiward/v1/sensor.pb.h"

namespace oxiward::recording {

ReadOptions OptionsFor(const v1::SensorRecord& record) {
  ReadOptions options;
  options.full_scale = record.full_scale();
  for (const v1::SensorRecord::Channel& channel : record.channels()) {
    options.channels.push_back({.name = channel.name(), .wavelength_nm = channel.wavelength_nm()});
  }
  return options;
}

}  // namespace oxiward::recording
