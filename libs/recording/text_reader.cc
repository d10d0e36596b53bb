#include "libs/recording/text_reader.h"

#include <optional>
#include <utility>
#include <vector>

#include <absl/strings/str_format.h>

#include "libs/recording/grid.h"
#include "libs/recording/messages.h"
#include "libs/recording/row_file.h"
#include "libs/recording/timeline.h"
#include "libs/recording/timing.h"

namespace oxiward::recording {
namespace {

// The rate is settled from this much of the start. The pipeline gives no number so early, so no
// reading depends on a later sample.
constexpr double kSettleS = 4;
constexpr size_t kSettleStepRows = 16;
constexpr size_t kMaxSettleRows = 6000;

// The rows that were read to settle the rate.
struct Opening {
  std::vector<Row> rows;
  std::vector<int64_t> lines;
  std::optional<Timing> timing;
  absl::Status error;

  bool timed() const { return rows.back().ticks.has_value(); }

  bool counted() const {
    size_t by_one = 0;
    for (size_t i = 1; i < rows.size(); ++i) {
      by_one += rows[i].counter && rows[i - 1].counter == *rows[i].counter - 1;
    }
    return by_one * 10 >= rows.size() * 8;
  }
};

Opening ReadOpening(RowFile& file) {
  Opening opening;
  std::vector<double> ticks;
  size_t check_at = 4 * kSettleStepRows;
  for (Row row;;) {
    const absl::StatusOr<bool> more = file.Next(row);
    opening.error = more.status();
    const bool ended = !more.value_or(false);
    if (!ended) {
      if (row.ticks) ticks.push_back(*row.ticks);
      opening.rows.push_back(row);
      opening.lines.push_back(file.parser().lines());
    }
    if (!ended && opening.rows.size() < check_at) continue;
    check_at += std::max(kSettleStepRows, check_at / 8);
    opening.timing = EstimateTiming(ticks, file.parser().time_style().seconds_per_tick);
    const bool settled =
        opening.timing && opening.timing->Plausible() && opening.timing->covered_s >= kSettleS;
    if (ended || settled || ticks.empty() || check_at > kMaxSettleRows) return opening;
  }
}

absl::StatusOr<double> ChooseRate(const Opening& opening, std::optional<double> given_hz) {
  if (opening.timed() && opening.timing && opening.timing->Plausible()) {
    const double own_hz = opening.timing->rate_hz;
    if (!given_hz) return GridRateHz(own_hz);
    const absl::Status agree = CheckRatesAgree(*given_hz, own_hz);
    if (agree.ok()) return *given_hz;
    return absl::InvalidArgumentError(
        absl::StrFormat("%s, or ignore the times with --columns time=-", agree.message()));
  }
  if (given_hz) return *given_hz;
  if (!opening.error.ok()) return opening.error;
  const std::string cause =
      !opening.timed() ? "the samples have no times"
      : opening.timing
          ? absl::StrFormat("the times give %.4g samples a second, where %g to %g are needed",
                            opening.timing->rate_hz, oximetry::kMinRateHz, oximetry::kMaxRateHz)
      : opening.rows.size() == 1 ? "there is only one sample"
                                 : "the times do not advance";
  return absl::InvalidArgumentError(absl::StrFormat(
      "line %d: %s; give the sample rate with --rate HZ", opening.lines.front(), cause));
}

class TextReader : public Reader {
 public:
  TextReader(std::filesystem::path path, std::unique_ptr<RowFile> file, const Opening& opening,
             double rate_hz)
      : path_(std::move(path)),
        file_(std::move(file)),
        rate_hz_(rate_hz),
        uses_times_(opening.timed() && opening.timing && opening.timing->Plausible()),
        ignores_times_(opening.timed() && !uses_times_),
        grid_(opening.rows.front().values.size(), rate_hz),
        timeline_(grid_, rate_hz,
                  uses_times_ ? std::optional(opening.timing->seconds_per_tick) : std::nullopt,
                  opening.counted()) {
    if (uses_times_) {
      time_style_ = file_->parser().time_style();
      time_style_.seconds_per_tick = opening.timing->seconds_per_tick;
    }
    for (size_t i = 0; i < opening.rows.size() && error_.ok(); ++i) {
      error_ = timeline_.Push(opening.rows[i], opening.lines[i]);
    }
    error_.Update(opening.error);
    if (!error_.ok()) End();
  }

  double rate_hz() const override { return rate_hz_; }
  double start_s() const override { return grid_.start_s(); }
  TimeStyle time_style() const override { return time_style_; }
  double progress() const override { return file_->progress(); }
  int64_t skipped_lines() const override { return file_->skipped_lines() + timeline_.dropped(); }

  absl::StatusOr<bool> Next(size_t max_samples, oximetry::Samples& samples) override {
    while (!ended_ && !grid_.Ready(max_samples)) {
      const absl::StatusOr<bool> more = file_->Next(row_);
      error_ = more.value_or(false) ? timeline_.Push(row_, file_->parser().lines()) : more.status();
      if (!error_.ok() || !*more) End();
    }
    if (grid_.Take(max_samples, samples)) return true;
    if (!error_.ok()) return text::InFile(path_, error_);
    return false;
  }

  std::vector<std::string> Warnings() const override {
    std::vector<std::string> warnings = file_->Warnings();
    if (const int64_t count = timeline_.dropped(); count > 0) {
      warnings.push_back(
          absl::StrFormat("skipped %d line%s whose time is missing or out of place, from line %d",
                          count, count == 1 ? "" : "s", timeline_.first_dropped_line()));
    }
    if (ignores_times_) warnings.emplace_back("the times give no usable rate, so --rate was used");
    if (grid_.gaps() > 0) {
      warnings.push_back(absl::StrFormat("%d gap%s in the samples, %.1f s in all", grid_.gaps(),
                                         grid_.gaps() == 1 ? "" : "s", grid_.gaps_s()));
    }
    return warnings;
  }

 private:
  void End() {
    ended_ = true;
    if (error_.ok()) error_ = timeline_.Finish();
    grid_.Finish();
  }

  std::filesystem::path path_;
  std::unique_ptr<RowFile> file_;
  double rate_hz_;
  bool uses_times_;
  bool ignores_times_;
  TimeStyle time_style_;
  Grid grid_;
  Timeline timeline_;
  Row row_;
  bool ended_ = false;
  absl::Status error_;
};

}  // namespace

absl::StatusOr<std::unique_ptr<Reader>> OpenText(const std::filesystem::path& path,
                                                 const ReadOptions& options) {
  absl::StatusOr<std::unique_ptr<RowFile>> file = RowFile::Open(path, options);
  if (!file.ok()) return file.status();
  const Opening opening = ReadOpening(**file);
  if (opening.rows.empty()) return text::InFile(path, opening.error);
  const absl::StatusOr<double> rate_hz = ChooseRate(opening, options.rate_hz);
  if (!rate_hz.ok()) return text::InFile(path, rate_hz.status());
  return std::make_unique<TextReader>(path, *std::move(file), opening, *rate_hz);
}

}  // namespace oxiward::recording
