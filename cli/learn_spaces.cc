#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <optional>
#include <string>
#include <vector>

#include <absl/strings/numbers.h>
#include <absl/strings/str_format.h>
#include <absl/strings/str_split.h>

#include "cli/commands.h"
#include "cli/recording_flags.h"
#include "libs/calibration/measure.h"
#include "libs/calibration/spaces.h"
#include "libs/runtime/status.h"
#include "libs/text/file.h"

namespace oxiward::cli {
namespace {

// A second's modulations are measured over up to this much of the signal before it.
constexpr int kModulationWindowS = 8;

struct LearnOptions {
  std::vector<std::string> on;
  std::vector<std::string> off;
  std::optional<int> normalize_by_nm;
  SensorFlags sensor;
  RecordingFlags recording;
  std::filesystem::path output;
  std::filesystem::path plot;
};

// FILE, or FILE@FROM-TO in seconds.
struct Excerpt {
  explicit Excerpt(const std::string& argument) : path(argument) {
    const size_t at = argument.rfind('@');
    if (at == std::string::npos) return;
    const std::pair<std::string, std::string> ends =
        absl::StrSplit(argument.substr(at + 1), absl::MaxSplits('-', 1));
    double from = 0, to = 0;
    if (!absl::SimpleAtod(ends.first, &from) || !absl::SimpleAtod(ends.second, &to)) return;
    path = argument.substr(0, at);
    from_s = from;
    to_s = to;
  }

  std::filesystem::path path;
  double from_s = 0;
  double to_s = INFINITY;
};

absl::StatusOr<std::vector<calibration::Modulations>> GatherExamples(const LearnOptions& options,
                                                                     const sensor::Prepared& sensor,
                                                                     bool on) {
  std::vector<calibration::Modulations> seconds;
  for (const std::string& argument : on ? options.on : options.off) {
    const Excerpt excerpt(argument);
    RETURN_IF_ERROR(CheckNotAnInput(options.output, {excerpt.path}));
    RETURN_IF_ERROR(CheckNotAnInput(options.plot, {excerpt.path, options.sensor.record}));
    const size_t before = seconds.size();
    const auto keep = [&](const oximetry::Reading& reading, const oximetry::Evidence& evidence) {
      const auto time_s = static_cast<double>(reading.second);
      if (time_s < excerpt.from_s + kModulationWindowS || time_s > excerpt.to_s) return;
      if (!evidence.measured || (on && reading.status != oximetry::Status::kOk)) return;
      const auto first = evidence.modulation_pct.begin();
      const calibration::Modulations second(first, first + sensor.sensor.channel_count);
      const auto usable = [](double value) { return value > 0 && std::isfinite(value); };
      if (std::all_of(second.begin(), second.end(), usable)) seconds.push_back(second);
    };
    ASSIGN_OR_RETURN(calibration::Measured measured,
                     calibration::Measure(excerpt.path, options.recording.For(sensor.record),
                                          sensor.sensor, keep));
    if (seconds.size() == before) measured.warnings.emplace_back("it gives no usable second");
    WarnAbout(argument, measured.warnings);
  }
  return seconds;
}

uint32_t DefaultNormaliserNm(const v1::SensorRecord& record) {
  if (record.has_probe_spaces()) return record.probe_spaces().normalize_by_nm();
  // Blood absorbs least here, so its ratios stand furthest from the 1 of plain movement.
  constexpr int kClearestNm = 700;
  const auto distance = [](const v1::SensorRecord::Channel& channel) {
    return std::abs(static_cast<int>(channel.wavelength_nm()) - kClearestNm);
  };
  return std::min_element(record.channels().begin(), record.channels().end(),
                          [&](auto& a, auto& b) { return distance(a) < distance(b); })
      ->wavelength_nm();
}

absl::Status Learn(const LearnOptions& options) {
  ASSIGN_OR_RETURN(const sensor::Prepared sensor, options.sensor.Load());
  calibration::Examples examples;
  ASSIGN_OR_RETURN(examples.on, GatherExamples(options, sensor, true));
  ASSIGN_OR_RETURN(examples.off, GatherExamples(options, sensor, false));
  v1::SensorRecord record = sensor.record;
  const uint32_t by_nm = options.normalize_by_nm.value_or(DefaultNormaliserNm(record));
  ASSIGN_OR_RETURN(const calibration::LearnedSpaces learned,
                   calibration::LearnSpaces(record, by_nm, examples));

  absl::PrintF("%d seconds on and %d off, normalised by %d nm\n\n%s\n", examples.on.size(),
               examples.off.size(), by_nm, calibration::RankingTable(record, learned));
  if (!options.plot.empty()) {
    RETURN_IF_ERROR(
        text::WriteWhole(options.plot, calibration::PlotSpaces(record, examples, learned)));
  }
  RETURN_IF_ERROR(FinishOutput());
  RETURN_IF_ERROR(learned.unsafe);
  absl::PrintF("Best: %s nm.\n", calibration::WavelengthsOf(record, learned.chosen));
  *record.mutable_probe_spaces() = learned.spaces;
  RETURN_IF_ERROR(WriteRecord(options.output, record));
  return FinishOutput();
}

}  // namespace

void AddLearnSpaces(runtime::Flags& program) {
  runtime::Flags& flags = program.Subcommand(
      "learn-spaces", "Learn the ratios that tell a sensor of 3 or more wavelengths is off");
  auto& options = flags.Make<LearnOptions>();
  flags.Add("--on", &options.on, "A recording made on a patient, or FILE@FROM-TO in seconds")
      .Shows("FILE")
      .Required();
  flags.Add("--off", &options.off, "Likewise, made with the sensor off").Shows("FILE").Required();
  flags.Add("--sensor", &options.sensor.record, "The record that is to get the spaces")
      .Shows("RECORD")
      .Required();
  flags.Add("--output", &options.output, "Where to write the record with the spaces")
      .Shows("RECORD.json");
  flags.Add("--plot", &options.plot, "Where to draw the ratios and the spaces").Shows("FILE.svg");
  flags
      .Add("--normalize-by", &options.normalize_by_nm,
           "The wavelength to divide by, if not the record's or the nearest to 700")
      .Shows("NM");
  options.recording.AddTo(flags);
  options.sensor.AddCatalogue(flags);
  flags.Footer(
      "Example:\n"
      "  oxiward learn-spaces --on finger.csv --on run.csv@0-60 --off run.csv@65-120 \\\n"
      "      --sensor draft.json --output eight.sensor.json --plot spaces.svg");
  flags.OnRun([&options] { return Learn(options); });
}

}  // namespace oxiward::cli
