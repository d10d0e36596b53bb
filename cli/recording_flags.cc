#include "cli/recording_flags.h"

#include <cerrno>
#include <cstdio>
#include <system_error>

#include <absl/strings/str_format.h>

#include "libs/runtime/status.h"
#include "libs/runtime/text.h"
#include "libs/sensor/catalogue.h"
#include "libs/sensor/files.h"
#include "libs/text/file.h"

namespace oxiward::cli {

void SensorFlags::AddCatalogue(runtime::Flags& flags) {
  flags.Add("--catalogue", &catalogue, "Sensor models, to supply what the record leaves out")
      .Shows("FILE");
}

absl::StatusOr<sensor::Prepared> SensorFlags::Load() const {
  ASSIGN_OR_RETURN(const v1::SensorRecord own, sensor::LoadRecord(record));
  v1::SensorCatalogue models;
  if (!catalogue.empty()) {
    ASSIGN_OR_RETURN(models, sensor::LoadCatalogue(catalogue));
  }
  absl::StatusOr<sensor::Prepared> prepared =
      sensor::Prepare(own, sensor::FindModel(models, own.model()));
  RETURN_IF_ERROR(text::InFile(record, prepared.status()));
  if (!prepared->no_curve.ok() && catalogue.empty()) {
    prepared->no_curve = absl::FailedPreconditionError(
        runtime::Message(prepared->no_curve) + "; complete the record, or give --catalogue");
  }
  return prepared;
}

void RecordingFlags::AddTo(runtime::Flags& flags) {
  flags.Add("--rate", &rate_hz, "Samples a second, for a file that has no times").Shows("HZ");
  flags
      .Add("--columns", &columns,
           "Each column's meaning in order (time,red,ir), or the file's own names "
           "(red=LED1,ir=LED2)")
      .Shows("LIST");
}

recording::ReadOptions RecordingFlags::For(const v1::SensorRecord& record) const {
  recording::ReadOptions options = recording::OptionsFor(record);
  options.rate_hz = rate_hz;
  options.columns = columns;
  return options;
}

void WarnAbout(const std::filesystem::path& path, const std::vector<std::string>& warnings) {
  for (const std::string& warning : warnings) {
    absl::FPrintF(stderr, "warning: %s: %s\n", runtime::Printable(path.string()), warning);
  }
}

absl::Status CheckNotAnInput(const std::filesystem::path& output,
                             const std::vector<std::filesystem::path>& inputs) {
  for (const std::filesystem::path& input : inputs) {
    if (std::error_code absent; std::filesystem::equivalent(output, input, absent)) {
      return absl::InvalidArgumentError(
          absl::StrFormat("%s is also an input; write to another file", output.string()));
    }
  }
  return absl::OkStatus();
}

absl::Status WriteRecord(const std::filesystem::path& path, const v1::SensorRecord& record) {
  RETURN_IF_ERROR(sensor::Prepare(record).status());
  if (path.empty()) {
    absl::PrintF("To keep it in a sensor record, add --output RECORD.json.\n");
    return absl::OkStatus();
  }
  RETURN_IF_ERROR(text::WriteWhole(path, sensor::ToJson(record)));
  absl::PrintF("Wrote %s.\n", runtime::Printable(path.string()));
  return absl::OkStatus();
}

absl::Status FinishOutput() {
  if (std::fflush(stdout) == 0 && std::ferror(stdout) == 0) return absl::OkStatus();
  return absl::ErrnoToStatus(errno != 0 ? errno : EIO, "cannot write the output");
}

}  // namespace oxiward::cli
