#include <algorithm>
#include <string>
#include <vector>

#include <absl/strings/str_format.h>

#include "cli/commands.h"
#include "cli/progress_bar.h"
#include "cli/recording_flags.h"
#include "libs/calibration/compare.h"
#include "libs/runtime/status.h"
#include "libs/sensor/files.h"
#include "libs/text/file.h"

namespace oxiward::cli {
namespace {

struct CalibrateOptions {
  std::vector<std::filesystem::path> files;
  std::vector<std::filesystem::path> references;
  std::vector<std::string> reference_columns;
  double delay_s = 0;
  SensorFlags sensor;
  RecordingFlags recording;
  std::filesystem::path output;
  std::filesystem::path plot;
};

absl::StatusOr<sensor::Prepared> SensorToCalibrate(const SensorFlags& flags) {
  if (!flags.record.empty()) return flags.Load();
  ASSIGN_OR_RETURN(const v1::SensorRecord plain, sensor::ParseRecord(R"({
      "model": "calibrated", "channels": [{"name": "red"}, {"name": "ir"}], "full_scale": 262143})"));
  return sensor::Prepare(plain);
}

absl::StatusOr<std::vector<calibration::Pair>> GatherPairs(const CalibrateOptions& options,
                                                           const sensor::Prepared& sensor) {
  const bool referenced = !options.references.empty();
  if (referenced && options.references.size() != options.files.size()) {
    return absl::InvalidArgumentError("give one --reference for each recording, in the same order");
  }
  const recording::ReadOptions read = options.recording.For(sensor.record);
  std::vector<calibration::PairFile> files;
  ProgressBar bar;
  for (size_t i = 0; i < options.files.size(); ++i) {
    const std::filesystem::path& path = options.files[i];
    bar.Show(static_cast<double>(i) / static_cast<double>(options.files.size()));
    const calibration::Reference reference{referenced ? options.references[i] : path,
                                           options.delay_s, options.reference_columns};
    ASSIGN_OR_RETURN(files.emplace_back(),
                     referenced || calibration::IsRecording(path, read)
                         ? calibration::MeasurePairs(path, read, sensor.sensor, reference)
                         : calibration::ReadPairs(path, read.columns));
    bar.Erase();
    WarnAbout(path, files.back().warnings);
  }
  return calibration::JoinPairs(files);
}

// The curve says nothing outside this range. The note is terse so that it fits in an EEPROM.
std::string CalibrationNote(const std::vector<calibration::Pair>& pairs,
                            const calibration::Candidate& best) {
  const auto [low, high] = std::minmax_element(pairs.begin(), pairs.end(),
                                               [](auto& a, auto& b) { return a.spo2 < b.spo2; });
  return absl::StrFormat("Fit %.0f-%.0f%%, %.1f rms", low->spo2, high->spo2, best.bands[0].rms);
}

absl::Status Calibrate(const CalibrateOptions& options) {
  std::vector<std::filesystem::path> inputs = options.files;
  inputs.insert(inputs.end(), options.references.begin(), options.references.end());
  inputs.push_back(options.sensor.catalogue);
  RETURN_IF_ERROR(CheckNotAnInput(options.output, inputs));
  inputs.push_back(options.sensor.record);
  RETURN_IF_ERROR(CheckNotAnInput(options.plot, inputs));
  ASSIGN_OR_RETURN(const sensor::Prepared sensor, SensorToCalibrate(options.sensor));
  ASSIGN_OR_RETURN(const std::vector<calibration::Pair> pairs, GatherPairs(options, sensor));
  ASSIGN_OR_RETURN(const calibration::Comparison comparison, calibration::Compare(pairs));

  const calibration::Candidate& best = comparison.candidates[comparison.best];
  v1::SensorRecord record = sensor.record;
  *record.mutable_calibration() = *best.calibration;
  record.set_note(CalibrationNote(pairs, best));
  absl::PrintF("%s\nBest: %s.\n", calibration::ErrorTable(comparison), best.name);
  if (!options.plot.empty()) {
    RETURN_IF_ERROR(text::WriteWhole(options.plot, calibration::PlotComparison(pairs, comparison)));
  }
  RETURN_IF_ERROR(WriteRecord(options.output, record));
  if (!options.output.empty() && options.sensor.record.empty()) {
    WarnAbout(options.output, {"with no --sensor, its model, channels and full_scale are "
                               "placeholders; correct them"});
  }
  return FinishOutput();
}

}  // namespace

void AddCalibrate(runtime::Flags& program) {
  runtime::Flags& flags =
      program.Subcommand("calibrate", "Fit a sensor's curve to reference saturations");
  auto& options = flags.Make<CalibrateOptions>();
  flags
      .Add("files", &options.files,
           "Tables with columns r and spo2, or recordings with a reference. Three or more are "
           "taken as subjects, and held out whole")
      .Required();
  flags.Add("--sensor", &options.sensor.record, "The record that is to get the curve")
      .Shows("RECORD");
  flags.Add("--output", &options.output, "Where to write the record with the best curve")
      .Shows("RECORD.json");
  flags.Add("--plot", &options.plot, "Where to draw the curves and residuals").Shows("FILE.svg");
  flags
      .Add("--reference", &options.references,
           "For each recording, a text table of time and spo2, if it has no spo2 column itself")
      .Shows("FILE");
  flags
      .Add("--reference-columns", &options.reference_columns,
           "As --columns, for the references: time,spo2 or time=NAME,spo2=NAME")
      .Shows("LIST");
  flags.Add("--delay", &options.delay_s, "How much later the reference shows a change")
      .Shows("SECONDS")
      .Range(-120, 120);
  options.recording.AddTo(flags);
  options.sensor.AddCatalogue(flags);
  flags.Footer(
      "Examples:\n"
      "  oxiward calibrate pairs.csv --sensor draft.json --output clip.sensor.json --plot fit.svg\n"
      "  oxiward calibrate run.csv --reference monitor.csv --delay 6 --sensor draft.json");
  flags.OnRun([&options] { return Calibrate(options); });
}

}  // namespace oxiward::cli
