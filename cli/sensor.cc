#include <cmath>
#include <optional>
#include <string>
#include <vector>

#include <absl/strings/str_format.h>
#include <absl/strings/str_join.h>
#include <absl/time/clock.h>

#include "cli/commands.h"
#include "cli/recording_flags.h"
#include "libs/recording/number.h"
#include "libs/runtime/status.h"
#include "libs/runtime/text.h"
#include "libs/sensor/eeprom.h"
#include "libs/sensor/files.h"
#include "libs/text/decoder.h"
#include "libs/text/file.h"

namespace oxiward::cli {
namespace {

struct SensorOptions {
  SensorFlags sensor;
  std::vector<std::string> ratios;
  std::filesystem::path output;
  std::optional<int> size_bytes;
  bool without_note = false;
};

absl::StatusOr<sensor::Prepared> LoadWithCurve(const SensorFlags& flags) {
  ASSIGN_OR_RETURN(sensor::Prepared prepared, flags.Load());
  RETURN_IF_ERROR(text::InFile(flags.record, prepared.no_curve));
  return prepared;
}

absl::Status EvalSensor(const SensorOptions& options) {
  ASSIGN_OR_RETURN(const sensor::Prepared prepared, LoadWithCurve(options.sensor));
  std::string lines;
  for (const std::string& ratio : options.ratios) {
    const std::optional<recording::Number> r = recording::ParseNumber(ratio);
    if (!r || !r->unit.empty() || r->value < 0) {
      return absl::InvalidArgumentError(
          absl::StrFormat("R must be a number from 0 up, such as 0.7, not %s", text::Quote(ratio)));
    }
    absl::StrAppendFormat(&lines, "%.2f\n", prepared.sensor.spo2_from_r(r->value));
  }
  absl::PrintF("%s", lines);
  return FinishOutput();
}

absl::Status PackSensor(const SensorOptions& options) {
  RETURN_IF_ERROR(CheckNotAnInput(options.output, {options.sensor.record}));
  ASSIGN_OR_RETURN(v1::SensorRecord record, sensor::LoadRecord(options.sensor.record));
  if (options.without_note) record.clear_note();
  ASSIGN_OR_RETURN(std::string image, sensor::PackEeprom(record));
  const size_t used = image.size();
  const size_t size = options.size_bytes.value_or(used);
  if (used > size) {
    return absl::InvalidArgumentError(
        absl::StrFormat("the record needs %d bytes, over --size %d; try --without-note, or leave "
                        "part of it to the catalogue",
                        used, size));
  }
  image.resize(size, '\xFF');  // As an erased memory reads.
  RETURN_IF_ERROR(text::WriteWhole(options.output, image));
  absl::FPrintF(stderr, "%s: the record takes %d bytes\n",
                runtime::Printable(options.output.string()), used);
  return absl::OkStatus();
}

absl::Status UnpackSensor(const SensorOptions& options) {
  RETURN_IF_ERROR(CheckNotAnInput(options.output, {options.sensor.record}));
  ASSIGN_OR_RETURN(const v1::SensorRecord record, sensor::LoadRecord(options.sensor.record));
  if (!options.output.empty()) return text::WriteWhole(options.output, sensor::ToJson(record));
  absl::PrintF("%s", sensor::ToJson(record));
  return FinishOutput();
}

absl::Status CheckSensor(const SensorOptions& options) {
  ASSIGN_OR_RETURN(const sensor::Prepared prepared, LoadWithCurve(options.sensor));
  const v1::SensorRecord& record = prepared.record;
  const auto line = [](const char* name, const std::string& value) {
    if (!value.empty()) absl::PrintF("%-13s %s\n", name, runtime::Printable(value));
  };
  line("model", record.model());
  line("serial number", record.serial_number());
  line("channels",
       absl::StrJoin(record.channels(), ", ", [](std::string* out, const auto& channel) {
         *out += channel.name();
         if (channel.wavelength_nm() > 0)
           absl::StrAppendFormat(out, " %d nm", channel.wavelength_nm());
       }));
  line("full scale", absl::StrFormat("%.10g", record.full_scale()));
  line("pieces", absl::StrFormat("%d", record.calibration().pieces_size()));
  line("curve", absl::StrJoin({0.5, 0.7, 1.0, 1.5, 2.0}, ", ", [&](std::string* out, double r) {
         absl::StrAppendFormat(out, "%.1f at R %.1f", prepared.sensor.spo2_from_r(r), r);
       }));
  if (const auto& spaces = prepared.sensor.spaces) {
    line("probe spaces", absl::StrFormat("%d on, %d off", spaces->on.size(), spaces->off.size()));
  }
  if (const absl::StatusOr<std::string> image = sensor::PackEeprom(record); image.ok()) {
    line("EEPROM form", absl::StrFormat("%d bytes", image->size()));
  }
  line("note", record.note());
  RETURN_IF_ERROR(FinishOutput());
  if (!sensor::IsExpired(record, absl::Now())) return absl::OkStatus();
  return absl::FailedPreconditionError(
      absl::FormatTime("the sensor expired on %Y-%m-%d; replace it",
                       absl::FromUnixSeconds(record.expiry().seconds()), absl::UTCTimeZone()));
}

}  // namespace

void AddSensor(runtime::Flags& program) {
  runtime::Flags& sensor = program.Subcommand("sensor", "Work with sensor records");
  auto& options = sensor.Make<SensorOptions>();
  const auto add = [&](const char* name, const char* help, auto* run) -> runtime::Flags& {
    runtime::Flags& flags = sensor.Subcommand(name, help);
    flags.Add("record", &options.sensor.record, "The record, as JSON or an EEPROM image")
        .Required();
    flags.OnRun([&options, run] { return run(options); });
    return flags;
  };

  runtime::Flags& eval = add("eval", "Print the SpO2 for each R, one a line", EvalSensor);
  eval.Add("r", &options.ratios, "Ratios of red to IR modulation").Required();
  options.sensor.AddCatalogue(eval);
  eval.Footer("Example:\n  oxiward sensor eval sensors/max30102.sensor.json 0.5 0.7 1.0");

  options.sensor.AddCatalogue(add("check", "Describe a record, or say what is wrong", CheckSensor));

  runtime::Flags& pack = add("pack", "Write a record as an EEPROM image", PackSensor);
  pack.Add("image", &options.output, "The file to write").Required();
  pack.Add("--size", &options.size_bytes, "The memory's size: pad to it, and refuse to pass it")
      .Shows("BYTES")
      .Range(1, 1 << 20);
  pack.Add("--without-note", &options.without_note, "Leave out the note, to save room");
  pack.Footer("Example:\n  oxiward sensor pack sensors/example.sensor.json clip.bin --size 128");

  add("unpack", "Print an EEPROM image as JSON", UnpackSensor)
      .Add("json", &options.output, "A file to write in place of standard output");
}

}  // namespace oxiward::cli
