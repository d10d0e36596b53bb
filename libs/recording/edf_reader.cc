#include "libs/recording/edf_reader.h"

#include <edflib.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <system_error>
#include <utility>
#include <vector>

#include <absl/strings/str_format.h>
#include <absl/time/civil_time.h>

#include "libs/recording/columns.h"
#include "libs/recording/messages.h"
#include "libs/runtime/status.h"
#include "libs/text/file.h"

namespace oxiward::recording {
namespace {

constexpr int kEdfChunkSamples = 2048;

absl::Status CannotOpenEdf(int code) {
  switch (code) {
    case EDFLIB_FILE_IS_DISCONTINUOUS:
      return absl::InvalidArgumentError(
          "it is discontinuous (EDF+D); convert it to EDF+C, for example with EDFbrowser");
    case EDFLIB_FILE_CONTAINS_FORMAT_ERRORS:
    case EDFLIB_FILE_READ_ERROR:
      return absl::InvalidArgumentError(
          "its EDF header is malformed or the file is cut short; EDFbrowser can often mend it");
    case EDFLIB_FILE_ALREADY_OPENED:
      return absl::FailedPreconditionError("it is being read already; name it once");
    default:
      return absl::UnavailableError(absl::StrFormat("EDFlib cannot open it (error %d)", code));
  }
}

class EdfReader : public Reader {
 public:
  // Takes over the header's open handle.
  EdfReader(std::filesystem::path path, std::unique_ptr<edf_hdr_struct> header, ReadOptions options)
      : path_(std::move(path)), header_(std::move(header)), options_(std::move(options)) {}
  ~EdfReader() override { edfclose_file(header_->handle); }

  absl::Status FindSignals() {
    const absl::StatusOr<Columns> columns = Columns::Create(options_);
    if (!columns.ok()) return columns.status();
    Cells labels;
    for (int i = 0; i < header_->edfsignals; ++i)
      labels.push_back(Trim(header_->signalparam[i].label));
    absl::StatusOr<Layout> layout = columns->Find(labels);
    if (!layout.ok()) return layout.status();
    const std::optional<Layout>& given = columns->by_position();
    if (!layout->Whole() && given && given->width == labels.size()) layout = *given;
    if (!layout->Whole())
      return absl::InvalidArgumentError(columns->ExplainMissing(*layout, labels));
    for (const std::optional<size_t>& signal : layout->channels) {
      signals_.push_back(static_cast<int>(*signal));
      if (Signal(signals_.size() - 1).smp_in_datarecord != Signal(0).smp_in_datarecord) {
        return absl::InvalidArgumentError("its channels have different rates; export them at one");
      }
    }
    digital_.resize(signals_.size());
    RETURN_IF_ERROR(CheckRate("its rate", rate_hz()));
    return options_.rate_hz ? CheckRatesAgree(*options_.rate_hz, rate_hz()) : absl::OkStatus();
  }

  double rate_hz() const override {
    return Signal(0).smp_in_datarecord * static_cast<double>(EDFLIB_TIME_DIMENSION) /
           static_cast<double>(header_->datarecord_duration);
  }

  double start_s() const override {
    const edf_hdr_struct& h = *header_;
    const absl::CivilSecond start(h.startdate_year, h.startdate_month, h.startdate_day,
                                  h.starttime_hour, h.starttime_minute, h.starttime_second);
    return static_cast<double>(start - absl::CivilSecond(1970, 1, 1)) +
           static_cast<double>(h.starttime_subsecond) / EDFLIB_TIME_DIMENSION;
  }

  TimeStyle time_style() const override {
    return {.form = TimeStyle::Form::kDated, .seconds_per_tick = 1, .zone_s = 0};
  }
  double progress() const override {
    return static_cast<double>(index_) / std::max(1.0, static_cast<double>(Signal(0).smp_in_file));
  }

  int64_t skipped_lines() const override { return 0; }

  std::vector<std::string> Warnings() const override {
    if (negative_values_ == 0) return {};
    return {NegativeValuesWarning(negative_values_)};
  }

  absl::StatusOr<bool> Next(size_t max_samples, oximetry::Samples& samples) override {
    samples.channels.assign(signals_.size(), {});
    while (error_.ok() && samples.size() < max_samples && Refill()) {
      if (IsHole()) {
        if (samples.size() > 0) break;
      } else {
        if (!first_index_) first_index_ = index_;
        if (samples.size() == 0) samples.first_index = index_ - *first_index_;
        error_ = Append(samples);
      }
      ++index_;
      ++at_;
    }
    if (samples.size() > 0 || error_.ok()) return samples.size() > 0;
    return text::InFile(path_, error_);
  }

 private:
  const edf_param_struct& Signal(size_t channel) const {
    return header_->signalparam[signals_[channel]];
  }

  // False at the end, or with error_ set.
  bool Refill() {
    if (at_ < digital_[0].size()) return true;
    at_ = 0;
    const auto count =
        static_cast<int>(std::min<int64_t>(kEdfChunkSamples, Signal(0).smp_in_file - index_));
    for (size_t i = 0; i < signals_.size(); ++i) {
      digital_[i].resize(count);
      if (edfread_digital_samples(header_->handle, signals_[i], count, digital_[i].data()) !=
          count) {
        error_ = absl::DataLossError("it cannot be read to its end");
      }
    }
    return count > 0 && error_.ok();
  }

  bool IsHole() const {
    return digital_[0][at_] == Signal(0).dig_min && Trim(Signal(0).transducer) == kEdfGapNote;
  }

  absl::Status Append(oximetry::Samples& samples) {
    std::array<double, EDFLIB_MAXSIGNALS> values;
    const double full_scale = options_.full_scale > 0 ? options_.full_scale : 1e30;
    for (size_t i = 0; i < signals_.size(); ++i) {
      const edf_param_struct& signal = Signal(i);
      const double step = (signal.phys_max - signal.phys_min) / (signal.dig_max - signal.dig_min);
      const double value = signal.phys_min + step * (digital_[i][at_] - signal.dig_min);
      // Full scale may itself be rounded up by a step, and a gap's mark lies one below zero.
      if (!std::isfinite(value) || value > full_scale + std::abs(step)) {
        return AboveFullScale(options_.channels[i].name, value, full_scale);
      }
      if (value < -std::abs(step)) ++negative_values_;
      values[i] = std::clamp(value, 0.0, full_scale);
    }
    for (size_t i = 0; i < signals_.size(); ++i) {
      samples.channels[i].values.push_back(static_cast<float>(values[i]));
    }
    return absl::OkStatus();
  }

  std::filesystem::path path_;
  std::unique_ptr<edf_hdr_struct> header_;
  ReadOptions options_;
  std::vector<int> signals_;
  std::vector<std::vector<int>> digital_;
  size_t at_ = 0;
  int64_t index_ = 0;
  std::optional<int64_t> first_index_;
  int64_t negative_values_ = 0;
  absl::Status error_;
};

}  // namespace

bool IsEdf(const std::filesystem::path& path) {
  std::error_code ignored;
  if (!std::filesystem::is_regular_file(path, ignored)) return false;
  const absl::StatusOr<text::File> file = text::OpenToRead(path);
  std::array<char, 184> header;
  if (!file.ok() || std::fread(header.data(), header.size(), 1, file->get()) != 1) return false;
  const std::string_view start(header.data(), header.size());
  // A table padded with spaces can start like EDF, but has a line end before this.
  return start.starts_with(
             "\xFF"
             "BIOSEMI") ||
         (start.starts_with("0       ") && start.find_first_of("\r\n") == std::string_view::npos);
}

absl::StatusOr<std::unique_ptr<Reader>> OpenEdf(const std::filesystem::path& path,
                                                const ReadOptions& options) {
  auto header = std::make_unique<edf_hdr_struct>();
  if (edfopen_file_readonly(path.c_str(), header.get(), EDFLIB_DO_NOT_READ_ANNOTATIONS) != 0) {
    return text::InFile(path, CannotOpenEdf(header->filetype));
  }
  auto reader = std::make_unique<EdfReader>(path, std::move(header), options);
  if (absl::Status status = reader->FindSignals(); !status.ok()) return text::InFile(path, status);
  return reader;
}

}  // namespace oxiward::recording
