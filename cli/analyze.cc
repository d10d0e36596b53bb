#include <unistd.h>

#include <cmath>
#include <cstdio>
#include <optional>
#include <string>
#include <vector>

#include <absl/strings/str_format.h>
#include <absl/time/clock.h>

#include "cli/commands.h"
#include "cli/progress_bar.h"
#include "cli/recording_flags.h"
#include "cli/report.h"
#include "libs/alarms/monitor.h"
#include "libs/oximetry/pipeline.h"
#include "libs/recording/reader.h"
#include "libs/runtime/status.h"
#include "libs/text/file.h"

namespace oxiward::cli {
namespace {

struct AnalyzeOptions {
  std::filesystem::path file;
  SensorFlags sensor;
  RecordingFlags recording;
  std::string profile = "adult";
  std::optional<int> averaging_s;
  std::optional<std::string> sensitivity;
  std::filesystem::path report;

  alarms::Settings Settings() const {
    alarms::Settings settings =
        alarms::DefaultSettings(profile == "neonatal"     ? alarms::Profile::kNeonatal
                                : profile == "paediatric" ? alarms::Profile::kPaediatric
                                                          : alarms::Profile::kAdult);
    if (averaging_s) settings.oximetry.averaging_s = *averaging_s;
    if (sensitivity) {
      settings.oximetry.sensitivity =
          sensitivity == "high" ? oximetry::Sensitivity::kHigh : oximetry::Sensitivity::kNormal;
    }
    return settings;
  }
};

std::string AnalysisRow(const oximetry::Reading& reading, const alarms::Monitor& monitor) {
  const auto cell = [](std::optional<float> value, int decimals) {
    return value ? absl::StrFormat("%.*f", decimals, *value) : "";
  };
  std::string row =
      absl::StrFormat("%d,%s,%s,%s,", reading.second, cell(reading.spo2_pct, 1),
                      cell(reading.pulse_rate_bpm, 1), cell(reading.perfusion_index_pct, 2));
  row.append(oximetry::Name(reading.status)).append(",");
  for (const alarms::KindRow& kind : alarms::kKinds) {
    if (monitor.Holds(kind.kind)) row.append(row.back() == ',' ? "" : "|").append(kind.name);
  }
  return row + "\n";
}

// Prints a row for each second, and tells `report` of it unless that is null.
absl::Status PrintAnalysis(recording::Reader& reader, oximetry::Pipeline& pipeline,
                           alarms::Monitor monitor, Report* report) {
  const auto run_samples = static_cast<size_t>(std::ceil(reader.rate_hz()));
  // Rows that scroll past are progress enough.
  const bool shows_bar = isatty(STDOUT_FILENO) == 0;
  ProgressBar bar;
  oximetry::Samples samples;
  std::vector<oximetry::Reading> readings;
  std::vector<oximetry::Evidence> evidence;
  alarms::Events events;
  std::fputs("time_s,spo2,pulse_rate,perfusion_index,status,alarms\n", stdout);
  while (std::ferror(stdout) == 0) {
    ASSIGN_OR_RETURN(const bool more, reader.Next(run_samples, samples));
    if (!more) break;
    readings.clear();
    evidence.clear();
    if (report != nullptr) {
      pipeline.Push(samples, readings, evidence);
      report->AddWave(static_cast<double>(samples.end_index()) / reader.rate_hz(),
                      pipeline.pleth());
    } else {
      pipeline.Push(samples, readings);
    }
    for (size_t i = 0; i < readings.size(); ++i) {
      const alarms::Moment now = absl::Seconds(readings[i].second);
      events.clear();
      monitor.OnReading(readings[i], now, events);
      monitor.Tick(now, events);
      std::fputs(AnalysisRow(readings[i], monitor).c_str(), stdout);
      if (report != nullptr) report->AddSecond(readings[i], evidence[i], monitor);
    }
    if (shows_bar) bar.Show(reader.progress());
  }
  return FinishOutput();
}

absl::Status Analyze(const AnalyzeOptions& options) {
  RETURN_IF_ERROR(CheckNotAnInput(options.report,
                                  {options.file, options.sensor.record, options.sensor.catalogue}));
  ASSIGN_OR_RETURN(const sensor::Prepared sensor, options.sensor.Load());
  if (!sensor.no_curve.ok()) WarnAbout(options.sensor.record, {runtime::Message(sensor.no_curve)});
  if (sensor::IsExpired(sensor.record, absl::Now())) {
    WarnAbout(options.sensor.record,
              {"the sensor has expired, so on a bed it raises sensor_fault"});
  }
  const alarms::Settings settings = options.Settings();
  ASSIGN_OR_RETURN(const auto reader,
                   recording::Reader::Open(options.file, options.recording.For(sensor.record)));
  ASSIGN_OR_RETURN(oximetry::Pipeline pipeline,
                   oximetry::Pipeline::Create(sensor.sensor, reader->rate_hz(), settings.oximetry));

  Report report;
  const absl::Status status = PrintAnalysis(*reader, pipeline, alarms::Monitor(settings),
                                            options.report.empty() ? nullptr : &report);
  std::fflush(stdout);
  WarnAbout(options.file, reader->Warnings());
  if (!status.ok() || options.report.empty()) return status;
  return text::WriteWhole(options.report, ReportPage(report, {.file = options.file.filename(),
                                                              .record = sensor.record,
                                                              .rate_hz = reader->rate_hz(),
                                                              .profile = options.profile,
                                                              .settings = settings,
                                                              .warnings = reader->Warnings()}));
}

}  // namespace

void AddAnalyze(runtime::Flags& program) {
  runtime::Flags& flags = program.Subcommand(
      "analyze", "Print a recording's readings and alarms as CSV, a row a second");
  auto& options = flags.Make<AnalyzeOptions>();
  flags.Add("file", &options.file, "The recording: text, EDF or BDF, or - for standard input")
      .Required();
  flags.Add("--sensor", &options.sensor.record, "The sensor record, as JSON or an EEPROM image")
      .Shows("RECORD")
      .Required();
  options.recording.AddTo(flags);
  options.sensor.AddCatalogue(flags);
  flags.Add("--profile", &options.profile, "Whose alarm limits to use")
      .OneOf({"adult", "paediatric", "neonatal"});
  flags.Add("--averaging", &options.averaging_s, "Seconds of averaging, if not the profile's")
      .Shows("SECONDS")
      .Range(oximetry::kMinAveragingS, oximetry::kMaxAveragingS);
  flags.Add("--sensitivity", &options.sensitivity, "High trusts a weaker signal")
      .OneOf({"normal", "high"});
  flags.Add("--report", &options.report, "Also write a page that charts the recording")
      .Shows("FILE.html");
  flags.Footer(
      "Examples:\n"
      "  oxiward analyze night.csv --sensor sensors/max30102.sensor.json --report night.html\n"
      "  oxiward analyze serial.log --sensor sensors/max30102.sensor.json --rate 25 "
      "--columns ir,red");
  flags.OnRun([&options] { return Analyze(options); });
}

}  // namespace oxiward::cli
