#include "libs/recording/edf_writer.h"

#include <edflib.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cmath>
#include <system_error>
#include <utility>

#include <absl/strings/ascii.h>
#include <absl/strings/str_cat.h>

#include "libs/recording/edf_reader.h"
#include "libs/recording/messages.h"
#include "libs/runtime/status.h"
#include "libs/text/decoder.h"

namespace oxiward::recording {
namespace {

// Each holds one annotation a data record, and EDFlib silently drops those that find no place.
constexpr int kAnnotationSignals = 2;
constexpr size_t kMaxAnnotationBytes = 40;
// EDFlib's units.
constexpr double kRecordTicksPerS = 1e5;
constexpr absl::Duration kAnnotationTick = absl::Microseconds(100);

struct DataRecord {
  int samples = 0;
  int ticks = 0;
};

// The record of about 1 to 4 s whose whole number of samples comes nearest to the rate.
DataRecord ChooseRecord(double rate_hz) {
  DataRecord best;
  double best_error = 1;
  for (int samples = static_cast<int>(std::ceil(rate_hz)); samples <= 4 * rate_hz; ++samples) {
    const double ticks = samples / rate_hz * kRecordTicksPerS;
    // Whole seconds are what other programs handle best.
    const double error = std::abs(ticks - std::round(ticks)) / ticks +
                         (std::fmod(std::round(ticks), kRecordTicksPerS) == 0 ? 0 : 1e-12);
    if (error < best_error - 1e-14) {
      best = {samples, static_cast<int>(std::round(ticks))};
      best_error = error;
    }
  }
  return best;
}

// The header's fields are ASCII, parted by spaces.
std::string HeaderWord(std::string text) {
  std::replace_if(
      text.begin(), text.end(), [](char c) { return c <= ' ' || c > '~'; }, '_');
  return text;
}

// Control characters would end the annotation early.
std::string AnnotationText(std::string_view text) {
  std::string clean = text::RepairUtf8(text);
  std::replace_if(clean.begin(), clean.end(), absl::ascii_iscntrl, ' ');
  size_t length = std::min(clean.size(), kMaxAnnotationBytes);
  while ((clean[length] & 0xC0) == 0x80) --length;
  return clean.substr(0, length);
}

class EdfFile : public EdfWriter {
 public:
  EdfFile(std::filesystem::path path, EdfHeader header)
      : path_(std::move(path)),
        draft_(absl::StrCat(path_.string(), ".", getpid(), ".part")),
        header_(std::move(header)),
        record_(ChooseRecord(header_.rate_hz)) {}

  ~EdfFile() override {
    if (handle_ >= 0) edfclose_file(handle_);
    std::error_code ignored;
    std::filesystem::remove(draft_, ignored);
  }

  absl::Status Open() {
    const bool bdf = absl::AsciiStrToLower(path_.extension().string()) == ".bdf";
    const int signals = static_cast<int>(header_.channel_names.size());
    handle_ = edfopen_file_writeonly(
        draft_.c_str(), bdf ? EDFLIB_FILETYPE_BDFPLUS : EDFLIB_FILETYPE_EDFPLUS, signals);
    if (handle_ < 0) return WriteError();

    // Counts are stored as they are where they fit, and otherwise in steps of several.
    hole_ = bdf ? -(1 << 23) : -(1 << 15);
    const double levels = -2.0 * hole_ - 2;
    const double full_scale = header_.full_scale;
    step_ = std::exp2(std::ceil(std::log2(full_scale / (levels + 2))));
    if (full_scale >= 255) step_ = std::max(step_, 1.0);
    top_ = hole_ + 1 + static_cast<int>(std::min(levels, std::ceil(full_scale / step_)));
    // The header has 8 characters for each limit, so one that is too long is spread evenly.
    double physical_max = step_ * (top_ - hole_ - 1);
    if (step_ < 1 || physical_max < full_scale) {
      physical_max = full_scale;
      step_ = full_scale / (top_ - hole_ - 1);
    }
    buffer_.assign(static_cast<size_t>(record_.samples) * signals, hole_);

    int failed = SetHeader();
    for (int i = 0; i < signals; ++i) {
      failed |= edf_set_label(handle_, i, header_.channel_names[i].c_str());
      failed |= edf_set_samplefrequency(handle_, i, record_.samples);
      failed |= edf_set_digital_minimum(handle_, i, hole_);
      failed |= edf_set_digital_maximum(handle_, i, top_);
      failed |= edf_set_physical_minimum(handle_, i, -step_);
      failed |= edf_set_physical_maximum(handle_, i, physical_max);
      failed |= edf_set_physical_dimension(handle_, i, "counts");
      failed |= edf_set_transducer(handle_, i, std::string(kEdfGapNote).c_str());
    }
    if (failed == 0) return absl::OkStatus();
    return absl::InvalidArgumentError("EDF holds only recordings that start from 1985 to 2084");
  }

  absl::Status Write(const oximetry::Samples& samples) override {
    if (samples.first_index > index_ && samples.size() > 0) {
      const auto seconds = [&](int64_t count) { return absl::Seconds(count / header_.rate_hz); };
      absl::Status status = Annotate(header_.start + seconds(index_),
                                     seconds(samples.first_index - index_), "no data");
      while (status.ok() && index_ < samples.first_index) status = Advance();
      if (!status.ok()) return status;
    }
    while (index_ < samples.end_index() && samples.size() > 0) {
      for (size_t i = 0; i < samples.channels.size(); ++i) {
        const double level =
            std::round(samples.channels[i].values[index_ - samples.first_index] / step_);
        buffer_[i * record_.samples + index_ % record_.samples] =
            hole_ + 1 + static_cast<int>(std::clamp<double>(level, 0, top_ - hole_ - 1));
      }
      RETURN_IF_ERROR(Advance());
    }
    return absl::OkStatus();
  }

  absl::Status Annotate(absl::Time onset, std::optional<absl::Duration> duration,
                        std::string_view text) override {
    // EDFlib takes no onset before the start, so what began earlier is cut to the recording.
    const absl::Time from = std::max(onset, header_.start);
    const int64_t length =
        duration ? std::max<int64_t>(0, (*duration - (from - onset)) / kAnnotationTick) : -1;
    ++annotations_;
    const int failed = edfwrite_annotation_utf8(handle_, (from - header_.start) / kAnnotationTick,
                                                length, AnnotationText(text).c_str());
    return failed == 0 ? absl::OkStatus() : WriteError();
  }

  absl::Status Close() override {
    const int64_t records = std::max<int64_t>(1, (annotations_ + 1) / kAnnotationSignals);
    while (index_ % record_.samples != 0 || index_ < records * record_.samples) {
      RETURN_IF_ERROR(Advance());
    }
    if (edfclose_file(std::exchange(handle_, -1)) != 0) return WriteError();
    // EDFlib does not report a failure of its last writes, but refuses to read a short file.
    const auto check = std::make_unique<edf_hdr_struct>();
    if (edfopen_file_readonly(draft_.c_str(), check.get(), EDFLIB_DO_NOT_READ_ANNOTATIONS) != 0) {
      return absl::DataLossError(
          absl::StrCat("cannot write ", path_.string(), "; is the disk full?"));
    }
    edfclose_file(check->handle);
    return std::rename(draft_.c_str(), path_.c_str()) == 0 ? absl::OkStatus() : WriteError();
  }

 private:
  int SetHeader() const {
    const absl::TimeZone::CivilInfo start =
        absl::UTCTimeZone().At(header_.start == absl::UnixEpoch()
                                   ? absl::FromCivil(absl::CivilYear(1985), absl::UTCTimeZone())
                                   : header_.start);
    const absl::CivilSecond& s = start.cs;
    const auto subsecond = static_cast<int>(start.subsecond / kAnnotationTick) * 1000;
    return edf_set_startdatetime(handle_, static_cast<int>(s.year()), s.month(), s.day(), s.hour(),
                                 s.minute(), s.second()) |
           edf_set_subsecond_starttime(handle_, subsecond) |
           edf_set_datarecord_duration(handle_, record_.ticks) |
           edf_set_number_of_annotation_signals(handle_, kAnnotationSignals) |
           edf_set_patientcode(handle_, HeaderWord(header_.subject).c_str()) |
           edf_set_equipment(handle_, HeaderWord(header_.equipment).c_str());
  }

  absl::Status Advance() {
    if (++index_ % record_.samples != 0) return absl::OkStatus();
    if (edf_blockwrite_digital_samples(handle_, buffer_.data()) != 0) return WriteError();
    std::fill(buffer_.begin(), buffer_.end(), hole_);
    return absl::OkStatus();
  }

  absl::Status WriteError() const {
    return absl::ErrnoToStatus(errno != 0 ? errno : EIO,
                               absl::StrCat("cannot write ", path_.string()));
  }

  std::filesystem::path path_;
  std::filesystem::path draft_;
  EdfHeader header_;
  DataRecord record_;
  int handle_ = -1;
  // The digital value of a missing sample, and of full scale. Zero is hole_ + 1.
  int hole_ = 0;
  int top_ = 0;
  double step_ = 1;
  std::vector<int> buffer_;
  int64_t index_ = 0;
  int64_t annotations_ = 0;
};

}  // namespace

absl::StatusOr<std::unique_ptr<EdfWriter>> EdfWriter::Create(const std::filesystem::path& path,
                                                             const EdfHeader& header) {
  RETURN_IF_ERROR(CheckRate("the rate", header.rate_hz));
  // The header has eight characters for it.
  constexpr double kMaxEdfFullScale = 99'999'999;
  if (header.channel_names.empty() ||
      !(header.full_scale > 0 && header.full_scale <= kMaxEdfFullScale)) {
    return absl::InvalidArgumentError("EDF needs a channel, and a full scale under 100 million");
  }
  auto file = std::make_unique<EdfFile>(path, header);
  RETURN_IF_ERROR(file->Open());
  return file;
}

}  // namespace oxiward::recording
