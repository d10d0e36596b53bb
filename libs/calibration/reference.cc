#include "libs/calibration/reference.h"

#include <algorithm>
#include <cmath>
#include <optional>
#include <system_error>

#include <absl/strings/match.h>
#include <absl/strings/str_cat.h>
#include <absl/strings/str_replace.h>

#include "libs/calibration/reference_clock.h"
#include "libs/recording/edf_reader.h"
#include "libs/recording/names.h"
#include "libs/recording/row_file.h"
#include "libs/runtime/status.h"
#include "libs/text/file.h"

namespace oxiward::calibration {
namespace {

// Whether an entry of --columns is `meaning=NAME`.
bool GivesName(const std::string& entry, const char* meaning) {
  const size_t equals = entry.find('=');
  return equals != std::string::npos && recording::Name(entry.substr(0, equals)).key() == meaning;
}

// What the recording's --columns say of the reference.
std::vector<std::string> ColumnsForReference(std::vector<std::string> columns, bool same_file) {
  const auto is_place = [](const std::string& entry) {
    return !absl::StrContains(entry, '=') && recording::Name(entry).key() == "spo2";
  };
  if (same_file && std::any_of(columns.begin(), columns.end(), is_place)) return columns;
  std::erase_if(columns, [&](const std::string& entry) {
    return !GivesName(entry, "spo2") && !(same_file && GivesName(entry, "time"));
  });
  return columns;
}

void Keep(double at_s, double spo2, double delay_s, Saturations& saturations) {
  const double second = std::floor(at_s + kMeasureLatencyS - delay_s + 1e-6);
  if (IsSaturation(spo2) && std::abs(second) < 1e15) saturations.by_second.emplace(second, spo2);
}

// A column of the recording itself, whose times mean what they meant for the samples.
absl::StatusOr<Saturations> ReadOwnColumn(recording::RowFile& file, double delay_s,
                                          const Measured& measured) {
  const std::optional<double> unit_s = measured.time_style.seconds_per_tick;
  Saturations saturations;
  double place = -1;
  std::optional<double> origin_s;
  for (recording::Row row;;) {
    ASSIGN_OR_RETURN(const bool more, file.Next(row));
    if (!more) return saturations;
    place += 1 + static_cast<double>(row.lost_before);
    double at_s = place / measured.rate_hz;
    if (unit_s && row.ticks) {
      if (!origin_s) origin_s = StartBefore(*row.ticks * *unit_s, measured);
      at_s = *row.ticks * *unit_s - *origin_s;
    }
    Keep(at_s, row.values[0], delay_s, saturations);
  }
}

absl::StatusOr<Saturations> ReadOtherFile(recording::RowFile& file, double delay_s,
                                          const Measured& measured) {
  std::vector<double> ticks, values;
  recording::TimeStyle style;
  for (recording::Row row;;) {
    ASSIGN_OR_RETURN(const bool more, file.Next(row));
    if (!more) break;
    if (!row.ticks) {
      return absl::InvalidArgumentError(
          absl::StrCat("line ", file.parser().lines(),
                       ": it has no time; name the column of times with --columns time=NAME"));
    }
    if (file.parser().time_style().form == recording::TimeStyle::Form::kTwoParts) {
      return absl::InvalidArgumentError(
          absl::StrCat("line ", file.parser().lines(),
                       ": its time could be hours and minutes, or minutes and seconds; write times "
                       "as HH:MM:SS"));
    }
    if (ticks.empty()) style = file.parser().time_style();
    ticks.push_back(*row.ticks);
    values.push_back(row.values[0]);
  }
  ASSIGN_OR_RETURN(const Alignment alignment, Align(ticks, style, measured, delay_s));
  Saturations saturations{.warnings = file.Warnings()};
  if (!alignment.doubt.empty()) saturations.warnings.push_back(alignment.doubt);
  for (size_t i = 0; i < ticks.size(); ++i) {
    Keep(alignment.SecondsIn(ticks[i]), values[i], delay_s, saturations);
  }
  return saturations;
}

}  // namespace

// Beside a blood gas or a named reference, a plain SpO2 is the sensor's own reading.
recording::ReadOptions::Channel ReferenceColumn() {
  return {.name = "spo2",
          .aliases = {"sao2", "referencespo2", "spo2reference", "refspo2", "spo2ref", "reference",
                      "ref", "spo2", "saturation", "so2", "sat", "oxygen"}};
}

recording::ReadOptions WithoutReference(recording::ReadOptions options) {
  std::erase_if(options.columns, [](const std::string& entry) { return GivesName(entry, "spo2"); });
  return options;
}

absl::StatusOr<Saturations> ReadReference(const Reference& reference,
                                          const std::filesystem::path& recording,
                                          const std::vector<std::string>& columns,
                                          const Measured& measured) {
  if (recording::IsEdf(reference.path)) {
    return text::InFile(reference.path,
                        absl::InvalidArgumentError("a reference must be text, not EDF; give a "
                                                   "table of time and spo2 with --reference"));
  }
  std::error_code absent;
  const bool same_file = std::filesystem::equivalent(reference.path, recording, absent);
  const recording::ReadOptions options{.channels = {ReferenceColumn()},
                                       .full_scale = kLargestMonitorCode,
                                       .columns = reference.columns.empty()
                                                      ? ColumnsForReference(columns, same_file)
                                                      : reference.columns,
                                       .sparse = same_file};
  // The reader's advice names --columns, most forms of which would be applied to the recording.
  const auto advise = [&](const absl::Status& status) {
    const std::string why = runtime::Message(status);
    return absl::Status(
        status.code(),
        same_file ? absl::StrCat(why, "; or give the reference's own file with --reference")
                  : absl::StrReplaceAll(why, {{"--columns", "--reference-columns"}}));
  };
  const auto file = recording::RowFile::Open(reference.path, options);
  if (!file.ok()) return advise(file.status());
  absl::StatusOr<Saturations> saturations =
      same_file ? ReadOwnColumn(**file, reference.delay_s, measured)
                : ReadOtherFile(**file, reference.delay_s, measured);
  if (saturations.ok()) return saturations;
  return text::InFile(reference.path, advise(saturations.status()));
}

}  // namespace oxiward::calibration
