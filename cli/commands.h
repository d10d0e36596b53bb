#ifndef OXIWARD_CLI_COMMANDS_H_
#define OXIWARD_CLI_COMMANDS_H_

#include "libs/runtime/flags.h"

// Each adds one subcommand to `oxiward`, and is defined in the file of its name. To add another,
// declare it here, and list it in main.cc and its file in CMakeLists.txt.
namespace oxiward::cli {

// Recordings and sensors.
void AddAnalyze(runtime::Flags& program);
void AddSensor(runtime::Flags& program);
void AddCalibrate(runtime::Flags& program);
void AddLearnSpaces(runtime::Flags& program);

// A running ward.
void AddTune(runtime::Flags& oxiward);

// Administration.
void AddCerts(runtime::Flags& oxiward);

}  // namespace oxiward::cli

#endif  // OXIWARD_CLI_COMMANDS_H_
