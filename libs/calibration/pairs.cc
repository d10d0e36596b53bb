#include "libs/calibration/pairs.h"

#include <algorithm>
#include <map>
#include <utility>

#include <absl/strings/str_cat.h>

#include "libs/calibration/measure.h"
#include "libs/recording/edf_reader.h"
#include "libs/recording/row_file.h"
#include "libs/runtime/status.h"
#include "libs/text/file.h"

namespace oxiward::calibration {
namespace {

constexpr size_t kMaxPairs = 1'000'000;
// No blood gives a larger R.
constexpr double kMaxPairR = 5;
// Saturation and the errors in R drift over about this long, so nearer seconds are not independent.
constexpr int kGroupS = 30;

recording::ReadOptions PairOptions(const std::vector<std::string>& columns) {
  return {
      .channels = {{.name = "r", .aliases = {"ratio", "ratioofratios", "ror"}}, ReferenceColumn()},
      .full_scale = kLargestMonitorCode,
      .columns = columns};
}

bool HasRows(const std::filesystem::path& path, const recording::ReadOptions& options,
             bool even_out_of_range) {
  const auto file = recording::RowFile::Open(path, options);
  recording::Row row;
  const absl::Status status = file.ok() ? (*file)->Next(row).status() : file.status();
  return status.ok() || (even_out_of_range && absl::IsOutOfRange(status));
}

absl::Status CheckPairs(const std::filesystem::path& path, const std::vector<Pair>& pairs,
                        const char* remedy) {
  const auto in_percent = [](const Pair& pair) { return pair.spo2 > 1; };
  if (std::any_of(pairs.begin(), pairs.end(), in_percent)) return absl::OkStatus();
  return text::InFile(path, absl::InvalidArgumentError(
                                pairs.empty() ? absl::StrCat("it gives no usable pair; ", remedy)
                                              : "no saturation is over 1; give them in percent"));
}

}  // namespace

bool IsRecording(const std::filesystem::path& path, const recording::ReadOptions& options) {
  recording::ReadOptions by_names = options;
  by_names.columns.clear();
  if (path == "-") return false;
  if (recording::IsEdf(path) || HasRows(path, by_names, true)) return true;
  return !HasRows(path, PairOptions(options.columns), false) &&
         HasRows(path, WithoutReference(options), true);
}

absl::StatusOr<PairFile> ReadPairs(const std::filesystem::path& path,
                                   const std::vector<std::string>& columns) {
  ASSIGN_OR_RETURN(const auto file, recording::RowFile::Open(path, PairOptions(columns)));
  PairFile result;
  int64_t unusable = 0;
  int64_t first_unusable_line = 0;
  for (recording::Row row;;) {
    const absl::StatusOr<bool> more = file->Next(row);
    if (absl::IsOutOfRange(more.status()) || result.pairs.size() > kMaxPairs) {
      return text::InFile(
          path, absl::InvalidArgumentError(
                    absl::StrCat("line ", file->parser().lines(),
                                 more.ok() ? ": over a million pairs"
                                           : ": a value is too large for an R or a saturation")));
    }
    if (!more.ok()) return text::InFile(path, more.status());
    if (!*more) break;
    const Pair pair{row.values[0], row.values[1], static_cast<int>(result.pairs.size())};
    if (pair.r > 0 && pair.r <= kMaxPairR && IsSaturation(pair.spo2)) {
      result.pairs.push_back(pair);
    } else if (unusable++ == 0) {
      first_unusable_line = file->parser().lines();
    }
  }
  result.warnings = file->Warnings();
  if (unusable > 0) {
    result.warnings.push_back(absl::StrCat("skipped ", unusable, " with R outside 0 to ", kMaxPairR,
                                           " or saturation outside 0 to 100, from line ",
                                           first_unusable_line));
  }
  RETURN_IF_ERROR(CheckPairs(path, result.pairs, "are R and the saturation swapped?"));
  return result;
}

absl::StatusOr<PairFile> MeasurePairs(const std::filesystem::path& recording,
                                      const recording::ReadOptions& options,
                                      const oximetry::Sensor& sensor, const Reference& reference) {
  std::map<int64_t, double> ratios;
  const auto keep = [&](const oximetry::Reading& reading, const oximetry::Evidence& evidence) {
    if (reading.status == oximetry::Status::kOk && evidence.r) ratios[reading.second] = *evidence.r;
  };
  ASSIGN_OR_RETURN(const Measured measured,
                   Measure(recording, WithoutReference(options), sensor, keep));
  ASSIGN_OR_RETURN(const Saturations saturations,
                   ReadReference(reference, recording, options.columns, measured));
  PairFile result{.warnings = saturations.warnings};
  for (std::string& warning : result.warnings) warning.insert(0, "in its reference, ");
  result.warnings.insert(result.warnings.end(), measured.warnings.begin(), measured.warnings.end());

  for (const auto& [second, spo2] : saturations.by_second) {
    if (const auto r = ratios.find(second); r != ratios.end() && r->second <= kMaxPairR) {
      result.pairs.push_back({r->second, spo2, static_cast<int>(second / kGroupS)});
    }
  }
  RETURN_IF_ERROR(CheckPairs(
      recording, result.pairs,
      ratios.empty()
          ? "no pulse was found, and `oxiward analyze` shows why"
          : "the reference needs saturations at times that are on the recording's clock"));
  return result;
}

std::vector<Pair> JoinPairs(const std::vector<PairFile>& files) {
  std::vector<Pair> pairs;
  int first_group = 0;
  for (const PairFile& file : files) {
    for (Pair pair : file.pairs) {
      pair.group = first_group + (files.size() >= 3 ? 0 : pair.group);
      pairs.push_back(pair);
    }
    if (!pairs.empty()) first_group = pairs.back().group + 1;
  }
  return pairs;
}

}  // namespace oxiward::calibration
