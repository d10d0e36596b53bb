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
void AddWatch(runtime::Flags& oxiward);
void AddBeds(runtime::Flags& oxiward);
void AddAlarms(runtime::Flags& oxiward);
void AddAck(runtime::Flags& oxiward);
void AddAdmit(runtime::Flags& oxiward);
void AddStandby(runtime::Flags& oxiward);
void AddDischarge(runtime::Flags& oxiward);
void AddSettings(runtime::Flags& oxiward);
void AddTrends(runtime::Flags& oxiward);
void AddStays(runtime::Flags& oxiward);
void AddAudit(runtime::Flags& oxiward);
void AddExport(runtime::Flags& oxiward);

// Administration.
void AddCatalogue(runtime::Flags& oxiward);
void AddCerts(runtime::Flags& oxiward);

}  // namespace oxiward::cli

#endif  // OXIWARD_CLI_COMMANDS_H_
