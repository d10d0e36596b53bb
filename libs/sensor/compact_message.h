#ifndef OXIWARD_LIBS_SENSOR_COMPACT_MESSAGE_H_
#define OXIWARD_LIBS_SENSOR_COMPACT_MESSAGE_H_

#include <string>
#include <string_view>

#include <google/protobuf/message.h>

namespace oxiward::sensor {

// The body of an EEPROM image. It is Protobuf's field numbers with a tighter encoding: Protobuf
// spends 8 bytes on any double, where 0.45 needs 2, and that is what lets two pieces fit in 128.

// REQUIRES: finite numbers, and only the field types that sensor.proto uses.
std::string EncodeCompact(const google::protobuf::Message& message);

// False if `bytes` are malformed or hold a field that `message` lacks.
bool DecodeCompact(std::string_view bytes, google::protobuf::Message& message);

}  // namespace oxiward::sensor

#endif  // OXIWARD_LIBS_SENSOR_COMPACT_MESSAGE_H_
