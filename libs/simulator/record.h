#ifndef OXIWARD_LIBS_SIMULATOR_RECORD_H_
#define OXIWARD_LIBS_SIMULATOR_RECORD_H_

#include "libs/simulator/optics.h"
#include "oxiward/v1/sensor.pb.h"

namespace oxiward::simulator {

// The record of the simulated sensor, with its channels in the order of the samples'. It is in the
// target oxiward_simulator_record, so that the rest needs no Protobuf.
v1::SensorRecord SimulatedRecord(Wavelengths wavelengths = Wavelengths::kTwo);

}  // namespace oxiward::simulator

#endif  // OXIWARD_LIBS_SIMULATOR_RECORD_H_
