#include <algorithm>
#include <cmath>
#include <iostream>

#include <absl/strings/ascii.h>

#include "cli/commands.h"
#include "cli/connection.h"
#include "cli/describe.h"
#include "libs/recording/edf_writer.h"
#include "libs/runtime/status.h"
#include "libs/wire/names.h"
#include "libs/wire/time.h"

namespace oxiward::cli {
namespace {

// The most that GetWaveform gives, and the most that ListAlarms does.
constexpr absl::Duration kLongestExport = absl::Hours(24);
constexpr uint32_t kMostExportedAlarms = 10'000;

struct ExportOptions {
  PeriodOptions period;
  std::filesystem::path out;
};

// Writes runs of samples to a file that it makes at the first.
class WaveformFile {
 public:
  WaveformFile(std::filesystem::path path, const std::string& bed)
      : path_(std::move(path)), header_{.subject = bed} {}

  absl::Status Write(const v1::Waveform& run) {
    if (run.channels().empty()) return absl::OkStatus();
    if (!writer_) RETURN_IF_ERROR(Create(run));
    const absl::Time start = wire::FromProto(run.start());
    ASSIGN_OR_RETURN(oximetry::Samples samples, InFileOrder(run));
    samples.first_index =
        std::llround(absl::ToDoubleSeconds(start - header_.start) * header_.rate_hz);
    RETURN_IF_ERROR(NoteGains(start, samples));
    end_ = start + absl::Seconds(samples.size() / header_.rate_hz);
    return writer_->Write(samples);
  }

  absl::Status Annotate(const v1::Alarm& alarm) {
    const absl::Time onset = wire::FromProto(alarm.onset());
    std::optional<absl::Duration> length;
    if (alarm.state() == v1::ALARM_STATE_CLEARED) length = wire::FromProto(alarm.time()) - onset;
    if (length && onset + *length < header_.start) return absl::OkStatus();
    ++alarm_count_;
    return writer_->Annotate(onset, length, "alarm " + wire::Spell(alarm.kind()));
  }

  absl::Status Close() {
    RETURN_IF_ERROR(writer_->Close());
    std::cout << "Wrote " << path_.string() << ", from " << TimeText(wire::ToProto(header_.start))
              << " to " << TimeText(wire::ToProto(end_)) << ". Alarms: " << alarm_count_ << "\n";
    return absl::OkStatus();
  }

  bool empty() const { return !writer_; }

 private:
  absl::Status Create(const v1::Waveform& first) {
    for (const auto& channel : first.channels()) header_.channel_names.push_back(channel.name());
    header_.rate_hz = first.rate_hz();
    header_.full_scale = first.full_scale();
    header_.start = wire::FromProto(first.start());
    gains_.assign(first.channels_size(), 1);
    ASSIGN_OR_RETURN(writer_, recording::EdfWriter::Create(path_, header_));
    return absl::OkStatus();
  }

  absl::StatusOr<oximetry::Samples> InFileOrder(const v1::Waveform& run) const {
    oximetry::Samples samples;
    for (const std::string& name : header_.channel_names) {
      for (const v1::ChannelSamples& channel : run.channels()) {
        if (channel.name() != name || channel.values_size() != run.channels(0).values_size())
          continue;
        samples.channels.push_back({{channel.values().begin(), channel.values().end()},
                                    channel.gain() == 0 ? 1 : channel.gain()});
      }
    }
    const size_t count = header_.channel_names.size();
    if (samples.channels.size() == count && static_cast<size_t>(run.channels_size()) == count &&
        run.rate_hz() == header_.rate_hz && run.full_scale() == header_.full_scale) {
      return samples;
    }
    return absl::FailedPreconditionError(absl::StrCat(
        "the sensor's rate, range or channels change at ",
        absl::FormatTime("%Y-%m-%dT%H:%M:%E*SZ", wire::FromProto(run.start()), absl::UTCTimeZone()),
        ", and one file cannot hold both; export with that time as --to, then as --from"));
  }

  // The counts are written as they were read, so a step in LED current must not pass for one in
  // light.
  absl::Status NoteGains(absl::Time time, const oximetry::Samples& samples) {
    for (size_t i = 0; i < gains_.size(); ++i) {
      if (std::exchange(gains_[i], samples.channels[i].gain) == samples.channels[i].gain) continue;
      RETURN_IF_ERROR(writer_->Annotate(
          time, std::nullopt, absl::StrCat("gain ", header_.channel_names[i], " ", gains_[i])));
    }
    return absl::OkStatus();
  }

  const std::filesystem::path path_;
  recording::EdfHeader header_;
  std::unique_ptr<recording::EdfWriter> writer_;
  std::vector<float> gains_;
  absl::Time end_;
  int alarm_count_ = 0;
};

absl::Status Export(ExportOptions options, const client::Station& station) {
  const std::string extension = absl::AsciiStrToLower(options.out.extension().string());
  if (extension != ".edf" && extension != ".bdf") {
    return absl::InvalidArgumentError("--out must end in .edf or .bdf");
  }
  if (!options.period.from && !options.period.last) options.period.last = kLongestExport;
  ASSIGN_OR_RETURN(const v1::Period period, ToPeriod(options.period));

  WaveformFile file(options.out, period.bed());
  RETURN_IF_ERROR(station.WithTimeout(kLongRead).GetWaveform(
      period, [&file](const v1::Waveform& run) { return file.Write(run); }));
  if (file.empty()) {
    return absl::NotFoundError(
        absl::StrCat("no waveform is stored for ", period.bed(),
                     " in that period; for an earlier patient's, give --stay"));
  }

  // An alarm may have begun long before the period and still hold in it.
  v1::ListAlarmsRequest request;
  *request.mutable_period() = period;
  request.mutable_period()->clear_start();
  request.mutable_period()->clear_last();
  request.set_limit(kMostExportedAlarms);
  ASSIGN_OR_RETURN(const v1::ListAlarmsResponse found, station.ListAlarms(request));
  for (auto alarm = found.alarms().rbegin(); alarm != found.alarms().rend(); ++alarm) {
    RETURN_IF_ERROR(file.Annotate(*alarm));
  }
  return file.Close();
}

}  // namespace

void AddExport(runtime::Flags& oxiward) {
  runtime::Flags& command =
      oxiward.Subcommand("export", "Save a bed's stored waveform and alarms as EDF+");
  auto& options = command.Make<ExportOptions>();
  AddPeriodFlags(command, &options.period).Required();
  command.Add("--out", &options.out, "FILE.edf, or FILE.bdf to keep 24 bits of each sample")
      .Shows("FILE")
      .Required();
  command.Footer(
      "A file holds at most 24 h, and by default the last 24 h. It names the bed, never the "
      "patient.");
  OnRunWithStation(command, [&options](const auto& station) { return Export(options, station); });
}

}  // namespace oxiward::cli
