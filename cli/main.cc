#include "cli/commands.h"
#include "libs/runtime/flags.h"

int main(int argc, char** argv) {
  using namespace oxiward::cli;  // NOLINT(google-build-using-namespace): for the list below.
  oxiward::runtime::Flags oxiward(
      "oxiward", "Central-station pulse oximetry. This is not a cleared medical device.");

  // Recordings and sensors.
  AddAnalyze(oxiward);
  AddSensor(oxiward);
  AddCalibrate(oxiward);
  AddLearnSpaces(oxiward);

  // A running ward.
  AddWatch(oxiward);
  AddBeds(oxiward);
  AddAlarms(oxiward);
  AddAck(oxiward);
  AddAdmit(oxiward);
  AddStandby(oxiward);
  AddDischarge(oxiward);
  AddSettings(oxiward);
  AddTrends(oxiward);
  AddStays(oxiward);
  AddAudit(oxiward);
  AddExport(oxiward);
  AddTune(oxiward);

  // Administration.
  AddCatalogue(oxiward);
  AddCerts(oxiward);

  return oxiward.Main(argc, argv);
}
